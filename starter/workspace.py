"""Keep a student's folder of notebooks up to date, and never overwrite their work.

Each notebook of the edition carries a digest of its cells as they were written. One whose cells
still give that digest has not been typed in. The folder's record, `.workspace.json`, remembers
what was copied in and what was put beside a worked notebook, so that each happens once.
"""

from __future__ import annotations

import hashlib
import itertools
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

FOLDER = "my-notebooks"
START = "00-start-here.ipynb"
FORMAT = 1


def digest(cells: list[Any]) -> str:
    """Changes when anyone types in a notebook, but not when it is only run."""
    sources = [[cell["cell_type"], "".join(cell["source"])] for cell in cells]
    typed = [pair for pair in sources if pair[1].strip()]  # Shift+Enter adds an empty last cell
    return hashlib.sha256(json.dumps(typed).encode()).hexdigest()[:16]


def digests(content: bytes) -> tuple[str, str | None]:
    """A file's digest now, and as it was written. Any file but our notebooks has only the first."""
    try:
        notebook = json.loads(content)
        return digest(notebook["cells"]), notebook["metadata"].get("lifecalc", {}).get("as_derived")
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return hashlib.sha256(content).hexdigest()[:16], None


def is_untouched(content: bytes) -> bool:
    now, as_written = digests(content)
    return now == as_written


class Workspace:
    """A folder of notebooks that a student works in. Its methods print what they change."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        folder.mkdir(parents=True, exist_ok=True)
        self._record = folder / ".workspace.json"
        try:
            record = json.loads(self._record.read_bytes())
            written_as, self._done = int(record["format"]), set(record.get("done", []))
        except (OSError, ValueError, TypeError, KeyError, RecursionError):
            written_as, self._done = FORMAT, set()  # at worst, a copy is offered a second time
        if written_as > FORMAT:
            raise ValueError(f"{folder} was made by a later edition of the book. Use that edition")

    def update(self, edition: Mapping[str, bytes]) -> None:
        """Add the notebooks that are missing, and renew those that have no work in them."""
        added = renewed = 0
        for name, content in edition.items():
            path, version = self.folder / name, digests(content)[0]
            if not path.exists():
                _write(path, content)
                added += 1
            elif path.is_file() and version in digests(path.read_bytes()):
                continue
            elif _may_be_replaced(path):
                _write(path, content)
                renewed += 1
            elif f"new {name} {version}" not in self._done:
                beside = next(filter(_may_be_replaced, _names_beside(path, "new")))
                _write(beside, content)
                self._remember(f"new {name} {version}")
                print(f"{name} has your work in it, and is kept. Its new version is {beside.name}")
        if added or renewed:
            print(f"Notebooks in {self.folder}: {added} added, {renewed} renewed.")

    def copy_in(self, name: str, content: bytes, origin: str) -> None:
        """Take in work that was done elsewhere, under this name if no other work has it."""
        entry = f"copied {name} {digests(content)[0]}"
        if entry in self._done:
            return
        for path in itertools.chain(
            [self.folder / name], _names_beside(self.folder / name, "copy")
        ):
            if _may_be_replaced(path):
                _write(path, content)
                print(f"Copied your work from {origin} to {path}")
                break
            if path.is_file() and path.read_bytes() == content:
                break
        self._remember(entry)

    def _remember(self, entry: str) -> None:
        self._done.add(entry)
        record = {"format": FORMAT, "done": sorted(self._done)}
        _write(self._record, json.dumps(record, indent=1).encode())


def _may_be_replaced(path: Path) -> bool:
    return not path.exists() or (path.is_file() and is_untouched(path.read_bytes()))


def _names_beside(path: Path, word: str) -> Iterator[Path]:
    yield path.with_stem(f"{path.stem}-{word}")
    for number in itertools.count(2):
        yield path.with_stem(f"{path.stem}-{word}-{number}")


def _write(path: Path, content: bytes) -> None:
    """A file is never left half written, where it would pass for a student's work."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    draft.write_bytes(content)
    draft.replace(path)
