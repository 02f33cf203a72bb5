"""What money earns."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _checks
from ._checks import Array


class Interest(ABC):
    """A rule for moving money through time. Times are years since the contract began."""

    @abstractmethod
    def _discount(self, now: Array, time: Array) -> Array:
        """What 1 due at `time` is worth at `now`."""

    def _kinks(self) -> list[Array]:
        """Times at which, and at whose anniversaries, the force of interest may jump."""
        return []


@dataclass(frozen=True, eq=False)
class FlatRate(Interest):
    """One effective yearly rate i for every term, so that 1 due in t years is worth v^t."""

    i: Array
    _per_policy = ("i",)

    def _discount(self, now: Array, time: Array) -> Array:
        v = 1 / (1 + self.i)
        return v ** (time - now)


NO_INTEREST = FlatRate(np.asarray(0.0))


def as_interest(i: ArrayLike | Interest) -> Interest:
    """Read the `i` that every verb takes."""
    return i if isinstance(i, Interest) else FlatRate(_checks.rate("i", i))
