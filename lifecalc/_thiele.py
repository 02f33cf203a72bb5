"""Thiele's differential equation for one policy on one life.

    dV/dt = delta V - (rate of payment) - mu (death benefit - V)

Cut time wherever a payment falls due, or a benefit or one of the two forces jumps. The
equation is linear, so across each piece V(begin) = a + b V(end). SciPy finds a and b for all
the pieces together, and the payments on the cuts join them into one backward recursion.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ._checks import INSTANT, Array, Mask
from ._expectation import TODAY, bounded, expected_value
from ._legs import DeathLeg, Leg, SurvivalLeg, WeightedLegs
from .interest import Interest
from .lives import CERTAIN, Life
from .recursions import solve_recursion


def solve_thiele(legs: WeightedLegs, life: Life, interest: Interest, t: Array) -> float:
    """The reserve at t, for the life as it stands at t."""
    for _, leg in legs:
        leg.require_states(life)
    legs = tuple((weight, bounded(leg, life, interest, now=t)) for weight, leg in legs)
    legs, guaranteed = _without_guarantees(legs, interest, t)
    cuts = _cuts(legs, life, interest, t)
    alive = life._survival(cuts - t) > 0
    cuts = cuts[: np.count_nonzero(alive) + 1]  # to the end of the piece in which the last die
    in_advance, in_arrear = (
        _paid_on(cuts, legs, due) * alive[: cuts.size] for due in (True, False)
    )
    if cuts.size == 1:
        return guaranteed + float(in_advance[0])
    a, b = _across_pieces(legs, life, interest, t, cuts, nobody_left=~alive[1 : cuts.size])
    steps = in_advance[:-1] + a + b * in_arrear[1:]
    return guaranteed + float(solve_recursion(steps, b, in_advance[-1])[0])


def _without_guarantees(
    legs: WeightedLegs, interest: Interest, t: Array
) -> tuple[WeightedLegs, float]:
    """Swap guaranteed payments for their value on the day they start, or at t if that is past."""
    plain: list[tuple[Array, Leg]] = []
    in_payment = 0.0
    for weight, leg in legs:
        plain.append((weight, replace(leg, guarantee=TODAY)))
        if leg.guarantee > 0:
            certain = replace(leg, term=np.minimum(leg.guarantee, leg.term), guarantee=TODAY)
            worth = weight * expected_value(certain, CERTAIN, interest, np.maximum(leg.start, t))
            plain.append((-weight, certain))
            if leg.start < t:
                in_payment += float(worth)
            else:
                plain.append((worth, SurvivalLeg(start=leg.start, term=np.asarray(1.0))))
    return tuple(plain), in_payment


def _cuts(legs: WeightedLegs, life: Life, interest: Interest, t: Array) -> Array:
    last = max(leg.last_date() for _, leg in legs)
    years = np.arange(math.ceil(last - t) + 1.0)
    dates = [t + years, np.atleast_1d(last)]
    for _, leg in legs:
        dates += leg.span(leg.periods(), t)
        dates += [t + (kink - t) % 1 + years for kink in leg.kinks(life, interest, t)]
    cuts = np.sort(np.clip(np.concatenate([np.atleast_1d(t), *dates]), t, max(last, float(t))))
    return cuts[np.diff(cuts, prepend=-1) > INSTANT]


def _paid_on(cuts: Array, legs: WeightedLegs, due: bool) -> Array:
    """The instalments in advance, or in arrear, that a survivor is paid on each cut."""
    paid = np.zeros(cuts.size)
    for weight, leg in legs:
        if isinstance(leg, SurvivalLeg) and not leg.continuous and leg.due == due:
            time, amount, _ = leg.payments(leg.periods(), CERTAIN, cuts[0])
            on_a_cut = time < cuts[-1] + INSTANT
            np.add.at(paid, cuts.searchsorted(time[on_a_cut] - INSTANT), weight * amount[on_a_cut])
    return paid


def _across_pieces(
    legs: WeightedLegs, life: Life, interest: Interest, t: Array, cuts: Array, nobody_left: Mask
) -> tuple[Array, Array]:
    from scipy.integrate import solve_ivp

    begin, end = cuts[:-1], cuts[1:]
    middle, width = (begin + end) / 2, end - begin
    delta = -np.log(interest._discount(begin, end)) / width
    margin = np.minimum(2 * INSTANT, width / 2)  # keeps clear of the next piece's force

    def date(s: float) -> Array:
        """A fraction s of the way back through each piece."""
        return np.clip(end - s * width, begin + margin, end - margin)

    def benefits(time: Array) -> tuple[Array, Array]:
        """The rate of continuous payment, and the value of what a death would set off."""
        rate, on_death = np.zeros((2, time.size))
        for weight, leg in legs:
            covered, k = leg.period_at(middle)
            k = k[covered]
            paid = leg.claim_date(k, time[covered])
            if isinstance(leg, DeathLeg):
                discount = interest._discount(time[covered], paid)
                on_death[covered] += weight * leg.benefit(k, paid) * discount
            elif leg.continuous:
                rate[covered] += weight * leg.benefit(k, paid)
        return rate, on_death

    # Where the force is infinite everyone dies at once, and there is no equation to solve.
    sudden = ~np.isfinite(life._force(middle - t))

    def slope(s: float, y: Array) -> Array:
        time = date(s)
        a, b = y.reshape(2, -1)
        mu, (rate, on_death) = np.where(sudden, 0, life._force(time - t)), benefits(time)
        return -(width * [delta * a - rate - mu * (on_death - a), (delta + mu) * b]).ravel()

    # As the last survivors die, the force grows without limit and pins V to the death benefit.
    at_end = np.concatenate([np.where(nobody_left, benefits(date(0))[1], 0), ~nobody_left])
    size = np.max(np.abs([benefits(date(s)) for s in (0, 0.5, 1)]), axis=(0, 1))
    tolerance = 1e-13 * np.concatenate([np.where(size > 0, size, 1), np.ones(size.size)])
    solution = solve_ivp(
        slope, (0, 1), at_end, "LSODA", [1], rtol=1e-12, atol=tolerance, lband=0, uband=0
    )
    if not solution.success:
        raise ValueError(f"Thiele's equation could not be solved: {solution.message}")
    a, b = solution.y.reshape(2, -1)
    return np.where(sudden, benefits(date(1))[1], a), b
