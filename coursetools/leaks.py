"""Find what a handout would give away: marks for no work, a model answer or a mark scheme."""

from __future__ import annotations

import ast
import contextlib
import re
from collections.abc import Iterator

import numpy as np
from nbformat import NotebookNode

from . import model, probe, statements
from .assignment import PARAMETERS, Assignment, Numbers, Task, called, flag, grade_id

_SCHEME = re.compile(
    r"mark(ing)? scheme|model answer|\b(one|two|half a|\d+) (point|mark)s? (each )?(for|if)\b",
    re.IGNORECASE,
)
_UNCLOSED = re.compile(r"(BEGIN|END)\s+(HIDDEN\s+TESTS?|SOLUTION)", re.IGNORECASE)


def found(assignment: Assignment, handout: NotebookNode, numbers: Numbers) -> list[str]:
    """A sentence for each leak, which says how to mend it."""
    worked = dict(_worked_out(assignment))
    earned = [said for task, said in _earned(assignment, handout, numbers) if task not in worked]
    return [*worked.values(), *earned, *_schemes(assignment, handout)]


def _worked_out(assignment: Assignment) -> Iterator[tuple[Task, str]]:
    """An answer that a fixed cell computes. It may earn nothing yet, for want of earlier work."""
    tasks = {task.id: task for task in assignment.tasks if not task.written}
    set_by: dict[str, NotebookNode] = {}
    has_work = False  # since the last test
    for cell in (cell for cell in assignment.notebook.cells if cell.cell_type == "code"):
        if (task := tasks.get(grade_id(cell))) is None:
            set_by |= dict.fromkeys(statements.set_in(cell.source), cell)
            has_work |= flag(cell, "solution")
            continue
        for answer in (one for part in task.parts for one in _entries(part.expression)):
            cells = [set_by[name] for name in sorted(statements.uses(answer) & set_by.keys())]
            if cells and not any(flag(one, "solution") for one in cells):
                last = max(cells, key=assignment.notebook.cells.index)
                if grade_id(last) != PARAMETERS and not (has_work and flag(last, "locked")):
                    yield (
                        task,
                        f"{task.name}: students would get {called(last, assignment.notebook)}, "
                        "which works out its answers. Make it an Autograded answer",
                    )
        has_work = False


def _entries(expression: str) -> list[ast.expr]:
    whole = ast.parse(expression, mode="eval").body
    return whole.elts if isinstance(whole, ast.List | ast.Tuple) else [whole]


def _earned(
    assignment: Assignment, handout: NotebookNode, numbers: Numbers
) -> Iterator[tuple[Task, str]]:
    """Run the handout as it is, passing over each statement that fails."""
    keys, tasks = assignment.keys(numbers), {task.id: task for task in assignment.tasks}
    names = model.namespace()
    for cell in (cell for cell in handout.cells if cell.cell_type == "code"):
        with model.quietly():
            for statement in statements.parsed(cell.source):
                with contextlib.suppress(Exception):
                    model.run([statement], names)
        if (task := tasks.get(grade_id(cell))) is None or task.written:
            continue
        for part, key in zip(task.parts, keys[task.id], strict=True):
            value = np.ravel(probe.measure(part.expression, names).get("value", []))
            if any(key.matches(value, one.ravel()) for one in (key.answer, *key.mistakes.values())):
                yield (
                    task,
                    f"{task.name}, {part.label}: the untouched handout earns marks. Is some of "
                    "the solution outside BEGIN SOLUTION and END SOLUTION?",
                )


def _schemes(assignment: Assignment, handout: NotebookNode) -> Iterator[str]:
    given = {grade_id(cell): cell.source for cell in handout.cells}
    for cell in assignment.notebook.cells:
        which, text = called(cell, assignment.notebook), given[grade_id(cell)]
        if flag(cell, "task"):
            yield (
                f"{which} is a Manually graded task, whose text goes to students and whose points "
                "are not counted. Put the question in an unmarked cell, and the mark scheme in a "
                "Manually graded answer"
            )
        elif _UNCLOSED.search(text):
            yield f"{which} would go out with what is marked as hidden. Check the marker's spelling"
        elif cell.cell_type != "code" and not flag(cell, "locked") and _SCHEME.search(text):
            yield (
                f"{which} would go to students, and reads like a mark scheme. Make it a Manually "
                "graded answer or, if it is meant for them, Read-only"
            )
