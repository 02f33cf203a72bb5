"""A round on Moodle: its worksheet and zip in, and marks and feedback back."""

import contextlib
import io
import os
import shutil

import pytest

from coursetools import running
from tests.teaching import platforms
from tests.teaching.classroom import (
    NAME,
    command,
    edit,
    feedback,
    from_the_class_notebook,
    marks,
    solved,
    start,
)
from tests.teaching.platforms import moodle_takes_feedback, moodle_takes_marks, worksheet, zipped

NAMES = ["Ann O'Neil", "Bo Müller", "Cy Lee", "Cy Lee", "=Di Pdf", "Ed Away"]
ANN, BO, CY, OTHER_CY, DI, ED = (f"s{k}@uni.example" for k in range(6))


def folder(k):
    return f"{NAMES[k].replace(chr(39), '')}_{48200 + k}_assignsubmission_file"


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    term = tmp_path_factory.mktemp("term")
    home = start(term, worksheet(NAMES), "utf-8")
    files = {
        f"{folder(0)}/mine.ipynb": solved(home, ANN, task_7="Ann's advice"),
        # Bo has worked in Ann's handout, and has not even renamed it.
        f"{folder(1)}/{NAME}-{ANN}.ipynb": solved(home, ANN, work_6="", task_7="Bo's advice"),
        f"{folder(2)}/work.zip": zipped(
            {"my-notebooks/a.ipynb": from_the_class_notebook(home, CY.upper(), task_7="")}
        ),
        f"{folder(3)}/a.ipynb": from_the_class_notebook(home, CY, task_7="", work_5="", work_6=""),
        f"{folder(4)}/{ANN}.pdf": b"%PDF-1.7",
        "Zed Stranger_48299_assignsubmission_file/a.ipynb": solved(home, ED),
    }
    (term / "download.zip").write_bytes(zipped(files))
    with contextlib.redirect_stdout(io.StringIO()) as said:
        command("grade", home.parent, 1, term / "download.zip")
    return term, said.getvalue()


@pytest.fixture
def home(graded, tmp_path):
    shutil.copytree(graded[0], tmp_path / "term")
    return tmp_path / "term/course" / NAME


@pytest.fixture
def again(home, monkeypatch, capsys):
    """Grade again, when no notebook should have to be run."""
    monkeypatch.setattr(running, "run", None)

    def again(*words):
        command("grade", home.parent, 1, *words)
        return capsys.readouterr().out

    return again


def test_the_sender_decides_whose_a_file_is(home, graded):
    rows = marks(home)
    assert [(row["status"], row["total"]) for row in rows.values()] == [
        ("provisional", "36"),
        ("provisional", "30"),
        ("graded", "36"),
        ("graded", "24"),
        ("unreadable", "0"),
        ("missing", "0"),
    ]
    assert f"has the numbers of '{ANN}'" in rows[BO]["remarks"]
    assert f"has the numbers of '{CY}'" in rows[OTHER_CY]["remarks"]
    assert "Ann&#39;s advice" in feedback(home, ANN) and "Bo&#39;s" not in feedback(home, ANN)
    assert "numbers of another id" in feedback(home, BO) and ANN not in feedback(home, BO)
    assert "another id" not in feedback(home, CY) and "edited" not in feedback(home, CY)
    assert "Zed Stranger_48299" in graded[1].partition("Whose are these?")[2]


def test_a_later_download_changes_only_its_senders_mark(home, tmp_path, capsys):
    late = {f"{folder(5)}_/x.ipynb": solved(home, ANN, work_5="", work_6="")}
    (tmp_path / "late.zip").write_bytes(zipped(late, (2027, 3, 9, 0, 0, 0)))
    command("grade", home.parent, 1, tmp_path / "late.zip")
    rows = marks(home)
    assert (rows[ANN]["total"], rows[ED]["total"]) == ("36", "24")
    assert f"has the numbers of '{ANN}'" in rows[ED]["remarks"]
    assert f"{ED} Ed Away: 0 to 24 (" in capsys.readouterr().out


def test_the_download_may_be_unpacked_or_lie_in_a_folder(home, again, tmp_path):
    shutil.unpack_archive(home.parents[1] / "download.zip", tmp_path / "unpacked")
    shutil.copy(home.parents[1] / "download.zip", home.parents[1] / "returned")
    for source in (tmp_path / "unpacked", home.parents[1] / "returned"):
        assert "have changed" not in again(source)
        assert [row["total"] for row in marks(home).values()] == ["36", "30", "36", "24", "0", "0"]


