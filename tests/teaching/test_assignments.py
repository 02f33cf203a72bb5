"""The six assignments, what students get of them, and the checks on a new one."""

import nbformat
import pytest

from coursetools import rehearsal
from coursetools.assignment import FOLDER, Assignment, flag, grade_id
from coursetools.handout import notebook_for, stamp_in
from tests.teaching.classroom import NAME, SOURCE

ALL = pytest.mark.parametrize("path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem)


def test_there_are_six():
    assert [path.name[0] for path in sorted(FOLDER.glob("*.ipynb"))] == list("123456")


@ALL
def test_the_model_solution_earns_full_marks_and_a_classmates_numbers_none(path):
    assignment = Assignment(path)
    assert assignment.points == 40
    assert [task.written for task in assignment.tasks].count(True) == 1
    assert rehearsal.faults(assignment, draws=30) == []


@ALL
def test_a_handout_has_checks_and_points_but_no_solution_hidden_test_or_draw(path):
    assignment = Assignment(path)
    handout = notebook_for(assignment, "007", "Zoé", assignment.draw(b"secret", "007"))
    nbformat.validate(handout)
    text = "\n".join(cell.source for cell in handout.cells)
    assert "(6 points)" in text
    assert not any(cell.get("outputs") for cell in handout.cells)
    assert not [word for word in ("answer_key", "HIDDEN", "draw.", "Random(") if word in text]
    assert "python3 start.py" in text and "**Hand in**" in text
    for cell in handout.cells:
        if flag(cell, "solution"):
            source = assignment.cell(grade_id(cell))
            assert not set(source.source.splitlines()) & set(cell.source.splitlines())
        elif flag(cell, "grade"):
            assert "assert" in cell.source


def test_numbers_depend_on_the_id_and_the_secret_alone():
    first = SOURCE.draw(b"secret", "007")
    assert first == SOURCE.draw(b"secret", "007")
    assert first != SOURCE.draw(b"secret", "7")
    assert first != SOURCE.draw(b"another", "007")
    # Course folders depend on this: the seed is HMAC-SHA256 of the assignment, id and name.
    assert first["nominal"] == 0.04944


def test_an_id_and_a_name_are_only_a_comment():
    student = 'a"\\b'
    handout = notebook_for(SOURCE, student, '"""; import os', SOURCE.draw(b"", student))
    (cell,) = [cell for cell in handout.cells if stamp_in(cell.source)]
    assert stamp_in(cell.source) == (NAME, student)
    exec(cell.source, names := {})
    assert "os" not in names


def changed(tmp_path, *pairs):
    text = SOURCE.path.read_text("utf-8")
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    (path := tmp_path / SOURCE.path.name).write_text(text, "utf-8")
    return Assignment(path)


def test_a_new_parameter_changes_no_other(tmp_path):
    more = changed(tmp_path, '"fee = round', '"age = draw.random()\\n", "fee = round')
    assert SOURCE.draw(b"s", "1").items() < more.draw(b"s", "1").items()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"grade_id": "parameters"', '"grade_id": "numbers"', "no cell with the id 'parameters'"),
        ('"grade_id": "task-2"', '"grade_id": "task-1"', "two cells have the id 'task-1'"),
        ("### END HIDDEN TESTS", "", "answer_key outside its hidden tests"),
        ("## Task 2", "Task 2", "'task-2' needs a '## ' heading"),
        ("buy_out, within=0.5", "buy_out", "'the buy-out' needs within="),
        ("buy_out, w", "statement.size, w", "`statement`, which students are never asked for"),
        ("paid = term - 8", "paid, _ = term - 8, 0", "must be name = value"),
    ],
)
def test_a_source_that_breaks_the_rules_says_which(tmp_path, old, new, message):
    with pytest.raises(ValueError, match=message):
        changed(tmp_path, old, new)


def test_a_rehearsal_finds_what_would_be_unfair(tmp_path):
    unfair = changed(
        tmp_path,
        "rate, within=1e-8",
        "rate, within=0.01",
        "buy_out, w",
        "task_2, w",
        "The bank would",
        "`task_2` The bank would",
        "assert np.isclose(interest_left",
        "task_2 = buy_out; assert np.isclose(interest_left",
    )
    found = "\n".join(rehearsal.faults(unfair, draws=10))
    assert "the effective rate: a classmate's answer earns marks" in found
    assert "the buy-out: the model solution is told 'No answer was found" in found
    with pytest.raises(ValueError, match="fails in the cell 'task-1' with AssertionError"):
        rehearsal.faults(changed(tmp_path, "/ 4) ** 4", "/ 4) ** 3"), draws=1)
