# %% Task 1
v = 1 / (1 + rate)
left = term - 1 - np.arange(term)  # years to go at time k + 1
certain = lc.value(lc.Annuity(left), lc.CERTAIN, rate)
claims = income * certain + target * v**left
benefits = lc.Insurance(term, amounts=claims) + target * lc.PureEndowment(term)
paying = lc.Annuity(term)
single = lc.value(benefits, father, rate)
net = lc.premium(benefits, paying, father, rate)
# %% Task 2
annuity = lc.value(paying, father, rate)
fixed = initial + upkeep * lc.value(paying, lc.CERTAIN, rate)
gross = (single + fixed) / ((1 - collection) * annuity - commission * term)
expenses = fixed + gross * (commission * term + collection * annuity)


# %% Task 3
def reserves(paid_in, at_death, final):
    qs = q[: len(paid_in)]
    return lc.solve_recursion(
        v * qs * np.asarray(at_death) - np.asarray(paid_in), v * (1 - qs), final
    )


net_reserves = reserves(np.full(term, net), claims, target)
kept = np.full(term, (1 - collection) * gross - upkeep)
kept[0] -= initial + commission * term * gross
gross_claims = claims + upkeep * certain
gross_reserves = reserves(kept, gross_claims, target)
# %% Task 4
split = lc.premium_split(benefits - net * paying, father, rate, t=np.arange(term))
savings, risk = split["savings"].tolist(), split["risk"].tolist()
multiple = income + net


# %% Task 5
def profit(died, interest):
    assets = policies * (gross_reserves[elapsed - 1] + kept[elapsed - 1]) * (1 + interest)
    return assets - died * gross_claims[elapsed - 1] - (policies - died) * gross_reserves[elapsed]


sources = [profit(policies * q[elapsed - 1], earned), profit(deaths, rate)]
break_even = -profit(deaths, 0) / (profit(deaths, 1) - profit(deaths, 0))


# %% Task 6
def new_target(pause, premium):
    n, now = term - elapsed, table.life(age + elapsed)
    alive = lc.value(lc.Annuity(n), now, rate)
    sure = lc.value(lc.Annuity(n), lc.CERTAIN, rate)
    to_come = lc.value(lc.Annuity(n - pause, defer=pause), now, rate)
    fund = gross_reserves[elapsed] - fee + (1 - collection) * premium * to_come
    return (fund - income * (sure - alive) - upkeep * sure) / v**n


paid_up = new_target(term - elapsed, 0)
slope = (new_target(3, gross) - paid_up) / gross
resumed = [(share * target - paid_up) / slope for share in (1, 0.9)]
