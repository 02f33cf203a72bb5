"""An author's own assignment, as nbgrader's panel writes it: its leaks, its magics, its ids."""

import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from coursetools.assignment import flag
from coursetools.course import enrol
from tests.teaching.classroom import command, marks

KINDS = {
    "work": {"solution": True},
    "test": {"grade": True, "locked": True, "points": 2},
    "written": {"grade": True, "solution": True, "points": 1},
    "read-only": {"locked": True},
    "task": {"task": True, "locked": True, "points": 1},
}
SCHEME = "One point for saying that it is cheaper."


def hidden(key):
    return f"### BEGIN HIDDEN TESTS\nlc.answer_key({key}, within=1e-9)\n### END HIDDEN TESTS"


CELLS = {
    "title": ("md", None, "# A pension"),
    "opening": ("code", None, "%matplotlib inline\nimport numpy as np\nimport lifecalc as lc"),
    "parameters": (
        "code",
        "read-only",
        "import random\nfrom math import sqrt\ndraw = random.Random(0)\n"
        "i = np.round(draw.uniform(0.01, 0.09), 7)  # interest\nts = np.arange(3) + int(sqrt(4))",
    ),
    "first": ("md", None, "## Task 1: Discount\nFind `v`."),
    "work 1": ("code", "work", "%%time\nv = 1 / (1 + i)\ndisplay(v)"),
    "test 1": ("code", "test", "assert 0 < v < 1\n" + hidden('"the factor", v')),
    "second": ("md", None, "## Task 2: Value\nFind `price`."),
    "work 2": ("code", "work", "price = np.sum(v ** np.array(ts)) * sqrt(9)\n%time x = 1"),
    "test 2": ("code", "test", "assert price > 0\n" + hidden('"the price", price')),
    "third": ("md", None, "## Task 3: Advice\nShould she buy? Use at most 3 words."),
    "scheme": ("md", "written", SCHEME),
}


def written(path, **changes):
    cells = []
    for k, (name, usual) in enumerate(CELLS.items()):
        form, kind, text = changes.get(name.replace(" ", "_"), usual)
        cell = (new_code_cell if form == "code" else new_markdown_cell)(text, id=f"{k:08x}")
        if kind:
            flags = dict.fromkeys(["grade", "solution", "locked", "task"], False) | KINDS[kind]
            grade_id = name if name == "parameters" else f"cell-7343133fc61162{k:02}"
            cell.metadata["nbgrader"] = flags | {"grade_id": grade_id, "schema_version": 3}
        cells.append(cell)
    nbformat.write(new_notebook(cells=cells), path)
    return path


@pytest.fixture
def course(tmp_path):
    enrol(tmp_path / "course", {"1": "A", "2": "B"}, ",")
    return tmp_path / "course"


PARTLY = "v = 1 / (1 + i)\n### BEGIN SOLUTION\ndisplay(v)\n### END SOLUTION"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"work_1": ("code", None, CELLS["work 1"][2])}, r"Task 1: students would get cell 5 \("),
        # This one earns nothing untouched, since it needs the answer before it.
        ({"work_2": ("code", None, CELLS["work 2"][2])}, "Task 2: students would get cell 8"),
        ({"work_2": ("code", "read-only", CELLS["work 2"][2])}, "Task 2: students would get"),
        ({"work_1": ("code", "work", PARTLY)}, "the factor: the untouched handout earns marks"),
        (
            {"scheme": ("md", "task", "Cheaper: full credit.")},
            "cell 11 .* is a Manually graded task",
        ),
        ({"scheme": ("md", None, SCHEME)}, "cell 11 .* reads like a mark scheme"),
        ({"third": ("md", None, f"## Task 3\nMark scheme: {SCHEME}")}, "reads like a mark scheme"),
        (
            {"opening": ("code", None, "import numpy as np\n# begin hidden test")},
            "marked as hidden",
        ),
    ],
)
def test_a_handout_that_gives_something_away_is_refused(course, tmp_path, changes, message):
    source = written(tmp_path / "own.ipynb", **changes)
    for words in (["rehearse", source, "--draws", 2], ["hand-out", course, source]):
        with pytest.raises(SystemExit, match=message) as stop:
            command(*words)
        assert "cell-7343" not in str(stop.value)
    assert not (course / "own").exists()


