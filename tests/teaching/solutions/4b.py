# %% Task 1
v = 1 / (1 + rate)


def certain(n):
    return (1 - v**n) / (1 - v)


years = np.arange(term)
left = term - 1 - years
claims = target * v**left + income * certain(left)
alive = np.append(1, np.cumprod(1 - q))
single = np.sum(alive[:-1] * q * claims * v ** (years + 1)) + alive[-1] * target * v**term
annuity = alive[:-1] @ v**years
net = single / annuity
print(single, net)
# %% Task 2
fixed = initial + upkeep * certain(term)
gross = (single + fixed) / ((1 - collection) * annuity - commission * term)
expenses = fixed + gross * (commission * term + collection * annuity)
print(gross, expenses)


# %% Task 3
def reserves(paid_in, at_death, final):
    n = len(paid_in)
    V = np.zeros(n + 1)
    V[n] = final
    for t in reversed(range(n)):
        V[t] = v * (q[t] * at_death[t] + (1 - q[t]) * V[t + 1]) - paid_in[t]
    return V


net_reserves = reserves([net] * term, claims, target)
gross_in = np.full(term, gross * (1 - collection) - upkeep)
gross_in[0] -= initial + commission * term * gross
gross_claims = claims + upkeep * certain(left)
gross_reserves = reserves(gross_in, gross_claims, target)
print(net_reserves[elapsed], gross_reserves[elapsed])
# %% Task 4
savings = v * net_reserves[1:] - net_reserves[:-1]
risk = v * q * (claims - net_reserves[1:])
multiple = income + net
print(multiple, (claims[0] - net_reserves[1]) / ((annuity - 1) / (v * alive[1])))
# %% Task 5
start = policies * (gross_reserves[elapsed - 1] + gross_in[elapsed - 1])


def profit(died, interest):
    required = died * gross_claims[elapsed - 1] + (policies - died) * gross_reserves[elapsed]
    return start * (1 + interest) - required


sources = [profit(policies * q[elapsed - 1], earned), profit(deaths, rate)]
break_even = rate - profit(deaths, rate) / start
print(sources, break_even)
# %% Task 6
remaining = term - elapsed
weights = alive[elapsed:term] / alive[elapsed] * v ** np.arange(remaining)
other = income * (certain(remaining) - weights.sum()) + upkeep * certain(remaining)


def new_target(pause, premium):
    coming = premium * (1 - collection) * weights[pause:].sum()
    return (gross_reserves[elapsed] - fee + coming - other) / v**remaining


paid_up = new_target(remaining, 0)
slope = new_target(3, 1) - paid_up
resumed = [(share * target - paid_up) / slope for share in (1, 0.9)]
print(paid_up, resumed)
