"""Write out the three lists that Sphinx makes for the book: terms, works and names."""

from __future__ import annotations

import re
import textwrap

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell
from pybtex.database import BibliographyData
from pybtex.style.formatting.plain import Style

from .text import anchor, term_anchor

_DIRECTIVE = re.compile(r"^```\{(glossary|bibliography|eval-rst)\}\n((?s:.*?))^```$", re.M)


def expanded(cell: NotebookNode, works: BibliographyData) -> list[NotebookNode]:
    """The cells that stand for a text cell. Their text is still MyST."""
    first, *rest = _DIRECTIVE.split(cell.source)
    if not rest:
        return [cell]
    cells = [new_markdown_cell(first.strip())]
    for name, body, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        if name == "eval-rst":
            cells += map(new_code_cell, _calls_of_help(body))
        else:
            cells.append(new_markdown_cell(_terms(body) if name == "glossary" else _works(works)))
        cells += [new_markdown_cell(after.strip())] if after.strip() else []
    for number, one in enumerate(cells):
        one.id = f"{cell.id}-{number}"
    return cells


def _terms(glossary: str) -> str:
    entries = re.findall(r"^(\w.*)\n((?:  .*\n)+)", glossary, re.M)
    return "\n\n".join(
        f"{anchor(term_anchor(term))}**{term}**<br>\n{textwrap.dedent(meaning).strip()}"
        for term, meaning in sorted(entries, key=lambda entry: entry[0].lower())
    )


def _works(works: BibliographyData) -> str:
    listed = (
        anchor(work.key) + " ".join(work.text.render_as("markdown").split())
        for work in Style().format_bibliography(works)
    )
    # pybtex escapes every mark, and some editors take an escaped bracket for a formula.
    return re.sub(r"\\([().-])", r"\1", "\n\n".join(listed))


def _calls_of_help(autodoc: str) -> list[str]:
    if "automodule::" in autodoc:
        return ["import lifecalc as lc\n\nprint(lc.__doc__)"]
    names = re.findall(r"auto(?:class|function):: (?:lifecalc\.)?([\w.]+)", autodoc)
    return [f"help(lc.{name})" for name in names]
