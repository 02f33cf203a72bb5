"""Read, run and store notebooks."""

from __future__ import annotations

from pathlib import Path

import nbformat
from nbformat import NotebookNode

from .kernel import Kernel

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
METADATA = {"kernelspec": KERNEL, "language_info": {"name": "python", "pygments_lexer": "ipython3"}}
_KEPT_OUTPUT = ("text/plain", "text/latex")
_KEPT_CELL_METADATA = ("tags", "mystnb", "nbgrader", "evals")
# What nbformat raises, depending on where a file is damaged.
_MALFORMED = (ValueError, TypeError, AttributeError, AssertionError, nbformat.ValidationError)


def read(path: Path) -> NotebookNode:
    try:
        notebook = nbformat.reads(path.read_text("utf-8-sig"), as_version=4)
        nbformat.validate(notebook)
    except _MALFORMED as error:
        cause = str(error).partition("\n")[0] or "it breaks the notebook format"
        raise ValueError(f"{path} is not a readable notebook: {cause}") from None
    return notebook


def write(notebook: NotebookNode, path: Path) -> None:
    path.write_text(nbformat.writes(notebook) + "\n", "utf-8", newline="\n")


def run(notebook: NotebookNode, folder: Path) -> NotebookNode:
    """Run every cell in a fresh kernel. Keep what nbval can check, and each `{eval}`'s value."""
    with Kernel.started(notebook, folder) as kernel:
        kernel.run_all()
    return strip(notebook)


def strip(notebook: NotebookNode) -> NotebookNode:
    """Drop images, HTML, widget state and whatever describes the machine."""
    ours = {key: value for key, value in notebook.metadata.items() if key == "lifecalc"}
    notebook.metadata = {**METADATA, **ours}
    for cell in notebook.cells:
        cell.metadata = {k: v for k, v in cell.metadata.items() if k in _KEPT_CELL_METADATA and v}
        for output in cell.get("outputs", []):
            if "data" in output:
                output.data = {k: v for k, v in output.data.items() if k in _KEPT_OUTPUT}
                output.metadata = {}
    return notebook
