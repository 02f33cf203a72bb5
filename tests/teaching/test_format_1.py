"""A course folder that release 7a8cf35 made, with a timeout of 45 and marks by hand.

Its students and its secret are made up. Never make it again with a later release.
"""

import shutil
from pathlib import Path

import pytest

from coursetools import running
from coursetools.course import Course, enrol, read_json
from tests.teaching.classroom import NAME, SOURCE, command, feedback, marks, numbers, solved
from tests.teaching.platforms import moodle_takes_marks, worksheet, zipped


@pytest.fixture
def home(tmp_path):
    shutil.unpack_archive(Path(__file__).with_name("course-format-1.zip"), tmp_path / "course")
    return tmp_path / "course" / NAME


def test_it_opens_with_its_numbers_marks_comments_and_timeout(home, monkeypatch, capsys):
    before, drawn = marks(home), read_json(home / "numbers.json")
    handouts = {path: path.read_bytes() for path in home.glob("handouts/*")}
    monkeypatch.setattr(running, "run", None)
    command("hand-out", home.parent, 1)
    command("grade", home.parent, 1)
    after = marks(home)
    assert [row["total"] for row in after.values()] == ["39,5", "14", "0", "0"]
    for column in before["007"].keys() - {"status", "remarks", "version"}:
        assert [row[column] for row in after.values()] == [row[column] for row in before.values()]
    assert "Très clair." in feedback(home, "007") and after["007"]["group"] == "B"
    assert read_json(home / "numbers.json") == drawn
    assert numbers(home, "007") == SOURCE.draw(Course(home.parent).secret, "007")
    assert handouts == {path: path.read_bytes() for path in home.glob("handouts/*")}
    said = capsys.readouterr().out
    assert "Each cell had 45 seconds" in said and "have changed" not in said


def test_grading_afresh_follows_its_slip_through_and_says_what_changed(home, capsys):
    command("grade", home.parent, 1, "--afresh")
    assert [row["total"] for row in marks(home).values()] == ["39,5", "29", "0", "0"]
    said = capsys.readouterr().out
    assert "0042 Seán O'Brien: 14 to 29 (" in said and "edited" not in said and "missing," in said


def test_it_goes_on_through_moodle(home, tmp_path):
    names = list(Course(home.parent).students.values())
    (tmp_path / "w.csv").write_text(worksheet(names), "utf-8")
    late = {"Ece Çelik_48203_assignsubmission_file/a.ipynb": solved(home, "1005", task_7="")}
    (tmp_path / "s.zip").write_bytes(zipped(late))
    command("grade", home.parent, 1, tmp_path / "s.zip", "--worksheet", tmp_path / "w.csv")
    assert moodle_takes_marks(home / "to-upload/marks-for-moodle.csv") == {
        48200: (39.5, "<p>Très clair.</p>"),
        48203: (36, ""),
    }


def test_a_notebook_that_it_took_for_the_wrong_student_goes_to_its_sender(home, tmp_path):
    (wrong,) = home.glob("graded/*-007-*")
    files = {
        "Ece Çelik_4_assignsubmission_file/a.ipynb": wrong.read_bytes(),
        "Zoé Müller_1_assignsubmission_file/a.ipynb": solved(home, "007", task_7="Her own."),
    }
    (tmp_path / "s.zip").write_bytes(zipped(files, (2020, 1, 1, 0, 0, 0)))
    for words in ([tmp_path / "s.zip"], []):
        command("grade", home.parent, 1, *words)
        assert "Her own." in feedback(home, "007")
    assert "<blockquote>Buy it out." in feedback(home, "1005")
    assert (home / "earlier" / wrong.name).exists()


def test_ids_that_it_took_from_participant_numbers_stay(tmp_path):
    students = {"Participant 48200": "Ann One", "Participant 48201": "Bo Two"}
    enrol(course := tmp_path / "course", students, ",")
    command("hand-out", course, 1)
    for first in (51200, 52200):
        (tmp_path / "w.csv").write_text(worksheet(students.values(), first), "utf-8")
        command("course", course, tmp_path / "w.csv")
        assert Course(course).students == students


@pytest.mark.parametrize("name", ["class-list.json", f"{NAME}/settings.json"])
def test_a_newer_format_is_refused(home, name):
    (home.parent / name).write_text('{"format": 2}')
    with pytest.raises(SystemExit, match="has format 2.*Update the book"):
        command("grade", home.parent, 1)
