"""Returned files: whose they are, what is run of them, and code that will not stop."""

import json

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from coursetools import running
from coursetools.assignment import Part, Task, grade_id
from coursetools.grading import marked
from coursetools.mending import Step, Work, mended
from coursetools.returned import files_in, load
from tests.teaching.classroom import ANSWER, NAME, SOURCE, handout, numbers, solved, start

STUDENTS = ["007", "0042", "../x/1", "1004", "2"]


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return start(tmp_path_factory.mktemp("term"))


@pytest.fixture
def work_in(home, tmp_path):
    def work_in(notebook):
        (path := tmp_path / "work.ipynb").write_text(json.dumps(notebook), "utf-8")
        return mended(load(path, "", NAME).cells, handout(home, "007"), SOURCE)

    return work_in


def place(notebook, name):
    return [grade_id(cell) for cell in notebook.cells].index(name)


@pytest.mark.parametrize(
    ("name", "content", "owner", "fault"),
    [
        ("final (2).ipynb", "own", "007", ""),
        ("Zoé_1004_0007/007 work.ipynb.txt", "own", "007", ""),
        ("1004/work.ipynb", "own", "1004", ""),
        ("work 1004.ipynb", "own", "007", ""),
        ("work.ipynb", "utf-16", "007", ""),
        ("work.ipynb", "cut", "007", "is a damaged notebook"),
        ("work.ipynb", "other", "007", "is for another assignment, 2-other"),
        (f"{NAME}-2.ipynb", b"", "2", "is empty"),
        (f"{NAME}-..%2Fx%2F1.ipynb", b"[1]", "../x/1", "is not a notebook"),
        ("late_0042.ipynb", b'{"cells": [3]}', "0042", "is a damaged notebook"),
        ("late_0042.ipynb", b'{"cells": []}', "0042", "is a notebook with no cells"),
        ("0042.zip", b"PK\x03\x04", "0042", "is an archive"),
        ("007 and 1004.ipynb", b"", None, "is empty"),
        ("10045.ipynb", b"\xff\x00\x01", None, "is not a notebook"),
    ],
)
def test_a_file_is_known_by_what_is_in_it_or_by_its_name(
    home, tmp_path, name, content, owner, fault
):
    text = nbformat.writes(solved(home, "007"))
    kinds = {"own": text.encode(), "utf-16": text.encode("utf-16"), "cut": text.encode()[:3500]}
    kinds["other"] = text.replace(NAME, "2-other").encode()
    for path in (tmp_path / name, tmp_path / ".ipynb_checkpoints/007.ipynb"):
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(kinds.get(content, content))
    (file,) = files_in(tmp_path, NAME, STUDENTS)
    assert file.owner == owner
    assert file.fault.startswith(fault) and bool(file.fault) == bool(fault)


def test_a_classmates_file_under_ones_own_name_is_ones_own(home, tmp_path):
    for name in ("007.ipynb", "1004.ipynb", "attempt_1004-01-05-10-11.ipynb"):
        nbformat.write(solved(home, "007"), tmp_path / name)
    assert [file.owner for file in files_in(tmp_path, NAME, STUDENTS)] == ["007", "1004", "007"]


def test_parameters_cannot_be_changed_but_work_typed_among_them_is_kept(home, work_in):
    notebook = solved(
        home, "007", parameters="term = 3\n%time 1\nimport math", work_1="fee = 0; a = 1"
    )
    notebook.cells.insert(place(notebook, "work-1"), new_code_cell("principal = -5e6\npaid = 2"))
    work = work_in(notebook)
    own = [step.code for step in work.steps if isinstance(step, Step) and step.own]
    assert own[:2] == ["import math", "fee = 0; a = 1"]
    assert [remark[:21] for remark in work.remarks] == [
        "The parameters differ",
        "The code sets fee aga",
    ]


@pytest.mark.parametrize("where", ["in the question", "above it", "in code", "nowhere"])
def test_a_misplaced_written_answer_is_found(home, work_in, where):
    notebook = solved(home, "007", task_7="*Your answer, in words.*")
    if where == "in the question":
        notebook.cells[-2].source += "\n\nBuy."
    elif where != "nowhere":
        notebook.cells.insert(-2, (new_code_cell if "code" in where else new_markdown_cell)("Buy."))
    work = work_in(notebook)
    assert work.answers == {"task-7": "Buy." * (where != "nowhere")}
    assert work.remarks == ["No written answer was found for Task 7."] * (where == "nowhere")


