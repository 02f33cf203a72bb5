"""The one notebook that is posted for the whole class."""

import base64
import json
import re

import nbformat
import pytest
from nbclient import NotebookClient

from coursetools.mending import mended
from coursetools.returned import files_in
from tests.teaching.classroom import (
    CLASS,
    NAME,
    SOURCE,
    command,
    from_the_class_notebook,
    handout,
    numbers,
    solved,
    start,
)

IDS = ["007", "0042", "../x/1", "1004", "1005"]


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return start(tmp_path_factory.mktemp("term"))


def opened_with(home, typed):
    names = {}
    for cell in from_the_class_notebook(home, typed).cells[3:5]:
        exec(cell.source, names)
    return {name: names[name] for name in numbers(home, "007")}


@pytest.mark.parametrize(
    ("typed", "student"), [*zip(IDS, IDS, strict=True), (" 42 ", "0042"), (1004, "1004")]
)
def test_an_id_gives_the_numbers_of_that_students_handout(home, capsys, typed, student):
    assert opened_with(home, typed) == numbers(home, student)
    assert SOURCE.parameters(numbers(home, student)) in capsys.readouterr().out


@pytest.mark.parametrize(
    ("typed", "message"), [("", "Type your id"), ("0024", "Nobody in the class has the id '0024'")]
)
def test_a_mistyped_id_is_an_error(home, typed, message):
    with pytest.raises(ValueError, match=message):
        opened_with(home, typed)


def test_it_runs_in_an_empty_folder_with_lifecalc_alone(home, tmp_path):
    notebook = from_the_class_notebook(home, "007")
    nbformat.validate(notebook)
    blocked = "import sys; sys.modules.update(coursetools=None, booktools=None, nbgrader=None)"
    notebook.cells.insert(0, nbformat.v4.new_code_cell(blocked))
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    assert "The numbers for the id 007" in notebook.cells[5].outputs[0].text


def test_it_holds_no_secret_id_name_number_or_solution(home):
    text = (home / "to-post" / f"{NAME}.ipynb").read_text("utf-8")
    entries = re.findall(r"'([0-9a-f]{16})': '([^']+)'", text)
    assert len(entries) == 5 and len({len(sealed) for _, sealed in entries}) == 1
    assert entries == sorted(entries)  # and so not in the order of the class list
    assert not any(b"principal" in base64.b64decode(sealed) for _, sealed in entries)
    cells = "\n".join("".join(cell["source"]) for cell in json.loads(text)["cells"])
    plain = re.sub(r"'[\w+/=]{16,}'", "", cells)
    hidden = [*IDS, "Müller", "Brien", "example.org", "answer_key", "draw.", "lc.irr"]
    assert not [word for word in (*hidden, str(numbers(home, "007")["principal"])) if word in plain]
    assert (home.parent / "secret").read_text()[:16] not in text


def test_it_is_graded_as_the_students_own_handout_would_be(home, tmp_path):
    notebook = from_the_class_notebook(home, "7")
    notebook.cells[4].source += "\nimport math"
    for name, content in {
        "whole.ipynb": notebook,
        "bare.ipynb": {
            "cells": [{k: c[k] for k in ("cell_type", "source")} for c in notebook.cells]
        },
        "own.ipynb": solved(home, "007"),
        "untouched.ipynb": nbformat.read(home / "to-post" / f"{NAME}.ipynb", 4),
    }.items():
        (tmp_path / name).write_text(json.dumps(content), "utf-8")
    (tmp_path / "cut.ipynb").write_text(nbformat.writes(notebook)[:5000], "utf-8")
    bare, cut, own, untouched, whole = files_in(tmp_path, NAME, IDS)
    assert [file.owner for file in (bare, cut, whole, untouched)] == ["007"] * 3 + [None]
    work = {
        f.name: mended(f.cells, handout(home, "007"), SOURCE) for f in (bare, own, untouched, whole)
    }
    assert (
        work["whole.ipynb"].code
        == work["bare.ipynb"].code
        == ["import math", *work["own.ipynb"].code]
    )
    assert work["whole.ipynb"].answers == work["own.ipynb"].answers
    assert work["untouched.ipynb"].untouched


def test_it_changes_only_for_a_late_joiner_and_the_old_one_is_kept(tmp_path, capsys):
    home = start(tmp_path)
    before = (path := home / "to-post" / f"{NAME}.ipynb").read_bytes()
    command("hand-out", home.parent, 1)
    assert path.read_bytes() == before and "post it again" not in capsys.readouterr().out
    (tmp_path / "class.csv").write_text(CLASS + "1006;Neu;Ada;n@example.org", "utf-8")
    command("course", home.parent, tmp_path / "class.csv")
    command("hand-out", home.parent, 1)
    assert "post it again" in capsys.readouterr().out
    assert [old.read_bytes() for old in home.glob("earlier/*.ipynb")] == [before]
    assert opened_with(home, "1006") == numbers(home, "1006")