def hand_in(course, folder, student, **replaced):
    notebook = nbformat.read(course / f"own/handouts/own-{student}.ipynb", 4)
    answers = iter([CELLS["work 1"][2], CELLS["work 2"][2], "Yes, she should buy it."])
    for cell in notebook.cells:
        cell.source = next(answers) if flag(cell, "solution") else cell.source
        for old, new in replaced.items():
            cell.source = cell.source.replace(old, new)
    folder.mkdir(exist_ok=True)
    nbformat.write(notebook, folder / f"{student}.ipynb")


def test_magics_display_and_numpy_work_and_no_cell_id_reaches_anyone(course, tmp_path, capsys):
    source = written(tmp_path / "own.ipynb")
    command("rehearse", source, "--draws", 5)
    command("hand-out", course, source)
    hand_in(course, tmp_path / "in", "1")
    hand_in(course, tmp_path / "in", "2", **{"assert price > 0": "pass", "sqrt(9)": "nine"})
    command("grade", course, "own", tmp_path / "in")
    sheet = course / "own/marks.csv"
    sheet.write_text(sheet.read_text("utf-8-sig").replace("2,2,,,4", "2,2,1,,4"), "utf-8")
    command("grade", course, "own")
    rows = marks(course / "own")
    assert [(row["Task 2: Value"], row["total"]) for row in rows.values()] == [
        ("2", "5"),
        ("0", "2"),
    ]
    read = [path for path in course.rglob("*") if path.suffix in (".csv", ".html", ".txt")]
    for text in (capsys.readouterr().out, *(path.read_text("utf-8") for path in read)):
        assert not re.search(r"cell-7343|0000000\d", text)
    page = (course / "own/written-answers.html").read_text("utf-8")
    assert "Should she buy?" in page and "5 words, <strong>over the limit of 3" in page
    assert SCHEME in (course / "own/feedback/own-1.html").read_text("utf-8")


@pytest.mark.parametrize("lost", ["own/settings.json", "own/handouts/own-1.ipynb"])
def test_mending_the_source_accuses_nobody(course, tmp_path, lost):
    command("hand-out", course, written(tmp_path / "own.ipynb"))
    hand_in(course, tmp_path / "in", "1")
    (course / lost).unlink()  # either record of what was handed out is enough
    written(
        course / "own/source.ipynb",
        opening=("code", None, "import numpy as np\nimport lifecalc as lc\nimport math"),
        test_1=("code", "test", "assert 0 < v <= 1\n" + hidden('"the factor", v')),
        third=("md", None, "## Task 3: Advice\nShould she buy it? Use at most 30 words."),
    )
    command("grade", course, "own", tmp_path / "in")
    assert "edited" not in (row := marks(course / "own")["1"])["remarks"] and row["total"] == "4"
    page = (course / "own/feedback/own-1.html").read_text("utf-8")
    assert "<blockquote>Yes, she should buy it.</blockquote>" in page and 'class="note"' not in page


def test_a_mark_by_hand_is_looked_at_again_if_its_task_gets_other_points(course, tmp_path, capsys):
    command("hand-out", course, written(tmp_path / "own.ipynb"))
    hand_in(course, tmp_path / "in", "1")
    command("grade", course, "own", tmp_path / "in")
    sheet, source = course / "own/marks.csv", course / "own/source.ipynb"
    sheet.write_text(sheet.read_text("utf-8-sig").replace("2,2,,,4", "2,2,1,,4"), "utf-8")
    source.write_text(source.read_text("utf-8").replace('"points": 1', '"points": 6'), "utf-8")
    command("grade", course, "own")
    row = marks(course / "own")["1"]
    assert row["status"] == "provisional" and "marked by hand out of 1" in row["remarks"]
    assert "out of 10, where it was 5" in capsys.readouterr().out
