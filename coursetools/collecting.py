"""Take in what has come back, and note in each student's record which of it is graded."""

from __future__ import annotations

from pathlib import Path

from nbgrader.utils import compute_checksum

from booktools.notebooks import read

from . import handout, returned
from .assignment import Assignment, Numbers, grade_id
from .choosing import Choice, History, choose
from .class_list import ClassList
from .course import Course, file_name
from .owners import Known
from .platforms import uploads
from .records import Record, Records, note_files, ungraded
from .returned import File
from .settings import Version


def files_from(
    folder: Path, assignment: Assignment, course: Course, records: Records, lists: list[ClassList]
) -> list[File]:
    """The files in a folder or a zip, each with its owner. `lists` are the platform's."""
    home, given = assignment.path.parent.resolve(), folder.resolve()
    ours = home / "graded", home / uploads.FOLDER
    if home.is_relative_to(given) or any(map(given.is_relative_to, ours)):
        raise ValueError(f"{folder} holds the course's own files. Give returned notebooks a folder")
    names = {student: record["name"] for student, record in records.items()} | course.students
    known = Known(names, lists, [student for student, one in records.items() if one["digest"]])
    files = returned.files_in(folder, assignment.name, list(records), known)
    others = [file.other_assignment for file in files if file.other_assignment]
    notebooks = [file for file in files if file.cells]
    if len(others) > max(1, len(notebooks)) and not any(file.made_for for file in notebooks):
        raise ValueError(f"{folder} holds work for {others[0]}, and not for {assignment.name}")
    return files


def choice_for(
    record: Record,
    student: str,
    files: list[File],
    assignment: Assignment,
    numbers: Numbers,
    earlier: list[Version],
) -> Choice | None:
    """The work to grade, if a student has any. What there is to say of it goes in the record."""
    own = [file for file in files if file.owner == student]
    note_files(record, own)
    given = handout.notebook_for(assignment, student, record["name"], numbers)
    # A notebook that the platform shows to be a classmate's may once have been taken for theirs.
    others = {file.digest for file in files if file.sender and file.owner != student}
    theirs = {*record["seen"], *(file.digest for file in own)}
    not_theirs = others - theirs if any(file.sender for file in own) else set()
    versions = [*earlier, *_as_handed_out(assignment, student)]
    history = History(record["seen"], record["digest"], not_theirs)
    choice = choose(student, own, assignment, given, versions, history)
    record["seen"] |= {file.digest: file.modified for file in own if not file.fault}
    if choice is None and own:
        record |= ungraded("unreadable", *dict.fromkeys(f"The file {f.fault}." for f in own))
        record["for_lecturer"] = [f"Returned as {', '.join(file.name for file in own[:5])}."]
    elif choice is None and record["digest"]:  # the lecturer has deleted its copy
        record |= ungraded("missing", "No notebook was received.") | {"for_lecturer": []}
    elif choice and (own or choice.digest != record["digest"]):
        record["for_lecturer"] = choice.for_lecturer
    if not own and (doubtful := [file for file in files if file.named == student]):
        record["for_lecturer"] = [
            f"{file.name} has this id in its name, and was counted for {file.owner!r}. If it is "
            "this student's, put it in a folder named with their id."
            for file in doubtful
        ]
    return choice


def _as_handed_out(assignment: Assignment, student: str) -> list[Version]:
    """The student's own handout, if it is still there. An old folder has no other record of it.

    Someone may have worked in it, so only the cells that still have their checksums count.
    """
    path = assignment.path.parent / "handouts" / file_name(assignment.name, student, ".ipynb")
    try:
        cells = [
            cell for cell in read(path).cells if "checksum" in cell.metadata.get("nbgrader", {})
        ]
    except (OSError, ValueError):
        return []
    unchanged = (
        cell for cell in cells if compute_checksum(cell) == cell.metadata.nbgrader.checksum
    )
    return [{grade_id(cell): cell.source for cell in unchanged}]
