"""Dhaene, Life annuities: all 130 entries of his four tables, and his examples."""

import pytest

import lifecalc as lc
from lifecalc import Annuity
from tests.figures import printed

SULT = lc.tables.standard_ultimate()
TIMINGS = {
    "arrear": {"due": False},
    "arrear_quarterly": {"due": False, "m": 4},
    "continuous": {"m": lc.CONTINUOUS},
    "due_quarterly": {"m": 4},
    "due": {},
}


def test_the_tables_have_130_entries():
    assert sum(lc.dataset(f"dhaene_5_{n}").count().sum() for n in (1, 2, 3, 4)) == 130


@pytest.mark.parametrize(("name", "term"), [("dhaene_5_1", None), ("dhaene_5_2", 10)])
def test_annuities_by_frequency(name, term):
    table = lc.dataset(name)
    for column in table:
        ours = lc.value(Annuity(term, **TIMINGS[column]), SULT.life(table.index), 0.05)
        assert ours == pytest.approx(table[column].to_numpy(), rel=0, abs=0.001)


@pytest.mark.parametrize(
    ("name", "annuity", "i"),
    [("dhaene_5_3", Annuity(10, m=12), 0.1), ("dhaene_5_4", Annuity(25, m=2), 0.05)],
)
def test_approximations(name, annuity, i):
    table = lc.dataset(name)
    policy = annuity, SULT.life(table.index), i
    for method in table:
        ours = lc.value(*policy) if method == "exact" else lc.approximate(*policy, method)
        assert ours == pytest.approx(table[method].to_numpy(), rel=0, abs=0.0001)


def test_examples():
    life = SULT.life(65)
    assert lc.value(Annuity(defer=[0, 2]), life, 0.03) == printed("16.440 14.474")
    guaranteed = 12 * Annuity(m=12, guarantee=10)
    assert lc.premium(12_000 * Annuity(m=12), guaranteed, life, 0.05) == printed("978.17")
    assert lc.value(Annuity(), lc.tables.standard_select().life(50), 0.05) == printed("17.028352")
