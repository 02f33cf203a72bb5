"""The whole round, from a class list to marks, and grading again."""

import contextlib
import io
import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from booktools import ROOT
from coursetools import running
from coursetools.assignment import flag
from tests.teaching.classroom import (
    CLASS,
    NAME,
    SOURCE,
    command,
    edit,
    feedback,
    handout,
    marks,
    numbers,
    solved,
    start,
)

RIGHT, PARTLY, COPIER, LOOPING, CORRUPT = "007", "0042", "../x/1", "1004", "1005"
TIMEOUT = "--timeout", 8


def typed_answers(home, student):
    """Code that sets every name that is asked for to a classmate's right answer."""
    names = {}
    for cell in solved(home, student).cells:
        if cell.cell_type == "code" and not flag(cell, "grade"):
            exec(cell.source, names)
    asked = {part.expression for task in SOURCE.tasks for part in task.parts}
    lines = [f"{one} = np.array({names[one]!r})" for one in asked if one.isidentifier()]
    balances = [names["balance"](k) for k in range(21)]
    return "\n".join(["from numpy import array", *lines, f"balance = {balances}.__getitem__"])


def contents(folder):
    return {p: (p.read_bytes(), p.stat().st_mtime_ns) for p in folder.rglob("*") if p.is_file()}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("term")
    home, returned = start(folder), folder / "returned"
    nbformat.write(solved(home, RIGHT), returned / "my homework (2).ipynb")

    # Half marks for a usual mistake, none for the missing task, and an edit that is ignored.
    slip = SOURCE.cell("work-2").source.replace("(1 + penalty) * balance", "balance")
    partly = solved(home, PARTLY, work_2=slip, parameters="principal = 1", task_1="pass")
    partly.cells = [cell for cell in partly.cells if "parallel" not in cell.source]
    nbformat.write(partly, returned / "a.ipynb")

    theirs = {f"work_{k}": "" for k in range(1, 7)} | {"work_1": typed_answers(home, RIGHT)}
    theirs["parameters"] = SOURCE.parameters(numbers(home, RIGHT))
    nbformat.write(solved(home, COPIER, task_7="", **theirs), returned / "b.ipynb")

    looping = solved(home, LOOPING, work_5="while True:\n    pass")
    nbformat.write(looping, returned / "c.ipynb")
    (returned / "d.ipynb").write_text(nbformat.writes(solved(home, CORRUPT))[:4000], "utf-8")
    (returned / "notes.pdf").write_bytes(b"%PDF-1.7")

    before = contents(returned)
    with contextlib.redirect_stdout(io.StringIO()) as said:
        command("grade", folder / "course", 1, returned, *TIMEOUT)
    assert contents(returned) == before
    return folder, said.getvalue()


@pytest.fixture
def home(graded, tmp_path):
    shutil.copytree(graded[0], tmp_path / "term")
    return tmp_path / "term/course" / NAME


@pytest.fixture
def again(home, monkeypatch):
    """Grade again, when no notebook should have to be run."""
    monkeypatch.setattr(running, "run", None)
    return lambda *returned: command("grade", home.parent, NAME, *returned, *TIMEOUT)


def test_each_of_five_submissions_gets_its_marks(home):
    found = {
        student: [row["status"], *(row[task.id] for task in SOURCE.tasks), row["total"]]
        for student, row in marks(home).items()
    }
    assert found == {
        RIGHT: ["provisional", "6", "6", "6", "6", "6", "6", "", "36"],
        PARTLY: ["provisional", "6", "5", "6", "6", "6", "0", "", "29"],
        COPIER: ["graded", "0", "0", "0", "0", "0", "0", "0", "0"],
        # Task 6 needs what the loop left undefined. That costs its function, but not its uses.
        LOOPING: ["provisional", "6", "6", "6", "6", "0", "4", "", "28"],
        CORRUPT: ["unreadable", "0", "0", "0", "0", "0", "0", "0", "0"],
    }


