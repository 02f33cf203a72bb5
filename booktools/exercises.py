"""Read a solution notebook, and derive the book's page, the answer keys and the hints from it.

docs/authoring.md describes the cells that this module expects.
"""

from __future__ import annotations

import ast
import copy
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook

_HEADING = re.compile(r"## Exercise (?P<number>\d+\.\d+): (?P<title>.+)\n+(?P<text>(?s:.+))")
_HINT = "**Hint.**"


@dataclass
class Exercise:
    """An exercise's statement and the cells that follow it."""

    statement: NotebookNode
    number: str
    title: str
    text: str
    hint: str = ""
    solution: list[NotebookNode] = field(default_factory=list)
    keys: list[NotebookNode] = field(default_factory=list)


def split(solutions: NotebookNode) -> tuple[list[NotebookNode], list[Exercise]]:
    """The opening cells, which everyone sees, and the exercises."""
    opening: list[NotebookNode] = []
    exercises: list[Exercise] = []
    for cell in copy.deepcopy(solutions.cells):
        if cell.cell_type == "markdown" and cell.source.startswith("## Exercise"):
            if not (heading := _HEADING.fullmatch(cell.source)):
                raise ValueError(
                    "an exercise must begin like '## Exercise 7.3: Title', with its text in the "
                    f"same cell; got {cell.source[:60]!r}"
                )
            exercises.append(Exercise(cell, heading["number"], heading["title"], heading["text"]))
        elif not exercises:
            opening.append(cell)
        elif cell.cell_type == "markdown" and cell.source.startswith(_HINT):
            exercises[-1].hint = " ".join(cell.source.removeprefix(_HINT).split())
        elif cell.cell_type == "code" and "answer_key(" in cell.source:
            exercises[-1].keys.append(cell)
        else:
            exercises[-1].solution.append(cell)
    return opening, exercises


def for_the_book(solutions: NotebookNode) -> NotebookNode:
    """The statements, each followed by its solution, folded away."""
    cells, exercises = split(solutions)
    for exercise in exercises:
        cells += _folded(exercise)
    return new_notebook(cells=cells, metadata=solutions.metadata)


def _folded(exercise: Exercise) -> Iterator[NotebookNode]:
    label = f"exercise-{exercise.number.replace('.', '-')}"
    yield new_markdown_cell(
        f"`````{{exercise}} {exercise.title}\n:label: {label}\n\n{exercise.text}\n`````"
    )
    yield new_markdown_cell(f"```{{solution-start}} {label}\n:class: dropdown\n```")
    yield from exercise.solution
    yield new_markdown_cell("```{solution-end}\n```")


def answer_keys(solutions: NotebookNode) -> dict[str, Any]:
    """The keys that the notebook's `answer_key` cells gave when it was last run."""
    keys: dict[str, Any] = {}
    for exercise in split(solutions)[1]:
        for cell in exercise.keys:
            part, _ = key_call(exercise, cell)
            if part in keys:
                raise ValueError(f"exercise {part} has two keys")
            keys[part] = json.loads(cell.outputs[-1].data["text/plain"])[part]
    return keys


def hints(solutions: NotebookNode) -> dict[str, str]:
    """What `lc.hint` says, by exercise."""
    return {exercise.number: exercise.hint for exercise in split(solutions)[1] if exercise.hint}


def key_call(exercise: Exercise, cell: NotebookNode) -> tuple[str, str]:
    """The number and the variable in the `lc.answer_key("7.3", price, ...)` that ends a cell."""
    match ast.parse(cell.source).body[-1]:
        case ast.Expr(ast.Call(args=[ast.Constant(str(part)), ast.Name(variable)])):
            if re.fullmatch(rf"{re.escape(exercise.number)}[a-z]?", part):
                return part, variable
    raise ValueError(
        f'a key of exercise {exercise.number} must end its cell with lc.answer_key("'
        f'{exercise.number}", variable, ...), with a letter after the number for one part of it'
    )
