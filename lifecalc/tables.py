"""Named survival models. Each table comes closed, and its `note` says how."""

from __future__ import annotations

from functools import cache

import numpy as np

from .datasets import read_columns
from .laws import Makeham
from .life_table import LifeTable

__all__ = ["illustrative", "kersseboom", "standard_ultimate"]


@cache
def illustrative() -> LifeTable:
    """The Illustrative Life Table of Bowers et al., *Actuarial Mathematics*.

    Examples
    --------
    >>> round(float(lc.tables.illustrative().lx[70]), 2)
    66161.54
    """
    childhood = [
        100000, 97957.83, 97826.2628, 97706.5528, 97596.7404, 97495.0348, 97399.7822,
        97309.5023, 97222.8579, 97138.6629, 97055.8813, 96973.6264, 96891.1600, 96807.8758,
    ]  # fmt: skip
    at_13 = Makeham(0.0007, 0.00005, 10**0.04).life(13)
    later = childhood[13] * at_13.p(np.arange(14, 141) - 13)
    note = "From Bowers et al., Actuarial Mathematics; Makeham's law from age 13."
    return LifeTable(np.append(childhood, later), name="Illustrative Life Table", note=note).close()


def standard_ultimate() -> Makeham:
    """The Standard Ultimate Survival Model of Dickson, Hardy and Waters: a law, not a table.

    Examples
    --------
    >>> lc.tables.standard_ultimate()
    Makeham(a=0.00022, b=2.7e-06, c=1.124)
    """
    return Makeham(0.00022, 2.7e-6, 1.124)


@cache
def kersseboom() -> LifeTable:
    """Kersseboom's survivors of 1,000 births, as Euler printed them in 1767.

    Examples
    --------
    >>> lc.tables.kersseboom().life(0).p(70)
    0.175
    """
    source, columns = read_columns("kersseboom")
    return LifeTable(columns["survivors"], name="Kersseboom's table", note=source).close()
