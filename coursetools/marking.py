"""Run one student's work, follow its slips through, and score it."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from typing import Any

from . import running, statements
from .assignment import Assignment, Numbers
from .following.asking import Following, follow
from .mending import Work
from .records import Record, ungraded
from .running import Outcome
from .scoring import scored, take_corrections

_MANY_TYPED = 3  # answers


def marked(work: Work, assignment: Assignment, numbers: Numbers, seconds: int) -> Record:
    """The part of a student's record that comes of their work."""
    if work.untouched:
        return ungraded("blank", "The notebook has no work in it.")
    keys, outcome = assignment.keys(numbers), running.run(work, seconds)
    corrected = take_corrections(keys, outcome)
    following = follow(assignment, numbers, keys, outcome, seconds)
    tasks = scored(assignment, numbers, keys, outcome, following.followed)
    remarks = [
        f"Code for {task.name} ran too long or crashed, and was stopped."
        for task in assignment.tasks
        if task.id in outcome.stopped
    ]
    if corrected:
        labels = ", ".join(tasks[name]["parts"][k]["label"] for name, k in corrected)
        remarks.append(f"Changed below the checks, and marked as changed: {labels}.")
    if outcome.is_out_of_order:
        remarks.append("A cell needs names from cells below it, and was run again after them.")
    right = [
        f"{key.exercise}: {', '.join(f'{x:,.7g}' for x in key.answer.ravel()[:12])}"
        for task_keys in keys.values()
        for key in task_keys
    ]
    return {
        "status": "graded",
        "remarks": work.remarks + remarks,
        "doubts": [*_doubts(assignment, outcome, following), *_typed(work, tasks)],
        "tasks": tasks,
        "answers": work.answers,
        "right": right,
    }


def _doubts(assignment: Assignment, outcome: Outcome, following: Following) -> Iterator[str]:
    """Where sound work may have lost marks."""
    tasks = {task.id: task for task in assignment.tasks}
    errors = [(name, error) for name, some in outcome.errors.items() for error in some]
    errors = [(name, error) for name, error in errors if name not in outcome.stopped]
    if errors and any("fault" in found for found in outcome.found.values()):
        name, error = errors[0]
        more = f" So did {len(errors) - 1} more." * (len(errors) > 1)
        yield f"Answers are missing after an error in {tasks[name].name}. {error}{more}"
    for group in following.doubts:
        labels = ", ".join(tasks[name].parts[k].label for name, k in group)
        yield f"One slip may be charged more than once, since these share code: {labels}."
    if not following.is_finished:
        yield "Not every slip could be followed through in time, so one may be charged twice."


def _typed(work: Work, tasks: dict[str, Any]) -> Iterator[str]:
    """Wrong answers that are bare figures may be a classmate's."""
    code = [statement for cell in work.code for statement in statements.parsed(cell)]
    bare = [isinstance(one, ast.Assign) and statements.uses(one) <= {"np"} for one in code]
    is_bare = {name: b for one, b in zip(code, bare, strict=True) for name in statements.sets(one)}
    parts = (part for task in tasks.values() for part in task["parts"] if not part["marks"])
    if (count := sum(is_bare.get(part["asked"], False) for part in parts)) >= _MANY_TYPED:
        yield f"{count} wrong answers are typed in as figures, and not worked out."
