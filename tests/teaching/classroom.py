"""A made-up class, and the notebooks that its students return."""

import csv
import io
import re
from pathlib import Path

import nbformat

from coursetools.__main__ import main
from coursetools.assignment import Assignment, find, flag, grade_id
from coursetools.course import file_name, read_json

NAME = "1-interest-and-bonds"
SOURCE = Assignment(find(NAME))
CLASS = """Liste des étudiants

N° étudiant;Nom;Prénom;Courriel
007;Müller;Zoé;z@example.org
0042;O'Brien;Seán;s@example.org
../x/1;<b>Dupont</b>;=1+1;d@example.org
1004;Ångström;Loop;l@example.org
1005;Çelik;Ece;e@example.org
"""
ANSWER = "Buy it out. <script>alert(1)</script>"


def command(*words):
    main([str(word) for word in words])


def start(folder, names=CLASS, encoding="cp1252"):
    """A course in which the first assignment has been handed out."""
    (folder / "class.csv").write_bytes(names.encode(encoding))
    command("course", folder / "course", folder / "class.csv")
    command("hand-out", folder / "course", 1)
    (folder / "returned").mkdir()
    return folder / "course" / NAME


def handout(home, student):
    return nbformat.read(home / "handouts" / file_name(NAME, student, ".ipynb"), 4)


def solved(home, student, **cells):
    """With the model solution, but for `cells`, such as work_2="..."."""
    return _solve(handout(home, student), cells)


def _solve(notebook, cells):
    for cell in notebook.cells:
        name = grade_id(cell)
        if flag(cell, "solution"):
            cell.source = SOURCE.cell(name).source if cell.cell_type == "code" else ANSWER
        cell.source = cells.get(name.replace("-", "_"), cell.source)
    return notebook


def numbers(home, student):
    return read_json(home / "numbers.json")[student]["numbers"]


def marks(home):
    text = (home / "marks.csv").read_text("utf-8-sig")
    rows = csv.DictReader(io.StringIO(text), delimiter=";" if ";name;" in text else ",")
    return {row["id"]: {k.partition(" (of")[0]: v for k, v in row.items()} for row in rows}


def feedback(home, student):
    return (home / "feedback" / file_name(NAME, student, ".html")).read_text("utf-8")


def from_the_class_notebook(home, typed, **cells):
    """The notebook that is posted for everyone, with an id typed in and solved."""
    notebook = nbformat.read(home / "to-post" / f"{NAME}.ipynb", 4)
    for cell in notebook.cells:
        cell.source = cell.source.replace('student_id = ""', f"student_id = {typed!r}")
    return _solve(notebook, cells)


def edit(home, student, separator=";", encoding="cp1252", **changes):
    """Type in marks.csv with a spreadsheet, which drops the zeros in front of an id."""
    rows = marks(home)
    rows[student] |= {name.replace("_", "-"): value for name, value in changes.items()}
    with open(home / "marks.csv", "w", newline="", encoding=encoding) as file:
        writer = csv.DictWriter(file, list(rows[student]), delimiter=separator)
        writer.writeheader()
        writer.writerows(row | {"id": row["id"].lstrip("0")} for row in reversed(rows.values()))


def independent(assignment, author):
    """The six work cells of a solution that was written from the handout alone."""
    text = (Path(__file__).parent / "solutions" / f"{assignment}{author}.py").read_text("utf-8")
    return re.split(r"(?m)^# %% Task \d+\n", text)[1:]
