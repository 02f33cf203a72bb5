"""The built book, in Chromium, with the network blocked."""

import functools
import re
import shutil
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote, urlparse
from urllib.request import url2pathname

import pytest
from playwright.sync_api import expect

from booktools import ROOT, exercises, notebooks
from booktools.edition import archive, contents

PAGES = re.findall(r"(?:root|file): (\S+)", (ROOT / "_toc.yml").read_text("utf-8"))
LAPTOP, PHONE = {"width": 1280, "height": 900}, {"width": 390, "height": 900}

# MathJax marks a formula that it cannot parse with mjx-merror, and an unknown command in red.
FAULTS = r"""() => {
  const all = selector => [...document.querySelectorAll(selector)];
  const prose = (document.querySelector('article') ?? document.body).cloneNode(true);
  prose.querySelectorAll('pre, code, script, style, .math, mjx-container').forEach(e => e.remove());
  return [
    ...all('.math').filter(e => !e.querySelector('mjx-container'))
      .map(e => 'unrendered formula: ' + e.textContent),
    ...all('mjx-merror, mjx-container [mathcolor=red]').map(e => 'bad formula: ' + e.textContent),
    ...(prose.textContent.match(/.{0,30}(\$|\\[a-zA-Z(\[]|\{\w+\}`|```).{0,30}/g) ?? [])
      .map(text => 'raw markup: ' + text),
    ...all('article img').filter(e => !e.naturalWidth || !e.alt.includes(' '))
      .map(e => 'image missing, or without alt text: ' + e.alt),
    ...all('div.math, div.math mjx-container').filter(e => e.scrollWidth > e.clientWidth + 4)
      .map(e => 'formula too wide: ' + e.textContent),
  ];
}"""


def local(url):
    return Path(url2pathname(urlparse(url).path))


@functools.cache
def anchors(path):
    return set(re.findall(r' id="([^"]+)"', path.read_text("utf-8")))


@contextmanager
def opened(browser, path):
    """The page, and a list that collects whatever goes wrong on it."""
    problems = []

    def refuse(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    def logged(message):
        if message.type == "error":
            problems.append(f"console error: {message.text} {message.location['url']}")

    with browser.new_context(offline=True, viewport=LAPTOP) as context:
        context.route(re.compile("^(?!file:)"), refuse)
        page = context.new_page()
        page.on("pageerror", lambda error: problems.append(f"script error: {error}"))
        page.on("console", logged)
        page.goto(path.as_uri())
        page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        yield page, problems


class TestEveryPage:
    """Each page is opened once, for all of these."""

    @pytest.fixture(scope="class", params=PAGES)
    @staticmethod
    def name(request):
        return request.param

    @pytest.fixture(scope="class")
    @staticmethod
    def visit(browser, built, name):
        with opened(browser, built / f"{name}.html") as both:
            yield both

    @pytest.fixture
    def page(self, visit):
        return visit[0]

    def test_its_sliders_change_their_figures(self, page, name):
        figures = page.locator(".lifecalc-explore").all()
        assert figures or not re.match(r"chapters/(\d|welcome)", name)
        for figure in page.locator(".lifecalc-explore:not(.solution *)").all():
            picture = figure.locator("img:visible")
            for slider, shown in zip(
                figure.locator("input").all(), figure.locator("output").all(), strict=True
            ):
                frame, label = picture.get_attribute("src"), shown.inner_text()
                slider.press("End" if slider.input_value() == "0" else "Home")
                expect(picture).to_have_count(1)
                assert picture.get_attribute("src") != frame
                assert shown.inner_text() != label

    def test_its_solutions_are_folded_and_numbered_as_check_numbers_them(self, page, name):
        source = ROOT / f"{name.replace('exercises/', 'exercises/solutions/')}.ipynb"
        written = exercises.split(notebooks.read(source))[1] if "exercises/" in name else []
        titles = page.locator(".exercise > .admonition-title").all_inner_texts()
        assert [re.search(r"\d+\.\d+", t)[0] for t in titles] == [one.number for one in written]
        expect(page.locator(".solution.toggle-hidden")).to_have_count(len(written))
        page.locator(".solution .toggle-button").evaluate_all("all => all.forEach(b => b.click())")
        expect(page.locator(".solution.toggle-hidden")).to_have_count(0)

    def test_no_outside_request_script_error_or_unrendered_formula(self, page, visit):
        assert visit[1] + page.evaluate(FAULTS) == []

    def test_it_does_not_scroll_sideways(self, page):
        for size in (PHONE, LAPTOP):
            page.set_viewport_size(size)
            assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]

    def test_its_links_lead_somewhere(self, page):
        for link in set(page.evaluate("[...document.links].map(a => a.href)")):
            if link.startswith("file:"):
                assert local(link).exists(), link
                anchor = unquote(urlparse(link).fragment)
                assert not anchor or anchor in anchors(local(link)), link

    def test_it_weighs_under_3_mb_with_its_pictures(self, page):
        files = {page.url, *page.evaluate("[...document.images].map(i => i.src)")}
        assert sum(local(url).stat().st_size for url in files if url.startswith("file:")) < 3e6

    def test_it_offers_its_notebook_for_download_and_no_launch_button(self, page, name, edition):
        links = page.locator("a.btn-download-notebook").evaluate_all("b => b.map(a => a.href)")
        notebook = contents.names_by_page().get(name)
        assert notebook or name == "chapters/book-index"
        offered = {local(link).name: local(link).read_bytes() for link in links}
        assert offered == ({notebook: edition[notebook]} if notebook else {})
        expect(page.locator(f"a[href$='{archive.NAME}']")).to_be_visible()
        expect(page.locator("[class*=launch]")).to_have_count(0)


