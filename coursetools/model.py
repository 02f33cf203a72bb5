"""Run an author's code in this process, with what a notebook would give it."""

from __future__ import annotations

import ast
import contextlib
import io
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

import lifecalc as lc


def namespace() -> dict[str, Any]:
    return {"__name__": "__main__", "np": np, "lc": lc, "display": lambda *_, **__: None}


def run(statements: Iterable[ast.stmt], names: dict[str, Any]) -> None:
    exec(compile(ast.Module(list(statements), []), "<cell>", "exec"), names)


@contextlib.contextmanager
def quietly() -> Iterator[None]:
    """Nothing is printed, and no figure is shown."""
    import matplotlib.pyplot as plt

    plt.switch_backend("agg")
    with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(), plt.rc_context():
        warnings.filterwarnings("ignore", "FigureCanvasAgg")
        yield
    plt.close("all")
