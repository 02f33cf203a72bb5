"""The lecturer's folder: the secret, the class, and a folder for each assignment."""

from __future__ import annotations

import hashlib
import json
import os
import secrets
from pathlib import Path
from typing import Any
from urllib.parse import quote

from booktools import ROOT

FORMAT = 1
_SECRET_BYTES = 32


class Course:
    """A course folder that exists. `students` has each one's name, by id."""

    def __init__(self, folder: Path) -> None:
        if not (folder / "course.json").is_file():
            raise ValueError(
                f"{folder} is not a course folder. Make it with: run.py course FOLDER CLASS_LIST"
            )
        stored = read_json(folder / "course.json")
        if stored.get("format") != FORMAT:
            raise ValueError(
                f"{folder} has format {stored.get('format')!r}, and this copy of the book reads "
                f"format {FORMAT}. Update the book"
            )
        self.folder = folder
        self.students: dict[str, str] = stored["students"]
        self.separator: str = stored["separator"]

    @property
    def secret(self) -> bytes:
        path = self.folder / "secret"
        try:
            if len(secret := bytes.fromhex(path.read_text("ascii"))) == _SECRET_BYTES:
                return secret
        except (OSError, ValueError):
            pass
        raise ValueError(
            f"{path} is missing or damaged. Restore it from a backup, since a new secret would "
            "give everyone other numbers"
        )

    def assignments(self) -> list[str]:
        """The names of those that have been handed out."""
        return sorted(path.parent.name for path in self.folder.glob("*/source.ipynb"))


def enrol(folder: Path, students: dict[str, str], separator: str) -> list[str]:
    """Make a course, or give it a new class list. Returns what changed."""
    if folder.resolve().is_relative_to(ROOT):
        raise ValueError(
            f"{folder} is inside the book's repository. Choose a folder outside it, so that the "
            "secret and the marks are never committed"
        )
    if (folder / "course.json").exists():
        before = Course(folder).students
    elif folder.exists() and (not folder.is_dir() or _holds_a_course(folder)):
        raise ValueError(f"{folder} is in use, and has no course.json. Choose another folder")
    else:
        before = {}
        folder.mkdir(parents=True, exist_ok=True)
        write(folder / ".gitignore", b"*\n")
        with open(folder / "secret", "x", opener=lambda p, flags: os.open(p, flags, 0o600)) as file:
            file.write(secrets.token_hex(_SECRET_BYTES) + "\n")
    gone = {plain_id(one): one for one in before if one not in students}
    for one in students.keys() - before.keys():
        if old := gone.get(plain_id(one)):
            raise ValueError(
                f"the id {old!r} has become {one!r}, which would get other numbers. Has a "
                "spreadsheet dropped its zeros? Write it as it was"
            )
    stored = {"format": FORMAT, "separator": separator, "students": students}
    write_json(folder / "course.json", stored)
    joined = [f"Joined: {one} {students[one]}" for one in students if before and one not in before]
    return joined + [f"Left, with any marks kept: {one} {before[one]}" for one in gone.values()]


def _holds_a_course(folder: Path) -> bool:
    return any((folder / name).exists() for name in ("secret", ".gitignore", "totals.csv"))


def plain_id(student: str) -> str:
    """What is left of an id after a spreadsheet, or a file system that ignores case."""
    return student.casefold().lstrip("0") or "0"


def file_name(assignment: str, student: str, ending: str) -> str:
    """A name that stays in its folder on any system. The id 2026/7 becomes 2026%2F7."""
    safe = "".join(c if c.isalnum() else quote(c, safe="@") for c in student)
    return f"{assignment}-{safe}{ending}"


def write(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that an interruption leaves the old one whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.new")
    draft.write_bytes(content)
    try:
        draft.replace(path)
    except PermissionError:
        draft.unlink()
        raise ValueError(f"{path} cannot be replaced. Close it, and run this again") from None


def write_json(path: Path, value: Any) -> None:
    write(path, (json.dumps(value, indent=1, ensure_ascii=False) + "\n").encode(errors="replace"))


def read_json(path: Path) -> dict[str, Any]:
    """What is stored in a file, or nothing if there is no such file yet."""
    try:
        if isinstance(stored := json.loads(path.read_text("utf-8")) if path.exists() else {}, dict):
            return stored
    except ValueError:
        pass
    raise ValueError(f"{path} is damaged. Restore it from a backup")


def read_versioned(path: Path, known: int) -> dict[str, Any]:
    """As `read_json`, for a file that states its format."""
    stored = read_json(path)
    if (found := stored.pop("format", known)) != known:
        raise ValueError(
            f"{path} has format {found!r}, and this copy of the book reads format {known}. "
            "Update the book"
        )
    return stored


def replace_keeping(path: Path, content: bytes, earlier: Path) -> None:
    """Write a file that someone may have typed in. If it differs, the old one goes to `earlier`."""
    if path.exists() and (old := path.read_bytes()) != content:
        write(earlier / f"{path.stem}-{hashlib.sha256(old).hexdigest()[:10]}{path.suffix}", old)
    write(path, content)
