"""The hints that the solution notebooks give."""

from __future__ import annotations

import json
import string
import textwrap
from functools import cache
from pathlib import Path

from .answers import require_known

HINTS = Path(__file__).parent / "hints"


def hint(exercise: str) -> None:
    """Print a nudge towards an exercise's method. It never gives the answer.

    One hint serves all the parts of an exercise, so "7.2a" gives that of "7.2".

    Examples
    --------
    >>> lc.hint("7.3")
    Hint for exercise 7.3: First find the price of 1 a year for life, in
    advance, at her age. Her savings buy some multiple of that.
    """
    if isinstance(exercise, str):
        exercise = exercise.rstrip(string.ascii_lowercase)
    require_known(exercise, _all_hints(), "hint")
    print(textwrap.fill(f"Hint for exercise {exercise}: {_all_hints()[exercise]}"))


@cache
def _all_hints() -> dict[str, str]:
    files = (json.loads(path.read_text("utf-8")) for path in sorted(HINTS.glob("*.json")))
    return {exercise: text for hints in files for exercise, text in hints.items()}
