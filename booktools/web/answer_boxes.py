"""Give each exercise its answer boxes, and fold its hint, its answers and its solution."""

from __future__ import annotations

import json
import math
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from bs4 import BeautifulSoup, Tag

from lifecalc.course.answers import KEYS
from lifecalc.course.hinting import HINTS

from .pages import STATIC, Pages, add_script, fragment, one, write_data

_TEMPLATE = jinja2.Template(
    Path(__file__).with_name("answer_boxes.html").read_text("utf-8"), autoescape=True
)


def add(pages: Pages, folder: Path) -> None:
    parts = {}
    for path in sorted(KEYS.glob("*.json")):
        keys, hints = (json.loads(file.read_text("utf-8")) for file in (path, HINTS / path.name))
        parts[path.stem] = list(keys)
        _add_to_page(pages[name := f"exercises/{path.stem}.html"], keys, hints)
        for script in ("typed.js", "judging.js"):
            add_script(pages[name], name, script)
    write_data(folder / STATIC / "parts.js", "bookParts", parts)
    for name, soup in pages.items():  # the contents of every page show the progress
        for script in ("parts.js", "progress.js", *["answers.js"] * name.startswith("exercises/")):
            add_script(soup, name, script)


def shown(key: dict[str, Any]) -> str:
    """An answer with the digits that its key demands."""
    numbers = np.ravel(key["answer"])
    decimals = max(0, math.ceil(-math.log10(2 * key["within"])))
    decimals = 0 if np.all(numbers % 1 == 0) else decimals
    return "; ".join(f"{number:z,.{decimals}f}".replace("-", "−") for number in numbers)


def _add_to_page(soup: BeautifulSoup, keys: dict[str, Any], hints: dict[str, str]) -> None:
    macros: Any = _TEMPLATE.module
    one(soup, ".exercise").insert_before(fragment(macros.progress()))
    for exercise, solution in zip(soup.select(".exercise"), soup.select(".solution"), strict=True):
        number = str(exercise["id"]).removeprefix("exercise-").replace("-", ".")
        parts = [
            {
                "name": name,
                "letter": name.removeprefix(number),
                "count": np.size(key["answer"]),
                "key": json.dumps(key, ensure_ascii=False),
                "answer": shown(key),
            }
            for name, key in keys.items()
            if name.rstrip("abcdefghijklmnopqrstuvwxyz") == number
        ]
        # Every second piece of a hint is code.
        exercise.append(fragment(macros.boxes(parts, hints[number].split("`"))))
        _fold(solution, number)
    for section in soup.select("#exercise-content, #solution-content"):
        del section["id"]  # it is the same for all


def _fold(solution: Tag, number: str) -> None:
    """A `details` element opens from anywhere on its bar, by keyboard, and with no script."""
    title = one(solution, ".admonition-title")
    title.name, title.string = "summary", " ".join(title.get_text().split())
    solution.name = "details"
    solution.attrs = {"class": "solution", "id": f"solution-{number.replace('.', '-')}"}
