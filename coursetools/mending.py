"""Put a student's own cells together with the fixed cells as they were handed out."""

from __future__ import annotations

import ast
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from nbformat import NotebookNode, v4

from . import edits, posted, statements
from .assignment import PARAMETERS, Assignment, Task
from .course import plain_id
from .given import Given
from .handout import stamp_in
from .settings import Version

# The student's cells, each with its name if it has one.
Named = list[tuple[str | None, NotebookNode]]

_EDITED = "The parameters differ from those handed out, which were used instead."
_ANOTHERS = "The notebook had the numbers of another id. It was run with those of its sender."
# The kernel is new, so a reset could only take away cells that had to be put back.
_NEEDLESS = re.compile(r"(?m)^(%reset\b.*|raise NotImplementedError\(\) *)$")


class Step(NamedTuple):
    """A cell of code to run, whether it is the student's, and whether it may fail unremarked."""

    code: str
    own: bool
    is_check: bool = False


@dataclass
class Work:
    """What to run, in order, with each test at its place; and the written answers, by task."""

    steps: list[Step | Task] = field(default_factory=list)
    answers: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    is_handout: bool = True  # or else some other notebook

    @property
    def code(self) -> list[str]:
        """The student's own cells."""
        return [step.code for step in self.steps if isinstance(step, Step) and step.own]

    @property
    def extent(self) -> int:
        """How many cells and written answers have work in them."""
        return len(self.code) + sum(map(bool, self.answers.values()))

    @property
    def untouched(self) -> bool:
        return not self.extent


def mended(
    cells: list[NotebookNode],
    handout: NotebookNode,
    assignment: Assignment,
    earlier: Sequence[Version] = (),
) -> Work:
    """The student's cells keep their order, and may have been added to, copied or deleted.

    `earlier` has the versions of the handout that students may have been given.
    """
    given = Given(handout, assignment, earlier)
    named = [(given.name_of(cell), cell) for cell in cells]
    named = [(name, cell) for name, cell in named if name or not given.is_withdrawn(cell)]
    work = Work(is_handout=any(name in given.tasks or name == PARAMETERS for name, _ in named))
    named = _with_own_numbers(named, given, work.remarks)
    work.remarks += _changes(named, given)
    ordered = _in_order(_code_in_markdown(named, given, work.remarks), given)
    work.answers = _answers(ordered, given)
    _add_steps(work, ordered, given)
    unanswered = [given.tasks[name].name for name, text in work.answers.items() if not text]
    work.remarks += [f"No written answer was found for {name}." for name in unanswered]
    return work


def _with_own_numbers(named: Named, given: Given, remarks: list[str]) -> Named:
    """Put the student's plain numbers in place of the class's cell, or of a classmate's numbers."""
    own, found = given.cells[PARAMETERS].source, []
    theirs = stamp_in(own)
    typed = [posted.id_in(cell.source) for _, cell in named if "student_id" in cell.source]
    for name, cell in named:
        whose = None
        if name == PARAMETERS and posted.assignment_in(cell.source):
            whose = next(filter(None, typed), None)
            cell = v4.new_code_cell(f"{own}\n{posted.added_to(cell.source)}")
        elif name == PARAMETERS and (stamp := stamp_in(cell.source)) and stamp != theirs:
            whose, cell = stamp[1], v4.new_code_cell(f"{own}\n{edits.added(cell.source, own)}")
        if whose and theirs and plain_id(whose) != plain_id(theirs[1]) and _ANOTHERS not in remarks:
            remarks.append(_ANOTHERS)
        found.append((name, cell))
    return found


def _code_in_markdown(named: Named, given: Given, remarks: list[str]) -> Named:
    """Take a Markdown cell for code, if it is Python that sets an answer which no code cell sets.

    An old attempt that was turned into Markdown to keep it stays out.
    """
    code = (cell.source for _, cell in named if cell.cell_type == "code")
    defined = {name for text in code for name in statements.set_in(text)}
    lacking = {
        task: {name for part in task.parts for name in statements.uses(ast.parse(part.expression))}
        - defined
        for task in given.tasks.values()
    }
    found = []
    for name, cell in named:
        is_work_cell = name in given.code and name not in given.fixed
        if cell.cell_type != "code" and (name is None or is_work_cell):
            text = "\n".join(re.findall(r"(?ms)^```\w*\n(.*?)^```", cell.source)) or cell.source
            tasks = [task.name for task in lacking if lacking[task] & statements.set_in(text)]
            if tasks:
                remarks.append(f"The code for {tasks[0]} was in a text cell, and was run.")
                cell = v4.new_code_cell(text)
            elif name and not given.has_had(name, cell.source):
                remarks.append(f"Not run, since it is a text cell: {given.described([name])}.")
        found.append((name, cell))
    return found


