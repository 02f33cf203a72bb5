"""What the lecturer is told at the end of grading."""

from __future__ import annotations

from collections.abc import Iterator

from .assignment import Assignment
from .course import Course
from .records import Records, mark, remarks, total, unmarked
from .returned import File
from .settings import Settings


def changes(records: Records, assignment: Assignment) -> list[str]:
    """Every mark that differs from the last marks.csv, with the reason. Ask before writing it."""
    found = []
    for student, record in records.items():
        if not record["shown"]:
            continue
        before, moves = record["shown"][-1], []
        for task in assignment.tasks:
            if (old := before.get(task.id)) != (new := mark(record, task)):
                by_hand = " by hand" * (task.id in record["by_hand"])
                moves.append(
                    f"{assignment.columns[task.id]} {_shown(old)} to {_shown(new)}{by_hand}"
                )
        if (old := before["adjustment"] or 0) != (new := record["adjustment"] or 0):
            moves.append(f"adjustment {old:g} to {new:g}")
        points = before.get("_points", {task.id: task.points for task in assignment.tasks})
        if points != {task.id: task.points for task in assignment.tasks}:
            moves.append(f"out of {assignment.points:g}, where it was {sum(points.values()):g}")
        if moves or before["total"] != total(record, assignment):
            why = "; a new notebook" * (record["digest"] not in (before["_digest"], None))
            found.append(
                f"{student} {record['name']}: {before['total']:g} to {total(record, assignment):g} "
                f"({', '.join(moves) or 'a task was taken out'}{why})"
            )
    return found


def sections(
    records: Records,
    files: list[File],
    assignment: Assignment,
    course: Course,
    changed: list[str],
    settings: Settings,
) -> Iterator[str]:
    for student, record in records.items():
        said = remarks(record, assignment, in_brief=True)
        yield from _section(f"{student} {record['name']}", said)
    yield from _section(
        "Code to look at. No mark has been changed, and a likeness is no proof:",
        [f"{one} {r['name']}: {r['similar']}" for one, r in records.items() if r["similar"]],
    )
    yield from _section("Marks that have changed since the last grading:", changed)
    yield from _section(
        "Not handed this assignment:",
        [f"{one} {name}" for one, name in course.students.items() if one not in records],
    )
    yield from _section(
        "Whose are these? Put each in a folder named with the student's id, and grade that:",
        [_unowned(file) for file in files if file.owner is None],
    )
    graded = sum(record["status"] == "graded" for record in records.values())
    waiting = sum(bool(unmarked(record, assignment)) for record in records.values())
    answers = "withholds" if settings.withhold_answers else "shows"
    yield (
        f"{graded} of {len(records)} graded; {waiting} with a written answer to mark"
        + ", whose totals are provisional" * bool(waiting)
        + f".\nEach cell had {settings.timeout} seconds. The feedback {answers} the right figures."
    )


def _section(heading: str, lines: list[str]) -> Iterator[str]:
    if lines:
        yield "\n  ".join([heading, *lines])


def _shown(marks: float | None) -> str:
    return "unmarked" if marks is None else f"{marks:g}"


def _unowned(file: File) -> str:
    said = f"{file.name}: {file.fault or 'a notebook'}"
    if file.made_for is not None:
        said += f", with the numbers of {file.made_for!r:.60}"
    if file.sender:
        said += f". {file.sender.platform} names a sender who is not clearly one of the class"
        said += " (for a new student, run course and hand-out again)"
    return said
