"""Run one student's work, follow its slips through, and score it."""

from __future__ import annotations

import re
from collections.abc import Iterator

from . import running
from .assignment import Assignment, Numbers
from .following.asking import Following, follow
from .mending import Work
from .records import Record, ungraded
from .running import Outcome
from .scoring import scored

_NEEDS_A_FILE = re.compile(r"stopped with (ModuleNotFound|Import|FileNotFound|URL)Error")


def marked(work: Work, assignment: Assignment, numbers: Numbers, seconds: int) -> Record:
    """The part of a student's record that comes of their work."""
    if work.untouched:
        return ungraded("blank", "The notebook has no work in it.")
    keys, outcome = assignment.keys(numbers), running.run(work, seconds)
    following = follow(assignment, numbers, keys, work, outcome, seconds)
    stops = [
        f"Code for {task.name} ran too long or crashed, and was stopped."
        for task in assignment.tasks
        if task.id in outcome.stopped
    ]
    right = [
        f"{key.exercise}: {', '.join(f'{x:,.7g}' for x in key.answer.ravel()[:12])}"
        for task_keys in keys.values()
        for key in task_keys
    ]
    return {
        "status": "graded",
        "remarks": work.remarks + stops,
        "doubts": list(_doubts(assignment, outcome, following)),
        "tasks": scored(assignment, numbers, keys, outcome, following.followed),
        "answers": work.answers,
        "right": right,
    }


def _doubts(assignment: Assignment, outcome: Outcome, following: Following) -> Iterator[str]:
    """Where sound work may have lost marks."""
    tasks = {task.id: task for task in assignment.tasks}
    for name, errors in outcome.errors.items():
        cause = "needs a package or a file that is not here"
        cause = cause if any(map(_NEEDS_A_FILE.search, errors)) else "stopped with an error"
        places = [(name, k) for k in range(len(tasks[name].parts))]
        if name not in outcome.stopped and any("fault" in outcome.found[one] for one in places):
            yield f"Code for {tasks[name].name} {cause}, and left answers undefined."
    for group in following.doubts:
        labels = ", ".join(tasks[name].parts[k].label for name, k in group)
        yield f"One slip may be charged more than once, since these share code: {labels}."
    if not following.is_finished:
        yield "There was not time to follow every slip through, so one may be charged twice."
