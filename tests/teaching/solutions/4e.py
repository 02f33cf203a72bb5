# %% Task 1
v, k = 1 / (1 + rate), np.arange(term)
alive = np.cumprod(np.r_[1, 1 - q[:-1]])
a, certain = alive @ v**k, np.sum(v**k)
left = (1 - v ** k[::-1]) / (1 - v)  # at time k + 1, of 1 a year up to time term - 1
claims = target * v ** k[::-1] + income * left
single = target * v**term + income * (certain - a)
net = single / a
# %% Task 2
gross = (single + initial + upkeep * certain) / ((1 - collection) * a - commission * term)
expenses = gross * a - single


# %% Task 3
def reserves(paid_in, at_death, final):
    V = np.full(len(paid_in) + 1, float(final))
    for t in reversed(range(len(paid_in))):
        V[t] = v * (q[t] * at_death[t] + (1 - q[t]) * V[t + 1]) - paid_in[t]
    return V


net_reserves = reserves([net] * term, claims, target)
inflow = (1 - collection) * gross - upkeep - (k == 0) * (initial + commission * term * gross)
costs = claims + upkeep * left
gross_reserves = reserves(inflow, costs, target)
# %% Task 4
savings = v * net_reserves[1:] - net_reserves[:-1]
risk = net - savings
multiple = income + net
# %% Task 5
s = elapsed - 1
fund = policies * (gross_reserves[s] + inflow[s])


def profit(died, interest):
    return fund * (1 + interest) - died * costs[s] - (policies - died) * gross_reserves[elapsed]


sources = [profit(policies * q[s], earned), profit(deaths, rate)]
break_even = rate - sources[1] / fund


# %% Task 6
def kept(pause):  # value today of a gross premium of 1 after the pause, less collection
    return (1 - collection) * (alive * v ** (k - elapsed) / alive[elapsed])[elapsed + pause :].sum()


def new_target(pause, premium):
    return target + (premium * kept(pause) - gross * kept(0) - fee) / v ** (term - elapsed)


paid_up = new_target(0, 0)
resumed = [(f * target - paid_up) * v ** (term - elapsed) / kept(3) for f in (1, 0.9)]
