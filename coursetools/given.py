"""What a student was given, against which their notebook is read."""

from __future__ import annotations

from collections.abc import Sequence

from nbformat import NotebookNode

from . import posted
from .assignment import PARAMETERS, Assignment, flag, grade_id
from .handout import stamp_in
from .settings import Version


class Given:
    """The cells that are handed out now, by name, and every text that each has had."""

    def __init__(
        self, notebook: NotebookNode, assignment: Assignment, earlier: Sequence[Version]
    ) -> None:
        self.cells = {grade_id(cell): cell for cell in notebook.cells}
        self.tasks = {task.id: task for task in assignment.tasks}
        self.texts = {name: [cell.source] for name, cell in self.cells.items()}
        for version in earlier:
            for name, text in version.items():
                self.texts.setdefault(name, []).append(text)
        self.always = [name for name in self.cells if all(name in one for one in earlier)]
        self.fixed = [name for name, cell in self.cells.items() if not flag(cell, "solution")]
        self.code = [name for name, cell in self.cells.items() if cell.cell_type == "code"]

    def has_had(self, name: str, text: str) -> bool:
        return text.strip() in (one.strip() for one in self.texts[name])

    def name_of(self, cell: NotebookNode) -> str | None:
        """By its id, or by its text if an editor has dropped the ids."""
        for name, one in self.cells.items():
            if name in cell.metadata.names or one.id in cell.metadata.names:
                return name
        if cell.cell_type == "code" and (
            stamp_in(cell.source) or posted.assignment_in(cell.source)
        ):
            return PARAMETERS
        return next((name for name in self.fixed if self.has_had(name, cell.source)), None)

    def is_withdrawn(self, cell: NotebookNode) -> bool:
        """Whether the lecturer has since taken this cell out of the source."""
        return any(self.has_had(name, cell.source) for name in self.texts.keys() - self.cells)

    def described(self, names: list[str]) -> str:
        """Cells as a student knows them."""
        order, found = list(self.cells), []
        for name in names:
            task = next(
                (self.tasks[n] for n in order[order.index(name) :] if n in self.tasks), None
            )
            if task and (name == task.id or name not in self.fixed):
                kind = "checks" if name in self.fixed else "answer cell"
                found.append(f"the {kind} of {task.name}")
            else:
                found.append("the parameters" if name == PARAMETERS else "the given code")
        return ", ".join(dict.fromkeys(found))
