"""The small corrections that could undo a slip in one statement."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator
from types import CodeType
from typing import Any

_CONFUSED: dict[type, tuple[type, ...]] = {
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.Mult: (ast.Div,),
    ast.Div: (ast.Mult, ast.FloorDiv),
    ast.FloorDiv: (ast.Div,),
    ast.Lt: (ast.LtE, ast.Gt),
    ast.LtE: (ast.Lt, ast.GtE),
    ast.Gt: (ast.GtE, ast.Lt),
    ast.GtE: (ast.Gt, ast.LtE),
}


def corrected(statement: ast.stmt, given: Collection[str]) -> Iterator[CodeType]:
    """The statement with one thing changed: an operator, a term, a count by 1, or a name.

    A name may become another in the statement, or one that was `given`.
    """
    tree = ast.parse(ast.unparse(statement))
    nodes = list(ast.walk(tree))
    called = {id(node.func) for node in nodes if isinstance(node, ast.Call)}
    called |= {id(node.value) for node in nodes if isinstance(node, ast.Attribute)}
    values = [node for node in nodes if isinstance(node, ast.Name) and id(node) not in called]
    names = sorted({*given, *(node.id for node in values)})
    for parent in nodes:
        for holder, key in _places(parent):
            if id(old := holder[key]) in called:
                continue
            for new in _alternatives(old, names):
                holder[key] = new
                code = compile(ast.fix_missing_locations(tree), "", "exec")
                holder[key] = old
                yield code


def _places(node: ast.AST) -> Iterator[tuple[Any, Any]]:
    """Where each child of a node is kept, so that it can be replaced."""
    for name, child in ast.iter_fields(node):
        if isinstance(child, list):
            yield from ((child, k) for k in range(len(child)))
        else:
            yield vars(node), name


def _alternatives(node: Any, names: list[str]) -> Iterator[ast.AST]:
    yield from (other() for other in _CONFUSED.get(type(node), ()))
    match node:
        case ast.BinOp(left, _, right):
            yield from (left, right, ast.UnaryOp(ast.USub(), node))
        case ast.UnaryOp(_, operand):
            yield operand
        case ast.Constant(bool(truth)):
            yield ast.Constant(not truth)
        case ast.Constant(int(count)):
            yield from (ast.Constant(count - 1), ast.Constant(count + 1))
        case ast.Name(name, ast.Load()):
            yield from (ast.BinOp(node, sign, ast.Constant(1)) for sign in (ast.Add(), ast.Sub()))
            yield ast.UnaryOp(ast.USub(), node)
            yield from (ast.Name(other, ast.Load()) for other in names if other != name)
