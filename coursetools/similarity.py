"""Find work whose code is the model solution's, or a classmate's, apart from names and comments.

Code is compared statement by statement, in any order, with every name made anonymous. A statement
weighs as much as it has nodes in its syntax tree. Imports, assertions, printing and the code that
was handed out count for nothing.
"""

from __future__ import annotations

import ast
import copy
import itertools
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from nbformat import NotebookNode

from .assignment import Assignment, flag
from .statements import parsed

# Work is reported if this share of the shorter of the two is in both. Classmates who follow the
# same statement closely are more like each other than like the model solution.
WITH_THE_MODEL, WITH_A_CLASSMATE = 0.7, 0.9
# What is shared must also weigh this much, about ten lines, and for classmates this share of the
# model solution. In a short answer, honest work is often the same.
LEAST, LEAST_OF_THE_MODEL = 150, 0.5

_MOST_NAMED = 3
_BODIES = ("body", "orelse", "finalbody", "handlers", "cases")

Code = Counter[tuple[str, int]]  # how often each statement stands in it, with its weight


def fingerprint(cells: Iterable[str]) -> Code:
    return Counter(one for cell in cells for one in _statements(parsed(cell)))


def model_code(assignment: Assignment) -> list[str]:
    cells = (cell for cell in assignment.notebook.cells if cell.cell_type == "code")
    return [cell.source for cell in cells if flag(cell, "solution")]


def shared(one: Code, other: Code, least: float = LEAST) -> float:
    """The share of the shorter that is in both, or 0 if too little is."""
    both = _weight(one & other)
    return both / min(_weight(one), _weight(other)) if both >= least else 0


def remarks(
    code: Mapping[str, list[str]], assignment: Assignment, handout: NotebookNode
) -> dict[str, str]:
    """For the lecturer, by student. Those who have the model's code are not also paired."""
    given = fingerprint(cell.source for cell in handout.cells if cell.cell_type == "code")
    model = fingerprint(model_code(assignment)) - given
    prints = {student: fingerprint(cells) - given for student, cells in code.items()}
    found = {
        student: f"{share:.0%} of the code is the model solution's, apart from names and comments."
        for student, one in prints.items()
        if (share := shared(one, model)) >= WITH_THE_MODEL
    }
    least = max(LEAST, LEAST_OF_THE_MODEL * _weight(model))
    alike: dict[str, dict[str, float]] = {}
    for one, other in itertools.combinations([one for one in prints if one not in found], 2):
        if (share := shared(prints[one], prints[other], least)) >= WITH_A_CLASSMATE:
            alike.setdefault(one, {})[other] = alike.setdefault(other, {})[one] = share
    for student, shares in alike.items():
        closest = sorted(shares, key=lambda one: -shares[one])
        named = ", ".join(f"{one} ({shares[one]:.0%})" for one in closest[:_MOST_NAMED])
        more = f" and {len(closest) - _MOST_NAMED} more" * (len(closest) > _MOST_NAMED)
        found[student] = f"Apart from names and comments, the code is shared with {named}{more}."
    return found


def _weight(code: Code) -> int:
    return sum(weight * count for (_, weight), count in code.items())


def _statements(body: Iterable[ast.AST]) -> Iterator[tuple[str, int]]:
    """Each simple statement, and the first line of each that has others inside it."""
    for statement in body:
        if isinstance(statement, ast.Import | ast.ImportFrom | ast.Assert | ast.Expr):
            continue
        line = copy.copy(statement)
        for name in _BODIES:
            if inner := getattr(statement, name, None):
                setattr(line, name, [])
                yield from _statements(inner)
        yield _anonymous(line)


def _anonymous(line: ast.AST) -> tuple[str, int]:
    """The line's nodes in order, with each name replaced by the rank of its first use in it."""
    names: dict[str, int] = {}
    words = []
    for node in ast.walk(line):
        match node:
            case ast.Name(name) | ast.arg(name):
                words.append(f"name {names.setdefault(name, len(names))}")
            case ast.Attribute(attr=text) | ast.keyword(text) | ast.Constant(text):
                words.append(repr(text))
            case ast.expr_context():
                pass
            case _:
                words.append(type(node).__name__)
    return " ".join(words), len(words)
