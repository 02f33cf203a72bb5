"""A live kernel that runs a notebook as the book does, with each `{eval}` in its place."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from nbclient import NotebookClient
from nbformat import NotebookNode

EVAL = re.compile(r"\{eval\}`([^`]+)`")


class Kernel:
    """Runs the cells of one notebook, and puts their outputs into it."""

    def __init__(self, client: NotebookClient) -> None:
        self._client = client

    @classmethod
    @contextmanager
    def started(cls, notebook: NotebookNode, folder: Path) -> Iterator[Kernel]:
        client = NotebookClient(
            notebook,
            timeout=300,
            kernel_name="python3",
            record_timing=False,
            coalesce_streams=True,
            resources={"metadata": {"path": folder}},
        )
        with client.setup_kernel():
            yield cls(client)

    def run_all(self) -> None:
        """Run from top to bottom. A text cell keeps its values in its metadata, as "evals"."""
        for index, cell in enumerate(self._client.nb.cells):
            if cell.cell_type == "code":
                self.run(index)
            elif values := self.evals(cell):
                cell.metadata["evals"] = values
            else:
                cell.metadata.pop("evals", None)

    def run(self, index: int) -> None:
        self._client.execute_cell(self._client.nb.cells[index], index)

    def evals(self, cell: NotebookNode) -> dict[str, str]:
        """Each `{eval}` expression of a text cell, with the text that it gives now."""
        return {expression: self._evaluate(expression) for expression in EVAL.findall(cell.source)}

    def _evaluate(self, expression: str) -> str:
        assert self._client.kc is not None
        request = self._client.kc.execute("", silent=True, user_expressions={"it": expression})
        reply = self._client.wait_for_reply(request)
        assert reply is not None
        result = reply["content"]["user_expressions"]["it"]
        if result["status"] != "ok":
            raise ValueError(f"{{eval}}`{expression}`: {result['ename']}: {result['evalue']}")
        # The book shows a string without its quotes.
        return re.sub(r"""^(['"])(.*)\1$""", r"\2", result["data"]["text/plain"])
