"""One part of an assignment as the search sees it, and a repair that could make it right."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from .replay import Pin

Found = dict[str, Any]  # as the probe gives it


class Repair(NamedTuple):
    """Pins, the charged parts whose slips they undo, and the names that are worth mentioning."""

    pins: tuple[Pin, ...]
    causes: frozenset[int]
    clues: tuple[str, ...] = ()

    def touches(self, names: set[str]) -> bool:
        return any(pin.name in names for pin in self.pins)


@dataclass
class Part:
    """As `asking` sends it, down to `found`. It was asked for `after` that many cells."""

    expression: str
    task: int
    after: int
    right: Any
    within: float
    found: Found
    number: int
    asked: set[str] = field(default_factory=set)  # the names in its expression
    end: int = 0  # the number of statements above it
    lines: set[int] = field(default_factory=set)  # those that a replay runs
    rests_on: set[int] = field(default_factory=set)  # those that matter, given earlier answers
    names: set[str] = field(default_factory=set)  # all that the latter use
    values: dict[str, Any] = field(default_factory=dict)  # of those names, in the notebook
    seconds: float = 0  # allowed to one replay, if it can be replayed
    before: list[Repair] = field(default_factory=list)  # in force when it was charged
    guessed: list[Repair] = field(default_factory=list)  # of earlier slips that it may have too
    repairs: dict[Any, list[Repair]] = field(default_factory=dict)  # of its own slip, by suspect

    def errors(self, found: Found) -> Any:
        """By entry, or None if there are no figures to compare."""
        value = np.ravel(found.get("value", []))
        return value - np.ravel(self.right) if value.size == np.size(self.right) else None

    def is_right(self, found: Found) -> bool:
        errors = self.errors(found)
        return errors is not None and bool(np.all(np.abs(errors) <= self.within))

    def is_unchanged(self, found: Found) -> bool:
        """Whether a replay gives the notebook's figures or, like the notebook, none."""
        if "value" not in found or "value" not in self.found:
            return "value" not in found and "value" not in self.found
        value, first = found["value"], self.found["value"]
        return np.shape(value) == np.shape(first) and np.allclose(value, first, rtol=1e-12, atol=0)
