#!/usr/bin/env python3
"""Build, test, open and teach from the book. Needs only Python 3.11 or later."""

from __future__ import annotations

import argparse
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from starter.environment import Environment

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = Environment(ROOT, ROOT, ROOT / "constraints.txt")
NOTEBOOKS, OTHER_TESTS = ["chapters", "exercises"], ["tests", "docs", "README.md"]
# These too spend their time running notebooks, and they do not need the built book.
WITH_THE_NOTEBOOKS = [
    "tests/book/test_second_run.py",
    "tests/edition/test_running.py",
    "tests/edition/test_lab.py",
    "tests/edition/test_updates.py",
]
EVERY_TEST = [["pytest"], ["pytest", "--no-skips"]]

COMMANDS = {
    "book": "build the book afresh into _build/html, with warnings as errors",
    "pdf": "typeset the whole book as one PDF in _build; needs TeX",
    "test": "run ruff, mypy, the unit tests and nbval; further arguments go to pytest",
    "bench": "time lifecalc beside other libraries, which it installs first",
    "lab": "open your own copy of the notebooks in JupyterLab, or a notebook that you name; "
    "further arguments go to JupyterLab",
    "edit": "for authors: open the book's sources in JupyterLab",
    "refresh": "for authors: re-run notebooks (all, or those named), store their text outputs, "
    "and derive the answer keys and hints",
}
WITH_THEIR_OWN_HELP = {
    "notebooks": "write the book as plain notebooks into a folder",
    # docs/teaching.md explains the rest
    "course": "make a course folder from a class list, or give it a new list",
    "hand-out": "write an assignment's notebook for the class, and one for each student",
    "grade": "grade a platform's zip or a folder, and write the marks and the feedback",
    "rehearse": "try an assignment's model solution on many students' numbers",
}
TEACHING = ["course", "hand-out", "grade", "rehearse"]

# The extras of pyproject.toml that a command needs beyond a student's.
FOR_STUDENTS = ["notebooks", "edition"]
EXTRAS = {
    "book": ["book"],
    "pdf": ["book"],
    "test": ["book", "edit", "teach", "test"],
    "bench": ["teach"],
    "edit": ["edit", "teach"],
    **{command: ["teach"] for command in TEACHING},
}


def steps(command: str, extra: list[str]) -> list[list[str]]:
    """The modules that a command runs, each with its arguments."""
    if command in TEACHING:
        return [["coursetools", "--cwd", os.getcwd(), command, *extra]]
    if command in ("notebooks", "lab", "edit"):
        return [["booktools.edition", os.getcwd(), command, *extra]]
    return {
        "book": [["booktools.build", *extra]],
        "pdf": [["booktools.pdf", *extra]],
        "test": [
            ["ruff", "check", "."],
            ["ruff", "format", "--check", "."],
            ["mypy"],
            ["pytest", *extra],
        ],
        "bench": [
            ["pip", "install", "--quiet", "-c", ".venv/pins.txt", "-e", ".[bench]"],
            ["benchmarks.compare", *extra],
        ],
        "refresh": [["booktools.refresh", *extra]],
    }[command]


def run_every_test(pytest: list[str]) -> int:
    """Give the notebooks a core of their own, and show their results after the others."""
    with tempfile.TemporaryFile() as log, ThreadPoolExecutor() as pool:
        second = [*pytest, *NOTEBOOKS, *WITH_THE_NOTEBOOKS, "-p", "no:cacheprovider"]
        notebooks = pool.submit(ENVIRONMENT.run, second, log)
        left_out = [f"--ignore={path}" for path in WITH_THE_NOTEBOOKS]
        codes = ENVIRONMENT.run([*pytest, *OTHER_TESTS, *left_out]), notebooks.result()
        log.seek(0)
        print(log.read().decode("utf-8", "replace"), end="")
    return codes[0] or codes[1]


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is the first thing an old Python runs)
        sys.exit(f"Python 3.11 or later is needed; this is {sys.version.split()[0]}.")
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    for name, purpose in COMMANDS.items():
        commands.add_parser(name, help=purpose, description=purpose)
    for name, purpose in WITH_THEIR_OWN_HELP.items():
        commands.add_parser(name, help=purpose, add_help=False)
    arguments, extra = parser.parse_known_args()
    ENVIRONMENT.provide([*FOR_STUDENTS, *EXTRAS.get(arguments.command, [])])
    for step in steps(arguments.command, extra):
        if arguments.command in ("test", "bench"):
            print("+", *step, flush=True)
        if code := (run_every_test if step in EVERY_TEST else ENVIRONMENT.run)(step):
            return code
    return 0


if __name__ == "__main__":
    sys.exit(main())
