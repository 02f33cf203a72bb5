"""Lead a term to its definition and a name to its source, and show a reference in place."""

from __future__ import annotations

import copy
import re

from bs4 import BeautifulSoup, Tag

from ..index import plain, stems
from .pages import Pages, destination, meaning_of, one, relative

GLOSSARY, REFERENCE = "chapters/glossary.html", "chapters/reference.html"


def glossary(pages: Pages) -> list[tuple[str, Tag, Tag]]:
    """Each term, its meaning, and its link to the place that teaches it."""
    return [
        (term.get_text().removesuffix("#"), meaning, meaning.select("a:has(.std-numref)")[-1])
        for term in pages[GLOSSARY].select(".glossary dt")
        for meaning in [meaning_of(term)]
    ]


def link_to_definitions(pages: Pages) -> None:
    for number, (term, _, link) in enumerate(glossary(pages)):
        page, anchor = destination(link, GLOSSARY)
        place = one(pages[page], f'[id="{anchor}"]')
        section = place if place.name == "section" else place.find_parent("section") or place
        passage = max(section.select("p"), key=lambda paragraph: _defines(paragraph, term))
        passage["id"] = passage.get("id") or f"defines-{plain(term).replace(' ', '-') or number}"
        link["href"] = f"{relative(page, GLOSSARY)}#{passage['id']}"


def _defines(paragraph: Tag, term: str) -> tuple[float, int]:
    """The book sets a term in bold where it defines it. Failing that, count its words."""
    wanted = set(stems(term))
    bold = [set(stems(words.get_text())) for words in paragraph.select("strong")]
    overlap = max((len(words & wanted) / len(words | wanted) for words in bold if words), default=0)
    return overlap, len(wanted & set(stems(paragraph.get_text())))


def link_to_sources(pages: Pages) -> None:
    """Sphinx links functions and classes. Add properties, inherited methods and constants."""
    modules = {name: one(soup, "pre").text for name, soup in pages.items() if "_modules/l" in name}
    model = one(pages[REFERENCE], "a:has(.viewcode-link)")
    for signature in pages[REFERENCE].select("dt.sig[id]:not(:has(.viewcode-link))"):
        link = copy.copy(model)
        if owner := signature.find_parent("dd"):
            link["href"] = one(owner.find_previous_siblings("dt")[0], "a:has(.viewcode-link)")[
                "href"
            ]
        else:
            defined = re.compile(rf"^{str(signature['id']).rpartition('.')[2]}\b.* = ", re.M)
            (module,) = (name for name, code in modules.items() if defined.search(code))
            link["href"] = relative(module, REFERENCE)
        one(signature, ".headerlink").insert_before(link)


def add_previews(pages: Pages) -> None:
    """Each page carries a copy of every equation, theorem and term that it refers to."""
    previewed = {
        (name, str(found["id"])): found
        for name, soup in pages.items()
        for found in soup.select("div.math[id], .proof[id], .glossary dt[id]")
    }
    for name, soup in pages.items():
        templates: dict[tuple[str, str], Tag] = {}
        for link in soup.select("article a.reference[href]"):
            if (place := destination(link, name)) in previewed:
                if place not in templates:
                    templates[place] = _template(soup, previewed[place], len(templates))
                link["data-preview"] = templates[place]["id"]
        one(soup, "body").extend(list(templates.values()))


def _template(soup: BeautifulSoup, shown: Tag, number: int) -> Tag:
    template = soup.new_tag("template", id=f"preview-{number}")
    if shown.name == "dt":
        meaning = copy.copy(meaning_of(shown))
        term = soup.new_tag("strong", string=f"{shown.get_text().removesuffix('#')}. ")
        one(meaning, "p").insert(0, term)
        template.extend(list(meaning.children))
    else:
        template.append(copy.copy(shown))
    for mark in template.select(".headerlink"):
        mark.decompose()
    for element in template.select("*"):
        del element["id"]
        if element.name == "a":
            element.unwrap()
    return template
