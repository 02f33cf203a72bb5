"""Offer the reader's edition from the built book: each page's notebook, and the zip of them all."""

from __future__ import annotations

import functools
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from .edition import archive, contents
from .edition.pages import edition

_names_by_page = functools.cache(contents.names_by_page)


def add_buttons(app: Sphinx, page: str, template: str, context: Any, doctree: Any) -> None:
    offers = [(archive.NAME, "zip", "fas fa-file-zipper", "Download all the notebooks")]
    if name := _names_by_page().get(page):
        offers.insert(
            0, (f"notebooks/{name}", "notebook", "fas fa-download", "Download this notebook")
        )
    for path, label, icon, tooltip in offers:
        url = context["pathto"](path, 1)
        button = {"type": "link", "url": url, "icon": icon, "tooltip": tooltip, "text": ""}
        context.setdefault("header_buttons", []).append({**button, "label": f"download-{label}"})


def write(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    notebooks = edition()
    (folder := Path(app.outdir, "notebooks")).mkdir(exist_ok=True)
    for name, content in notebooks.items():
        (folder / name).write_bytes(content)
    archive.write(notebooks, Path(app.outdir))
