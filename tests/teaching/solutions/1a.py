# %% Task 1
from scipy.optimize import brentq

rate = (1 + nominal / 4) ** 4 - 1


def a(n, i):
    return (1 - (1 + i) ** -n) / i


payment = principal / a(term, rate)
true_cost = brentq(lambda i: payment * a(term, i) - principal * (1 - fee), 0.001, 0.5)


# %% Task 2
def balance(k):
    return payment * a(term - k, rate)


interest_left = (term - paid) * payment - balance(paid)
buy_out = balance(paid) * (1 + penalty)
# %% Task 3
times = np.arange(1, 9)
flows = np.zeros((8, 8))  # a row for each bond, a column for each date
for n in range(8):
    flows[n, : n + 1] = coupons[n]
    flows[n, n] += 1
prices = np.array([flows[n] @ (1 + yields[n]) ** -times for n in range(8)])
discount = np.linalg.solve(flows, prices)
last_forward = discount[6] / discount[7] - 1
# %% Task 4
market_value = payment * discount.sum()
holdings = np.linalg.solve(flows.T, np.full(8, payment))
break_even = market_value / balance(paid) - 1
# %% Task 5
duration = times @ discount / discount.sum()
d2, d8 = (flows[n] @ (times * discount) / prices[n] for n in (1, 7))
w = (d8 - duration) / (d8 - d2)
two_bonds = [w * market_value / prices[1], (1 - w) * market_value / prices[7]]
# %% Task 6
spot = discount ** (-1 / times) - 1


def surplus(moves):
    net_flows = two_bonds[0] * flows[1] + two_bonds[1] * flows[7] - payment
    return net_flows @ (1 + spot + np.asarray(moves)) ** -times


parallel = surplus([shift] * 8)
steeper = surplus(np.linspace(0, shift, 8))
