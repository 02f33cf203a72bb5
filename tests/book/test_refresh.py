"""Deriving the keys, the hints and the page, in a made-up book."""

import json

import pytest
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from booktools import exercises, notebooks, refresh

KEY = 'lc.answer_key("7.3", total, within=0.1, mistakes={"You multiplied.": 40 * 2})'


def solutions(heading="## Exercise 7.3: Adding", work="total = 40 + 2", key=KEY):
    return new_notebook(
        cells=[
            new_code_cell("import lifecalc as lc\nfrom lifecalc import check"),
            new_markdown_cell(f"{heading}\n\nAdd two numbers.", metadata={"tags": ["written"]}),
            new_markdown_cell("**Hint.** Start from\nthe larger."),
            new_markdown_cell("The secret is to count on."),
            new_code_cell(work),
            new_markdown_cell('That makes {eval}`f"{total:.1f}"`, or {eval}`total`.'),
            new_code_cell(key),
        ]
    )


@pytest.fixture
def path(tmp_path):
    (tmp_path / "lifecalc/course/keys").mkdir(parents=True)
    (tmp_path / "exercises/solutions").mkdir(parents=True)
    return tmp_path / "exercises/solutions/07-sums.ipynb"


def test_refresh_stores_text_and_derives_the_rest(path):
    work = "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()\ntotal = 40 + 2"
    notebooks.write(solutions(work=work), path)
    refresh.refresh(path)
    assert list(notebooks.read(path).cells[4].outputs[0].data) == ["text/plain"]
    assert json.loads(refresh.keys_path(path).read_text()) == {
        "7.3": {"answer": 42, "within": 0.1, "mistakes": {"You multiplied.": 80}}
    }
    assert json.loads(refresh.hints_path(path).read_text()) == {"7.3": "Start from the larger."}
    assert notebooks.read(path).cells[5].metadata.evals == {'f"{total:.1f}"': "42.0", "total": "42"}
    assert "solutions/07-sums" in notebooks.read(path.parents[1] / path.name).cells[0].source


def test_a_students_work_is_never_overwritten(path):
    notebooks.write(solutions(), path)
    (worked := path.parents[1] / path.name).write_text("my work")
    refresh.refresh(path)
    assert worked.read_text() == "my work"


def test_a_notebook_that_fails_is_left_as_it_was(path):
    notebooks.write(solutions(work="total = 1 / 0"), path)
    before = path.read_bytes()
    with pytest.raises(CellExecutionError, match="division by zero"):
        refresh.refresh(path)
    assert path.read_bytes() == before


WITH_CELL = b'{"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": [{"metadata": {}, %s}]}'
DAMAGED = [WITH_CELL % b'"source": "no type"', WITH_CELL % b'"cell_type": "raw", "source": null']


@pytest.mark.parametrize(
    "content", [b"", b"{", b"[]", b'{"nbformat": 4}', b"\xff\xfe\x00", *DAMAGED]
)
def test_an_unreadable_notebook_is_named(path, content):
    path.write_bytes(content)
    with pytest.raises(ValueError, match=r"07-sums\.ipynb is not a readable notebook"):
        notebooks.read(path)


def test_the_book_folds_the_solution_and_leaves_out_the_key():
    page = "\n".join(cell.source for cell in exercises.for_the_book(solutions()).cells)
    marks = ["Add two numbers", ":class: dropdown", "The secret", "40 + 2", "solution-end"]
    assert sorted(marks, key=page.index) == marks
    assert "answer_key" not in page


@pytest.mark.parametrize(
    ("faulty", "message"),
    [
        (solutions(heading="## Exercise three"), "must begin like"),
        (solutions(key=KEY.replace("7.3", "7.4")), "a key of exercise 7.3"),
        (solutions(key=KEY.replace("total", "42")), "a key of exercise 7.3"),
    ],
)
def test_a_malformed_exercise_says_what_is_expected(faulty, message):
    with pytest.raises(ValueError, match=message):
        exercises.answer_keys(faulty)
