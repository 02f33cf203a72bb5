"""Random bases for the property tests."""

from hypothesis import strategies as st

import lifecalc as lc

FRACTIONAL = st.sampled_from(["udd", "constant_force", "balducci"])
QX = st.lists(st.floats(0, 0.9), min_size=4, max_size=12).map(lambda q: [*q, 1.0])
RATES = st.one_of(st.just(0.0), st.floats(-0.02, 0.2))
INTEREST = st.one_of(
    RATES, st.lists(RATES, min_size=1, max_size=6).map(lc.YieldCurve.from_forward_rates)
)
ANY_M = st.sampled_from([1, 2, 12, lc.CONTINUOUS])
BINARY_M = st.sampled_from([1, 2, 4])


def eighths(most):
    """Times that floats hold exactly, so that the direct sum needs no tolerance on dates."""
    return st.integers(0, 8 * most).map(lambda n: n / 8)


@st.composite
def lives(draw):
    """A life on a table, a law or a select model, at any age up to the table's last part-year."""
    qx, fractional = draw(QX), draw(FRACTIONAL)
    table, law = lc.LifeTable.from_qx(qx, 0, fractional), lc.Makeham(0.01, 0.02, 1.3)
    age = round(draw(st.floats(0, len(qx) - (0.01 if fractional == "udd" else 1))), 6)
    select = lc.SelectTable([[qx[0] / 3, qx[1] / 2]], table, 0), lc.SelectMakeham(law, 2, 0.7)
    model = draw(st.sampled_from([table, law, law.scaled(1.5).rated(2), *select]))
    return model.life(0, age) if model in select else model.life(age)
