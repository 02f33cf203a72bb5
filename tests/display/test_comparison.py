import numpy as np
import pytest

import lifecalc as lc


def test_one_unit_in_the_last_printed_digit_is_allowed():
    table = lc.compare(("a", 7.47939, "7.4793"), ("b", 373_964.2, "373,965"))
    assert table.loc["a"].tolist() == ["7.4793", "7.479390", "+0.000090"]
    assert table.loc["b"].tolist() == ["373,965", "373,964.20", "-0.80"]


def test_an_array_shows_its_worst_pair():
    table = lc.compare(("prices", [1.001, 2.262, 3], [1, 2.25, 3]), within=0.02)
    assert table.loc["prices (worst of 3)"].tolist() == ["2.25", "2.2620", "+0.0120"]


@pytest.mark.parametrize(
    ("row", "within", "message"),
    [
        (("a", 7.47941, "7.4793"), None, "a: computed 7.479410 but 7.4793 is published"),
        (("a", 0.7002, "0.7000"), None, "may differ by 0.0001 at most"),
        (("a", [1, 2.5], [1, 2]), 0.1, "published at position 1"),
        (("a", np.nan, "1"), None, "computed figure for 'a' must be a finite number"),
        (("a", 1, 1.0), None, "must be text"),
        (("a", 1, "1,5"), None, "must be written like"),
        (("a", [1, 1], [1]), 0.1, "as many computed figures as published"),
        (("a", [], []), 0.1, "at least one"),
        (("a", 1), None, r"each row must be \(label, computed, published\)"),
    ],
)
def test_a_disagreement_or_bad_input_raises(row, within, message):
    with pytest.raises(ValueError, match=message):
        lc.compare(row, within=within)


def test_when_not_strict_a_disagreement_is_printed_and_the_table_is_still_made(capsys):
    rows = ("a", 7.5, "7.4793"), ("b", 2, "2"), ("c", [1, 2], "1")
    table = lc.compare(*rows, strict=False)
    assert table["difference"].tolist() == ["+0.020700", "+0.00", ""]
    first, second = capsys.readouterr().out.splitlines()
    assert first.startswith("a: computed 7.500000 but 7.4793 is published")
    assert second.startswith("'c' must have as many")
