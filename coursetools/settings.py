"""What is remembered about one assignment from one command to the next, in settings.json."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from .assignment import PARAMETERS, grade_id
from .course import read_versioned, write_json

FORMAT = 1
TIMEOUT = 30  # seconds for a cell

Version = dict[str, str]  # the text of each cell of a handout, by name


@dataclass
class Settings:
    timeout: int | None = None  # until the first grading
    withhold_answers: bool = False
    export: dict[str, Any] | None = None  # the platform's list for this assignment, as stored
    column: str | None = None  # of the Canvas gradebook
    handed_out: list[Version] = field(default_factory=list)

    @classmethod
    def of(cls, home: Path) -> Settings:
        return cls(**read_versioned(home / "settings.json", FORMAT))

    def save(self, home: Path) -> None:
        write_json(home / "settings.json", {"format": FORMAT} | asdict(self))

    def note_handout(self, handout: NotebookNode) -> None:
        """So that, if the source is mended later, students are not taken to have edited it."""
        version = {name: text for name, text in version_of(handout).items() if name != PARAMETERS}
        if version not in self.handed_out:
            self.handed_out.append(version)


def version_of(handout: NotebookNode) -> Version:
    return {grade_id(cell): cell.source for cell in handout.cells}
