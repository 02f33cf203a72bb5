# %% Task 1
rate = float(lc.Rate.from_nominal(nominal, 4).i)
payment = principal / lc.value(lc.Annuity(term, due=False), lc.CERTAIN, rate)
true_cost = lc.irr([-(1 - fee) * principal] + [payment] * term)
# %% Task 2
schedule = lc.loan_schedule(principal, rate, term)


def balance(k):
    return lc.reserve(payment * lc.Annuity(term, due=False), lc.CERTAIN, rate, t=k)


interest_left = schedule.loc[paid + 1 :, "interest"].sum()
buy_out = (1 + penalty) * balance(paid)
# %% Task 3
times = np.arange(1, 9)
prices = lc.value(lc.Bond(times, coupons), lc.CERTAIN, yields)
curve = lc.YieldCurve.bootstrap(coupons, prices)
discount = curve.discount(times)
last_forward = curve.forward(7)
# %% Task 4
owed = payment * lc.Annuity(term - paid, due=False)
market_value = lc.value(owed, lc.CERTAIN, curve)
flows = np.triu(np.tile(coupons, (8, 1))) + np.eye(8)  # row: date, column: bond
holdings = np.linalg.solve(flows, np.full(8, payment))
break_even = market_value / balance(paid) - 1
# %% Task 5
duration = lc.duration(owed, lc.CERTAIN, curve)
short_bond, long_bond = lc.Bond(2, coupons[1]), lc.Bond(8, coupons[7])
d2, d8 = (lc.duration(bond, lc.CERTAIN, curve) for bond in (short_bond, long_bond))
weight = (d8 - duration) / (d8 - d2)
two_bonds = market_value * np.array([weight, 1 - weight]) / prices[[1, 7]]


# %% Task 6
def surplus(moves):
    moved = lc.YieldCurve.from_spot_rates(curve.spot(times) + np.asarray(moves))
    position = two_bonds[0] * short_bond + two_bonds[1] * long_bond - owed
    return lc.value(position, lc.CERTAIN, moved)


parallel = surplus(np.full(8, shift))
steeper = surplus(np.linspace(0, shift, 8))
