# %% Task 1
her = table.life(age)
curve = her.p(np.arange(721) / 12)
alive = curve[:-1]
dies = -np.diff(curve)
v_start = (1 + rate) ** (-k / 12)
v_end = (1 + rate) ** (-(k + 1) / 12)
annuity = alive @ v_start
level = lump / annuity
loses = dies[(k + 1) * level < lump].sum()
print(level, loses)


# %% Task 2
def pension(n, g):
    chance = np.where(k < 12 * n, 1.0, alive)
    return lump / np.sum(chance * (1 + g) ** (k // 12) * v_start)


guaranteed = pension(guarantee, 0)
rising = pension(0, inflation)
print(guaranteed, rising)


# %% Task 3
def refund(p):
    return np.maximum(lump - (k + 1) * p, 0)


def protection(p):
    return np.sum(refund(p) * dies * v_end)


protected = brentq(lambda p: p * annuity + protection(p) - lump, 0, level)
print(protected)
# %% Task 4
insurance = dies @ v_end
cover = bequest * insurance
insured = (lump - cover) / annuity
j = (1 + rate) ** (1 / 12) - 1
at_once = cover * (j / np.log(1 + j) - 1)  # her months never straddle a birthday
drawn = bequest * j / (1 + j)
print(cover, insured, at_once, drawn, drawn + (lump - bequest) / annuity)


# %% Task 5
def outcomes(payments, on_death):
    return np.cumsum(np.asarray(payments) * v_start) + np.asarray(on_death) * v_end


def spread(payments, on_death):
    pv = outcomes(payments, on_death)
    return np.sqrt(dies @ (pv - dies @ pv) ** 2)


flat, nothing = np.ones(720), np.zeros(720)
index = (1 + inflation) ** (k // 12)
months_left = np.maximum(12 * guarantee - (k + 1), 0)
rest = guaranteed * (1 - (1 + j) ** -months_left) * (1 + j) / j
offers = [
    (level * flat, nothing),
    (guaranteed * flat, rest),
    (rising * index, nothing),
    (protected * flat, refund(protected)),
    (insured * flat, bequest * flat),
]
deviations = [spread(*offer) for offer in offers]
dear = outcomes(*offers[2])[np.argmax(np.cumsum(dies) >= 0.95)]
print(deviations, dear, [dies @ outcomes(*offer) for offer in offers])
# %% Task 6
too_little = []
for pays, _ in offers:
    short = pays < need * index
    too_little.append(alive[short.argmax()] if short.any() else 0.0)

to_son = [nothing, guaranteed * months_left, nothing, refund(protected), bequest * flat]
inherits = [dies[got >= bequest].sum() for got in to_son]
largest = (lump - need * np.sum(index * alive * v_start)) / insurance
print(too_little, inherits, largest)
