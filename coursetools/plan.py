"""The cells to run for one student: their work, and the questions that are put to it."""

from __future__ import annotations

import ast
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from . import probe, statements
from .assignment import Part, Task
from .mending import Step, Work


class Planned(NamedTuple):
    """A `step` of the work, or a question for a `part`; and the task that it leads up to.

    One that `repeats` the cell at that place is run only if a name was undefined there, or if
    the answer `may_have_changed`.
    """

    code: str
    task: str
    step: Step | None = None
    part: int | None = None
    repeats: int | None = None
    may_have_changed: bool = False
    is_soon_after: bool = False  # it repeats a question before any other task's checks


def planned(work: Work) -> list[Planned]:
    """Each part is asked for at its checks, again before the next checks, and again at the end.

    Students put an answer right below the checks that caught it, and move cells about. So before
    the last questions, a cell that lacked a name is run once more.
    """
    tasks = [step for step in work.steps if isinstance(step, Task)]
    if not tasks:
        return []
    plan = [Planned("get_ipython().ask_exit = lambda: None", "")]  # exit() does nothing
    done = 0
    for step in work.steps:
        if isinstance(step, Task):
            plan += list(_again(plan, tasks[max(done - 1, 0) : done]))
            plan += [Planned(_question(one), step.id, part=k) for k, one in enumerate(step.parts)]
            done += 1
        else:
            plan.append(Planned(step.code, tasks[min(done, len(tasks) - 1)].id, step))
    plan += [one._replace(repeats=k) for k, one in enumerate(plan) if one.step and one.step.own]
    return plan + list(_again(plan, tasks))


def _again(plan: list[Planned], tasks: Sequence[Task]) -> Iterator[Planned]:
    for task in tasks:
        for k, part in enumerate(task.parts):
            first = plan.index(question := Planned(_question(part), task.id, part=k))
            later = _own(plan[first:])
            set_later = {name for one in later for name in statements.sets(one)}
            changed = bool(set_later & _needs(part, [*_own(plan[:first]), *later]))
            asked_since = {one.task for one in plan[first:] if one.part is not None}
            yield question._replace(
                repeats=first, may_have_changed=changed, is_soon_after=asked_since == {task.id}
            )


def _own(plan: list[Planned]) -> list[ast.stmt]:
    code = (one.code for one in plan if one.step and one.step.own and one.repeats is None)
    return [statement for text in code for statement in statements.parsed(text)]


def _needs(part: Part, code: list[ast.stmt]) -> set[str]:
    """The names in a part's expression, and all that the functions among them read."""
    names = statements.uses(ast.parse(part.expression))
    functions = [
        one
        for one in code
        if any(isinstance(n, ast.FunctionDef | ast.Lambda) for n in ast.walk(one))
    ]
    while True:
        called = (one for one in functions if statements.sets(one) & names)
        if not (more := {name for one in called for name in statements.uses(one)} - names):
            return names
        names |= more


def _question(part: Part) -> str:
    return f"__import__('runpy').run_path({probe.__file__!r})['report']({part.expression!r})"
