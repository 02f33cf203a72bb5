# %% Task 1
v = 1 / (1 + rate)
d = 1 - v
k = np.arange(term)


def a_certain(n):
    return (1 - v**n) / d


def a_due(t, n):
    """Temporary annuity-due for n years, at age + t."""
    return sum(v**j * np.prod(1 - q[t : t + j]) for j in range(n))


left = term - k - 1  # years left at time k + 1
claims = target * v**left + income * a_certain(left)
a_x = a_due(0, term)
single = target * v**term + income * (a_certain(term) - a_x)
net = single / a_x
print(single, net)
# %% Task 2
# G a_x = single + initial + commission n G + collection G a_x + upkeep a_n
fixed = initial + upkeep * a_certain(term)
gross = (single + fixed) / ((1 - collection) * a_x - commission * term)
expenses = fixed + gross * (commission * term + collection * a_x)
print(gross, expenses)
# %% Task 3
import pandas as pd


def reserves(paid_in, at_death, final):
    n = len(paid_in)
    V = np.zeros(n + 1)
    V[n] = final
    for t in reversed(range(n)):
        V[t] = v * (q[t] * at_death[t] + (1 - q[t]) * V[t + 1]) - paid_in[t]
    return V


net_reserves = reserves(np.full(term, net), claims, target)

G_in = np.full(term, (1 - collection) * gross - upkeep)
G_in[0] -= initial + commission * term * gross
S_gross = claims + upkeep * a_certain(left)  # upkeep goes on after a death
gross_reserves = reserves(G_in, S_gross, target)
print(pd.DataFrame({"net": net_reserves, "gross": gross_reserves}).round(2))
# %% Task 4
at_risk = claims - net_reserves[1:]
savings = v * net_reserves[1:] - net_reserves[:-1]
risk = v * q * at_risk

# A death starts the income and stops the premiums.
multiple = income + net
print(multiple, np.allclose(at_risk, [multiple * a_due(j + 1, term - j - 1) for j in k]))
# %% Task 5
t0 = elapsed - 1
fund = policies * (gross_reserves[t0] + G_in[t0])


def required(died):
    return died * S_gross[t0] + (policies - died) * gross_reserves[t0 + 1]


def profit(died, interest):
    return fund * (1 + interest) - required(died)


sources = [profit(policies * q[t0], earned), profit(deaths, rate)]
break_even = required(deaths) / fund - 1
print(sources, break_even)
# %% Task 6
n_left = term - elapsed
# what the reserve leaves for the target, after the fee, the income and the upkeep
free = (
    gross_reserves[elapsed]
    - fee
    - upkeep * a_certain(n_left)
    - income * (a_certain(n_left) - a_due(elapsed, n_left))
)


def a_deferred(pause):
    return a_due(elapsed, n_left) - a_due(elapsed, pause)


def new_target(pause, premium):
    return (free + (1 - collection) * premium * a_deferred(pause)) / v**n_left


paid_up = new_target(n_left, 0)
resumed = [(s * target * v**n_left - free) / ((1 - collection) * a_deferred(3)) for s in (1, 0.9)]
print(paid_up, resumed)
