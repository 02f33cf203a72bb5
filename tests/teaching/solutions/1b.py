# %% Task 1
rate = (1 + nominal / 4) ** 4 - 1


def a(n, i):
    return (1 - (1 + i) ** -n) / i


payment = principal / a(term, rate)
lo, hi = rate, 1.0
for _ in range(80):
    mid = (lo + hi) / 2
    if payment * a(term, mid) > principal * (1 - fee):
        lo = mid
    else:
        hi = mid
true_cost = (lo + hi) / 2
print(rate, payment, true_cost)


# %% Task 2
def balance(k):
    return payment * a(term - k, rate)


interest_left = (term - paid) * payment - balance(paid)
buy_out = balance(paid) * (1 + penalty)
print(interest_left, buy_out)
# %% Task 3
times = np.arange(1, 9)
flows = np.tril(np.ones((8, 8))) * np.array(coupons)[:, None] + np.eye(8)  # a row a bond
prices = np.array([flows[n] @ (1 + yields[n]) ** -times for n in range(8)])
discount = np.linalg.solve(flows, prices)
last_forward = discount[6] / discount[7] - 1
print(prices, discount, last_forward)
# %% Task 4
owed = np.full(8, payment)
market_value = owed @ discount
holdings = np.linalg.solve(flows.T, owed)
break_even = market_value / balance(paid) - 1
print(market_value, holdings, break_even)
# %% Task 5
duration = (times * owed) @ discount / market_value
d2, d8 = (flows @ (times * discount) / prices)[[1, 7]]
w = (d8 - duration) / (d8 - d2)
two_bonds = [w * market_value / prices[1], (1 - w) * market_value / prices[7]]
print(duration, two_bonds)
# %% Task 6
spot = discount ** (-1 / times) - 1


def surplus(moves):
    net_flow = two_bonds[0] * flows[1] + two_bonds[1] * flows[7] - owed
    return net_flow @ (1 + spot + np.asarray(moves)) ** -times


parallel = surplus([shift] * 8)
steeper = surplus(np.linspace(0, shift, 8))
print(parallel, steeper)
