"""A new kind of life needs no change to the contracts or the verbs.

The two small classes here stand in for a couple and a Markov life.
"""

from dataclasses import dataclass

import numpy as np
import pytest

import lifecalc as lc


@dataclass(frozen=True, eq=False)
class BothAlive(lc.Life):
    lives: tuple
    _per_policy = ("lives",)

    def _survival(self, t):
        return self.lives[0]._survival(t) * self.lives[1]._survival(t)

    def _force(self, t):
        return self.lives[0]._force(t) + self.lives[1]._force(t)

    def _after(self, t, state):
        return BothAlive(tuple(life._after(t, state) for life in self.lives))

    def _limit(self):
        return np.minimum(*(life._limit() for life in self.lives))

    def _kinks(self):
        return [kink for life in self.lives for kink in life._kinks()]

    def _label(self):
        return "xy"


class FallsIll(BothAlive):
    """Healthy while the first life survives, then ill while the second does."""

    def _survival(self, t):
        return self.lives[1]._survival(t)

    def _limit(self):
        return self.lives[1]._limit()

    def _in_state(self, t, state):
        healthy = self.lives[0]._survival(t)
        return self._survival(t) * {"healthy": healthy, "ill": 1 - healthy}[state]


def test_a_couple():
    table = lc.tables.illustrative()
    couples = BothAlive((table.life([60, 70]), table.life([70, 60])))
    assert lc.value(lc.Annuity(), couples, 0.06) == pytest.approx([7.556329] * 2, abs=1e-6)

    couple = BothAlive((lc.Gompertz(1e-4, 1.1).life(60), lc.Gompertz(2e-4, 1.1).life(60)))
    alone, policy = lc.Gompertz(3e-4, 1.1).life(60), lc.Insurance(m=lc.CONTINUOUS) - lc.Annuity()
    assert lc.variance(policy, couple, 0.05) == pytest.approx(lc.variance(policy, alone, 0.05))
    assert lc.reserve(policy, couple, 0.05, 7) == pytest.approx(lc.reserve(policy, alone, 0.05, 7))


def test_a_life_with_states():
    life = FallsIll((lc.ConstantForce(0.02).life(40), lc.ConstantForce(0.03).life(40)))
    pension = lc.Annuity(m=lc.CONTINUOUS, state="ill")
    assert lc.value(pension, life, 0) == pytest.approx(1 / 0.03 - 1 / 0.05)
