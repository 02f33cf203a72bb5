"""Shorten the way through a page by keyboard, and name its controls for a screen reader."""

from __future__ import annotations

from bs4 import BeautifulSoup

from .pages import fragment, one

_SHORT_CUTS = {
    ".lifecalc-explore:not(.solution *) input": ("first-slider", "Skip to the first slider"),
    "input[data-exercise]": ("first-answer", "Skip to the first answer box"),
}


def ease(soup: BeautifulSoup) -> None:
    # A heading's own link is for copying with a mouse. A chapter's exercises are in the contents
    # once it is open, so its arrow need not be a stop.
    for passed_over in soup.select("a.headerlink, .bd-sidenav summary"):
        passed_over["tabindex"] = "-1"
    for arrow in soup.select(".bd-sidenav summary"):
        arrow["aria-label"] = "Show or hide its exercises"
    for button in soup.select("button.sidebar-toggle"):
        is_primary = "primary-toggle" in button.get_attribute_list("class")
        button["title"] = button["aria-label"] = "Contents of the " + (
            "book" if is_primary else "page"
        )
    # These labels differ from the words that are shown, which misleads someone who uses speech.
    for control in soup.select(".search-button-field, details.hide > summary"):
        del control["aria-label"]
    for icon in soup.select(".theme-switch"):
        del icon["title"]
    for work in soup.select(".citation-list > .citation"):
        work["role"] = "listitem"
    for selector, (name, words) in _SHORT_CUTS.items():
        if target := soup.select_one(selector):
            target["id"] = name
            link = f'<a href="#{name}">{words}</a>'
            link = f'<div class="skip-link d-print-none pst-js-only">{link}</div>'
            one(soup, "#pst-skip-link").insert_after(fragment(link))
