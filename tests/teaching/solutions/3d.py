# %% Task 1
life = table.life(age)
dies = life.q(1 / 12, defer=k / 12)
monthly = 12 * lc.Annuity(m=12)
price = lc.value(monthly, life, rate)
level = lump / price
loses = dies[(k + 1) * level < lump].sum()


# %% Task 2
def pension(n, g):
    return lump / lc.value(12 * lc.Annuity(m=12, guarantee=n, growth=g), life, rate)


guaranteed = pension(guarantee, 0)
rising = pension(0, inflation)


# %% Task 3
def money_back(p):
    return np.maximum(lump - (k + 1) * p, 0)


def protection(p):
    return np.sum(dies * money_back(p) * (1 + rate) ** (-(k + 1) / 12))


protected = brentq(lambda p: p * price + protection(p) - lump, 0, level, xtol=1e-9)
# %% Task 4
unit_cover = lc.value(lc.Insurance(m=12), life, rate)
cover = bequest * unit_cover
insured = (lump - cover) / price
at_once = lc.value(bequest * lc.Insurance(m=lc.CONTINUOUS), life, rate) - cover
drawn = bequest * lc.Rate(rate).nominal_discount(12) / 12
print(drawn + (lump - bequest) / price, insured)


# %% Task 5
def spread(payments, on_death):
    v = (1 + rate) ** (-1 / 12)
    values = np.cumsum(np.asarray(payments) * v**k) + np.asarray(on_death) * v ** (k + 1)
    return np.sqrt(dies @ (values - dies @ values) ** 2)


offers = [
    level * monthly,
    12 * guaranteed * lc.Annuity(m=12, guarantee=guarantee),
    12 * rising * lc.Annuity(m=12, growth=inflation),
    None,
    insured * monthly + bequest * lc.Insurance(m=12),
]
deviations = [
    spread(np.full(720, protected), money_back(protected))
    if offer is None
    else np.sqrt(lc.variance(offer, life, rate))
    for offer in offers
]
dear = lc.distribution(offers[2], life, rate).quantile(0.95)
# %% Task 6
index = (1 + inflation) ** (k // 12)
flat = np.ones(720)
incomes = [level * flat, guaranteed * flat, rising * index, protected * flat, insured * flat]
too_little = []
for stream in incomes:
    short = k[stream < need * index]
    too_little.append(life.p(short[0] / 12) if len(short) else 0.0)

to_son = [
    0 * flat,
    guaranteed * np.maximum(12 * guarantee - (k + 1), 0),
    0 * flat,
    money_back(protected),
    bequest * flat,
]
inherits = [dies[amounts >= bequest].sum() for amounts in to_son]
needs = 12 * need * lc.Annuity(m=12, growth=inflation)
largest = (lump - lc.value(needs, life, rate)) / unit_cover