def test_progress_and_each_untidy_case_are_reported_by_student(graded):
    said = graded[1]
    assert re.findall(r"\[(\d)/5\]", said) == list("12345")
    for expected in [
        "007 Zoé Müller\n  Returned as my homework (2).ipynb.",
        "The parameters differ from those handed out",
        "Fixed cells were edited, and were put back: the checks of Task 1.",
        "missing, and the rest was graded: the answer cell of Task 6, the checks of Task 6.",
        "Code for Task 5 ran too long",
        "wrong answers are typed in as figures",
        "1005 Ece Çelik\n  Returned as d.ipynb.\n  The file is a damaged notebook.",
        "notes.pdf: is not a notebook",
        "4 of 5 graded; 3 with a written answer to mark, whose totals are provisional.",
    ]:
        assert expected in said


def test_feedback_names_the_mistake_and_holds_no_script_or_test(home):
    page = feedback(home, PARTLY)
    assert "You have left out the penalty." in page
    assert "29 out of 40" in page
    assert "parallel is not defined" in page
    assert "ran for more than 8 seconds" in feedback(home, LOOPING)
    for student in marks(home):
        page = feedback(home, student)
        assert not re.search(r"<script|<b>|https?:|src=|href=|url\(", page)
        assert not re.search(r"answer_key|assert|HIDDEN|For the marker|task-\d|work-\d", page)


def test_the_lecturer_reads_the_written_answers_as_text_beside_the_scheme(home):
    page = (home / "written-answers.html").read_text("utf-8")
    assert page.count("Buy it out. &lt;script&gt;") == 3
    assert "One point for each" in page


def test_an_id_stays_in_its_folder_and_a_name_stays_text(home):
    assert marks(home)[COPIER]["name"] == "'=1+1 <b>Dupont</b>"
    assert "'=1+1" in (home.parent / "totals.csv").read_text("utf-8-sig")
    for folder in ("handouts", "feedback"):
        assert [path.is_file() for path in (home / folder).iterdir()] == [True] * 5


@pytest.mark.parametrize(("separator", "half"), [(";", ",5"), (",", ".5")])
def test_grading_again_keeps_what_was_typed_by_hand(home, again, separator, half):
    edit(home, RIGHT, separator, task_7=f"3{half}", comment="- Très bien; clear", group="B")
    again()
    edit(home, LOOPING, separator, task_5="2", adjustment="-4")
    for _ in range(2):
        again(home.parents[1] / "returned")
        rows = marks(home)
        assert (rows[RIGHT]["total"], rows[RIGHT]["group"]) == (f"39{half}", "B")
        assert (rows[LOOPING]["total"], rows[LOOPING]["task-5"]) == ("26", "2")
        assert rows[COPIER]["name"] == "'=1+1 <b>Dupont</b>"
    assert "</strong> - Très bien; clear" in feedback(home, RIGHT)
    assert f"39{half}" in (home.parent / "totals.csv").read_text("utf-8-sig")
    edit(home, LOOPING, separator, task_5="")
    again()
    assert marks(home)[LOOPING]["total"] == "24"


def test_saving_an_old_copy_of_the_csv_loses_nothing(home, again):
    old = (home / "marks.csv").read_bytes()
    edit(home, RIGHT, task_7="4", comment="Good")
    again()
    (home / "marks.csv").write_bytes(old)
    edit(home, PARTLY, task_7="2")
    again()
    rows = marks(home)
    assert (rows[RIGHT]["total"], rows[RIGHT]["comment"], rows[PARTLY]["total"]) == (
        "40",
        "Good",
        "31",
    )


def test_marks_by_hand_outlive_the_csv(home, again):
    edit(home, RIGHT, task_7="4")
    again()
    (home / "marks.csv").unlink()
    again()
    assert marks(home)[RIGHT]["total"] == "40"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"task_7": "5"}, "row 6 has 5 for task-7, which is out of 4"),
        ({"task_7": "good"}, "'good' for task-7, which is not a number"),
        ({"total": "30"}, "Put the difference in 'adjustment'"),
        ({"id": "9", "name": "Nobody"}, "the id '9', which is nobody's"),
        ({"id": "42", "name": ""}, "a second row for '0042'"),
        ({"name": "Loop Ångström"}, "one student's id and another's name"),
    ],
)
def test_a_slip_in_the_csv_is_named_and_nothing_is_overwritten(home, again, changes, message):
    edit(home, RIGHT, **changes)
    before = contents(home)
    with pytest.raises(SystemExit, match=message):
        again()
    assert contents(home) == before


