"""Figures in print, each to one unit in its last digit unless a tolerance is given."""

import numpy as np
import pytest

import lifecalc as lc
from lifecalc import Annuity, Endowment, Insurance, PureEndowment

ILT, SULT = lc.tables.illustrative(), lc.tables.standard_ultimate()
PRINTED_SURVIVORS = [
    66161, 63966, 61647, 59204, 56640, 53961, 51171, 48282, 45304, 42252, 39144, 36000, 32845,
]  # fmt: skip


def printed(figure):
    return pytest.approx(float(figure), rel=0, abs=10.0 ** -len(figure.partition(".")[2]))


def test_marios_annuity_from_harryvan_and_rahmans_own_inputs():
    swapped = [53691 if lx == 53961 else lx for lx in PRINTED_SURVIVORS]
    mario, i = lc.LifeTable.from_lx(swapped, start_age=70).life(70), 1 / 0.9434 - 1
    assert lc.value(Annuity(term=13), mario, i) == printed("7.479284")
    assert lc.value(Annuity(term=8, defer=5), mario, i) == printed("3.3085")
    assert lc.value(PureEndowment(5), mario, i) == printed("0.6064")
    assert lc.value(Insurance(term=5), mario, i) == printed("0.1575")
    mended = lc.LifeTable.from_lx(PRINTED_SURVIVORS, start_age=70).life(70)
    assert lc.value(Annuity(term=13), mended, 0.06) == printed("7.4822")


def test_the_illustrative_table_has_the_printed_survivors():
    assert ILT.lx[70] == printed("66161.54")
    assert ILT.lx[70:83] == pytest.approx(PRINTED_SURVIVORS, abs=1)


@pytest.mark.parametrize(
    ("contract", "life", "i", "figure"),
    [
        # Harryvan and Rahman, corrected where they slip
        (Annuity(), ILT.life(70), 0.06, "8.5693"),
        (Annuity(13), ILT.life(70), 0.06, "7.4821"),
        (Annuity(5), ILT.life(70), 0.06, "4.1708"),
        (Annuity(5, due=False), ILT.life(70), 0.06, "3.7802"),
        (Annuity(8, defer=5), ILT.life(70), 0.06, "3.3114"),
        (Annuity(13, guarantee=5), ILT.life(70), 0.06, "7.7765"),
        (Annuity(guarantee=5), ILT.life(70), 0.06, "8.8636"),
        (Annuity(10, guarantee=10, due=False), ILT.life(70), 0.06, "7.360087"),
        (Endowment(5), ILT.life(70), 0.06, "0.7639"),
        (Insurance(), ILT.life(70), 0.06, "0.5149"),
        (Insurance(5), ILT.life(70), 0.06, "0.1545"),
        (PureEndowment(5), ILT.life(70), 0.06, "0.6095"),
        (PureEndowment(10), lc.DeMoivre(120).life(50), 0.06, "0.4786"),
        # Dhaene
        (Annuity(), SULT.life(65), 0.03, "16.440"),
        (Annuity(defer=2), SULT.life(65), 0.03, "14.474"),
        (Annuity(due=False), SULT.life(20), 0.05, "18.966"),
        (Annuity(m=4, due=False), SULT.life(40), 0.05, "17.829"),
        (Annuity(m=lc.CONTINUOUS), SULT.life(80), 0.05, "8.042"),
        (Annuity(10, m=12), SULT.life(100), 0.1, "2.0497"),
        (Annuity(10, m=12), SULT.table().life(100), 0.1, "2.0699"),
        # Koller
        (Insurance(10), lc.DeMoivre(100).life(40), 0.04, "0.1352"),
        (Endowment(10), lc.DeMoivre(100).life(40), 0.04, "0.6981"),
        (Annuity(10), lc.DeMoivre(100).life(40), 0.04, "7.848"),
        # Examination papers and other libraries' tests
        (Annuity(), ILT.life(65), 0.06, "9.896928"),
        (Annuity(), ILT.life(110), 0.06, "1.322337"),
        (Annuity(m=12), ILT.life(60), 0.06, "10.68036"),
        (1000 * Insurance(), ILT.life(30), 0.06, "102.4835"),
        (Insurance(amounts=lambda t: t), ILT.life(50), 0.06, "4.996757"),
        (Insurance(amounts=range(1, 100)), ILT.life(50), 0.06, "4.996757"),
        (Annuity(m=12), SULT.table().life(65.5), 0.05, "12.940824"),
        (Annuity(10.5, m=12), SULT.table().life(65), 0.05, "7.909247"),
        (Annuity(defer=60, m=12), SULT.table().life(40), 0.05, "0.0075752"),
        (Annuity(m=12), SULT.table().life(65), 0, "22.78375"),
        (Annuity(), SULT.life(65), -0.005, "24.807983"),
        (Insurance(m=2), lc.LifeTable.from_lx(range(100, -1, -10)).life(8.3), 0.06, "0.9373494"),
    ],
    ids=str,
)
def test_value(contract, life, i, figure):
    assert lc.value(contract, life, i) == printed(figure)


def test_premiums_variances_and_a_reserve():
    assert lc.premium(Endowment(5), Annuity(5), ILT.life(70), 0.06) == printed("0.1831")
    assert lc.premium(Insurance(5), Annuity(5), ILT.life(70), 0.06) == printed("0.03703")
    assert lc.variance(Insurance(10), ILT.life(30), 0.04) == printed("0.01247099")
    assert lc.variance(Insurance(), SULT.life(65), 0.05) == printed("0.0283386")
    policy = 100_000 * Endowment(20, m=lc.CONTINUOUS) - 12 * 253 * Annuity(20, m=12)
    assert lc.reserve(policy, SULT.table().life(45), 0.05, 10) == printed("38099.62")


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
