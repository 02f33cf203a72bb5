"""A student's figures beside the right ones, as text for the feedback."""

from __future__ import annotations

import ast
import math
from typing import Any

import numpy as np

from lifecalc.course.judging import Key

MOST_ENTRIES = 8  # of a list, to show
_LONGEST_NAME = 10  # of an entry, to fit beside two figures on a phone


def compared(expression: str, key: Key, value: Any) -> list[dict[str, Any]]:
    """A row for each entry: its `name`, `yours`, the `right` figure and whether it `differs`.

    Of a long list, only the first entries that differ. Figures that cannot be paired with the
    right ones get no rows.
    """
    right = key.answer.ravel()
    yours = np.full(right.size, np.nan) if value is None else np.ravel(value)
    if yours.size != right.size:
        return []
    differs = ~(np.abs(yours - right) <= key.within)
    shown = np.arange(right.size) if right.size <= MOST_ENTRIES else np.flatnonzero(differs)
    names = _entry_names(expression, right.size)
    decimals = max(0, math.ceil(-math.log10(key.within)))  # enough to show any difference
    return [
        {"name": names[k], "yours": _text(yours[k], decimals), "right": _text(right[k], decimals)}
        | {"differs": bool(differs[k])}
        for k in shown[:MOST_ENTRIES]
    ]


def _entry_names(expression: str, size: int) -> list[str]:
    match ast.parse(expression, mode="eval").body:
        case ast.List(items) | ast.Tuple(items) if len(items) == size:
            if max(map(len, names := [ast.unparse(item) for item in items])) <= _LONGEST_NAME:
                return names
    return [""] if size == 1 else [f"Entry {k}" for k in range(1, size + 1)]


def _text(number: float, decimals: int) -> str:
    if math.isnan(number):
        return "none"
    return f"{number:z,.{decimals}f}" if abs(number) < 1e15 else f"{number:.6g}"
