"""An independent valuation for the tests to check lifecalc against.

It shares no code with the package and takes the other route: lifecalc adds up payments,
each times its probability; this adds up lifetimes, each times what it would cost.
"""

import math
from itertools import pairwise

import numpy as np

NODES, WEIGHTS = np.polynomial.legendre.leggauss(20)


def survivors(qx, fractional):
    """l(age) for a table that starts at age 0."""

    def alive(age):
        whole, s = divmod(age, 1)
        if whole >= len(qx):
            return 0.0
        lx, q = math.prod(1 - q for q in qx[: int(whole)]), qx[int(whole)]
        if fractional == "udd" or s == 0:
            return lx * (1 - s * q)
        if q == 1:
            return 0.0
        return lx * (1 - q) ** s if fractional == "constant_force" else lx / (1 + s * q / (1 - q))

    return alive


def annuity(i, term, defer=0, m=1, due=True, guarantee=0, growth=0, now=0):
    """The value at `now` of the instalments still to come, as a function of the time of death."""

    def cost(death):
        total = 0.0
        for k in range(math.ceil(term * m) if due else math.floor(term * m)):
            date = (k if due else k + 1) / m
            certain = date < guarantee if due else date <= guarantee
            to_come = defer + date >= now if due else defer + date > now
            if to_come and death > (defer if certain else defer + date):
                total += (1 + growth) ** (k // m) / m * (1 + i) ** (now - defer - date)
        return total

    return cost


def insurance(i, term, defer=0, m=1, growth=0, now=0):
    def cost(death):
        if not defer <= death < defer + term:
            return 0.0
        paid = death if m == math.inf else defer + (math.floor((death - defer) * m) + 1) / m
        return (1 + growth) ** math.floor(death - defer) * (1 + i) ** (now - paid)

    return cost


def continuous_annuity(i, term, defer=0, guarantee=0):
    def cost(death):
        years = min(max(death - defer, guarantee), term) if death > defer else 0
        return (1 + i) ** -defer * (1 - (1 + i) ** -years) / math.log(1 + i)

    return cost


def step_moments(cost, alive, age, horizon, step, now=0):
    """Mean and variance of a cost that is constant while death stays within one `step`."""
    dates = [now + k * step for k in range(math.ceil(horizon / step) + 2)]
    outcomes = [
        (cost((a + b) / 2), (alive(age + a) - alive(age + b)) / alive(age + now))
        for a, b in pairwise(dates)
    ]
    mean = sum(z * p for z, p in outcomes)
    return mean, sum((z - mean) ** 2 * p for z, p in outcomes)


def smooth_moments(cost, density, horizon, step):
    """Mean and variance by Gauss's rule, for a cost and density smooth within each `step`."""
    outcomes = [
        (cost(t), density(t) * w * step / 2)
        for k in range(round(horizon / step))
        for t, w in zip((k + (NODES + 1) / 2) * step, WEIGHTS, strict=True)
    ]
    mean = sum(z * p for z, p in outcomes)
    return mean, sum((z - mean) ** 2 * p for z, p in outcomes)
