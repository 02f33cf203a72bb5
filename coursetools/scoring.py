"""From what a student's notebook gave to marks, with a remark on each part."""

from __future__ import annotations

import ast
from typing import Any

import numpy as np

from lifecalc.course.judging import Key, judge

from .assignment import Assignment, Keys, Numbers, Part
from .running import Outcome

FOR_A_USUAL_MISTAKE = 0.5  # of the part's points

_FAULTS = {
    "undefined": "Not attempted{}.",
    "error": "Your code stopped with an error when it was tested{}.",
    "not numbers": "The answer must be made of finite numbers.",
    "stopped": "Your code{}.",
    "not reached": "Not tested, because too many cells before it had to be stopped.",
}
_DETAILS = {"undefined": ": {} is not defined", "error": " ({})", "stopped": " {}"}


def scored(
    assignment: Assignment, numbers: Numbers, keys: Keys, outcome: Outcome
) -> dict[str, Any]:
    """By task: its `marks`, its `parts`, and the `errors` in the cells that lead up to it.

    A usual mistake is paid for once: what the model solution makes of it later counts as right.
    No other wrong answer is carried forward, or a classmate's figures would earn marks.
    """
    tasks: dict[str, Any] = {}
    slips: dict[str, Any] = {}
    followed: dict[tuple[str, int], Any] = {}
    for task in (task for task in assignment.tasks if not task.written):
        each = task.points / len(task.parts)
        parts: list[dict[str, Any]] = []
        for k, (part, key) in enumerate(zip(task.parts, keys[task.id], strict=True)):
            found = outcome.found[task.id, k]
            share, remark = _credit(key, found)
            if share < 1 and _follows(key, found, followed.get((task.id, k))):
                share, remark = 1, "Right, given your earlier mistake."
            elif share == FOR_A_USUAL_MISTAKE and (named := _by_name(part, found["value"])):
                slips |= named
                followed = assignment.following(numbers, slips)
            parts.append({"label": part.label, "marks": share * each, "of": each, "remark": remark})
        marks = round(sum(one["marks"] for one in parts), 2)
        tasks[task.id] = {"marks": marks, "parts": parts, "errors": outcome.errors.get(task.id, [])}
    return tasks


def _follows(key: Key, found: dict[str, Any], expected: Any) -> bool:
    if expected is None or "value" not in found:
        return False
    return key.matches(np.array(found["value"], float), np.array(expected, float))


def _by_name(part: Part, value: Any) -> dict[str, Any]:
    """The names that a part asks for, if it is just one or a list of them, with their values."""
    match ast.parse(part.expression, mode="eval").body:
        case ast.Name(name):
            return {name: value}
        case ast.List(items) if np.shape(value) == (len(items),):
            return {
                one.id: x for one, x in zip(items, value, strict=True) if isinstance(one, ast.Name)
            }
    return {}


def _credit(key: Key, found: dict[str, Any]) -> tuple[float, str]:
    if (fault := found.get("fault")) in _FAULTS:
        detail = _DETAILS.get(fault, "").format(found["detail"]) if found.get("detail") else ""
        return 0, _FAULTS[fault].format(detail)
    status, remark = judge(key, found.get("value"))
    if status == "right":
        return 1, "Right."
    remark = remark.removeprefix("not yet. ")
    return FOR_A_USUAL_MISTAKE * (remark in key.mistakes), remark
