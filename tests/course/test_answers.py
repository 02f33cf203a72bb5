import json

import numpy as np
import pandas as pd
import pytest

import lifecalc as lc
from lifecalc.course import answers

KEYS = {
    exercise: key
    for path in sorted(answers.KEYS.glob("*.json"))
    for exercise, key in json.loads(path.read_text("utf-8")).items()
}
LUCIA = lc.tables.standard_ultimate().life(62)
INCOME = 300_000 / lc.value(lc.Annuity(), LUCIA, 0.04)


@pytest.mark.parametrize("exercise", KEYS)
def test_every_key_accepts_its_answer_and_names_each_mistake(exercise):
    key = KEYS[exercise]
    assert lc.check(exercise, key["answer"]).status == "right"
    assert key["mistakes"]
    for hint, wrong in key["mistakes"].items():
        verdict = lc.check(exercise, wrong)
        assert (verdict.status, verdict.message.endswith(hint)) == ("wrong", True)


@pytest.mark.parametrize("form", [float, round, np.float32, np.atleast_1d, pd.Series])
def test_a_right_answer_in_any_numeric_form(form, capsys):
    assert lc.check("7.3", form(INCOME))
    assert capsys.readouterr().out == "Exercise 7.3: right.\n"


@pytest.mark.parametrize("blank", [..., None, [..., ...]])
def test_a_blank_is_not_attempted(blank):
    verdict = lc.check("7.3", blank)
    assert (verdict.status, bool(verdict)) == ("not attempted", False)


@pytest.mark.parametrize(
    ("answer", "hint"),
    [
        (300_000 / lc.value(lc.Annuity(due=False), LUCIA, 0.04), "in arrear"),
        (100 * INCOME, "percentage"),
        (-INCOME, "sign"),
        (INCOME + 5, "close"),
        (1.0, "nor one of the usual mistakes"),
        ([1.0, 2.0], "should be one number"),
        (float("nan"), "one finite number"),
        ("18,000", "one finite number"),
        (lc.Annuity(), "one finite number"),
    ],
)
def test_a_wrong_answer_gets_a_hint_but_not_the_answer(answer, hint):
    verdict = lc.check("7.3", answer)
    assert (verdict.status, bool(verdict)) == ("wrong", False)
    assert hint in verdict.message
    assert f"{INCOME:.0f}"[:3] not in verdict.message.replace(",", "")


@pytest.mark.parametrize(
    ("exercise", "message"),
    [(7.3, "in quotes"), ("7.2", "has a key: 7.2a, 7.2b; got"), ("7.99", "has a key: 7.1, ")],
)
def test_an_unknown_exercise_lists_the_choices(exercise, message):
    with pytest.raises(ValueError, match=message):
        lc.check(exercise, 1)


def test_a_key_refuses_a_mistake_that_could_pass_for_the_answer():
    with pytest.raises(ValueError, match="'too near' does not"):
        lc.answer_key("1.1", 5.0, within=0.1, mistakes={"too near": 5.15})
