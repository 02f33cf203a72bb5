"""The built pages, parsed, and what is needed to change them."""

from __future__ import annotations

import json
import posixpath
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, Tag

STATIC = "_static/book"
Pages = dict[str, BeautifulSoup]  # by path from the top, such as "chapters/glossary.html"


def fragment(html: str) -> Tag:
    """One element, from its HTML."""
    return one(BeautifulSoup(html, "html.parser"), "*")


def one(within: Tag, selector: str) -> Tag:
    if (found := within.select_one(selector)) is None:
        raise ValueError(f"the page has no {selector}; has the theme changed?")
    return found


def meaning_of(term: Tag) -> Tag:
    """The `dd` of a `dt`."""
    return term.find_next_siblings("dd", limit=1)[0]


def relative(path: str, page: str) -> str:
    """The address of a file of the book, as a link on `page` must give it."""
    return posixpath.relpath(path, posixpath.dirname(page) or ".")


def destination(link: Tag, page: str) -> tuple[str, str]:
    """The page and the anchor that a link on `page` leads to."""
    path, _, anchor = str(link["href"]).partition("#")
    return posixpath.normpath(
        posixpath.join(posixpath.dirname(page), path)
    ) if path else page, anchor


def add_script(soup: BeautifulSoup, page: str, name: str) -> None:
    address = relative(f"{STATIC}/{name}", page)
    one(soup, "head").append(soup.new_tag("script", src=address, defer=""))


def write_data(path: Path, name: str, data: Any) -> None:
    """Data goes in a script, since a page that is opened from disk cannot fetch a file."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    path.write_text(f"window.{name} = {text};\n", "utf-8")
