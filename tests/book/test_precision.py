"""An answer that is rounded as its exercise says is accepted."""

import re

import numpy as np
import pytest

from booktools import ROOT, exercises, notebooks

SOLUTIONS = sorted(ROOT.glob("exercises/solutions/*.ipynb"))
COUNTS = ["one", "two", "three", "four", "five", "six", "seven", "eight"]
UNITS = {"cent": 0.01, "ten": 10, "hundred": 100, "thousand": 1000}
UNITS |= dict.fromkeys(["euro", "franc", "dollar", "crown", "unit", "whole"], 1)
AMOUNT = r"(?:[A-Z]{3} )?(\d+(?:[,.]\d+)*)"
PRECISION = re.compile(
    rf"({'|'.join(COUNTS)}) decimal|nearest (?:({'|'.join(UNITS)})\b|{AMOUNT})|to within {AMOUNT}",
    re.IGNORECASE,
)


def steps(text):
    """The steps to which a text says to round. "To within 20" allows a step of 40."""
    found = []
    for decimals, unit, nearest, within in PRECISION.findall(text):
        if decimals:
            found.append(0.1 ** (1 + COUNTS.index(decimals.lower())))
        elif unit:
            found.append(UNITS[unit])
        else:
            found.append(float((nearest or within).replace(",", "")) * (2 if within else 1))
    return found


def stated(text, letter):
    """The precision in a part's own paragraph, or else in those that belong to no other part."""
    paragraphs = text.split("\n\n")
    own = [one for one in paragraphs if letter and one.startswith(f"({letter})")]
    shared = [one for one in paragraphs if not re.match(r"\([a-z]\)", one) or not letter]
    return steps(" ".join(own)) or steps(" ".join(shared))


def fault(text, letter, key):
    answer = np.array(key["answer"], float)
    if np.all(answer % 1 == 0) and key["within"] < 0.5:  # a count, an age or a year
        return None
    if not (allowed := stated(text, letter)):
        return "states no precision"
    for step in allowed:
        if np.any(np.abs(np.round(answer / step) * step - answer) > key["within"]):
            return f"allows a step of {step:g}, but {answer} is wanted within {key['within']}"
    return None


@pytest.mark.parametrize("path", SOLUTIONS, ids=lambda path: path.stem)
def test_every_statement_gives_a_precision_that_its_key_accepts(path):
    notebook = notebooks.read(path)
    keys, faults = exercises.answer_keys(notebook), []
    for exercise in exercises.split(notebook)[1]:
        for part, _ in (exercises.key_call(exercise, cell) for cell in exercise.keys):
            if found := fault(exercise.text, part.removeprefix(exercise.number), keys[part]):
                faults.append(f"{part} {found}")
    assert not faults, "\n".join(faults)


def test_a_missing_or_coarse_precision_would_be_noticed():
    text = "(a) What is the chance?\n\n(b) What is the premium, to the nearest euro?"
    key = {"answer": 0.4321, "within": 0.0006}
    assert fault(text, "a", key) == "states no precision"
    assert fault(f"{text}\n\nGive two decimals.", "a", key).startswith("allows a step of 0.01")
    assert fault(f"{text}\n\nGive three decimals.", "a", key) is None
