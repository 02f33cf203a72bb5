"""A round on Canvas: its gradebook and zip in, and marks and feedback back."""

import shutil

import nbformat
import pytest

from coursetools import running
from tests.teaching.classroom import NAME, command, edit, feedback, marks, solved, start
from tests.teaching.platforms import (
    canvas_takes_feedback,
    canvas_takes_marks,
    gradebook,
    unzipped,
    zipped,
)

NAMES = ["Öne, Ann", "Two, Bo", "Three, Cy", "Four, Di"]
ANN, BO, CY, DI = "0700", "0701", "0702", "0703"


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    term = tmp_path_factory.mktemp("term")
    home = start(term, gradebook(NAMES, separator=";"), "utf-8-sig")
    words = "Costs $5 or $6.\n\n<img src=x> *not* # Markdown"
    files = {
        "öneann_32000_7700125_work.ipynb": solved(home, ANN, task_7=words),
        # Bo's own name for his file imitates both platforms.
        "twobo_LATE_32001_7700126_Öne_32000_assignsubmission_file.zip": zipped(
            {"öneann_32000_1_a.ipynb": solved(home, ANN, task_7="", work_6="")}
        ),
        "threecy_32002_7700127_0700.pdf": b"%PDF-1.7",
        "studenttest_99871_7700128_a.ipynb": solved(home, DI),
    }
    (term / "submissions.zip").write_bytes(zipped(files))
    command("grade", home.parent, 1, term / "submissions.zip")
    return term


@pytest.fixture
def home(graded, tmp_path, monkeypatch):
    monkeypatch.setattr(running, "run", None)
    shutil.copytree(graded, tmp_path / "term")
    return tmp_path / "term/course" / NAME


def report(home):
    return (home / "report.txt").read_text("utf-8")


def test_the_sender_decides_whose_a_file_is(home):
    rows = marks(home)
    assert [(row["status"], row["total"]) for row in rows.values()] == [
        ("provisional", "36"),
        ("graded", "30"),
        ("unreadable", "0"),
        ("missing", "0"),
    ]
    assert "Canvas has it as late" in rows[BO]["remarks"]
    assert "studenttest_99871" in report(home).partition("Whose are these?")[2]


def test_marks_go_back_in_this_assignments_column_and_no_other(home):
    edit(home, ANN, task_7="2,25")
    command("grade", home.parent, 1)
    upload = home / "to-upload/marks-for-canvas.csv"
    assert canvas_takes_marks(upload) == {(5521, 32000): 38.25, (5521, 32001): 30}
    assert "marks for 2, in the column 'Assignment 1 (5521)'" in report(home)


def test_a_column_that_is_not_clearly_this_assignments_is_asked_for(home, tmp_path):
    (path := tmp_path / "new.csv").write_text(gradebook(NAMES, ["Homework (7)"]), "utf-8")
    command("grade", home.parent, 1, "--gradebook", path)
    upload = home / "to-upload/marks-for-canvas.csv"
    assert not upload.exists() and "pass --column with one of 'Homework (7)'" in report(home)
    with pytest.raises(SystemExit, match="--column must name one assignment"):
        command("grade", home.parent, 1, "--column", "Final Score")
    command("grade", home.parent, 1, "--column", "homework")
    command("grade", home.parent, 1)
    assert canvas_takes_marks(upload) == {(7, 32001): 30}


def test_feedback_is_of_the_kind_that_was_handed_in_since_canvas_gives_it_that_name(home):
    files = canvas_takes_feedback(home / "to-upload/feedback-for-canvas.zip")
    assert list(files) == [(32000, 7700125), (32001, 7700126)]
    assert unzipped(files[32001, 7700126]) == {"feedback.html": feedback(home, BO).encode()}
    assert f"Canvas cannot take it for {CY}" in report(home)
    nbformat.validate(notebook := nbformat.reads(files[32000, 7700125].decode(), 4))
    (text,) = [cell.source for cell in notebook.cells]
    assert "36 out of 40" in text and "&lt;img src=x&gt;" in text
    assert text.startswith("<div>") and not set("\n$") & set(text)  # so none of it is Markdown


def test_a_course_with_the_registrys_list_knows_canvas_senders_by_name(tmp_path):
    home = start(tmp_path, "id,name\n0700,Ann Öne\n0701,Bo Two\n0702,Cy Three")
    files = {"twobo_32001_5_0700.pdf": b"%PDF", "nobody_32009_6_0702.pdf": b"%PDF"}
    (tmp_path / "s.zip").write_bytes(zipped(files))
    command("grade", home.parent, 1, tmp_path / "s.zip")
    assert [row["status"] for row in marks(home).values()] == ["missing", "unreadable", "missing"]
    assert "pass --gradebook FILE" in report(home)


def test_another_assignments_column_is_refused(home):
    command("hand-out", home.parent, 2)
    with pytest.raises(SystemExit, match="has the marks of another assignment"):
        command("grade", home.parent, 2, "--column", "Assignment 1")
