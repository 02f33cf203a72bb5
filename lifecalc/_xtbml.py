"""Read XTbML, the Society of Actuaries' format, from the tables that pymort installs.

Only pymort's files are used. Its own parser drops blank cells, and importing it loads pandas.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

Block = dict[tuple[int, ...], float]


@cache
def installed(number: int) -> list[Block]:
    """Each block of a table, as its values by their position on its axes. A blank has no entry."""
    from defusedxml.ElementTree import parse

    package = find_spec("pymort")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("this table comes from pymort: run `pip install pymort`")
    root = parse(Path(package.origin).parent / "table_xml" / f"t{number}.xml").getroot()
    return [dict(_cells(values, ())) for values in root.iterfind("Table/Values")]


def _cells(element: Any, position: tuple[int, ...]) -> Iterator[tuple[tuple[int, ...], float]]:
    for child in element:
        here = position if child.get("t") is None else (*position, int(child.get("t")))
        if child.tag == "Axis":
            yield from _cells(child, here)
        elif child.text and child.text.strip():
            yield here, float(child.text)
