# %% Task 1
v = 1 / (1 + rate)


def certain(n):
    return (1 - v**n) / (1 - v)


years = np.arange(term)
left = term - 1 - years
claims = target * v**left + income * certain(left)
alive = np.append(1, np.cumprod(1 - q))
single = np.sum(alive[:-1] * q * v ** (years + 1) * claims) + alive[-1] * target * v**term
annuity = alive[:-1] @ v**years
net = single / annuity
# %% Task 2
fixed = initial + upkeep * certain(term)
gross = (single + fixed) / ((1 - collection) * annuity - commission * term)
expenses = fixed + gross * (commission * term + collection * annuity)


# %% Task 3
def reserves(paid_in, at_death, final):
    n = len(paid_in)
    V = np.zeros(n + 1)
    V[n] = final
    for k in reversed(range(n)):
        V[k] = v * (q[k] * at_death[k] + (1 - q[k]) * V[k + 1]) - paid_in[k]
    return V


net_reserves = reserves([net] * term, claims, target)
kept = np.full(term, gross * (1 - collection) - upkeep)
kept[0] -= initial + commission * term * gross
gross_claims = claims + upkeep * certain(left)
gross_reserves = reserves(kept, gross_claims, target)
# %% Task 4
savings = v * net_reserves[1:] - net_reserves[:-1]
risk = v * q * (claims - net_reserves[1:])
multiple = income + net


# %% Task 5
def profit(died, interest):
    k = elapsed - 1
    assets = policies * (gross_reserves[k] + kept[k]) * (1 + interest)
    return assets - died * gross_claims[k] - (policies - died) * gross_reserves[k + 1]


sources = [profit(policies * q[elapsed - 1], earned), profit(deaths, rate)]
break_even = -profit(deaths, 0) / (profit(deaths, 1) - profit(deaths, 0))


# %% Task 6
def new_target(pause, premium):
    n = term - elapsed
    living = alive[elapsed:term] / alive[elapsed]
    disc = v ** np.arange(n)
    coming_in = premium * (1 - collection) * np.sum((living * disc)[pause:])
    going_out = income * np.sum((1 - living) * disc) + upkeep * certain(n)
    return (gross_reserves[elapsed] - fee + coming_in - going_out) / v**n


paid_up = new_target(term - elapsed, 0)
slope = (new_target(3, gross) - new_target(3, 0)) / gross
resumed = [(share * target - new_target(3, 0)) / slope for share in (1, 0.9)]
