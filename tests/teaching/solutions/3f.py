# %% Task 1
v = 1 / (1 + rate)
tpx = table.life(age).p(np.arange(721) / 12)
kpx = tpx[:-1]
dies = kpx - tpx[1:]
v_start, v_end = v ** (k / 12), v ** ((k + 1) / 12)

a_due = np.sum(v_start * kpx)  # of 1 a month
level = lump / a_due
loses = dies[(k + 1) * level < lump].sum()  # death in month k: k + 1 payments
print(level, loses)


# %% Task 2
def steps(g):
    return (1 + g) ** (k // 12)


def pension(n, g):
    p_paid = np.where(k < 12 * n, 1, kpx)
    return lump / np.sum(steps(g) * v_start * p_paid)


guaranteed = pension(guarantee, 0)
rising = pension(0, inflation)
print(guaranteed, rising)


# %% Task 3
def refund(p):
    return np.maximum(lump - (k + 1) * p, 0)


def protection(p):
    return np.sum(refund(p) * v_end * dies)


protected = brentq(lambda p: p * a_due + protection(p) - lump, 0, level, xtol=1e-9)
print(protected)
# %% Task 4
A12 = np.sum(v_end * dies)
cover = bequest * A12
insured = (lump - cover) / a_due

# The months line up with her birthdays, so deaths are uniform within each month.
delta = np.log(1 + rate)
i12 = 12 * ((1 + rate) ** (1 / 12) - 1)
at_once = cover * (i12 / delta - 1)

drawn = bequest * (1 - v ** (1 / 12))
print(cover, insured, at_once, drawn)
print(drawn + (lump - bequest) / a_due)  # the same, as 1 = d a + A
# %% Task 5
import pandas as pd


def PV(payments, on_death):
    """Present value for each month of death."""
    return np.cumsum(np.asarray(payments) * v_start) + np.asarray(on_death) * v_end


def spread(payments, on_death):
    Z = PV(payments, on_death)
    return np.sqrt(dies @ (Z - dies @ Z) ** 2)


one, nil = np.ones(720), np.zeros(720)
n_left = np.maximum(12 * guarantee - (k + 1), 0)  # guaranteed payments after death
a_left = (1 - v ** (n_left / 12)) / (1 - v ** (1 / 12))
offers = {
    "level": (level * one, nil),
    "guaranteed": (guaranteed * one, guaranteed * a_left),
    "rising": (rising * steps(inflation), nil),
    "protected": (protected * one, refund(protected)),
    "insured": (insured * one, bequest * one),
}
deviations = [spread(*o) for o in offers.values()]

Y = PV(*offers["rising"])  # increases with k
dear = Y[np.argmax(np.cumsum(dies) >= 0.95)]
print(
    pd.DataFrame(
        {"mean": [dies @ PV(*o) for o in offers.values()], "sd": deviations}, index=list(offers)
    ),
    dear,
)
# %% Task 6
needs = need * steps(inflation)


def p_short(b):
    short = b < needs
    return kpx[np.argmax(short)] if short.any() else 0.0


too_little = [p_short(b) for b, _ in offers.values()]
to_son = [nil, guaranteed * n_left, nil, refund(protected), bequest * one]
inherits = [dies[S >= bequest].sum() for S in to_son]
largest = (lump - np.sum(needs * v_start * kpx)) / A12
print(pd.DataFrame({"too little": too_little, "inherits": inherits}, index=list(offers)), largest)
