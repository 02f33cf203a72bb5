"""Copied code is reported, and honest work is not."""

import ast
import builtins

import numpy as np
import pytest

from coursetools import model, probe, similarity, statements
from coursetools.assignment import Assignment, find, flag, grade_id
from coursetools.handout import notebook_for
from tests.teaching.classroom import independent

AUTHORS = "abcdef"
EACH = pytest.mark.parametrize("number", "123456")


def remarks(number, code):
    assignment = Assignment(find(number))
    handout = notebook_for(assignment, "", "", assignment.draw(b"", ""))
    return similarity.remarks(code, assignment, handout)


def disguised(cells):
    """With every name changed, no comment, the cells reversed, and prints added."""
    for code in reversed(cells):
        tree = ast.parse(code)
        for node in ast.walk(tree):
            for field in {ast.Name: ["id"], ast.arg: ["arg"], ast.FunctionDef: ["name"]}.get(
                type(node), []
            ):
                if not hasattr(builtins, name := getattr(node, field)):
                    setattr(node, field, f"my_{name[::-1]}")
        yield f"# All my own work\n{ast.unparse(tree)}\nprint('done', 1 + 2)"


@EACH
@pytest.mark.parametrize("author", AUTHORS)
def test_the_independent_solutions_are_right(number, author):
    assignment, work = Assignment(find(number)), iter(independent(number, author))
    keys = assignment.keys(numbers := assignment.draw(b"secret", author))
    names, tasks = model.namespace(), {task.id: task for task in assignment.tasks}
    with model.quietly():
        for cell, code in assignment.code(numbers):
            if task := tasks.get(grade_id(cell)):
                for part, key in zip(task.parts, keys[task.id], strict=True):
                    value = probe.measure(part.expression, names)["value"]
                    assert key.matches(np.array(value), key.answer), part.label
            else:
                model.run(statements.parse(next(work) if flag(cell, "solution") else code), names)


@EACH
def test_no_independent_solution_is_reported_whole_or_unfinished(number):
    whole = {author: independent(number, author) for author in AUTHORS}
    assert remarks(number, whole) == {}
    for author in AUTHORS:
        for tasks in range(1, 6):
            assert remarks(number, whole | {author: whole[author][:tasks]}) == {}


@EACH
def test_copies_are_reported_whatever_their_names_and_comments(number):
    code = {author: independent(number, author) for author in AUTHORS}
    code["x"] = list(disguised(similarity.model_code(Assignment(find(number)))))
    code["y"] = list(disguised(code["e"]))
    code["z"] = [*similarity.model_code(Assignment(find(number)))[:5], code["c"][5]]
    found = remarks(number, code)
    assert set(found) == set("exyz")
    assert found["x"].startswith("100% of the code is the model solution's")
    assert found["y"].endswith("shared with e (100%).")
