"""Euler's tables, within the tolerances that his own slips call for."""

import numpy as np
import pytest

import lifecalc as lc
from lifecalc import Annuity
from tests.figures import printed


def euler(contract, table):
    """Euler's printed prices less ours, by age."""
    prices = lc.dataset(table)["price"]
    return prices - lc.value(100 * contract, lc.tables.kersseboom().life(prices.index), 0.05)


def test_eulers_prices():
    gap = euler(Annuity(due=False), "euler_prices")
    assert list(gap.index) == list(range(95))
    assert gap.loc[69:].drop(83).abs().max() < 0.01
    assert gap.loc[:28].abs().max() < 0.025
    slips = gap[[83, 68, 60, 50, 30, 29]]
    assert list(slips) == pytest.approx([3.00, 0.60, 0.33, 0.16, 0.05, 0.62], abs=0.01)


def test_eulers_deferred_prices():
    ten, twenty = (euler(Annuity(defer=n), f"euler_deferred_{n}") for n in (10, 20))
    assert (ten.size, twenty.size) == (17, 15)
    assert ten.abs().max() < 0.4
    assert twenty.drop(35).abs().max() < 0.25
    assert twenty[35] == pytest.approx(272.96 - 279.90, abs=0.01)


def test_eulers_yields():
    his = lc.dataset("euler_yields")["percent"]
    ours = 100 / lc.value(Annuity(due=False), lc.tables.kersseboom().life(his.index), 0.05)
    assert np.abs(his - ours).drop(80).max() < 0.35
    assert ours[his.index == 80] == printed("26.6")
