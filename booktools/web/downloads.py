"""Offer the reader's edition from the built book: each page's notebook, and the zip of them all."""

from __future__ import annotations

from pathlib import Path

from ..edition import archive, contents
from ..edition.pages import edition
from .pages import Pages, fragment, one, relative, write_data

_BUTTON = (
    '<a class="btn btn-sm btn-download-{kind}" href="{address}" download title="{words}" '
    'aria-label="{words}" data-bs-toggle="tooltip" data-bs-placement="bottom">'
    '<span class="btn__icon-container"><i class="fas fa-{icon}"></i></span></a>'
)


def add(pages: Pages, folder: Path) -> None:
    notebooks, names = edition(), contents.names_by_page()
    archive.write(notebooks, folder)
    (folder / "notebooks").mkdir(exist_ok=True)
    for page, soup in pages.items():
        offers = [("zip", archive.NAME, "file-zipper", "Download all the notebooks")]
        if name := names.get(page.removesuffix(".html")):
            (folder / "notebooks" / name).write_bytes(notebooks[name])
            write_data(
                folder / "notebooks" / f"{name}.js", "bookNotebook", notebooks[name].decode()
            )
            offers.append(("notebook", f"notebooks/{name}", "download", "Download this notebook"))
        for kind, path, icon, words in offers:
            button = _BUTTON.format(kind=kind, address=relative(path, page), icon=icon, words=words)
            one(soup, ".article-header-buttons").insert(0, fragment(button))
