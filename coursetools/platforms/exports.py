"""Find the platform's list for one assignment: Moodle's worksheet, or Canvas's gradebook."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from .. import roster
from ..assignment import Assignment
from ..class_list import ClassList
from ..course import Course
from ..settings import Settings
from . import canvas, moodle
from .sender import Sender


def read(path: Path, course: Course) -> ClassList:
    """An export that the lecturer has named, under the course's ids."""
    export = roster.read_whole(path)
    if not export.platform:
        raise ValueError(
            f"{path} is neither a grading worksheet from Moodle nor a gradebook export from Canvas"
        )
    return export.for_course(course.students, ClassList.of(course.folder), by_names=True)


def settle(
    course: Course,
    assignment: Assignment,
    settings: Settings,
    given: ClassList | None,
    column: str | None,
    senders: Iterable[Sender],
) -> ClassList:
    """Note the list and its column in the settings, and return it. It is empty if none is known.

    The course's own class list serves if it is Canvas's, or the worksheet for these senders.
    """
    numbers = {sent.number for sent in senders if sent.platform == moodle.NAME}
    others = [Settings.of(course.folder / n) for n in course.assignments() if n != assignment.name]
    if given and given.platform == moodle.NAME:
        _require_this_assignments(given, numbers, others)
    class_list = ClassList.of(course.folder)
    export = given or ClassList(**settings.export or {})
    if not given and numbers & class_list.numbers().keys() - export.numbers().keys():
        export = class_list if class_list.platform == moodle.NAME else export
    settings.export = asdict(export) if export.platform else None
    if not export.platform and class_list.platform == canvas.NAME:
        export = class_list
    if column is not None:
        settings.column = canvas.column_named(export, column)
        if settings.column in (one.column for one in others):
            raise ValueError(
                f"the column {settings.column!r} has the marks of another assignment. If that is "
                "a mistake, grade that one with another --column first"
            )
    elif export.platform == canvas.NAME and settings.column not in export.heading:
        guess = canvas.column_for(export, assignment.title)
        settings.column = guess if guess not in (one.column for one in others) else None
    return export


def _require_this_assignments(
    worksheet: ClassList, numbers: set[str], others: list[Settings]
) -> None:
    listed = worksheet.numbers().keys()
    exports = (ClassList(**one.export) for one in others if one.export)
    is_taken = any(one.platform == moodle.NAME and listed & one.numbers().keys() for one in exports)
    if is_taken or (numbers and not listed & numbers):
        raise ValueError(
            "the worksheet is for another assignment, as its participant numbers show. Download "
            "the one from the same page as the submissions"
        )
