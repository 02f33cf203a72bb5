"""The answer boxes, opened from disk, in Chromium and in Firefox."""

import json
import random

import numpy as np
import pytest
from playwright.sync_api import expect

import lifecalc as lc
from lifecalc.course.answers import KEYS
from lifecalc.course.hinting import HINTS
from tests.readers import opened, settle

SEVEN = "exercises/07-life-annuities.html"
ODD = [
    "",
    " ",
    "abc",
    "<b>1</b>",
    "1,2,3",
    "1.2.3",
    "1.234.567",
    "1e3",
    "-",
    "0",
    "5.",
    ".5",
    "€ 3",
    "= 1.984 euros",
]
SEND_ALL = """cases => cases.map(([part, typed]) => {
  const boxes = [...document.querySelectorAll(`input[data-exercise="${part}"]`)];
  boxes.forEach((box, k) => { box.value = typed[k] ?? '' });
  boxes[0].form.requestSubmit();
  return boxes[0].form.querySelector('output').textContent;
})"""
NO_STORAGE = """Object.defineProperty(window, 'localStorage', {
  configurable: true, get() { throw new DOMException('denied', 'SecurityError') } })"""


def in_some_style(number, draw):
    marks = draw.choice([",.-", " ,−", ".,-", "'.–"])
    text = f"{number:,.{draw.choice([3, 8])}f}".translate(str.maketrans(",.-", marks))
    return draw.choice([text, text, f"{100 * number:.6f}%"])


def attempts(key, draw):
    """The answer and each usual mistake, then slips of every kind, as typed into the boxes."""
    answer = np.ravel(key["answer"])
    known = [answer, *map(np.ravel, key["mistakes"].values())]
    yield from ([str(number) for number in numbers] for numbers in known)
    slips = [100 * answer, -answer, answer[::-1], answer + 5 * key["within"], answer + 1e7]
    for numbers in (*known, *slips):
        yield [in_some_style(number, draw) for number in numbers]
    for first in (*draw.sample(ODD, 3), str(-answer[0])):
        yield [first, *map(str, answer[1:])]


@pytest.mark.parametrize("path", sorted(KEYS.glob("*.json")), ids=lambda path: path.stem)
def test_the_page_replies_as_check_does(either_browser, built, path):
    keys, draw = json.loads(path.read_text("utf-8")), random.Random(path.stem)
    cases = [(part, typed) for part, key in keys.items() for typed in attempts(key, draw)]
    with opened(either_browser, built / f"exercises/{path.stem}.html") as (page, problems):
        replies = page.evaluate(SEND_ALL, cases)
        shown = page.locator(".answer-shown p").all_text_contents()
        hints = page.locator(".answer-hint p").all_text_contents()
    for (part, typed), reply in zip(cases, replies, strict=True):
        assert reply == lc.check(part, typed).message, typed
    assert all(lc.check(part, answer) for part, answer in zip(keys, shown, strict=True))
    written = json.loads((HINTS / path.name).read_text("utf-8")).values()
    assert hints == [hint.replace("`", "") for hint in written]
    assert problems == []


def send(page, part, text):
    box = page.locator(f'input[data-exercise="{part}"]').first
    box.fill(text)
    box.press("Enter")
    return page.locator(f'form[data-part="{part}"] output')


def test_what_people_type(either_browser, built):
    with opened(either_browser, built / SEVEN) as (page, _):
        expect(send(page, "7.2a", "8.69")).to_contain_text("You divided by i")
        for text in ("18,856.5", "18 856,5", "18,856"):
            expect(send(page, "7.3", text)).to_have_text("Exercise 7.3: right.")
        expect(send(page, "7.1", "1,984")).to_have_text("Exercise 7.1: right.")
        expect(send(page, "7.1", "−1.984")).to_contain_text("Check the sign")
        reply = send(page, "7.1", r"<img src=x> \(a\)")
        expect(reply).to_contain_text(r'"<img src=x> \(a\)" is not a number')
        page.reload()
        settle(page)
        expect(reply).to_contain_text(r'"<img src=x> \(a\)"')
        expect(reply.locator("*")).to_have_count(0)


