"""A cell's code as plain Python statements, and the names that each sets and uses."""

from __future__ import annotations

import ast
import warnings
from collections.abc import Iterator
from functools import lru_cache

from IPython.core.inputtransformer2 import TransformerManager

_FUNCTIONS = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda
_COMPREHENSIONS = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
_SCOPES = _FUNCTIONS | _COMPREHENSIONS | ast.ClassDef
_IN_PLACE = {"append", "extend", "insert", "pop", "remove", "sort", "reverse", "update", "fill"}


class _WithoutMagics(ast.NodeTransformer):
    """Keeps the code inside `%time` and `%%capture`. Other magics compute nothing."""

    def visit_Expr(self, node: ast.Expr) -> ast.stmt | list[ast.stmt]:
        match node.value:
            case ast.Call(ast.Attribute(ast.Call(ast.Name("get_ipython"))), arguments):
                match arguments:
                    case [ast.Constant("time" | "capture"), *_, ast.Constant(str(code))]:
                        return list(parse(code)) or ast.Pass()
                return ast.Pass()
        return node


@lru_cache(maxsize=4096)
def parse(code: str) -> tuple[ast.stmt, ...]:
    """The statements of a cell, without IPython's own lines. They are shared: do not alter them."""
    with warnings.catch_warnings(action="ignore"):
        tree = _WithoutMagics().visit(ast.parse(TransformerManager().transform_cell(code)))
    statements = ast.fix_missing_locations(tree).body
    return tuple(one for one in statements if not isinstance(one, ast.Pass))


def parsed(code: str) -> tuple[ast.stmt, ...]:
    """As `parse`, but a cell that is not Python has no statements."""
    try:
        return parse(code)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return ()


def same(code: str, other: str) -> bool:
    """Whether two cells differ only in layout and comments."""
    return list(map(ast.dump, parsed(code))) == list(map(ast.dump, parsed(other)))


def sets(statement: ast.AST) -> set[str]:
    """The names that a statement binds, or changes in place, outside any function."""
    names = _bound(statement)
    for node in _outside_functions(statement):
        match node:
            case ast.Subscript(target, ctx=ast.Store()) | ast.Attribute(target, ctx=ast.Store()):
                names |= _holder(target)
            case ast.Call(ast.Attribute(target, method)) if method in _IN_PLACE:
                names |= _holder(target)
    return names


def set_in(code: str) -> set[str]:
    """The names that a whole cell sets."""
    return {name for statement in parsed(code) for name in sets(statement)}


def uses(node: ast.AST) -> set[str]:
    """The names that code reads, apart from the local ones of its functions and comprehensions."""
    if isinstance(node, ast.Name):
        return {node.id} if isinstance(node.ctx, ast.Load) else set()
    children = list(ast.iter_child_nodes(node))
    names = {name for child in children for name in uses(child)}
    if isinstance(node, _SCOPES):
        names -= {name for child in children for name in _bound(child)}
    if isinstance(node, _FUNCTIONS):
        names |= uses(node.args)  # default values belong to the code around it
    elif isinstance(node, _COMPREHENSIONS):
        names |= uses(node.generators[0].iter)
    return names


def _outside_functions(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    if not isinstance(node, _SCOPES):
        for child in ast.iter_child_nodes(node):
            yield from _outside_functions(child)


def _bound(statement: ast.AST) -> set[str]:
    names = set()
    for node in _outside_functions(statement):
        match node:
            case ast.Name(name, ast.Store()) | ast.arg(name):
                names.add(name)
            case ast.FunctionDef(name) | ast.ClassDef(name):
                names.add(name)
            case ast.alias(module, alias):
                names.add(alias or module.partition(".")[0])
    return names


def _holder(target: ast.expr) -> set[str]:
    """The name `a` in `a[0].b`."""
    while isinstance(target, ast.Subscript | ast.Attribute):
        target = target.value
    return {target.id} if isinstance(target, ast.Name) else set()
