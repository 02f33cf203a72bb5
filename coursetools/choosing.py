"""Choose which of a student's notebooks to grade, and keep a copy of it."""

from __future__ import annotations

import os
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from nbformat import NotebookNode

from . import returned
from .assignment import Assignment
from .course import file_name, write
from .mending import Work, mended
from .returned import DIGEST, SAME_TIME, File
from .settings import Version

_MOST_LISTED = 5


class Choice(NamedTuple):
    work: Work
    digest: str
    for_lecturer: list[str]


class History(NamedTuple):
    """What is known of a student's notebooks from earlier runs, by digest."""

    seen: Mapping[str, float] = {}  # when each first came
    graded: str | None = None
    not_theirs: Collection[str] = ()  # those that have turned out to be someone else's


def choose(
    student: str,
    files: list[File],
    assignment: Assignment,
    given: NotebookNode,
    earlier: Sequence[Version] = (),
    history: History | None = None,
) -> Choice | None:
    """The newest with work in it, among these files and the copies kept before, if any reads."""
    history = history or History()
    folder = assignment.path.parent / "graded"
    start = file_name(assignment.name, student, "-")
    kept = _kept(folder, start, assignment.name, history)
    for file in files:  # downloading an old notebook again does not make it new
        file.modified = kept.get(file.digest, file).modified
    copies = [file for digest, file in kept.items() if digest not in (f.digest for f in files)]
    readable = [file for file in [*files, *copies] if not file.fault]
    found = [(file, mended(file.cells, given, assignment, earlier)) for file in readable]
    if not found:
        return None

    def merit(one: tuple[File, Work]) -> tuple[bool, bool, bool]:
        file, work = one
        is_theirs = bool(file.sender) or not file.name or file.made_for in (student, None)
        return work.is_handout and not work.untouched, not work.untouched, is_theirs

    best = max(map(merit, found))
    newest = _newest([one for one in found if merit(one) == best])

    def rank(one: tuple[File, Work]) -> tuple[bool, int, str, bool]:
        file, work = one
        return (
            file.made_for in (student, None),
            work.extent,
            file.name,
            file.digest == history.graded,
        )

    file, work = max(newest, key=rank)
    if file.digest not in kept:
        write(copy := folder / f"{start}{file.digest}.ipynb", file.content)
        os.utime(copy, (file.modified, file.modified))
    remarks = _about(file, files, student, assignment)
    if rivals := [one for one in newest if one[0].digest != file.digest]:
        ours, rival = rank((file, work)), max(map(rank, rivals))
        by = (
            "its id" if ours[0] > rival[0] else "having more work" if ours[1] > rival[1] else "name"
        )
        remarks.append(
            f"{_name(rivals[0][0])} has the same time, so the one graded was chosen by {by}: "
            "check that it is the one meant."
        )
    elif file.name and file.digest not in kept and kept:
        remarks.append("It takes the place of a notebook that was graded before.")
    return Choice(work, file.digest, remarks)


def _kept(folder: Path, start: str, assignment: str, history: History) -> dict[str, File]:
    """The copies of a student's notebooks. One that is someone else's is moved to `earlier`."""
    kept = {}
    for path in sorted(folder.glob("*.ipynb")):
        if path.stem[:-DIGEST] != start:
            continue
        if (digest := path.stem[-DIGEST:]) in history.not_theirs:
            write(folder.with_name("earlier") / path.name, path.read_bytes())
            path.unlink()
        else:
            kept[digest] = file = returned.load(path, "", assignment)
            file.modified = history.seen.get(digest, file.modified)  # a backup may lose its time
    return kept


def _newest(found: list[tuple[File, Work]]) -> list[tuple[File, Work]]:
    """By when each was sent and then, within a student's zip, by when it was saved."""
    latest = max(file.modified for file, _ in found)
    found = [one for one in found if one[0].modified >= latest - SAME_TIME]
    if all(".zip/" in file.name.lower() for file, _ in found):
        latest = max(file.saved for file, _ in found)
        found = [one for one in found if one[0].saved >= latest - SAME_TIME]
    return found


def _name(file: File) -> str:
    """Without the part that the platform has added."""
    if file.sender and file.name.partition(f"{file.sender.entry}/")[2]:
        return file.name.partition(f"{file.sender.entry}/")[2]
    return file.name or "the notebook from before"


def _about(chosen: File, files: list[File], student: str, assignment: Assignment) -> list[str]:
    found, usual = [], [file_name(assignment.name, student, ".ipynb"), f"{assignment.name}.ipynb"]
    if len(files) > 1 or not chosen.name:
        found.append(f"Graded {_name(chosen)}.")
    elif not chosen.sender and Path(chosen.name).name not in usual:
        found.append(f"Returned as {_name(chosen)}.")
    if chosen.sender and chosen.sender.late:
        found.append(f"{chosen.sender.platform} has it as late.")
    for file in files:
        if file.made_for not in (student, None):
            found.append(f"{_name(file)} has the numbers of {file.made_for!r:.60}.")
        elif file.named not in (student, None):
            found.append(f"The name of {file.name} has the id {file.named!r}: who sent it?")
    others = sorted((file for file in files if file is not chosen), key=lambda f: not f.made_for)
    for file in others[:_MOST_LISTED]:
        other = "is the same" if file.digest == chosen.digest else "differs, and was not graded"
        found.append(f"{_name(file)} {file.fault or other}.")
    if more := len(others[_MOST_LISTED:]):
        found.append(f"{more} more of the files were not graded.")
    return found
