"""Every notebook of the edition, run in a plain kernel in an empty folder."""

import ast

import nbformat
import pytest

from booktools import notebooks
from booktools.edition import contents
from booktools.kernel import Kernel

PAGES = contents.pages()


def each(*kinds):
    found = [page for page in PAGES if page.kind in kinds]
    return pytest.mark.parametrize("page", found, ids=lambda page: page.name)


def shown(notebook):
    """The text of each code cell's outputs, by its id."""
    return {
        cell.id: [output.get("text") or output.data["text/plain"] for output in cell.outputs]
        for cell in notebook.cells
        if cell.cell_type == "code"
    }


@each("front", "chapter", "solutions", "appendix")
def test_it_gives_the_books_results(page, edition, tmp_path):
    ours = shown(notebooks.run(nbformat.reads(edition[page.name], 4), tmp_path))
    stored = shown(page.read())
    for cell, texts in ours.items():
        if page.source.suffix == ".md":  # the reference, whose cells call help
            assert texts
        elif "{numref}" in "".join(stored[cell]):  # a table whose references are now links
            assert "{numref}" not in texts[0] and ".ipynb#" in texts[0]
        else:
            assert texts == stored[cell]


@each("exercises")
def test_untouched_exercises_run_and_none_is_attempted(page, edition, tmp_path):
    notebook = nbformat.reads(edition[page.name], 4)
    answers = [k for k, cell in enumerate(notebook.cells) if cell.id.startswith("answer-")]
    with Kernel.started(notebook, tmp_path) as kernel:
        kernel.run(answers[-1])  # before the imports, as for an answer found on paper
        kernel.run_all()
    assert all(notebook.cells[k].outputs[0].text.endswith("not attempted yet.\n") for k in answers)


# These lives are on tables that cover the ages of their own contract and no others.
AGE_IS_FIXED = {"theirs", "as_printed", "their_mario", "ines"}


def with_other_inputs(source, ages_too):
    """Named rates go down by a third, a term `n` by one year, and named lives are a year older."""
    tree = ast.parse(source)
    for statement in (one for one in tree.body if isinstance(one, ast.Assign)):
        names, values = (getattr(x, "elts", [x]) for x in (statement.targets[0], statement.value))
        for name, value in zip(map(ast.unparse, names), values, strict=False):
            match value:
                case ast.Constant(float(rate)) if rate < 0.1:
                    value.value = round(rate * 2 / 3, 8)
                case ast.Constant(int()) if name == "n":
                    value.value -= 1
                case ast.Call(ast.Attribute(attr="life"), [ast.Constant(int()) as age]):
                    age.value += ages_too and name not in AGE_IS_FIXED
    return ast.unparse(tree)


@each("chapter", "solutions")
def test_with_other_inputs_it_runs_to_the_end(page, edition, tmp_path):
    notebook = nbformat.reads(edition[page.name], 4)
    for cell in notebook.cells:
        if cell.cell_type == "code" and not cell.metadata:  # not the folded cells
            cell.source = with_other_inputs(cell.source, ages_too=page.kind == "chapter")
    ran = notebooks.run(notebook, tmp_path)  # which raises at an error
    assert all(cell.execution_count for cell in ran.cells if cell.cell_type == "code")


def test_the_inputs_really_change():
    changed = with_other_inputs("i, n = 0.06, 10\nmario = table.life(70)", ages_too=True)
    assert changed == "i, n = (0.04, 9)\nmario = table.life(71)"