def test_an_editor_that_drops_all_metadata_loses_nothing(home, work_in):
    notebook = solved(home, "007")
    whole = work_in(notebook)
    bare = work_in({"cells": [{k: c[k] for k in ("cell_type", "source")} for c in notebook.cells]})
    assert (bare.steps, bare.answers) == (whole.steps, {"task-7": ANSWER})
    assert whole.remarks == []


def test_deleted_tests_and_setup_come_back_after_and_before_the_work(home, work_in):
    notebook = solved(home, "007")
    whole = work_in(notebook)
    notebook.cells = [cell for cell in notebook.cells if cell.metadata.nbgrader.solution]
    assert work_in(notebook).steps == whole.steps


def test_added_and_copied_cells_run_in_the_students_order(home, work_in):
    notebook = solved(home, "007", work_1="a = 1")
    k = place(notebook, "work-1")
    notebook.cells[k : k + 1] = [notebook.cells[k + 1], notebook.cells[k], new_code_cell("b = 2")]
    notebook.cells += [new_markdown_cell("And more.")]
    work = work_in(notebook)
    first, second, checks, test = work.steps[2:6]
    assert (first, second, test) == (Step("a = 1", True), Step("b = 2", True), SOURCE.tasks[0])
    assert checks.is_check and "Compounding raises" in checks.code
    assert work.answers == {"task-7": f"{ANSWER}\n\nAnd more."}


def test_an_untouched_notebook_has_no_work(home, work_in):
    assert work_in(handout(home, "007")).untouched


def outcome(*cells, seconds=4):
    """Each cell is followed by a test of the name x, after a first that sets it to 1."""
    steps = []
    for k, code in enumerate(["x = 1", *cells]):
        steps += [Step(code, True), Task(f"t{k}", "", 1, (Part("", "x"),))]
    return running.run(Work(steps), seconds)


def test_later_cells_still_score_after_a_crash_or_a_loop_that_will_not_stop(monkeypatch):
    monkeypatch.setattr(running, "MOST_MEMORY", 4e8)
    stubborn = "while True:\n  try:\n    while True: pass\n  except BaseException: pass"
    greedy = "y = []\nwhile True: y.append(b'1' * 10**7)"
    found = outcome("import os; os._exit(1)", greedy, stubborn, "x = 2", seconds=6)
    assert found.stopped == ["t1", "t2", "t3"]
    assert "too much memory" in found.errors["t2"][0]
    assert found.found["t4", 0] == {"value": 2}


def test_everyday_accidents_cost_only_their_own_cell():
    shadowing = "import warnings; warnings.warn('w'); np = lc = print = eval = None; x = [[3], [4]]"
    found = outcome(
        "exit(); input()", "def f(:", shadowing, "x = 'three'", "x = float('nan')", seconds=30
    )
    assert "StdinNotImplementedError" in found.errors["t1"][0]
    assert "SyntaxError" in found.errors["t2"][0]
    assert [found.found[f"t{k}", 0] for k in (2, 3, 4, 5)] == [
        {"value": 1},
        {"value": [3, 4]},
        *[{"fault": "not numbers"}] * 2,
    ]


def test_work_below_its_test_counts_but_cannot_spoil_an_answer_above():
    task = Task("t", "", 2, (Part("", "x"), Part("", "y")))
    found = running.run(Work([Step("x = 1", True), task, Step("x, y = 2, 3", True)]), 30).found
    assert found == {("t", 0): {"value": 1}, ("t", 1): {"value": 3}}


def total(work, home):
    result = marked(work, SOURCE, numbers(home, "007"), 30)
    return sum(task["marks"] for task in result["tasks"].values()), result


@pytest.mark.parametrize("first", ["%reset -f", "globals().clear()\nterm = 'to come'"])
def test_a_cell_above_the_imports_is_run_before_them(home, work_in, first):
    notebook = solved(home, "007")
    notebook.cells.insert(0, new_code_cell(first))
    marks, result = total(work_in(notebook), home)
    assert (marks, result["remarks"]) == (36, [])


