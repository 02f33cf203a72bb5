"""Send a student's code, their answers and the model solution to a kernel for following through."""

from __future__ import annotations

import json
from typing import Any, NamedTuple

import numpy as np

from booktools import ROOT
from lifecalc.course.judging import Key

from .. import running
from ..assignment import Assignment, Keys, Numbers, flag
from ..running import Outcome, Place

_TIMEOUTS = 3  # the time allowed to the whole search, as a multiple of that for one cell


class Followed(NamedTuple):
    """What a part gives once the slips in `causes` are put right, and the names that held them."""

    value: Any
    causes: list[Place]
    names: list[str]


class Following(NamedTuple):
    """`doubts` are groups of lost parts that may share a slip which could not be found."""

    followed: dict[Place, Followed]
    doubts: list[list[Place]]
    is_finished: bool


def follow(
    assignment: Assignment, numbers: Numbers, keys: Keys, outcome: Outcome, seconds: int
) -> Following:
    """Find the lost parts that an earlier slip has changed."""
    tasks = [task for task in assignment.tasks if not task.written]
    places = [(task.id, k) for task in tasks for k in range(len(task.parts))]
    cells = [step._asdict() | {"stopped": step.code in outcome.left_out} for step in outcome.steps]
    after = {
        place: next(one.after for one in answers if one.found is outcome.found[place])
        for place, answers in outcome.answers.items()
    }
    parts = [
        {"expression": part.expression, "task": number, "after": after[task.id, k]}
        | {"right": key.answer.tolist(), "within": key.within, "found": outcome.found[task.id, k]}
        for number, task in enumerate(tasks)
        for k, (part, key) in enumerate(zip(task.parts, keys[task.id], strict=True))
    ]
    lost = [
        found for task, k in places if not _is_right(found := outcome.found[task, k], keys[task][k])
    ]
    # It takes a slip, and a later loss. What was never attempted is no slip.
    slips = [one for one in lost[:-1] if one.get("fault") != "undefined"]
    if len(lost) < 2 or not (slips or outcome.errors):
        return Following({}, [], True)
    solution = [
        None if flag(cell, "grade") else code  # None stands for a test
        for cell, code in assignment.code(numbers)
        if not (flag(cell, "grade") and flag(cell, "solution"))
    ]
    request = dict(cells=cells, parts=parts, solution=solution, seconds=_TIMEOUTS * seconds)
    code = (
        f"import sys; sys.path.append({str(ROOT)!r})\n"
        "from coursetools.following import repairs\n"
        f"repairs.answer({json.dumps(request)!r})"
    )
    reply = running.last_report(code, (_TIMEOUTS + 1) * seconds)
    followed = {
        places[one["part"]]: Followed(
            one["value"], [places[k] for k in one["causes"]], one["names"]
        )
        for one in reply.get("followed", [])
    }
    doubts = [[places[k] for k in group] for group in reply.get("doubts", [])]
    return Following(followed, doubts, reply.get("finished", False))


def _is_right(found: dict[str, Any], key: Key) -> bool:
    return key.matches(np.array(found.get("value", []), float).ravel(), key.answer.ravel())
