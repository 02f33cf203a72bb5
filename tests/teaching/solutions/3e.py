# %% Task 1
alive = table.life(age).p(k / 12)
dies = -np.diff(alive, append=0)
w = (1 + rate) ** (-1 / 12)
v = w**k
level = lump / (alive @ v)
loses = dies @ ((k + 1) * level < lump)


# %% Task 2
def pension(n, g):
    return lump / (np.where(k < 12 * n, 1, alive) * (1 + g) ** (k // 12) @ v)


guaranteed, rising = pension(guarantee, 0), pension(0, inflation)


# %% Task 3
def refund(p):
    return np.maximum(lump - (k + 1) * p, 0)


def protection(p):
    return w * (dies * v) @ refund(p)


protected = brentq(lambda p: p * alive @ v + protection(p) - lump, 0, level)
# %% Task 4
unit = w * dies @ v
cover = bequest * unit
insured = level * (1 - cover / lump)
at_once = cover * ((1 / w - 1) / -np.log(w) - 1)
drawn = bequest * (1 - w)


# %% Task 5
def spread(payments, on_death):
    pv = np.cumsum(v * payments) + w * v * on_death
    return np.sqrt(dies @ (pv - dies @ pv) ** 2)


index = (1 + inflation) ** (k // 12)
left = np.maximum(12 * guarantee - k - 1, 0)  # guaranteed payments after a death in month k
pays = np.broadcast_arrays(level, guaranteed, rising * index, protected, insured)
on_deaths = [0, guaranteed * (1 - w**left) / (1 - w), 0, refund(protected), bequest]
deviations = list(map(spread, pays, on_deaths))
dear = np.cumsum(v * pays[2])[np.searchsorted(dies.cumsum(), 0.95)]
# %% Task 6
too_little = [np.max(alive * (p < need * index)) for p in pays]
inherits = [
    np.sum(dies * (s >= bequest)) for s in (0, guaranteed * left, 0, refund(protected), bequest)
]
largest = lump * (1 - need / rising) / unit