def _add_steps(work: Work, cells: Named, given: Given) -> None:
    parameters, set_again = edits.names_set(given.cells[PARAMETERS].source), set[str]()
    for name, cell in cells:
        if name is not None and name in given.fixed:
            if name not in given.code:
                continue
            original, is_test = given.cells[name].source, name in given.tasks
            own = edits.added(cell.source, "\n".join(given.texts[name]), checks=is_test)
            added = [Step(own, own=True)] * bool(own)
            if is_test:  # its visible checks may define something that the student uses
                work.steps += [*added, Step(original, own=False, is_check=True), given.tasks[name]]
            else:
                work.steps += [Step(original, own=False), *added]
            set_again = set() if name == PARAMETERS else set_again
        elif cell.cell_type == "code" and not (name and given.has_had(name, cell.source)):
            code = _NEEDLESS.sub("", cell.source)
            if edits.only_sets(code, parameters):
                work.remarks += [_EDITED] * (_EDITED not in work.remarks)
            elif posted.only_sets_id(code):
                work.steps.append(Step(code, own=False, is_check=True))
            elif re.sub(r"(?m)^\s*#.*", "", code).strip() and name not in work.answers:
                work.steps.append(Step(code, own=True))
                set_again |= edits.names_set(code) & parameters
    if set_again:
        work.remarks.append(
            f"The code sets {', '.join(sorted(set_again))} again. The marks are for the numbers "
            "that were handed out."
        )


def _answers(cells: Named, given: Given) -> dict[str, str]:
    """For each written question, whatever was typed after the task before it."""
    answers = {task.id: "" for task in given.tasks.values() if task.written}
    waiting = list(given.tasks)
    for name, cell in cells:
        if name in waiting and name not in answers:
            waiting = waiting[waiting.index(name) + 1 :]
        elif name in answers and name in waiting:
            waiting = waiting[waiting.index(name) :]
        question = name if name in answers else next(iter(waiting), None)
        is_work = name is None and cell.cell_type == "code" and statements.set_in(cell.source)
        if question in answers and (name not in given.code or name == question) and not is_work:
            known = "\n".join(given.texts[name]).splitlines() if name else []
            new = [line for line in cell.source.splitlines() if not line or line not in known]
            answers[question] = "\n".join([answers[question], "", *new]).strip()
    return answers


def _in_order(named: Named, given: Given) -> Named:
    """The student's order, with each test once, and the fixed cells that are lost put back.

    If work stands above the imports or the numbers, those run before it too: in the student's
    own kernel they had been run already.
    """
    order = list(given.cells)
    opening = [name for name in order[: order.index(PARAMETERS) + 1] if name in given.fixed]
    opening = [name for name in opening if name in given.code]
    last = {name: k for k, (name, _) in enumerate(named)}
    cells = [
        (name, cell)
        for k, (name, cell) in enumerate(named)
        if name not in given.fixed
        or (name in given.code and name not in given.tasks)
        or last[name] == k
    ]
    code = [name for name, cell in cells if cell.cell_type == "code" and _does_something(cell)]
    if code[: len(opening)] != opening:
        cells = [(name, given.cells[name]) for name in opening] + cells
    for name in given.fixed:
        if name not in (present := [one for one, _ in cells]):
            here = order.index(name)
            if name in given.tasks or name not in given.code:
                later = [k for k, one in enumerate(present) if one in order[here:]]
                place = min(later, default=len(cells))
            else:
                above = [one for one in order[:here] if one in given.code]
                place = max(k + 1 for k, one in enumerate(present) if one in above)
            cells.insert(place, (name, given.cells[name]))
    return cells


def _does_something(cell: NotebookNode) -> bool:
    return bool(statements.parsed(cell.source)) and not posted.only_sets_id(cell.source)


def _changes(named: Named, given: Given) -> list[str]:
    found = {name: cell for name, cell in named if name is not None}
    code = [name for name in given.code if name in given.fixed]
    edited = [
        name
        for name in code
        if name in found
        and not any(statements.same(found[name].source, text) for text in given.texts[name])
    ]
    # An answer cell is known by its id alone, so it is not missed if an editor has dropped those.
    has_ids = any(name not in given.fixed for name in found) or not found.keys() >= set(code)
    lost = [
        name
        for name in (*given.always, PARAMETERS)
        if name not in found and (name in code or (has_ids and name not in given.fixed))
    ]
    remarks = []
    if PARAMETERS in edited:
        edited.remove(PARAMETERS)
        remarks.append(_EDITED)
    if edited:
        remarks.append(f"Fixed cells were edited, and were put back: {given.described(edited)}.")
    if lost:
        remarks.append(f"Cells were missing, and the rest was graded: {given.described(lost)}.")
    return remarks
