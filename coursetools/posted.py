"""The one notebook that is posted for the whole class, in which an id gives its own numbers.

Each student's numbers are encrypted with a key that is derived from their id. So the notebook
holds no id and no name, and an id that is not in the class opens nothing.
"""

from __future__ import annotations

import ast
import base64
import hashlib
import hmac
import inspect
import json
import re
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor

from . import lookup
from .assignment import Assignment, Numbers
from .statements import parsed

ID_CELL = "student-id"

_FIRST_LINE = "# Run this cell to get your numbers. There is no need to read or change it."
_LAST_LINE = "# End of the code that gives your numbers."
_STAMP = re.compile(r"^# Assignment ([\w-]+), for the whole class, format 1$", re.MULTILINE)


def id_cell(headings: Sequence[str]) -> str:
    """The headings are the class list's. They go into a comment, where they stay text."""
    which = ", or else ".join(json.dumps(one, ensure_ascii=False) for one in headings)
    hint = f"# It is what the class list calls {which}.\n" if which else ""
    return (
        f'# Type your id between the quotes, and run this cell and the next.\n{hint}student_id = ""'
    )


def numbers_cell(assignment: Assignment, numbers: Mapping[str, Numbers], secret: bytes) -> str:
    """The same class and the same numbers always give the same cell."""
    salt = hmac.digest(secret, json.dumps(["salt", assignment.name]).encode(), "sha256").hex()[:32]
    texts = [json.dumps(one, separators=(",", ":")).encode() for one in numbers.values()]
    length, entries = max(map(len, texts), default=0), {}
    with ThreadPoolExecutor(4) as pool:
        keys = pool.map(lambda student: lookup._key_for(student, salt), numbers)
        for (label, key), text in zip(keys, texts, strict=True):
            pad = hashlib.shake_256(key).digest(length)
            sealed = bytes(a ^ b for a, b in zip(text.ljust(length), pad, strict=True))
            entries[label] = base64.b64encode(sealed).decode()
    code = [
        inspect.getsource(one) for one in (lookup.UnknownId, lookup._key_for, lookup._numbers_for)
    ]
    return "\n".join(
        [
            _FIRST_LINE,
            f"# Assignment {assignment.name}, for the whole class, format 1",
            *assignment.given.imports,
            "from typing import Any",
            f"_entries = {dict(sorted(entries.items()))!r}",
            f"_meanings = {assignment.given.comments!r}",
            "",
            *code,
            f'_numbers = _numbers_for(globals().get("student_id", ""), {salt!r}, _entries)',
            "globals().update(_numbers)",
            'print(f"The numbers for the id {student_id}. Check that it is yours.\\n")',
            "for _name, _meaning in _meanings.items():",
            '    print(f"{_name} = {_numbers[_name]!r}{_meaning}")',
            _LAST_LINE,
        ]
    )


def assignment_in(text: str) -> str | None:
    """The assignment that a cell of the class's numbers is for."""
    return found[1] if (found := _STAMP.search(text)) else None


def added_to(cell: str) -> str:
    """What a student has typed around the code that gives their numbers."""
    start = min(k for k in (cell.find(_FIRST_LINE), cell.find("# Assignment ")) if k >= 0)
    return cell[:start] + cell.partition(_LAST_LINE)[2]


def id_in(code: str) -> str | None:
    """The id that a cell sets, as it was typed."""
    found = re.findall(r"""(?m)^student_id *= *\\?["']? *([^"'\\\n#]+)""", code)
    for statement in parsed(code):
        match statement:
            case ast.Assign([ast.Name("student_id")], ast.Constant(str(typed))):
                found.append(typed)
    return (" ".join(found[-1].split()) or None) if found else None


def only_sets_id(code: str) -> bool:
    return len(parsed(code)) <= 1 and bool(re.search(r"(?m)^student_id *=", code))
