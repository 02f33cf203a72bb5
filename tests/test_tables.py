"""The named tables, commutation columns, and scaled and age-rated mortality."""

import numpy as np
import pytest
from hypothesis import given

import lifecalc as lc
from tests.figures import close
from tests.strategies import QX, RATES

TD = lc.tables.td8890()


@pytest.mark.parametrize(
    ("sex", "status", "first", "q_first", "q_99"),
    [
        ("male", "single", 18, 0.001128, 0.410258),
        ("male", "married", 18, 0.006055, 0.377884),
        ("male", "widowed", 20, 0.014641, 0.429450),
        ("male", "divorced", 20, 0.011985, 0.607003),
        ("female", "single", 17, 0.000328, 0.384045),
        ("female", "married", 17, 0.000721, 0.164560),
        ("female", "widowed", 20, 0.020666, 0.415969),
        ("female", "divorced", 20, 0.002840, 0.754265),
    ],
)
def test_the_swiss_tables(sex, status, first, q_first, q_99):
    table = lc.tables.swiss(sex, status)
    assert table.life([first, 99, 100]).q() == close([q_first, q_99, 1])
    with pytest.raises(ValueError, match=f"at least {first} and below 101"):
        table.life(first - 1)


@given(QX, RATES)
def test_commutation_columns_give_the_values_at_every_age(qx, i):
    table = lc.LifeTable.from_qx(qx, start_age=30)
    columns = table.to_frame(i)
    for name, contract in {
        "N": lc.Annuity(),
        "S": lc.Annuity(amounts=lc.increasing()),
        "C": lc.Insurance(1),
        "M": lc.Insurance(),
        "R": lc.Insurance(amounts=lc.increasing()),
    }.items():
        values = lc.value(contract, table.life(columns.index), i)
        assert (columns[name] / columns["D"]).to_numpy() == close(values)
    assert columns.loc[30, "D"] == close(100_000 / (1 + i) ** 30)


@pytest.mark.parametrize("model", [TD, lc.DeMoivre(100), lc.tables.standard_ultimate()], ids=repr)
@pytest.mark.parametrize("factor", [0.5, 1, 3])
def test_scaled_and_rated_models(model, factor):
    t = np.arange(70)
    scaled = model.scaled(factor)
    assert scaled.life(40).p(t) == close(model.life(40).p(t) ** factor)
    assert model.rated(5).life(40.2).p(t) == close(model.life(45.2).p(t))
    assert model.rated(-5).table().life(40).p(t) == close(model.life(35).p(t))
    loan = lc.Insurance(m=lc.CONTINUOUS) + np.log(1.05) * lc.Annuity(m=lc.CONTINUOUS)
    assert lc.value(loan, scaled.life(90), 0.05) == close(1)


def test_very_light_mortality_keeps_its_tail():
    light = lc.tables.standard_ultimate().rated(5).scaled(0.01)
    assert light.life(35).p(120) == close(lc.Makeham(2.2e-6, 2.7e-8, 1.124).life(40).p(120))
    assert light.life(35).p(120) > 0


def test_scaling_q_keeps_a_table_closed():
    assert TD.scaled(0.8, of="q").qx == close([*0.8 * TD.qx[:-1], 1])
    heavy = TD.scaled(3, of="q")
    assert heavy.closed
    assert heavy.qx == close([*3 * TD.qx[: np.argmax(3 * TD.qx >= 1)], 1])
    assert lc.tables.am92().scaled(5, of="q").life(50).q() == close(5 * 0.001971)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lc.tables.swiss("m", "single"), "sex must be one of 'male', 'female'"),
        (lambda: lc.tables.swiss("male", "age"), "'single', 'married', 'widowed', 'divorced'"),
        (lambda: lc.tables.united_states("male", 2008), "from 1900 to 2007"),
        (lambda: TD.scaled(150), "1.5 for 150%"),
        (lambda: TD.scaled(2, of="p"), "of must be one of"),
        (lambda: TD.rated(2.5), "whole number"),
        (lambda: TD.rated(-5).life(3), "at least 5"),
        (lambda: lc.DeMoivre(100).rated(10).life(95), "rated by \\+10 years"),
        (lambda: TD.to_frame([0.03, 0.04]), "one rate"),
        (
            lambda: TD.to_frame(lc.YieldCurve.from_spot_rates([0.03])),
            "flat rate for commutation columns",
        ),
        (lambda: lc.LifeTable.from_lx([5, 4]).to_frame(0.03), "close"),
    ],
)
def test_errors(call, message):
    with pytest.raises(ValueError, match=message):
        call()