@pytest.mark.parametrize("text", ["[6,000, 9,000]", "6000; 9000; 1", "9000, 6000"])
def test_a_whole_list_in_the_first_box_is_sent_with_the_button(either_browser, built, text):
    with opened(either_browser, built / "exercises/01-introduction.html") as (page, _):
        form = page.locator('form[data-part="1.1a"]')
        form.locator("input").first.fill(text)
        form.locator("button").click()
        expect(form.locator("output")).to_have_text(lc.check("1.1a", text).message)


def test_answers_are_remembered_counted_cleared_and_brought_back(either_browser, built):
    with opened(either_browser, built / SEVEN) as (page, _):
        send(page, "7.1", "1.984")
        send(page, "7.2a", "8.69")
        page.reload()
        total = page.locator("form.answer").count()
        count, box = (
            page.locator(".answers-progress strong"),
            page.locator('[data-exercise="7.2a"]'),
        )
        expect(count).to_have_text(f"1 of {total} right.")
        expect(box).to_have_value("8.69")
        expect(page.locator(".chapter-progress")).to_have_text(f"1/{total}")
        assert json.loads(page.evaluate("localStorage['lifecalc-answers']")) == {
            "format": 1,
            "answers": {
                "7.1": {"typed": ["1.984"], "right": True},
                "7.2a": {"typed": ["8.69"], "right": False},
            },
        }
        page.get_by_text("Clear this chapter").click()
        expect(box).to_have_value("")
        page.get_by_text("Undo").click()
        expect(box).to_have_value("8.69")
        page.get_by_text("Clear all chapters").click()
        page.reload()
        expect(count).to_have_text(f"0 of {total} right.")


def test_served_the_contents_show_each_chapter_and_clearing_one_keeps_the_rest(
    either_browser, served
):
    with opened(either_browser, f"{served}/exercises/01-introduction.html") as (page, _):
        send(page, "1.1b", "5.23%")
        page.goto(f"{served}/{SEVEN}")
        send(page, "7.1", "1.984")
        expect(page.locator(".chapter-progress")).to_have_count(2)
        page.get_by_text("Clear this chapter").click()
        page.goto(f"{served}/chapters/welcome.html")
        expect(page.locator("a:has(.chapter-progress)")).to_contain_text("Why insurance works1/")


@pytest.mark.parametrize(
    "stored", ["{", "null", '{"format":1,"answers":{"7.1":5}}', '{"format":2}']
)
def test_damaged_storage_does_no_harm_and_a_later_format_is_left_alone(browser, built, stored):
    before = f"localStorage['lifecalc-answers'] = {json.dumps(stored)}"
    with opened(browser, built / SEVEN, before) as (page, problems):
        expect(send(page, "7.1", "1.984")).to_contain_text("right.")
        is_kept = page.evaluate("localStorage['lifecalc-answers']") == stored
    assert (is_kept, problems) == (stored == '{"format":2}', [])


def test_with_storage_off_answers_are_still_checked(browser, built):
    with opened(browser, built / SEVEN, NO_STORAGE) as (page, problems):
        expect(send(page, "7.1", "1.984")).to_contain_text("right.")
        expect(page.locator(".answers-progress")).to_contain_text("cannot be saved")
    assert problems == []


def test_with_scripts_off_the_hint_one_answer_and_the_solution_open_in_turn(browser, built):
    with opened(browser, built / SEVEN, java_script_enabled=False) as (page, _):
        expect(page.locator("input[data-exercise]:visible")).to_have_count(0)
        exercise = page.locator("#exercise-7-2")
        assert exercise.locator("summary").all_inner_texts() == [
            "Hint",
            "Answer to (a)",
            "Answer to (b)",
        ]
        exercise.get_by_text("Answer to (a)").press("Enter")
        assert exercise.locator("details p:visible").all_inner_texts() == ["9.03"]
        page.get_by_text("Solution to Exercise 7.2").click()
        expect(page.get_by_text("Both follow from")).to_be_visible()
