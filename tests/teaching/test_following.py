"""A slip is charged once, and nothing else is forgiven."""

import pytest

from coursetools import pages
from coursetools.assignment import Assignment, find, flag
from coursetools.handout import notebook_for
from coursetools.marking import marked
from coursetools.mending import mended
from coursetools.records import blank
from coursetools.rehearsal import model_cells
from tests.teaching.classroom import independent


def graded(number, author, *changes, seconds=30):
    """The model solution or an author's, with some text replaced. Gives the record and the page."""
    assignment = Assignment(find(str(number)))
    numbers = assignment.draw(b"secret", "1")
    given = notebook_for(assignment, "1", "", numbers)
    cells = model_cells(assignment, given)
    work = [cell for cell in cells if flag(cell, "solution") and cell.cell_type == "code"]
    for cell, code in zip(work, independent(number, author) if author else [], strict=False):
        cell.source = code
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        cell = next(cell for cell in work if old in cell.source)
        cell.source = cell.source.replace(old, new, 1)
    record = blank() | marked(mended(cells, given, assignment), assignment, numbers, seconds)
    return record, pages.feedback(assignment, "1", record, numbers).decode()


def parts(record):
    return [part for task in record["tasks"].values() for part in task["parts"]]


def lost(record):
    return {
        part["label"]: part["marks"] / part["of"]
        for part in parts(record)
        if part["marks"] < part["of"]
    }


PAYMENT = "(1 + rate) ** -term)\n"
BACKWARDS = """def balance(k):
    return principal * (1 + rate) ** k - payment * ((1 + rate) ** k - 1) / rate"""


@pytest.mark.parametrize(
    ("number", "author", "changes", "expected"),
    [
        (3, "", ["table.life(age)", "table.life(years)"], {"the months of death": 0.5}),
        (3, "c", ["table.life(age)", "table.life(years)"], {"the months of death": 0.5}),
        (3, "d", ["table.life(age)", "table.life(age + 1)"], {"the months of death": 0}),
        (3, "", ["(1 + rate) ** (-1 / 12)", "1 / (1 + rate / 12)"], {"the level pension": 0}),
        (1, "", [PAYMENT, "(1 + rate) ** -term) / (1 + rate)\n"], {"the yearly payment": 0.5}),
        (1, "", [PAYMENT, "(1 + rate) ** -term) * 1.01\n"], {"the yearly payment": 0}),
        (1, "", ["principal * rate /", "principle * rate /"], {"the yearly payment": 0}),
        (3, "", ["loses =", "for k in range(3):\n    pass\nloses ="], {"the chance of losing": 0}),
        (5, "", ["table.life(x).q()", "table.life(x + 1).q()"], {"the moves of the active": 0}),
        (6, "f", ["np.cumprod(1 - q)", "np.cumprod(1 - q * 1.1)"], {"the three annuities": 0}),
    ],
    ids=lambda value: value[1] if isinstance(value, list) else None,
)
def test_one_slip_costs_one_part(number, author, changes, expected):
    record, page = graded(number, author, *changes)
    assert lost(record) == expected
    assert sum(bool(part["causes"]) for part in parts(record)) >= 5
    assert page.count("<li><strong>") == 1 and "later answers, at no further cost" in page


def test_a_sound_method_other_than_the_models_is_followed_too():
    slip = PAYMENT, "(1 + rate) ** -term) * 1.01\n"
    record, _ = graded(1, "", *slip, "interest_left =", f"{BACKWARDS}\ninterest_left =")
    assert lost(record) == {"the yearly payment": 0}


def test_a_second_slip_is_charged_too_and_is_still_recognised():
    record, page = graded(
        1,
        "",
        *(PAYMENT, "(1 + rate) ** -term) * 1.01\n"),
        *("(1 + penalty) * balance", "balance"),
        *("market_value / balance(paid) - 1", "market_value / balance(paid)"),
    )
    assert lost(record) == {
        "the yearly payment": 0,
        "the buy-out": 0.5,
        "the break-even penalty": 0,
    }
    assert "once your earlier mistake is put right. You have left out the penalty." in page


def test_a_usual_mistake_that_is_typed_in_again_is_followed():
    assignment = Assignment(find("1"))
    key = assignment.keys(assignment.draw(b"secret", "1"))["task-1"][1]
    typed = float(next(iter(key.mistakes.values())))
    slip = PAYMENT, "(1 + rate) ** -term) / (1 + rate)\n"
    record, _ = graded(1, "", *slip, "payment * discount.sum()", f"{typed} * discount.sum()")
    assert "the market value" not in lost(record)