def test_work_above_the_parameters_or_after_a_reset_has_them_all_the_same(home, work_in):
    notebook = solved(home, "007")
    notebook.cells.insert(0, notebook.cells.pop(place(notebook, "work-1")))
    notebook.cells.insert(place(notebook, "work-3"), new_code_cell("%reset -f"))
    assert total(work_in(notebook), home)[0] == 36


def test_the_stub_that_is_left_in_a_cell_is_no_error(home, work_in):
    code = handout(home, "007").cells[place(handout(home, "007"), "work-1")].source
    work = work_in(solved(home, "007", work_1=f"{code}\na = 1"))
    assert work.code[0].split("\n")[1:] == ["", "a = 1"]


@pytest.mark.parametrize("form", ["{}", "My code:\n\n```python\n{}\n```"])
@pytest.mark.parametrize("has_id", [True, False])
def test_an_answer_cell_that_has_become_markdown_is_run_and_reported(home, work_in, form, has_id):
    notebook = solved(home, "007")
    whole = work_in(notebook)
    old = notebook.cells[k := place(notebook, "work-2")]
    metadata = old.metadata if has_id else {}
    notebook.cells[k] = new_markdown_cell(form.format(old.source), metadata=metadata)
    work = work_in(notebook)
    assert [code.strip() for code in work.code] == whole.code
    assert "The code for Task 2 was in a text cell, and was run." in work.remarks


@pytest.mark.parametrize("text", ["balance = 0; interest_left = buy_out = 1", "I ran out of time!"])
def test_markdown_that_is_an_old_attempt_or_no_code_is_not_run_but_reported(home, work_in, text):
    notebook = solved(home, "007")
    whole = work_in(notebook)
    old = notebook.cells[k := place(notebook, "work-2")]
    notebook.cells[k : k + 1] = [
        new_code_cell(old.source),
        new_markdown_cell(text, metadata=old.metadata),
    ]
    work = work_in(notebook)
    assert work.steps == whole.steps
    assert work.remarks == ["Not run, since it is a text cell: the answer cell of Task 2."]


def test_a_missing_package_is_put_to_the_lecturer(home, work_in):
    code = "import my_helpers\n" + SOURCE.cell("work-6").source
    _, result = total(work_in(solved(home, "007", work_6=code)), home)
    assert result["doubts"] == [
        "Answers are missing after an error in Task 6. A cell stopped with ModuleNotFoundError: "
        "No module named 'my_helpers'."
    ]


@pytest.mark.parametrize("task", [1, 6])
def test_an_answer_that_is_put_right_below_its_checks_counts(home, work_in, task):
    first = "rate = payment = true_cost = parallel = steeper = 0\ndef surplus(moves): return 0"
    first = first.replace("rate = payment = true_cost = ", "") if task == 6 else first
    notebook = solved(home, "007", **{f"work_{task}": first})
    correction = new_code_cell(SOURCE.cell(f"work-{task}").source)
    notebook.cells.insert(place(notebook, f"task-{task}") + 1, correction)
    marks, result = total(work_in(notebook), home)
    assert (marks, result["answers"]) == (36, {"task-7": ANSWER})
    assert result["remarks"][0].startswith("Changed below the checks, and marked as changed: the")


def test_a_correction_is_followed_through_and_a_later_use_of_the_name_spoils_nothing(home, work_in):
    slip = SOURCE.cell("work-1").source.replace("** -term)\n", "** -term) * 1.01\n")
    late = SOURCE.cell("work-6").source + "\ninterest_left = rate = 0.5"
    notebook = solved(home, "007", work_1=slip, work_6=late)
    notebook.cells[k := place(notebook, "work-2")].source += "\nbuy_out = 1"
    notebook.cells.insert(k + 2, new_code_cell("buy_out = (1 + penalty) * balance(paid)"))
    assert total(work_in(notebook), home)[0] == 34


def test_a_cell_that_stands_above_what_it_needs_is_run_again(home, work_in):
    notebook = solved(home, "007")
    notebook.cells.insert(place(notebook, "work-1"), notebook.cells.pop(place(notebook, "work-2")))
    marks, result = total(work_in(notebook), home)
    assert marks == 36 and not any(task["errors"] for task in result["tasks"].values())
    assert result["remarks"] == [
        "A cell needs names from cells below it, and was run again after them."
    ]
