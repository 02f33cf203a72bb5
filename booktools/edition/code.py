"""Rewrite a cell of code so that it runs on with other inputs than the book's."""

from __future__ import annotations

import ast
import itertools


def forgiving(source: str) -> str:
    """The code without its assertions, and with `lc.compare` told not to raise."""
    tree, text = ast.parse(source), source.encode()  # ast counts columns in bytes
    starts = [0, 0, *itertools.accumulate(map(len, text.splitlines(keepends=True)))]
    edits: list[tuple[int, int, bytes]] = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "lc.compare":
            arguments: list[ast.expr | ast.keyword] = [*node.args, *node.keywords]
            last = max(arguments, key=lambda one: (one.lineno, one.col_offset))
            assert last.end_lineno and last.end_col_offset
            end = starts[last.end_lineno] + last.end_col_offset
            on_its_own_line = b",\n" + b" " * last.col_offset
            is_tall = last.lineno > node.lineno
            edits.append((end, end, (on_its_own_line if is_tall else b", ") + b"strict=False"))
        for block in (getattr(node, name, None) for name in ("body", "orelse")):
            statements = block if isinstance(block, list) else []
            checks = [one for one in statements if isinstance(one, ast.Assert)]
            for check in checks:
                assert check.end_lineno
                needs_pass = len(checks) == len(statements) and node is not tree
                filler = b" " * check.col_offset + b"pass\n" if needs_pass else b""
                edits.append((starts[check.lineno], starts[check.end_lineno + 1], filler))
    for start, end, replacement in sorted(edits, reverse=True):
        text = text[:start] + replacement + text[end:]
    return text.decode().strip("\n")