def test_a_late_notebook_is_graded_and_the_others_are_kept(home, tmp_path):
    old = (home / "marks.csv").read_bytes()
    edit(home, CORRUPT, task_7="1")
    (late := tmp_path / "late").mkdir()
    nbformat.write(solved(home, CORRUPT), late / "again.ipynb")
    (late / "007.ipynb").write_bytes(b"")
    command("grade", home.parent, NAME, late, *TIMEOUT)
    rows = marks(home)
    assert [row["total"] for row in rows.values()] == ["36", "29", "0", "28", "37"]
    assert "007.ipynb is empty" in rows[RIGHT]["remarks"]
    assert "task-7 was marked by hand before this submission" in rows[CORRUPT]["remarks"]
    assert rows[CORRUPT]["status"] == "provisional"
    assert "looked again at Task 7" in feedback(home, CORRUPT)

    # Neither the first folder nor the old marks undo it, and the lecturer lets the mark stand.
    edit(home, CORRUPT, remarks="")
    command("grade", home.parent, NAME, home.parents[1] / "returned", *TIMEOUT)
    assert "by hand" not in marks(home)[CORRUPT]["remarks"]
    (home / "marks.csv").write_bytes(old)
    command("grade", home.parent, NAME, *TIMEOUT)
    assert marks(home)[CORRUPT]["total"] == "37"


def test_of_two_notebooks_the_newest_with_work_in_it_is_graded(home, again):
    returned = home.parents[1] / "returned"
    shutil.copy(returned / "a.ipynb", returned / "a copy.ipynb")
    nbformat.write(solved(home, PARTLY), returned / "draft.ipynb")
    os.utime(returned / "draft.ipynb", (0, 0))
    nbformat.write(handout(home, PARTLY), returned / "untouched.ipynb")
    nbformat.write(handout(home, CORRUPT), returned / "untouched too.ipynb")
    again(returned)
    rows = marks(home)
    assert rows[PARTLY]["total"] == "29"
    for said in ("a copy.ipynb is the same", "draft.ipynb differs", "untouched.ipynb differs"):
        assert said in rows[PARTLY]["remarks"]
    assert rows[CORRUPT]["status"] == "blank"


def test_a_resubmission_stands_when_the_first_folder_is_downloaded_again(home, tmp_path):
    (late := tmp_path / "late").mkdir()
    nbformat.write(solved(home, PARTLY), late / "better.ipynb")
    command("grade", home.parent, NAME, late, *TIMEOUT)
    (home.parents[1] / "returned/a.ipynb").touch()
    command("grade", home.parent, NAME, home.parents[1] / "returned", *TIMEOUT)
    assert marks(home)[PARTLY]["total"] == "36"
    assert "a.ipynb differs, and was not graded" in marks(home)[PARTLY]["remarks"]


def test_a_student_who_joins_late_gets_a_notebook_and_changes_nobody_elses(home, again):
    listed = home.parents[1] / "class.csv"
    listed.write_text(CLASS.replace("1004;Ångström;Loop", "1006;Neu;Ada"), "utf-8")
    worked_in = home / "handouts" / f"{NAME}-007.ipynb"
    worked_in.write_text("somebody's work")
    command("course", home.parent, listed)
    command("hand-out", home.parent, NAME)
    again()
    assert worked_in.read_text() == "somebody's work"
    assert (marks(home)["1006"]["status"], marks(home)[LOOPING]["total"]) == ("missing", "28")


def test_the_commands_take_paths_from_where_they_were_typed(home):
    words = ["--cwd", home.parents[1], "hand-out", "course", "1"]
    done = subprocess.run(
        [sys.executable, "-m", "coursetools", *words], cwd=ROOT, capture_output=True
    )
    assert b"left 5 that were there" in done.stdout


def test_a_total_that_waits_for_a_written_mark_says_so_wherever_it_stands(home, again):
    def in_totals():
        rows = (home.parent / "totals.csv").read_text("utf-8-sig").splitlines()
        return rows[0].split(";")[2:], rows[1].split(";")[2:]

    assert "task-7 is still to be marked" in marks(home)[RIGHT]["remarks"]
    assert "Provisional: <strong>36 out of 40" in feedback(home, RIGHT)
    assert in_totals() == ([NAME, "provisional"], ["36", NAME])
    edit(home, RIGHT, task_7="0")
    again()
    assert (marks(home)[RIGHT]["status"], in_totals()[1]) == ("graded", ["36", ""])
    assert "Provisional" not in feedback(home, RIGHT)


