"""Pages that open with no network: a student's feedback, and the lecturer's written answers.

nbgrader's own feedback is the notebook with its hidden tests, and fetches MathJax. These pages
have no script, and escape everything that a person typed.
"""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import jinja2
import markupsafe
import mistune
import nbformat
from nbformat import v4

from booktools.notebooks import METADATA

from .assignment import Assignment, Numbers, Task, flag
from .records import Record, Records, mark, outdated, total, unmarked

_FOR_THE_MARKER = re.compile(
    r"(?ms)^[^\n]*BEGIN MARK SCHEME[^\n]*$(.*?)^[^\n]*END MARK SCHEME[^\n]*$"
)
_MARKERS = re.compile(r"(?m)^.*(BEGIN|END) (SOLUTION|MARK SCHEME).*$")
_MARKDOWN = mistune.create_markdown(escape=True, plugins=["table", "math"])

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("coursetools"),
    autoescape=True,
    trim_blocks=True,
    undefined=jinja2.StrictUndefined,
)
_TEMPLATES.filters["short"] = lambda number: f"{round(number, 2):zg}"
_TEMPLATES.filters["points"] = lambda number: f"{round(number, 2):zg} point{'s' * (number != 1)}"
_TEMPLATES.filters["markdown"] = lambda text: markupsafe.Markup(_MARKDOWN(_MARKERS.sub("", text)))
_TEMPLATES.filters["words"] = lambda text: sum(any(map(str.isalnum, w)) for w in text.split())


class Feedback(NamedTuple):
    """The same as a page and as a notebook, for a platform that returns only a file's own kind."""

    page: bytes
    notebook: bytes


def feedback(assignment: Assignment, student: str, record: Record, numbers: Numbers) -> bytes:
    return feedback_for(assignment, student, record, numbers, withhold_answers=False).page


def feedback_for(
    assignment: Assignment, student: str, record: Record, numbers: Numbers, withhold_answers: bool
) -> Feedback:
    written = [task for task in assignment.tasks if task.written]
    body = _TEMPLATES.get_template("feedback.html").render(
        assignment=assignment,
        student=student,
        record=record,
        marks={task.id: mark(record, task) for task in assignment.tasks},
        total=total(record, assignment),
        unmarked=unmarked(record, assignment),
        outdated=outdated(record, assignment),
        causes=_causes(assignment, record),
        part_at=lambda place: _part_at(assignment, record, place),
        show_answers=not withhold_answers,
        criteria={task.id: _FOR_THE_MARKER.sub("", _scheme(assignment, task)) for task in written},
        parameters=assignment.parameters(numbers),
    )
    # On one line and with no dollar signs, nothing in it is read as Markdown or as a formula.
    one_line = re.sub(r">\n+(?=<)", ">", body.strip()).replace("\n", "&#10;").replace("$", "&#36;")
    notebook = v4.new_notebook(metadata=METADATA)
    notebook.cells = [v4.new_markdown_cell(f"<div>{one_line}</div>", id="feedback")]
    return Feedback(_page(assignment, body), nbformat.writes(notebook).encode(errors="replace"))


def written_answers(assignment: Assignment, records: Records, numbers: dict[str, Numbers]) -> bytes:
    figures = {
        student: "\n".join([assignment.parameters(numbers[student]), "", *record["right"]])
        for student, record in records.items()
    }
    questions = {task.id: _question(assignment, task) for task in assignment.tasks if task.written}
    limits = {
        name: int(found[1]) if (found := re.search(r"(\d+) words", text)) else None
        for name, text in questions.items()
    }
    body = _TEMPLATES.get_template("written.html").render(
        assignment=assignment,
        records=records,
        figures=figures,
        questions=questions,
        limits=limits,
        schemes={t.id: _scheme(assignment, t) for t in assignment.tasks if t.written},
    )
    return _page(assignment, body)


def _page(assignment: Assignment, body: str) -> bytes:
    template = _TEMPLATES.get_template("page.html")
    page = template.render(title=assignment.title, body=markupsafe.Markup(body))
    return page.encode(errors="replace")


def _question(assignment: Assignment, task: Task) -> str:
    """The text from a task's heading down to its answer."""
    cells, texts = assignment.notebook.cells, list[str]()
    for cell in reversed(cells[: cells.index(assignment.cell(task.id))]):
        if cell.cell_type == "markdown" and not flag(cell, "solution"):
            if cell.source.startswith("## "):
                return "\n\n".join([cell.source.partition("\n")[2], *texts])
            texts.insert(0, cell.source)
    return "\n\n".join(texts)


def _scheme(assignment: Assignment, task: Task) -> str:
    cell = assignment.cell(task.id)
    return f"```\n{cell.source}\n```" if cell.cell_type == "code" else cell.source


def _part_at(assignment: Assignment, record: Record, place: list[Any]) -> str:
    """Such as "the yearly payment (Task 1)"."""
    names = {task.id: task.name for task in assignment.tasks}
    label = record["tasks"][place[0]]["parts"][place[1]]["label"]
    return f"{label} ({names[place[0]]})" if place[0] in names else label


def _root(record: Record, place: list[Any]) -> tuple[str, int]:
    """The first of the parts that lost marks by the same cause."""
    causes = record["tasks"][place[0]]["parts"][place[1]]["causes"]
    return _root(record, causes[0]) if causes else (place[0], place[1])


def _causes(assignment: Assignment, record: Record) -> list[dict[str, Any]]:
    """Each loss that shows in later parts too: those `carried` at no cost, and those `lost`."""
    causes: dict[tuple[str, int], dict[str, Any]] = {}
    for task in assignment.tasks:
        for k, part in enumerate(record["tasks"].get(task.id, {}).get("parts", [])):
            places = {_root(record, place) for place in part.get("causes", [])}
            for place in sorted(places):
                first = record["tasks"][place[0]]["parts"][place[1]]
                new = {"place": place, "cost": first["of"] - first["marks"], "names": []}
                cause = causes.setdefault(place, new | {"carried": [], "lost": []})
                cause["carried" if part["marks"] == part["of"] else "lost"].append([task.id, k])
                cause["cost"] += part["of"] - part["marks"]
                if len(places) == 1:
                    cause["names"] = list(dict.fromkeys([*cause["names"], *part["names"]]))
    return list(causes.values())
