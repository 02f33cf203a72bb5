"""Run a student's work with nbgrader, in a kernel and a folder of its own.

A cell that takes too long is interrupted, and the rest go on. If it cannot be interrupted, or
takes the kernel down, the notebook is run again without it.
"""

from __future__ import annotations

import contextlib
import logging
import tempfile
import threading
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import psutil
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4
from nbgrader.preprocessors import Execute

from . import probe
from .assignment import Task
from .mending import Work

MOST_MEMORY = 2e9  # bytes
_MOST_STOPS = 6  # cells that time out or crash, after which the rest is given up
_TIMEOUT = "CellTimeoutError"

Place = tuple[str, int]  # a task, and the number of one of its parts


@dataclass
class Outcome:
    """What each part's expression gave, and what went wrong in the student's cells, by task."""

    found: dict[Place, dict[str, Any]] = field(default_factory=dict)
    errors: dict[str, list[str]] = field(default_factory=dict)
    stopped: list[str] = field(default_factory=list)  # the tasks with a loop or a crash
    left_out: set[str] = field(default_factory=set)  # the code of the cells that were stopped


class _Planned(NamedTuple):
    """A cell, the task that it leads up to, and the part that it asks for, if any."""

    code: str
    task: str
    part: int | None = None
    is_check: bool = False


class _GivenUp(Exception):
    pass


class _Execute(Execute):  # type: ignore[misc]
    """Keeps only errors and answers, since a loop that prints would fill the memory."""

    reached = -1
    stops_left = 0
    asked_before: dict[int, int]  # for a cell that repeats a question, the place of the first

    def output(self, outs: list[Any], msg: dict[str, Any], display_id: Any, cell_index: int) -> Any:
        if msg["msg_type"] == "error" or probe.MIME in msg["content"].get("data", ()):
            return super().output(outs, msg, None, cell_index)
        return None

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        if self.stops_left <= 0:
            raise _GivenUp
        if (first := self.asked_before.get(index)) is not None:
            before = _answer(self.nb.cells[first]) or {}
            if before.get("fault") != "undefined":
                return cell, resources
        self.reached = index
        with _memory_watched(self.km.provisioner.pid):
            result = super().preprocess_cell(cell, resources, index)
        self.stops_left -= _timed_out(cell)
        return result


def run(work: Work, seconds: int) -> Outcome:
    """`seconds` is the time allowed to each cell."""
    plan = list(_plan(work))
    fatal: dict[int, str] = {}
    while True:
        cells = [v4.new_code_cell("" if k in fatal else one.code) for k, one in enumerate(plan)]
        notebook, runner = v4.new_notebook(), _runner(seconds, _MOST_STOPS - len(fatal))
        runner.asked_before = {
            k: plan.index(one)
            for k, one in enumerate(plan)
            if one.part is not None and one in plan[:k]
        }
        notebook.cells = cells  # which get their outputs in place
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            try:
                runner.preprocess(notebook, {"metadata": {"path": folder}})
                break
            except _GivenUp:
                break
            except CellTimeoutError:
                fatal[runner.reached] = _too_slow(seconds)
            except DeadKernelError:
                fatal[runner.reached] = "ended Python, or used too much memory, and was left out"
        fatal |= {k: _too_slow(seconds) for k, cell in enumerate(cells) if _timed_out(cell)}
        if len(fatal) >= _MOST_STOPS:
            break
    late = {k: _too_slow(seconds) for k, cell in enumerate(cells) if _timed_out(cell)}
    return _outcome(plan, cells, late | fatal)


def last_report(code: str, seconds: int) -> dict[str, Any]:
    """What one cell had last published through the probe when it ended, or was stopped."""
    notebook, runner = v4.new_notebook(), _runner(seconds, 1)
    notebook.cells, runner.asked_before = [v4.new_code_cell(code)], {}
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        contextlib.suppress(CellTimeoutError, DeadKernelError),
    ):
        runner.preprocess(notebook, {"metadata": {"path": folder}})
    return _answer(notebook.cells[0]) or {}


def _outcome(plan: list[_Planned], cells: list[NotebookNode], stops: dict[int, str]) -> Outcome:
    outcome = Outcome()
    for k, (planned, cell) in enumerate(zip(plan, cells, strict=True)):
        stop, task = stops.get(k), planned.task
        if stop and task not in outcome.stopped:
            outcome.stopped.append(task)
        if planned.part is not None:
            lost = {"fault": "stopped", "detail": stop} if stop else {"fault": "not reached"}
            if not stop and (answer := _answer(cell)):
                outcome.found[task, planned.part] = answer
            outcome.found.setdefault((task, planned.part), lost)
            continue
        if stop:
            outcome.left_out.add(planned.code)
        errors = [stop] if stop else [_failure(out) for out in cell.outputs if "ename" in out]
        if errors and not planned.is_check:
            outcome.errors.setdefault(task, []).append(f"A cell {errors[0]}.")
    return outcome


def _runner(seconds: int, stops: int) -> _Execute:
    quiet = ["--HistoryManager.hist_file=:memory:", "--IPKernelApp.log_level=CRITICAL"]
    runner = _Execute(
        timeout=seconds, kernel_name="python3", shutdown_kernel="immediate", extra_arguments=quiet
    )
    runner.stops_left, runner.log = stops, logging.Logger("quiet", logging.CRITICAL)
    runner.skip_cells_with_tag = ""
    return runner


def _plan(work: Work) -> Iterator[_Planned]:
    """Each part is asked for at its place, and again at the end if it was not yet defined."""
    tasks = [step for step in work.steps if isinstance(step, Task)]
    yield _Planned(
        "get_ipython().ask_exit = lambda: None", "", is_check=True
    )  # exit() does nothing
    done = 0
    for step in work.steps:
        if isinstance(step, Task):
            yield from _questions(step)
            done += 1
        elif tasks:
            yield _Planned(step.code, tasks[min(done, len(tasks) - 1)].id, None, step.is_check)
    for task in tasks:
        yield from _questions(task)


def _questions(task: Task) -> Iterator[_Planned]:
    for k, part in enumerate(task.parts):
        call = f"run_path({probe.__file__!r})['report']({part.expression!r})"
        yield _Planned(f"__import__('runpy').{call}", task.id, k)


@contextlib.contextmanager
def _memory_watched(pid: int) -> Iterator[None]:
    """A loop that appends to a list can fill a laptop before its time is up."""
    done = threading.Event()

    def watch() -> None:
        with contextlib.suppress(psutil.Error):
            kernel = psutil.Process(pid)
            while not done.wait(0.2):
                for one in (kernel, *kernel.children(recursive=True)):
                    if one.memory_info().rss > MOST_MEMORY:
                        one.kill()

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        done.set()


def _answer(cell: NotebookNode) -> dict[str, Any] | None:
    return next((out.data[probe.MIME] for out in reversed(cell.outputs) if "data" in out), None)


def _timed_out(cell: NotebookNode) -> bool:
    return any(out.get("ename") == _TIMEOUT for out in cell.outputs)


def _too_slow(seconds: int) -> str:
    return f"ran for more than {seconds} seconds, and was stopped"


def _failure(error: NotebookNode) -> str:
    said = " ".join(str(error.evalue).split())[:200].rstrip(".")
    return f"stopped with {error.ename}" + f": {said}" * bool(said)
