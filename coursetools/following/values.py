"""The values that could stand in for one of a student's."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from numbers import Real
from typing import Any

import numpy as np

_SECANT_STEPS = 12


def like(theirs: Any, right: Any) -> Any:
    """The right value as a list, an array or a series, whichever the student's code expects."""
    if isinstance(right, list | tuple | np.ndarray):
        if isinstance(theirs, list):
            return list(right)
        if isinstance(theirs, np.ndarray):
            return np.array(right)
        pandas = sys.modules.get("pandas")
        if pandas and isinstance(theirs, pandas.Series) and theirs.shape == np.shape(right):
            return pandas.Series(right, theirs.index)
    return right


def from_model(name: str, theirs: Any, right: dict[str, Any]) -> Iterator[Any]:
    """The model's value of the same name, and then those of the same kind and size."""
    for other in sorted(right, key=lambda one: one != name):
        value = right[other]
        if value is theirs or other.startswith("__"):
            continue
        if other == name:
            fits = True
        elif isinstance(theirs, Real):
            ratio = float(value) / (float(theirs) or 1) if isinstance(value, Real) else 0
            fits = 0.5 < ratio < 2 and value != theirs
        elif (shape := _shape(theirs)) is not None:
            fits = _shape(value) == shape and not np.array_equal(value, theirs)
        else:
            fits = theirs is not None and type(value) is type(theirs)
        if fits:
            yield like(theirs, value)


def solved(errors_at: Callable[[float], Any], start: float, within: float) -> float | None:
    """The number that takes away the worst of the errors, by the secant method."""
    if (errors := errors_at(start)) is None:
        return None
    worst = np.argmax(np.abs(errors))
    x0, x1, e0 = start, start * 1.0001, errors[worst]
    for _ in range(_SECANT_STEPS):
        if (errors := errors_at(x1)) is None or (e1 := errors[worst]) == e0:
            return None
        if abs(e1) < within / 1000:  # a later part may be more sensitive to it
            return x1
        x0, x1, e0 = x1, float(x1 - e1 * (x1 - x0) / (e1 - e0)), e1
    return None


def _shape(value: Any) -> tuple[int, ...] | None:
    """That of a list or an array of numbers."""
    try:
        is_array = isinstance(value, list | tuple) or hasattr(value, "__array__")
        return np.asarray(value, float).shape if is_array else None
    except (TypeError, ValueError):
        return None