@pytest.mark.parametrize(
    ("student", "adjustment", "warning"),
    [(RIGHT, "5", "41 is above the maximum of 40"), (COPIER, "-4", "-4 is below 0")],
)
def test_a_total_out_of_range_gets_a_warning(home, again, capsys, student, adjustment, warning):
    edit(home, student, adjustment=adjustment)
    again()
    assert warning in marks(home)[student]["remarks"]
    assert warning in capsys.readouterr().out


def test_the_timeout_is_remembered(home, monkeypatch, capsys):
    monkeypatch.setattr(running, "run", None)  # with another timeout, all would be run again
    command("grade", home.parent, NAME)
    said = capsys.readouterr().out
    assert "Each cell had 8 seconds" in said and "have changed" not in said


def test_every_mark_that_changes_is_reported(home, capsys):
    source = home / "source.ipynb"
    text = source.read_text("utf-8").replace(
        'You have left out the penalty.\\": balance(paid)', 'x\\": 0'
    )
    source.write_text(text, "utf-8")
    (home / "graded" / next(home.glob(f"graded/*-{LOOPING}-*")).name).unlink()
    edit(home, RIGHT, task_7="3", adjustment="-1")
    command("grade", home.parent, NAME)
    said = capsys.readouterr().out
    changes = said.partition("have changed since the last grading:\n")[2].partition("\n\n")[0]
    assert [line.strip() for line in changes.splitlines()][:2] == [
        "007 Zoé Müller: 36 to 38 (task-7 unmarked to 3 by hand, adjustment 0 to -1)",
        "0042 Seán O'Brien: 29 to 28 (task-2 5 to 4)",
    ]
    assert "1004 Loop Ångström: 28 to 0 (task-1 6 to 0, " in changes
    assert changes in (home / "report.txt").read_text("utf-8")


def test_the_right_figures_can_be_withheld_and_that_is_remembered(home, again):
    right = f"{SOURCE.keys(numbers(home, PARTLY))['task-2'][2].answer:,.1f}"
    theirs = f"{float(right.replace(',', '')) / (1 + numbers(home, PARTLY)['penalty']):,.0f}"[:7]
    assert right in feedback(home, PARTLY)
    again("--withhold-answers")
    again()
    page = feedback(home, PARTLY)
    assert theirs in page and right not in page and ">Right</th>" not in page
    again("--no-withhold-answers")
    assert right in feedback(home, PARTLY)


def test_a_later_folder_does_not_take_a_classmates_handout_for_its_first_owner(home, tmp_path):
    (late := tmp_path / "late").mkdir()
    nbformat.write(solved(home, RIGHT, work_6=""), late / f"{CORRUPT}_{NAME}-{RIGHT}.ipynb")
    command("grade", home.parent, NAME, late)
    rows = marks(home)
    assert (rows[RIGHT]["total"], rows[CORRUPT]["total"]) == ("36", "30")
    assert "has the numbers of '007'" in rows[CORRUPT]["remarks"]


def test_every_slip_in_the_csv_is_named_at_once(home, again):
    edit(home, RIGHT, ";", "utf-8", task_7="5")
    edit(home, "42", ";", "utf-8", task_7="x")
    with pytest.raises(SystemExit, match=r"(?s)\(Zoé Müller\);.*\(Seán O'Brien\)"):
        again()


def test_work_that_was_done_in_the_folder_of_handouts_is_not_taken_for_the_handout(home):
    notebook = solved(home, CORRUPT, work_6="")
    notebook.cells.insert(-3, nbformat.v4.new_code_cell(SOURCE.cell("work-6").source))
    nbformat.write(notebook, home / "handouts" / f"{NAME}-{CORRUPT}.ipynb")
    command("grade", home.parent, NAME, home / "handouts")
    assert [row["total"] for row in marks(home).values()] == ["36", "29", "0", "28", "36"]
