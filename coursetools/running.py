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
from .mending import Step, Work
from .plan import Planned, planned

MOST_MEMORY = 2e9  # bytes
_MOST_STOPS = 6  # cells that time out or crash, after which the rest is given up
_TIMEOUT = "CellTimeoutError"

Place = tuple[str, int]  # a task, and the number of one of its parts


class Answer(NamedTuple):
    """What the probe found, `after` that many of the outcome's steps."""

    found: dict[str, Any]
    after: int
    is_soon_after: bool = False  # as in the plan


@dataclass
class Outcome:
    """What each part's expression gave, and what went wrong in the student's cells, by task."""

    found: dict[Place, dict[str, Any]] = field(default_factory=dict)  # the answer that counts
    errors: dict[str, list[str]] = field(default_factory=dict)
    stopped: list[str] = field(default_factory=list)  # the tasks with a loop or a crash
    answers: dict[Place, list[Answer]] = field(default_factory=dict)  # each time that it was asked
    steps: list[Step] = field(default_factory=list)  # as they were run
    left_out: set[str] = field(default_factory=set)  # the code of those that were stopped
    is_out_of_order: bool = False  # a cell had to be run again, after those below it


class _GivenUp(Exception):
    pass


class _Execute(Execute):  # type: ignore[misc]
    """Keeps only errors and answers, since a loop that prints would fill the memory."""

    reached = -1
    stops_left = 0
    plan: list[Planned]

    def output(self, outs: list[Any], msg: dict[str, Any], display_id: Any, cell_index: int) -> Any:
        if msg["msg_type"] == "error" or probe.MIME in msg["content"].get("data", ()):
            return super().output(outs, msg, None, cell_index)
        return None

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        if self.stops_left <= 0:
            raise _GivenUp
        if not _is_needed(self.plan[index], self.nb.cells):
            return cell, resources
        self.reached = index
        with _memory_watched(self.km.provisioner.pid):
            result = super().preprocess_cell(cell, resources, index)
        self.stops_left -= _timed_out(cell)
        return result


def run(work: Work, seconds: int) -> Outcome:
    """`seconds` is the time allowed to each cell."""
    plan = planned(work)
    fatal: dict[int, str] = {}
    while True:
        cells = [v4.new_code_cell("" if k in fatal else one.code) for k, one in enumerate(plan)]
        notebook, runner = v4.new_notebook(), _runner(seconds, _MOST_STOPS - len(fatal))
        notebook.cells, runner.plan = cells, plan  # the cells get their outputs in place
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
    notebook.cells, runner.plan = [v4.new_code_cell(code)], [Planned(code, "")]
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        contextlib.suppress(CellTimeoutError, DeadKernelError),
    ):
        runner.preprocess(notebook, {"metadata": {"path": folder}})
    return _answer(notebook.cells[0]) or {}


def _is_needed(one: Planned, cells: list[NotebookNode]) -> bool:
    if one.repeats is None:
        return True
    if one.part is None:
        return any(out.get("ename") == "NameError" for out in cells[one.repeats].outputs)
    first = _answer(cells[one.repeats])
    return first is not None and (first.get("fault") == "undefined" or one.may_have_changed)


def _outcome(plan: list[Planned], cells: list[NotebookNode], stops: dict[int, str]) -> Outcome:
    outcome, errors = Outcome(), dict[int, str]()
    for k, (one, cell) in enumerate(zip(plan, cells, strict=True)):
        stop = stops.get(k)
        if stop and one.task not in outcome.stopped:
            outcome.stopped.append(one.task)
        if one.part is not None:
            lost = {"fault": "stopped", "detail": stop} if stop else {"fault": "not reached"}
            if (found := None if stop else _answer(cell)) or one.repeats is None:
                answer = Answer(found or lost, len(outcome.steps), one.is_soon_after)
                outcome.answers.setdefault((one.task, one.part), []).append(answer)
        elif one.step:
            error = stop or next((_failure(out) for out in cell.outputs if "ename" in out), None)
            if one.repeats is None:
                outcome.steps.append(one.step)
                outcome.left_out |= {one.code} if stop else set()
                errors |= {k: error} if error and not one.step.is_check else {}
            elif cell.execution_count and not error:
                outcome.steps.append(one.step)
                outcome.is_out_of_order = True
                del errors[one.repeats]
    for k, error in errors.items():
        outcome.errors.setdefault(plan[k].task, []).append(f"A cell {error}.")
    for place, answers in outcome.answers.items():
        defined = (one for one in answers if one.found.get("fault") != "undefined")
        outcome.found[place] = next(defined, answers[0]).found
    return outcome


def _runner(seconds: int, stops: int) -> _Execute:
    quiet = ["--HistoryManager.hist_file=:memory:", "--IPKernelApp.log_level=CRITICAL"]
    runner = _Execute(
        timeout=seconds, kernel_name="python3", shutdown_kernel="immediate", extra_arguments=quiet
    )
    runner.stops_left, runner.log = stops, logging.Logger("quiet", logging.CRITICAL)
    runner.skip_cells_with_tag = ""
    return runner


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
