"""Tell a student's own statements from changes to what they were given."""

from __future__ import annotations

import ast
from collections.abc import Collection

from .statements import parsed


def added(edited: str, original: str, *, checks: bool = False) -> str:
    """The new statements in a fixed cell, as when an import or a whole answer is typed into it.

    One that sets a name which the original sets is a change, and is left out. So are new
    assertions among `checks`.
    """
    before = parsed(original)
    known, fixed = {ast.dump(one) for one in before}, set() if checks else names_set(original)
    return "\n".join(
        ast.unparse(one)
        for one in parsed(edited)
        if ast.dump(one) not in known
        and not _targets(one) & fixed
        and not (isinstance(one, ast.Expr) and isinstance(one.value, ast.Constant))
        and not (checks and isinstance(one, ast.Assert))
    )


def names_set(code: str) -> set[str]:
    """The names that plain assignments set, outside any function or loop."""
    return {name for one in parsed(code) for name in _targets(one)}


def only_sets(code: str, parameters: Collection[str]) -> bool:
    """Whether a cell does nothing but give parameters other figures."""
    statements = parsed(code)
    return bool(statements) and all(
        isinstance(one, ast.Assign)
        and _targets(one) <= set(parameters)
        and _targets(one)
        and not any(isinstance(node, ast.Name) for node in ast.walk(one.value))
        for one in statements
    )


def _targets(statement: ast.stmt) -> set[str]:
    if not isinstance(statement, ast.Assign | ast.AugAssign | ast.AnnAssign):
        return set()
    targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
    names = (node for one in targets for node in ast.walk(one) if isinstance(node, ast.Name))
    return {node.id for node in names if isinstance(node.ctx, ast.Store)}