def test_faults_would_be_noticed(browser, built, tmp_path):
    shutil.copytree(built, tmp_path / "html")
    path = tmp_path / "html/chapters/01-introduction.html"
    faults = (
        r'<span class="math">\(\nosuchcommand\)</span> <span class="math">\(a^b^c\)</span>'
        r'<span class="math">\(x</span> <p>$y$</p> <script>noSuchFunction()</script>'
        rf'<div class="math">\[{"x + " * 60} x\]</div>'
        '<img src="https://example.invalid/figure.png">'
    )
    path.write_text(path.read_text("utf-8").replace("</h1>", f"</h1>{faults}"), "utf-8")
    with opened(browser, path) as (page, problems):
        found = "\n".join(problems + page.evaluate(FAULTS))
    for kind in ("outside request", "script error", "unrendered", "raw markup", "image missing"):
        assert kind in found
    assert "formula too wide" in found
    assert "bad formula: \\nosuchcommand" in found
    assert "Double exponent" in found


def test_punctuation_stays_on_the_line_of_its_formula(browser, built):
    gaps = r"""() => [...document.querySelectorAll('article p span.math')].flatMap(formula => {
      const after = formula.nextSibling, mark = document.createRange();
      if (!/^[.,;:]/.test(after?.nodeValue ?? '') || !formula.offsetWidth) return [];
      mark.setStart(after, 0);
      mark.setEnd(after, 1);
      return [mark.getBoundingClientRect().left - formula.getBoundingClientRect().right];
    })"""
    with opened(browser, built / "chapters/11-reserves.html") as (page, _):
        for width in range(390, 800, 20):
            page.set_viewport_size({"width": width, "height": 900})
            assert min(page.evaluate(gaps)) > -5


@pytest.mark.parametrize(
    ("word", "chapter"), [("Thiele", "11-reserves"), ("Woolhouse", "08-monthly-and-continuous")]
)
def test_search_finds_a_name(browser, built, word, chapter):
    with opened(browser, built / "search.html") as (page, _):
        page.goto(f"{page.url}?q={word}")
        expect(page.locator(f"#search-results a[href*='chapters/{chapter}']").first).to_be_visible()


def test_the_index_leads_to_the_section_that_it_names(browser, built):
    with opened(browser, built / "chapters/book-index.html") as (page, _):
        link = page.locator(".index-entries p", has_text="mortality credit").locator("a").first
        number = link.inner_text()
        link.click()
        expect(page.locator(".section-number", has_text=number)).to_be_in_viewport()
        expect(page.locator("article strong", has_text="mortality credit")).to_have_count(1)


def test_the_readme_draws_the_front_page_as_it_is(built):
    readme, page = (ROOT / "README.md").read_text("utf-8"), built / "chapters/welcome.html"
    figures = re.findall(r"EUR [\d,]+|short at \d+", readme.split("```text")[1].split("```")[0])
    prose = re.sub("<[^>]+>", "", page.read_text("utf-8"))
    assert len(figures) == 3
    assert [figure for figure in figures if figure not in prose] == []


def test_no_assignment_is_in_the_built_book(built):
    assert not [path for path in built.rglob("*") if "assignments" in path.parts[-3:]]
    assert "harbour" not in (built / "searchindex.js").read_text("utf-8")
