"""The notebooks as they are stored."""

import copy
import hashlib
import json
import re
import string

import numpy as np
import pytest

from booktools import ROOT, exercises, notebooks, refresh

SOLUTIONS = sorted(ROOT.glob("exercises/solutions/*.ipynb"))
CHAPTERS = sorted(ROOT.glob("chapters/[0-9]*.ipynb"))
EVERY = refresh.sources()
REFRESH = "run `python3 run.py refresh`"


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda p: p.relative_to(ROOT).as_posix())


def code(path):
    return [cell for cell in notebooks.read(path).cells if cell.cell_type == "code"]


def texts(cell):
    return [output.get("text") or output.data["text/plain"] for output in cell.outputs]


def test_every_chapter_has_solutions_a_page_of_exercises_and_keys():
    names = [path.stem for path in CHAPTERS]
    assert names
    for folder in ("exercises", "exercises/solutions", "lifecalc/course/keys"):
        assert sorted(path.stem for path in (ROOT / folder).glob("[0-9]*")) == names


@each(EVERY)
def test_stored_from_one_clean_run_with_text_outputs_only(path):
    notebook, cells = notebooks.read(path), code(path)
    assert notebook == notebooks.strip(copy.deepcopy(notebook)), REFRESH
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1)), REFRESH
    for output in (output for cell in cells for output in cell.outputs):
        assert output.output_type != "error"
        assert output.get("name") != "stderr"


@each(EVERY)
def test_no_output_hides_numbers_from_nbval(path):
    for cell in code(path):
        assert not any("..." in text for text in texts(cell)), cell.source
        assert "NBVAL" not in cell.source
        assert not any(tag.startswith("nbval") for tag in cell.metadata.get("tags", []))


@each(refresh.sources())
def test_shown_code_fits_the_page(path):
    for cell in code(path):
        if "hide-input" not in cell.metadata.get("tags", []) and "answer_key(" not in cell.source:
            assert max(map(len, cell.source.splitlines())) <= 80, cell.source


@each(CHAPTERS)
def test_every_figure_has_a_caption_and_alt_text(path):
    figures = [cell for cell in code(path) if any(t.startswith("<Figure") for t in texts(cell))]
    assert figures
    for cell in figures:
        assert cell.metadata.mystnb.figure.caption
        assert "explore(" in cell.source or cell.metadata.mystnb.image.alt


def test_the_notebooks_that_students_once_worked_in_never_change():
    """If they did, git would refuse to pull over a student's work. See exercises/README.md."""
    released = sorted(ROOT.glob("exercises/*.ipynb"))[:22]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in released)).hexdigest()
    assert digest == "a69b17059226b8c736d376f67112a4383e7bdde8d313b0baf1a8fd5779b3bfe4"


@each(SOLUTIONS)
def test_every_exercise_has_a_hint_in_plain_text_that_gives_no_answer_away(path):
    notebook = notebooks.read(path)
    hints = json.loads(refresh.hints_path(path).read_text("utf-8"))
    assert hints == exercises.hints(notebook), REFRESH
    assert list(hints) == [one.number for one in exercises.split(notebook)[1]]
    for part, key in exercises.answer_keys(notebook).items():
        hint = hints[part.rstrip(string.ascii_lowercase)]
        assert not re.search(r"[$\\]|\{\w+\}`", hint), hint
        for figure in re.findall(r"\d[\d,]*\.\d\d+|\d[\d,]{3,}", hint):
            gaps = np.abs(np.array(key["answer"]) - float(figure.replace(",", "")))
            assert np.all(gaps > key["within"]), hint


@each(SOLUTIONS)
def test_the_keys_are_in_step_with_the_solutions(path):
    stored = json.loads(refresh.keys_path(path).read_text("utf-8"))
    assert stored == exercises.answer_keys(notebooks.read(path)), REFRESH


@each(SOLUTIONS)
def test_exercises_are_numbered_in_order_and_each_is_solved_and_checked(path):
    _, found = exercises.split(notebooks.read(path))
    chapter = int(re.match(r"\d+", path.name)[0])
    assert [one.number for one in found] == [f"{chapter}.{n + 1}" for n in range(len(found))]
    assert all(one.solution and one.keys for one in found)
