"""The verbs: each joins a contract, a life and interest, in that order."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _checks
from ._checks import Array, Numbers, plain
from ._expectation import TODAY, expected_value
from ._portfolio import shape_of
from ._schedule import schedule
from .contracts import Contract, WeightedLegs
from .distributions import Distribution
from .interest import NO_INTEREST, Interest, as_interest
from .lives import Life

if TYPE_CHECKING:
    import pandas as pd


def value(contract: Contract, life: Life, i: ArrayLike | Interest) -> Numbers:
    r"""The expected present value: the sum of amount x discount factor x probability.

    Parameters
    ----------
    contract : Contract
        What is paid.
    life : Life
        Whose survival it depends on.
    i : float or array
        The effective yearly rate of interest, as a fraction.

    Examples
    --------
    >>> lives = lc.tables.illustrative().life([60, 70, 80])
    >>> lc.value(lc.Annuity(), lives, 0.06).round(4)
    array([11.1454,  8.5693,  5.905 ])
    """
    return plain(_total(*checked(contract, life, i), TODAY))


def reserve(
    contract: Contract, life: Life, i: ArrayLike | Interest, t: ArrayLike, state: str | None = None
) -> Numbers:
    r"""The value at time `t` of what is still to be paid, given that the life is then alive.

    It includes payments in advance and pure endowments due at `t`, and excludes payments
    in arrear and death benefits due at `t`. `life` is the life as it was at issue.

    Examples
    --------
    >>> mario = lc.tables.illustrative().life(70)
    >>> lc.reserve(lc.Endowment(5), mario, 0.06, t=[0, 4, 5]).round(4)
    array([0.7639, 0.9434, 1.    ])
    """
    t = _checks.years("t", t)
    legs, life, interest = checked(contract, life, i, t=t.shape)
    return plain(_total(legs, life._after(t, state), interest, t))


def premium(benefits: Contract, payments: Contract, life: Life, i: ArrayLike | Interest) -> Numbers:
    r"""The P for which P x `payments` has the same value as `benefits`.

    With `payments` an annuity, P is the premium per year, however often it is paid.

    Examples
    --------
    >>> mario = lc.tables.illustrative().life(70)
    >>> round(lc.premium(lc.Insurance(), lc.Annuity(), mario, 0.06), 4)
    0.0601
    """
    cost = _total(*checked(benefits, life, i, name="benefits"), TODAY)
    income = _total(*checked(payments, life, i, name="payments", benefits=cost.shape), TODAY)
    allowed = "above 0 (write the premiums as a positive annuity with at least one payment)"
    _checks.require("the value of payments", income, income > 0, allowed)
    return plain(cost / income)


def distribution(contract: Contract, life: Life, i: ArrayLike | Interest) -> Distribution:
    """The probability distribution of the present value.

    Examples
    --------
    >>> mario = lc.tables.illustrative().life(70)
    >>> round(lc.distribution(lc.Annuity(), mario, 0.06).quantile(0.5), 4)
    8.8869
    """
    return Distribution(*checked(contract, life, i))


def variance(contract: Contract, life: Life, i: ArrayLike | Interest) -> Numbers:
    """The variance of the present value.

    Examples
    --------
    >>> life = lc.tables.standard_ultimate().life(65)
    >>> round(lc.variance(lc.Insurance(), life, 0.05), 7)
    0.0283386
    """
    return distribution(contract, life, i).var()


def cash_flows(contract: Contract, life: Life) -> pd.DataFrame:
    """Every payment that may be made, in order of time.

    The columns are `time`, `event` ("survival", "guarantee" or "death"), `amount`,
    `probability` and their product, `expected`. Continuous payments are gathered by year of
    cover: the row is dated mid-year, and its amount is the average paid when anything is.
    An array of policies adds a first column, `policy`, numbered in flattened order.

    Examples
    --------
    >>> lc.cash_flows(100 * lc.Endowment(2), lc.DeMoivre(100).life(90))
       time     event  amount  probability  expected
    0   1.0     death   100.0          0.1      10.0
    1   2.0     death   100.0          0.1      10.0
    2   2.0  survival   100.0          0.8      80.0
    """
    legs, life, _ = checked(contract, life, NO_INTEREST)
    return schedule(legs, life).drop(columns=["period", "continuous"])


def _total(legs: WeightedLegs, life: Life, interest: Interest, now: Array) -> Array:
    return np.asarray(sum(w * expected_value(leg, life, interest, now) for w, leg in legs))


def checked(
    contract: Any, life: Any, i: Any, name: str = "contract", **other_shapes: tuple[int, ...]
) -> tuple[WeightedLegs, Life, Interest]:
    """Check the three arguments that every verb takes."""
    if not isinstance(contract, Contract):
        raise ValueError(f"{name} must be a contract, such as Annuity(); got {contract!r:.80}")
    if not isinstance(life, Life):
        raise ValueError(f"life must be a life, such as table.life(40); got {life!r:.80}")
    legs, interest = contract._legs(), as_interest(i)
    shapes = {name: shape_of(legs), "life": shape_of(life), "i": shape_of(interest)}
    _checks.common_shape(**shapes, **other_shapes)
    return legs, life, interest
