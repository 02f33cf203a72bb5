# %% Task 1
curve = table.life(age).p(np.arange(721) / 12)
alive = curve[:-1]
dies = -np.diff(curve)
v_start = (1 + rate) ** (-k / 12)
v_end = (1 + rate) ** (-(k + 1) / 12)
annuity = alive @ v_start
level = lump / annuity
loses = dies[(k + 1) * level < lump].sum()


# %% Task 2
def pension(n, g):
    chance = np.where(k < 12 * n, 1, alive)
    return lump / np.sum(chance * v_start * (1 + g) ** (k // 12))


guaranteed = pension(guarantee, 0)
rising = pension(0, inflation)


# %% Task 3
def refund(p):
    return np.maximum(lump - (k + 1) * p, 0)


def protection(p):
    return np.sum(dies * v_end * refund(p))


protected = brentq(lambda p: p * annuity + protection(p) - lump, 0, level)
# %% Task 4
insurance = dies @ v_end
cover = bequest * insurance
insured = (lump - cover) / annuity
# Her months line up with birthdays, so deaths are uniform within each month.
monthly = (1 + rate) ** (1 / 12) - 1
at_once = cover * (monthly / np.log(1 + monthly) - 1)
drawn = bequest * monthly / (1 + monthly)


# %% Task 5
def outcomes(payments, on_death):
    return np.cumsum(payments * v_start) + on_death * v_end


def spread(payments, on_death):
    pv = outcomes(payments, on_death)
    return np.sqrt(dies @ (pv - dies @ pv) ** 2)


ones, nothing = np.ones(720), np.zeros(720)
index = (1 + inflation) ** (k // 12)
rest = np.array([v_start[j + 1 : 12 * guarantee].sum() for j in k]) / v_end
offers = [
    (level * ones, nothing),
    (guaranteed * ones, guaranteed * rest),
    (rising * index, nothing),
    (protected * ones, refund(protected)),
    (insured * ones, bequest * ones),
]
deviations = [spread(*offer) for offer in offers]
dear = outcomes(*offers[2])[np.argmax(np.cumsum(dies) >= 0.95)]
# %% Task 6
too_little = []
for paid, _ in offers:
    short = paid < need * index
    too_little.append(alive[short][0] if short.any() else 0.0)

to_son = [
    nothing,
    guaranteed * np.maximum(12 * guarantee - k - 1, 0),
    nothing,
    refund(protected),
    bequest * ones,
]
inherits = [dies[total >= bequest].sum() for total in to_son]
largest = (lump - need * np.sum(index * alive * v_start)) / insurance
