"""What is kept about one student's submission, in results.json, and the marks that come of it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from .assignment import Assignment, Task
from .platforms.sender import Sender
from .returned import SAME_TIME, File

Record = dict[str, Any]
Records = dict[str, Record]  # by id


def blank() -> Record:
    """A record with every entry, for a student from whom nothing has come."""
    return ungraded("missing", "No notebook was received.") | {
        "name": "",
        "for_lecturer": [],  # remarks on the files, which may name other students
        "by_hand": {},  # by task: the `marks`, out `of` how many, and `for` which notebook
        "adjustment": None,
        "comment": "",
        "extra": {},  # the lecturer's own columns
        "shown": [],  # each version of the student's row in marks.csv
        "seen": {},  # when each of their notebooks first came, by its digest
        "sender": None,  # the fields of the platform's last upload from them
        "similar": None,  # a remark, if their code is like another's
    }


def ungraded(status: str, *remarks: str) -> Record:
    """The entries that grading fills."""
    return {
        "status": status,
        "remarks": list(remarks),  # for the student and the lecturer
        "doubts": [],  # about the marks, for the lecturer
        "digest": None,  # of the notebook
        "run": None,  # a digest of all that its marks depend on
        "tasks": {},  # as `scoring.scored` gives them
        "answers": {},  # in words, by task
        "right": [],  # the model's figures, for the lecturer
    }


def mark(record: Record, task: Task) -> float | None:
    """By hand, or else automatic. None is a written answer that waits for the lecturer."""
    if task.id in record["by_hand"]:
        return float(record["by_hand"][task.id]["marks"])
    if task.written:
        return None if record["answers"].get(task.id) else 0
    return float(record["tasks"].get(task.id, {"marks": 0})["marks"])


def total(record: Record, assignment: Assignment) -> float:
    marks = sum(mark(record, task) or 0 for task in assignment.tasks)
    return round(marks + (record["adjustment"] or 0), 2)


def unmarked(record: Record, assignment: Assignment) -> list[Task]:
    return [task for task in assignment.tasks if mark(record, task) is None]


def outdated(record: Record, assignment: Assignment) -> list[Task]:
    """The tasks whose marks by hand were for another notebook, or out of other points."""
    return [
        task
        for task in assignment.tasks
        if (given := record["by_hand"].get(task.id))
        and (given["for"], given.get("of", task.points)) != (record["digest"], task.points)
    ]


def status(record: Record, assignment: Assignment) -> str:
    is_waiting = unmarked(record, assignment) or outdated(record, assignment)
    return "provisional" if is_waiting else str(record["status"])


def why_not_final(record: Record, assignment: Assignment) -> str:
    """Why a total should not go to the platform yet, if it should not."""
    if unmarked(record, assignment):
        return "with a written answer to mark"
    if not 0 <= total(record, assignment) <= assignment.points:
        return f"with a total outside 0 to {assignment.points:g}"
    if outdated(record, assignment):
        return "with a mark by hand to look at again"
    is_decided = record["by_hand"] or record["adjustment"] is not None
    if record["status"] in ("missing", "unreadable") and not is_decided:
        return f"{record['status']} (to give 0, type 0 under adjustment)"
    return ""


def remarks(record: Record, assignment: Assignment, in_brief: bool = False) -> list[str]:
    """All that the lecturer should know. `in_brief` leaves out what the report says elsewhere."""
    found = [*record["for_lecturer"], *record["remarks"], *record["doubts"]]
    for task in assignment.tasks:
        column = assignment.columns[task.id]
        given = record["by_hand"].get(task.id)
        if task in outdated(record, assignment):
            is_new = given["for"] != record["digest"]
            when = "before this submission" if is_new else f"out of {given['of']:g}"
            found.append(
                f"{column} was marked by hand {when}: change the mark, or empty the remarks to "
                "let it stand."
            )
        elif given and not task.written:
            found.append(f"{column} is marked by hand.")
    if (marks := total(record, assignment)) < 0:
        found.append(f"The total of {marks:g} is below 0.")
    elif marks > assignment.points:
        found.append(f"The total of {marks:g} is above the maximum of {assignment.points:g}.")
    if not in_brief:
        found += filter(None, [record["similar"]])
        waiting = (assignment.columns[task.id] for task in unmarked(record, assignment))
        found += [f"{column} is still to be marked." for column in waiting]
    return found


def sender_of(record: Record) -> Sender | None:
    return Sender(**record["sender"]) if record["sender"] else None


def note_files(record: Record, files: Sequence[File]) -> None:
    """Date each of a student's files by when it first came, and remember their last upload."""
    last = max(record["seen"].values(), default=-math.inf)
    for file in (file for file in files if not file.fault):
        if abs(file.modified - last) <= SAME_TIME:  # of two with one time, it came second
            file.modified = last + 2 * SAME_TIME
        file.modified = record["seen"].get(file.digest, file.modified)
    # Feedback must not be attached to the upload for another assignment.
    ours = [file for file in files if file.other_assignment is None]
    if uploads := [(file.sender, not file.fault) for file in ours if file.sender]:
        before = sender_of(record)
        if before is None or max(sent.attachment for sent, _ in uploads) >= before.attachment:
            record["sender"] = max(uploads, key=lambda one: (one[1], one[0].attachment))[
                0
            ]._asdict()