def test_only_final_marks_go_back_and_the_rest_are_named(home, graded, again):
    upload = home / "to-upload/marks-for-moodle.csv"
    assert moodle_takes_marks(upload) == {48202: (36, ""), 48203: (24, "")}
    assert f"Left out, with a written answer to mark: {ANN}, {BO}." in graded[1]
    edit(home, ANN, ";", "utf-8", task_7="3,5", comment="=Good <b>work</b>")
    edit(home, BO, ";", "utf-8", task_7="4", adjustment="7")
    edit(home, DI, ";", "utf-8", adjustment="0")
    said = again()
    assert moodle_takes_marks(upload) == {
        48200: (39.5, "<p>=Good &lt;b&gt;work&lt;/b&gt;</p>"),
        48202: (36, ""),
        48203: (24, ""),
        48204: (0, ""),
    }
    assert f"with a total outside 0 to 40: {BO}." in said and f"adjustment): {ED}." in said
    lines = upload.read_text("utf-8").splitlines()
    assert lines[0] == platforms.MOODLE["en"]
    assert lines[-1] == f"Participant 48204,'=Di Pdf,{DI},Submitted,0.00,40.00,Yes,-,-,"


def test_feedback_goes_back_as_one_zip(home):
    pages = moodle_takes_feedback(home / "to-upload/feedback-for-moodle.zip")
    assert pages == {48200 + k: feedback(home, f"s{k}@uni.example") for k in range(5)}


@pytest.mark.parametrize("language", ["de", "fr"])
def test_marks_are_scaled_to_the_worksheets_maximum_in_its_language(home, again, language):
    (path := home.parents[1] / "w.csv").write_text(
        worksheet(NAMES, 48200, language, "100,00"), "utf-8"
    )
    again("--worksheet", path)
    path.unlink()
    assert "scaled from 40 to Moodle's maximum of 100" in again()
    upload = home / "to-upload/marks-for-moodle.csv"
    assert moodle_takes_marks(upload, language) == {48202: (90, ""), 48203: (60, "")}


def test_a_worksheet_with_a_scale_gets_no_marks(home, again):
    (path := home.parents[1] / "w.csv").write_text(worksheet(NAMES, most="Fail\nPass"), "utf-8")
    assert "set the grade's type to Point" in again("--worksheet", path)
    assert not (home / "to-upload/marks-for-moodle.csv").exists()


def test_another_assignments_worksheet_is_refused(home, again):
    (path := home.parents[1] / "w.csv").write_text(worksheet(NAMES, 51200), "utf-8")
    with pytest.raises(SystemExit, match="the worksheet is for another assignment"):
        again("--worksheet", path)
    path.write_text("id,name\n1,A")
    with pytest.raises(SystemExit, match="neither a grading worksheet"):
        again("--worksheet", path)


def test_the_next_assignment_has_other_numbers_and_the_same_students(home, again, tmp_path):
    command("hand-out", home.parent, 2)
    pdfs = {
        f"{name}_{51200 + k}_assignsubmission_file/a.pdf": b"%PDF" for k, name in enumerate(NAMES)
    }
    (tmp_path / "2.zip").write_bytes(zipped(pdfs))
    second = home.parent / "2-life-tables-from-data"

    # Names alone serve for all but the two who share one. The old worksheet is not used.
    command("grade", home.parent, 2, tmp_path / "2.zip")
    assert [row["status"][0] for row in marks(second).values()] == list("uummuu")
    assert "pass --worksheet FILE" in (second / "report.txt").read_text("utf-8")

    (tmp_path / "2.csv").write_text(worksheet(NAMES, 51200), "utf-8")
    command("grade", home.parent, 2, tmp_path / "2.zip", "--worksheet", tmp_path / "2.csv")
    assert {row["status"] for row in marks(second).values()} == {"unreadable"}


def test_a_resubmission_counts_though_its_time_is_the_same_or_is_lost(home, tmp_path):
    second = {f"{folder(0)}/a.ipynb": solved(home, ANN, work_5="", work_6="")}
    (tmp_path / "second.zip").write_bytes(zipped(second))
    command("grade", home.parent, 1, tmp_path / "second.zip")
    assert "takes the place of a notebook" in marks(home)[ANN]["remarks"]
    for path in home.glob("graded/*"):
        os.utime(path, (0, 0))
    for words in ([], [home.parents[1] / "download.zip"]):
        command("grade", home.parent, 1, *words)
        assert marks(home)[ANN]["total"] == "24"


def test_a_worksheet_that_contradicts_the_downloads_names_is_refused(home, again):
    text = worksheet(NAMES).replace("48201", "48200").replace("48200", "48201", 1)
    (path := home.parents[1] / "w.csv").write_text(text, "utf-8")
    with pytest.raises(SystemExit, match="has the number 48200 for Ann ONeil, and the list has it"):
        again(home.parents[1] / "download.zip", "--worksheet", path)


def test_another_assignments_download_is_refused(home):
    command("hand-out", home.parent, 2)
    with pytest.raises(SystemExit, match=f"holds work for {NAME}, and not for 2-life"):
        command("grade", home.parent, 2, home.parents[1] / "download.zip")
