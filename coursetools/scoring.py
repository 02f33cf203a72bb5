"""From what a student's notebook gave to marks, with a remark and the figures for each part."""

from __future__ import annotations

import ast
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lifecalc.course import judging
from lifecalc.course.judging import Key

from .assignment import Assignment, Keys, Numbers, Part
from .figures import MOST_ENTRIES, compared
from .following.asking import Followed
from .running import Outcome, Place

FOR_A_USUAL_MISTAKE = 0.5  # of the part's points

_FAULTS = {
    "undefined": "No answer was found{}.",
    "error": "Your code stopped with an error when it was tested{}.",
    "not numbers": "The answer must be made of finite numbers.",
    "no result": "The function gives nothing back. Does it print its result, and not return it?",
    "stopped": "Your code{}.",
    "not reached": "Not tested, because too many cells before it had to be stopped.",
}
_DETAILS = {"undefined": ": {} is not defined", "error": " ({})", "stopped": " {}"}
_FOLLOWS, _WRONG = "Right, given your earlier mistake.", "Wrong."


class _Verdict(NamedTuple):
    """`causes` are the earlier parts whose slips show here too, and `names` may hold them."""

    share: float
    remark: str
    causes: Sequence[Place] = ()
    names: Sequence[str] = ()


def scored(
    assignment: Assignment,
    numbers: Numbers,
    keys: Keys,
    outcome: Outcome,
    followed: Mapping[Place, Followed] | None = None,
) -> dict[str, Any]:
    """By task: its `marks`, its `parts`, and the `errors` in the cells that lead up to it.

    A slip is paid for once. A later part is right if the student's code gets it right once the
    slip is undone, as `followed` says. After a usual mistake, so is the figure that the model
    solution makes of it, for a student who has typed their own result in again.
    """
    tasks: dict[str, Any] = {}
    usual = _UsualMistakes(assignment, numbers)
    first_lost: dict[str, Place] = {}  # by what was said of it
    for task in (task for task in assignment.tasks if not task.written):
        each, errors = task.points / len(task.parts), outcome.errors.get(task.id, [])
        parts: list[dict[str, Any]] = []
        for k, (part, key) in enumerate(zip(task.parts, keys[task.id], strict=True)):
            place = task.id, k
            found = outcome.found[place]
            verdict = own = _credit(key, found, errors)
            if verdict.share < 1 and followed and place in followed:
                verdict = _once_repaired(own, key, followed[place])
            if verdict.share < 1 and usual.lead_to(place, key, found):
                verdict = _Verdict(1, _FOLLOWS, list(usual.places))
            if verdict.share == own.share == FOR_A_USUAL_MISTAKE:
                usual.add(place, part, found["value"])
            cause = _cause(verdict, found, errors)
            if cause and (first := first_lost.setdefault(cause, place)) != place:
                verdict = verdict._replace(causes=[first])
            parts.append(
                {"label": part.label, "marks": verdict.share * each, "of": each}
                | {"remark": verdict.remark, "causes": [list(one) for one in verdict.causes]}
                | {"names": list(verdict.names), "asked": part.expression}
                | {"figures": compared(part.expression, key, found.get("value"))}
            )
        marks = round(sum(one["marks"] for one in parts), 2)
        tasks[task.id] = {"marks": marks, "parts": parts, "errors": errors}
    return tasks


def take_corrections(keys: Keys, outcome: Outcome) -> list[Place]:
    """Let an answer that was changed below its checks count, unless it earns less.

    If both earn nothing, only a change before the next checks counts: a later one is more
    likely to be another use of the name. Returns the parts whose answers were replaced.
    """
    replaced = []
    for (task, k), answers in outcome.answers.items():
        first = best = outcome.found[task, k]
        for found, _, is_soon_after in answers:
            if "value" in found and found != best:
                gain = (
                    _credit(keys[task][k], found, []).share - _credit(keys[task][k], best, []).share
                )
                best = found if gain > 0 or (gain == 0 and is_soon_after) else best
        if best is not first:
            outcome.found[task, k] = best
            replaced.append((task, k))
    return replaced


class _UsualMistakes:
    """The student's usual mistakes so far, and what the model solution makes of them."""

    def __init__(self, assignment: Assignment, numbers: Numbers) -> None:
        self._assignment, self._numbers = assignment, numbers
        self._values: dict[str, Any] = {}
        self._later: dict[Place, Any] = {}
        self.places: list[Place] = []

    def add(self, place: Place, part: Part, value: Any) -> None:
        if named := _by_name(part, value):
            self.places.append(place)
            self._values |= named
            self._later = self._assignment.following(self._numbers, self._values)

    def lead_to(self, place: Place, key: Key, found: dict[str, Any]) -> bool:
        if place not in self._later or "value" not in found:
            return False
        return key.matches(np.array(found["value"], float), np.array(self._later[place], float))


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


def _once_repaired(own: _Verdict, key: Key, followed: Followed) -> _Verdict:
    repaired = _credit(key, {"value": followed.value}, [])
    if repaired.share == 1:
        return _Verdict(1, _FOLLOWS, followed.causes, followed.names)
    if own.share > repaired.share:
        return own
    said = "" if repaired.remark == _WRONG else f" {repaired.remark}"
    return repaired._replace(remark=f"Still wrong once your earlier mistake is put right.{said}")


def _cause(verdict: _Verdict, found: dict[str, Any], errors: list[str]) -> str | None:
    """What two losses have in common if they come of one usual mistake, or of one error."""
    if verdict.share == FOR_A_USUAL_MISTAKE:
        return verdict.remark
    if verdict.share == 0 and found.get("fault") == "undefined" and errors:
        return errors[0]
    return verdict.remark if verdict.share == 0 and found.get("fault") == "error" else None


def _credit(key: Key, found: dict[str, Any], errors: list[str]) -> _Verdict:
    if (fault := found.get("fault")) in _FAULTS:
        detail = _DETAILS.get(fault, "").format(found["detail"]) if found.get("detail") else ""
        if fault == "undefined" and detail and errors:
            return _Verdict(0, f"No answer, since a cell stopped{detail}.")
        return _Verdict(0, _FAULTS[fault].format(detail))
    if judging.judge(key, found["value"])[0] == "right":
        return _Verdict(1, "Right.")
    given = np.array(found["value"], float)
    given = given.reshape(key.answer.shape) if given.size == key.answer.size == 1 else given
    if (mistake := key.mistake_in(given)) is not None:
        return _Verdict(FOR_A_USUAL_MISTAKE, mistake)
    return _Verdict(0, _what_is_wrong(key, given))


def _what_is_wrong(key: Key, given: NDArray[np.float64]) -> str:
    """As `check` says it, but without naming the entries if they are many, or all wrong."""
    is_list = given.shape == key.answer.shape and given.size > 1
    if is_list and not key.matches(np.sort(given), np.sort(key.answer)):
        wrong = np.abs(given - key.answer) > key.within
        if wrong.all() or given.size > MOST_ENTRIES:
            some = f"Wrong in {wrong.sum()} of the {given.size} entries."
            hint = judging.slip(key, given[wrong], key.answer[wrong]) or ""
            return f"{'Every entry is wrong.' if wrong.all() else some} {hint}".strip()
    return judging.diagnosis(key, given) or _WRONG
