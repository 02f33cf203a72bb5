"""Run again the statements that one answer needs, with some names set from outside."""

from __future__ import annotations

import _thread
import ast
import contextlib
import copy
import re
import threading
import time
from collections.abc import Collection, Iterator, Sequence
from types import CodeType
from typing import Any, NamedTuple

import numpy as np

from .. import model, probe, statements


class Line(NamedTuple):
    """One statement. It has no `code` if it is not Python, or its cell had to be stopped."""

    statement: ast.stmt | None
    code: CodeType | None
    cell: int
    own: bool
    sets: set[str]
    uses: set[str]

    @property
    def is_dummy(self) -> bool:
        """Whether it defines a function that ignores its arguments."""
        function = (
            self.statement.value if isinstance(self.statement, ast.Assign) else self.statement
        )
        if not isinstance(function, ast.FunctionDef | ast.Lambda):
            return False
        arguments = {node.arg for node in ast.walk(function.args) if isinstance(node, ast.arg)}
        names = {node.id for node in ast.walk(function) if isinstance(node, ast.Name)}
        return bool(arguments) and not arguments & names


class Pin(NamedTuple):
    """Give a name this value once the statement numbered `line` has been passed.

    If the value is compiled code, run that in the statement's place.
    """

    name: str
    line: int
    value: Any


class Replay:
    """A student's notebook, as the statements in its cells."""

    def __init__(self, cells: Sequence[dict[str, Any]]) -> None:
        self.lines = [line for k, cell in enumerate(cells) for line in _lines(cell, k)]
        self.broken = {line.cell for line in self.lines if line.code is None}
        fixed = (cell["code"] for cell in cells if not cell["own"] and not cell["is_check"])
        self.given = {name for code in fixed for name in statements.set_in(code)}
        # The opening cells may load data, and are run only once.
        self.start = next((k for k, line in enumerate(self.lines) if line.own), len(self.lines))
        self.names = model.namespace()
        for line in self.lines[: self.start]:
            self._succeeds(line.code)
        self._opening = dict(self.names)

    def needed(self, names: Collection[str], end: int, known: Collection[str] = ()) -> set[int]:
        """The statements before `end` on which these names depend, other than through `known`."""
        wanted, found = set(names), set[int]()
        while more := {k for k in range(self.start, end) if self.lines[k].sets & wanted} - found:
            found |= more
            wanted |= {name for k in more for name in self.lines[k].uses if name not in known}
        return found

    def proved_by(self, names: Collection[str], lines: set[int]) -> set[int]:
        """Those of these statements that a right answer for these names shows to be sound.

        A function may be right for some arguments only. So it proves nothing, of itself or of
        what it reads.
        """
        functions = {k for k in lines if isinstance(self.lines[k].statement, ast.FunctionDef)}
        unproved = {name for k in functions for name in self.lines[k].sets}
        end = max(lines, default=0) + 1
        return lines & self.needed(set(names) - unproved, end, unproved)

    def place(self, name: str, end: int) -> int | None:
        """Where to pin a name: after it is last set or, if it is given, before its first use.

        There is no place for what the student has not attempted.
        """
        own = [k for k in range(end) if self.lines[k].own]
        if setting := [k for k in own if name in self.lines[k].sets]:
            return None if self.lines[setting[-1]].is_dummy else setting[-1]
        using = [k for k in own if name in self.lines[k].uses]
        return using[0] - 1 if using and name in self.given else None

    def value(
        self,
        expression: str,
        lines: set[int],
        pins: Sequence[Pin],
        forgiving: int,
        seconds: float,
    ) -> dict[str, Any]:
        """What the probe finds after these statements.

        An error ends its cell, as in a notebook, unless the statement's result is pinned or the
        cell is one of the first `forgiving`.
        """
        self.names.clear()  # the same dictionary, since functions from the opening cells use it
        self.names |= {name: _fresh(value) for name, value in self._opening.items()}
        failed = {cell for cell in self.broken if cell >= forgiving}
        try:
            with _interrupted_after(seconds):
                for k in range(self.start - 1, max(lines, default=0) + 1):
                    here = [pin for pin in pins if pin.line == k]
                    values = {p.name: p.value for p in here if not isinstance(p.value, CodeType)}
                    if k in lines and (line := self.lines[k]).cell not in failed:
                        codes = (pin.value for pin in here if isinstance(pin.value, CodeType))
                        excused = line.cell < forgiving or line.sets & values.keys()
                        if not self._succeeds(next(codes, line.code)) and not excused:
                            failed.add(line.cell)
                    self.names |= {name: _fresh(value) for name, value in values.items()}
                return probe.measure(expression, self.names)
        except KeyboardInterrupt:  # a loop may never end on values that it was not meant for
            return {"fault": "stopped"}

    def _succeeds(self, code: CodeType | None) -> bool:
        try:
            if code is not None:
                exec(code, self.names)
        except (Exception, SystemExit):
            return False
        return code is not None


def _lines(cell: dict[str, Any], number: int) -> Iterator[Line]:
    for piece in _pieces(cell["code"]):
        if isinstance(piece, str):
            names = set(re.findall(r"(?m)^(?:def +)?(\w+) *[=(]", piece))
            yield Line(None, None, number, cell["own"], names, set())
        elif not (cell["is_check"] and isinstance(piece, ast.Assert)):
            code = None
            with contextlib.suppress(SyntaxError):
                code = None if cell["stopped"] else compile(ast.Module([piece], []), "", "exec")
            sets, uses = statements.sets(piece), statements.uses(piece)
            yield Line(piece, code, number, cell["own"], sets, uses)


def _pieces(code: str) -> Iterator[ast.stmt | str]:
    """The statements of a cell and, if it has a syntax error, the text that is at fault."""
    try:
        yield from statements.parse(code)
    except (SyntaxError, ValueError):
        for text in re.split(r"\n(?=(?!else|elif|except|finally)\w)", code):
            yield from statements.parsed(text) or [text]


def _fresh(value: Any) -> Any:
    """A copy of what code could change in place."""
    return copy.copy(value) if isinstance(value, list | dict | np.ndarray) else value


@contextlib.contextmanager
def _interrupted_after(seconds: float) -> Iterator[None]:
    timer = threading.Timer(seconds, _thread.interrupt_main)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
        time.sleep(0)  # an interruption that is already on its way arrives here
