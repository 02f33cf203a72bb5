"""The cell that draws an assignment's numbers, and the plain cell that students get for it."""

from __future__ import annotations

import ast
import hmac
import json
import random
import re
from collections.abc import Sequence
from typing import Any

from . import model
from .statements import parsed

Numbers = dict[str, Any]


class Parameters:
    """Lines of `name = expression  # comment`. They may use the imports in the cells `above`."""

    def __init__(self, source: str, above: Sequence[str]) -> None:
        source = re.sub(r"(?m)^%\w.*", "", source)
        self._expressions: list[tuple[str, str]] = []
        self.comments: dict[str, str] = {}
        self.imports: list[str] = []  # for students, who have no use for `random`
        lines = source.encode().split(b"\n")
        for statement in ast.parse(source).body:
            match statement:
                case ast.Import([ast.alias("random")]) | ast.Assign([ast.Name("draw")]):
                    pass
                case ast.Import() | ast.ImportFrom():
                    self.imports.append(ast.unparse(statement))
                case ast.Assign([ast.Name(name)], value):
                    comment = lines[(statement.end_lineno or 1) - 1][statement.end_col_offset :]
                    self._expressions.append((name, ast.unparse(value)))
                    self.comments[name] = comment.decode()
                case _:
                    raise ValueError(
                        f"line {statement.lineno} of 'parameters' must be name = value"
                    )
        every = (statement for code in (*above, source) for statement in parsed(code))
        self._needed = [one for one in every if isinstance(one, ast.Import | ast.ImportFrom)]

    def draw(self, secret: bytes, assignment: str, student: str) -> Numbers:
        """Each number has a seed of its own, so adding one to the source changes no other."""
        numbers: Numbers = {}
        names = model.namespace()
        for name, expression in self._expressions:
            seed = hmac.digest(secret, json.dumps([assignment, student, name]).encode(), "sha256")
            try:
                model.run(self._needed, names)
                value = eval(expression, names | {"draw": random.Random(seed)} | numbers)
                numbers[name] = json.loads(json.dumps(value, allow_nan=False, default=_as_list))
            except Exception as error:
                raise ValueError(
                    f"{name} must be drawn as a plain number, text or list; {error!r}"
                ) from None
        return numbers

    def code(self, numbers: Numbers) -> str:
        """The code that sets these numbers, with the source's comments."""
        if missing := [name for name in self.comments if name not in numbers]:
            raise ValueError(f"the parameter {missing[0]} was not handed out")
        lines = [f"{name} = {numbers[name]!r}{said}" for name, said in self.comments.items()]
        return "\n".join([*self.imports, *lines])


def _as_list(value: Any) -> Any:
    """NumPy's numbers and arrays, as Python's."""
    return value.tolist()
