"""From the returned notebooks to marks and feedback."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from pathlib import Path

from . import handout, marks, pages, report, similarity
from .assignment import Assignment, Numbers
from .class_list import ClassList
from .collecting import choice_for, files_from
from .course import Course, file_name, read_json, write, write_json
from .marking import marked
from .platforms import exports, uploads
from .records import Records, blank, sender_of, status, total
from .settings import TIMEOUT, Settings

Say = Callable[[str], object]

_LONGEST_TIMEOUT = 3600  # seconds, among those that an old folder may have used


def grade(
    course: Course,
    name: str,
    folder: Path | None,
    say: Say,
    seconds: int | None = None,
    afresh: bool = False,
    *,
    export: Path | None = None,
    column: str | None = None,
    withhold_answers: bool | None = None,
) -> Path:
    """Grade what is new in a folder or a zip, take in marks given by hand, and write it all out.

    A student with nothing readable in it keeps the notebook that was graded before. A setting
    that is None stays as it was.
    """
    assignment = handout.as_set(course, name)
    home = course.folder / assignment.name
    sent, stored = read_json(home / "numbers.json"), read_json(home / "results.json")
    numbers = {student: one["numbers"] for student, one in sent.items()}
    records = {student: blank() | stored.get(student, {}) for student in sent}
    for student, record in records.items():
        record["name"] = course.students.get(student, sent[student]["name"])
    marks.take_in(home / "marks.csv", records, assignment)  # to fail early, and to date the marks

    settings = Settings.of(home)
    seconds = seconds or settings.timeout or _timeout_used(records, numbers, assignment)
    settings.timeout = seconds
    if withhold_answers is not None:
        settings.withhold_answers = withhold_answers
    given = exports.read(export, course) if export else None
    lists = [given or ClassList(**settings.export or {}), ClassList.of(course.folder)]
    files = [] if folder is None else files_from(folder, assignment, course, records, lists)
    senders = [*(file.sender for file in files), *map(sender_of, records.values())]
    listed = exports.settle(course, assignment, settings, given, column, filter(None, senders))
    settings.save(home)
    uploads.clear(home)

    code = {}
    for count, (student, record) in enumerate(records.items(), 1):
        theirs = numbers[student]
        if choice := choice_for(record, student, files, assignment, theirs, settings.handed_out):
            code[student] = choice.work.code
            run = _run_digest(choice.digest, theirs, seconds, assignment)
            if run != record["run"] or afresh:
                record |= marked(choice.work, assignment, theirs, seconds)
                record |= {"digest": choice.digest, "run": run}
        write_json(home / "results.json", records)  # so that an interrupted run can go on
        state, so_far = status(record, assignment), total(record, assignment)
        result = f"{state}, {so_far:g} of {assignment.points:g}"
        say(f"[{count}/{len(records)}] {student} {record['name']}: {result}")
    _note_copies(records, code, assignment, numbers)

    separator = marks.take_in(home / "marks.csv", records, assignment) or course.separator
    changes = report.changes(records, assignment)
    marks.put_out(home / "marks.csv", records, assignment, separator)
    marks.write_totals(course, separator)
    feedback = _write_pages(assignment, records, numbers, settings.withhold_answers)
    text = "\n\n".join(
        [
            *report.sections(records, files, assignment, course, changes, settings),
            "\n".join(uploads.write_all(assignment, records, feedback, listed, settings.column)),
        ]
    ).strip()
    write(home / "report.txt", f"{text}\n".encode(errors="replace"))
    say(f"\n{text}")
    return home


def _run_digest(digest: str, numbers: Numbers, seconds: int, assignment: Assignment) -> str:
    """Of all that a notebook's marks depend on."""
    inputs = repr((digest, numbers, seconds)).encode() + assignment.path.read_bytes()
    return hashlib.sha256(inputs).hexdigest()


def _timeout_used(records: Records, numbers: dict[str, Numbers], assignment: Assignment) -> int:
    """A folder from before settings.json has its timeout only in the digest of each run."""
    for student, record in records.items():
        if record["run"]:
            for seconds in (TIMEOUT, *range(1, _LONGEST_TIMEOUT + 1)):
                run = _run_digest(record["digest"], numbers[student], seconds, assignment)
                if run == record["run"]:
                    return seconds
            break
    return TIMEOUT


def _note_copies(
    records: Records,
    code: dict[str, list[str]],
    assignment: Assignment,
    numbers: dict[str, Numbers],
) -> None:
    given = handout.notebook_for(assignment, "", "", next(iter(numbers.values())))
    found = similarity.remarks(code, assignment, given)
    for student, record in records.items():
        record["similar"] = found.get(student)


def _write_pages(
    assignment: Assignment, records: Records, numbers: dict[str, Numbers], withhold_answers: bool
) -> dict[str, pages.Feedback]:
    home, written = assignment.path.parent, {}
    for student, record in records.items():
        one = pages.feedback_for(assignment, student, record, numbers[student], withhold_answers)
        write(home / "feedback" / file_name(assignment.name, student, ".html"), one.page)
        written[student] = one
    write(home / "written-answers.html", pages.written_answers(assignment, records, numbers))
    return written
