"""Try an assignment on many made-up students, before real ones get it."""

from __future__ import annotations

import copy
import itertools
from collections.abc import Iterator

from nbformat import NotebookNode

from . import leaks
from .assignment import Assignment, Keys, Numbers, flag, grade_id
from .handout import notebook_for
from .marking import marked
from .mending import mended

_SECRET, _SECONDS = b"rehearsal", 120
_CHANCE = 0.002  # of a classmate's answer earning marks, above which a part is too easy to share


def faults(assignment: Assignment, draws: int) -> list[str]:
    """What is wrong with an assignment. If the model solution fails, that is an error."""
    keys = [assignment.keys(assignment.draw(_SECRET, str(k))) for k in range(draws)]
    numbers = assignment.draw(_SECRET, "0")
    given = notebook_for(assignment, "0", "", numbers)
    return [
        *leaks.found(assignment, given, numbers),
        *_shared_answers(assignment, keys),
        *_marks_lost(assignment, given, numbers),
    ]


def model_cells(assignment: Assignment, handout: NotebookNode) -> list[NotebookNode]:
    """A handout as the perfect student would return it."""
    cells = copy.deepcopy(handout.cells)
    for cell in cells:
        cell.metadata["names"] = [grade_id(cell)]
        if flag(cell, "solution"):
            cell.source = assignment.cell(grade_id(cell)).source
    return cells


def _marks_lost(assignment: Assignment, given: NotebookNode, numbers: Numbers) -> Iterator[str]:
    """Hand in the model solution. It then runs in a kernel, and without the hidden tests."""
    work = mended(model_cells(assignment, given), given, assignment)
    names = {task.id: task.name for task in assignment.tasks}
    for name, task in marked(work, assignment, numbers, _SECONDS)["tasks"].items():
        for part in task["parts"]:
            if part["marks"] < part["of"]:
                told = " ".join([part["remark"], *task["errors"]])
                yield f"{names[name]}, {part['label']}: the model solution is told {told!r}"


def _shared_answers(assignment: Assignment, keys: list[Keys]) -> Iterator[str]:
    """The parts on which a classmate's number would earn marks, whole or for a usual mistake."""
    for task in assignment.tasks:
        for k, part in enumerate(task.parts):
            pairs = list(itertools.permutations((one[task.id][k] for one in keys), 2))
            shared = sum(
                any(
                    mine.matches(theirs.answer, one)
                    for one in (mine.answer, *mine.mistakes.values())
                )
                for mine, theirs in pairs
            )
            if shared > _CHANCE * len(pairs) + 2:
                yield (
                    f"{task.name}, {part.label}: a classmate's answer earns marks "
                    f"{shared / len(pairs):.1%} of the time. Vary the numbers more, or lower within"
                )
