"""Decide whose a returned file is.

The sender that the platform names comes first, and nothing in the file can overrule that. Then
comes a folder that is named after a student, then the id in the notebook, then one in its name.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol
from urllib.parse import unquote

from .class_list import ClassList, is_same_name
from .course import plain_id
from .platforms import canvas, moodle
from .platforms.sender import Sender

_SHORTEST_ID = 3  # a shorter one, as in "work (2).ipynb", is not looked for within a name


class Returned(Protocol):
    name: str
    made_for: str | None
    named: str | None
    owner: str | None
    sender: Sender | None


@dataclass
class Known:
    """The students' names, the platform's lists, and who has handed in before."""

    names: Mapping[str, str] = field(default_factory=dict)
    lists: Sequence[ClassList] = ()
    handed_in: Collection[str] = ()


def is_sent(name: str) -> bool:
    """Whether a folder or a file is named as a platform names an upload."""
    return bool(moodle.sender(name) or canvas.sender(name))


def assign(
    files: Sequence[Returned], assignment: str, students: Collection[str], known: Known
) -> None:
    """Give each file its `sender`, and its `owner` if that can be told."""
    ids = {plain_id(one): one for one in students}
    for file in files:
        file.made_for = file.made_for and ids.get(plain_id(file.made_for), file.made_for)
        found = (moodle.sender(part) or canvas.sender(part) for part in file.name.split("/"))
        file.sender = next(filter(None, found), None)
    by_number = _students_by_number(files, known)
    # Canvas's names are so plain that hw_1_2_final.ipynb would pass for one.
    is_canvas = canvas.NAME in (*(one.platform for one in known.lists), *(p for p, _ in by_number))
    others = []
    for file in files:
        if file.sender and file.sender.platform == canvas.NAME and not is_canvas:
            file.sender = None
        if sender := file.sender:
            around = file.name.partition(sender.entry)[0].split("/")[:-1]
            owner = by_number.get((sender.platform, sender.number))
            owner = owner or _by_folder(around, students, known.names)
        else:
            owner = _by_folder(file.name.split("/")[:-1], students, known.names)
        file.owner = owner if owner in students else None
        if not sender and not owner:
            others.append(file)
    handed_in = {*known.handed_in, *(file.owner for file in files)}
    _by_content_or_name(others, assignment, students, handed_in)


def _students_by_number(files: Sequence[Returned], known: Known) -> dict[tuple[str, str], str]:
    """By the platform's list if it has the number, or else by a name that leaves no doubt."""
    senders = {
        (file.sender.platform, file.sender.number): file.sender for file in files if file.sender
    }
    listed: dict[tuple[str, str], str] = {}
    for one in known.lists:
        numbers = {(one.platform, number): student for number, student in one.numbers().items()}
        if one.platform == canvas.NAME or numbers.keys() & senders:  # not another's worksheet
            listed = numbers | listed
    guessed = {}
    for key, sender in senders.items():
        namesakes = {one for one, name in known.names.items() if is_same_name(sender.name, name)}
        if key in listed:
            if namesakes and listed[key] in known.names.keys() - namesakes:
                raise ValueError(
                    f"the download has the number {sender.number} for {sender.name}, and the list "
                    f"has it for {known.names[listed[key]]}. Was one column sorted alone? Export "
                    "the list again"
                )
            continue
        taken = {student for (platform, _), student in listed.items() if platform == key[0]}
        if len(namesakes := namesakes - taken) > 1:
            namesakes &= {
                f.made_for for f in files if f.sender and f.sender.number == sender.number
            }
        if len(namesakes) == 1:
            guessed[key] = namesakes.pop()
    claims = Counter((platform, student) for (platform, _), student in guessed.items())
    sure = {key: student for key, student in guessed.items() if claims[key[0], student] == 1}
    return {key: student for key, student in (listed | sure).items() if key in senders}


def _by_folder(
    folders: Sequence[str], students: Collection[str], names: Mapping[str, str]
) -> str | None:
    """The student after whom the outermost such folder, or zip, is named."""
    for folder in folders:
        text = unquote(folder.removesuffix(".zip"))
        found = [one for one in students if one.casefold() == text.casefold()]
        found = found or [one for one in students if is_same_name(text, names.get(one, ""))]
        if len(found) == 1:
            return found[0]
    return None


def _by_content_or_name(
    files: Sequence[Returned],
    assignment: str,
    students: Collection[str],
    handed_in: set[str | None],
) -> None:
    """A file that is named for one student and was made for another counts for the first only if
    the second has handed in too. Otherwise the number in its name is likely to be something else.
    """
    for file in files:
        named = [one for one in _named_in(file.name, assignment, students) if one != file.made_for]
        file.named = named[0] if len(named) == 1 else None
    handed_in = handed_in | {file.made_for for file in files if file.named is None}
    for file in files:
        copied = file.named is not None and file.made_for in handed_in
        file.owner = file.made_for if file.made_for in students and not copied else file.named


def _named_in(name: str, assignment: str, students: Collection[str]) -> list[str]:
    """The students whose ids stand in a file's name or folders, apart from those within others."""
    parts = [unquote(part).casefold() for part in re.sub(r"\.\w*$", "", name).split("/")]
    parts = [re.sub(r"\d{4}-\d\d-\d\d[-\d]*", "", part) for part in parts]  # a date is no id
    parts = [part.replace(assignment.casefold(), "").strip("-_ ") for part in parts]

    def stands_in(text: str, student: str) -> bool:
        alone = rf"(?<![^\W_]){re.escape(student)}(?![^\W_])"
        return text == student or (len(student) >= _SHORTEST_ID and bool(re.search(alone, text)))

    found = [one for one in students if any(stands_in(part, one.casefold()) for part in parts)]
    return [one for one in found if not any(one != other and one in other for other in found)]