def test_a_syntax_error_costs_only_its_own_task():
    record, page = graded(3, "", "level = lump /", "level = = lump /")
    assert set(lost(record)) == {"the months of death", "the level pension", "the chance of losing"}
    assert page.count("<li><strong>") == 1
    assert "cost you 6 points, counting what the same cause lost in the level pension" in page


def test_zeros_and_a_function_that_does_nothing_earn_nothing():
    dummy = "def pension(n, g):\n    return 2000\n\n\nguaranteed ="
    zeros = "cover = insured = at_once = drawn = 0 * bequest\n_ = bequest * (1 - v)"
    record, _ = graded(3, "", "guaranteed =", dummy, "drawn = bequest * (1 - v)", zeros)
    assert (record["tasks"]["task-2"]["marks"], record["tasks"]["task-4"]["marks"]) == (0, 0)


def test_a_slip_that_cannot_be_found_is_put_to_the_lecturer():
    record, _ = graded(5, "", "P[:5, 5] = [q] + [q + extra] * 4", "P[:5, 5] = 0.01")
    assert set(lost(record)) == {"the moves of the active", "the moves of the disabled"}
    assert record["doubts"] == [
        "One slip may be charged more than once, since these share code: the moves of the active, "
        "the moves of the disabled."
    ]


def test_a_loop_that_ends_only_on_the_students_values_does_not_hold_up_the_rest():
    slip = PAYMENT, "(1 + rate) ** -term) // 1000\n"
    loop = "buy_out = payment\nwhile buy_out > 1e5:\n    buy_out += 0\n_ ="
    record, _ = graded(1, "", *slip, "buy_out =", loop)
    assert set(lost(record)) == {"the yearly payment", "the buy-out"}


def test_feedback_shows_the_call_the_figures_and_the_entry_that_differs():
    record, page = graded(
        1,
        "",
        "np.linspace(0, shift, 8))",
        "np.zeros(8))",
        "holdings = np",
        "holdings = [1, 1, 2, 1, 1, 1, 1, 1] * np",
    )
    (holdings,) = [part for part in parts(record) if part["label"] == "the holdings"]
    assert [row["differs"] for row in holdings["figures"]] == [k == 2 for k in range(8)]
    yours, right = (holdings["figures"][2][side] for side in ("yours", "right"))
    assert float(yours.replace(",", "")) == pytest.approx(
        2 * float(right.replace(",", "")), abs=0.2
    )
    for text in ("Entry 3 is wrong.", f"<strong>{yours}</strong>", right, "<code>steeper</code>"):
        assert text in page
    assert "nor one of the usual mistakes" not in page


def test_no_word_breaks_and_nothing_is_cut_off_on_a_phone(browser):
    _, html = graded(3, "", "table.life(age)", "table.life(years)")
    page = browser.new_page(viewport={"width": 340, "height": 700})
    page.set_content(html)
    broken = page.evaluate("""() => [...document.querySelectorAll('h2, h3, th')].flatMap(label => {
        const text = label.firstChild, range = document.createRange();
        return [...text.data.matchAll(/[A-Za-z]+/g)].filter(word => {
            range.setStart(text, word.index);
            range.setEnd(text, word.index + word[0].length);
            return range.getClientRects().length > 1;
        }).map(word => word[0]);
    })""")
    wide = page.evaluate("""() => [...document.querySelectorAll('html, .figures')]
        .filter(element => element.scrollWidth > element.clientWidth).length""")
    page.close()
    assert (broken, wide) == ([], 0)


def test_two_slips_that_meet_in_one_part_cost_what_each_costs_alone():
    slips = "table.life(age)", "table.life(years)", "(1 + rate) ** (-1 / 12)", "1 / (1 + rate / 12)"
    assert lost(graded(3, "", *slips)[0]) == {"the months of death": 0.5, "the level pension": 0}


def test_a_function_that_prints_its_result_is_told_so():
    _, page = graded(1, "", "    return net @", "    print(moves)\n    net @")
    assert "Does it print its result, and not return it?" in page


def test_two_slips_in_one_part_cost_that_part():
    slips = "np.arange(1, 9)", "np.arange(8)", "+ np.eye(8)", "+ 100 * np.eye(8)"
    record, page = graded(1, "", *slips)
    assert lost(record) == {"the bond prices": 0} and "Every entry is wrong." in page


@pytest.mark.parametrize(
    ("change", "remark"),
    [
        ("dies * (1 + (k == 5))", "Wrong in 1 of the 720 entries."),
        ("dies[::-1]", "The numbers are right, but their order is not."),
    ],
)
def test_a_long_list_is_judged_without_naming_its_entries(change, remark):
    record, _ = graded(3, "", "loses =", f"dies = {change}\nloses =")
    assert parts(record)[0]["remark"] == remark
