# %% Task 1
rate = (1 + nominal / 4) ** 4 - 1


def annuity(n, i):
    return (1 - (1 + i) ** -n) / i


payment = principal / annuity(term, rate)
from scipy.optimize import brentq

true_cost = brentq(lambda i: payment * annuity(term, i) - principal * (1 - fee), rate, 1)


# %% Task 2
def balance(k):
    return payment * annuity(term - k, rate)


interest_left = (term - paid) * payment - balance(paid)
buy_out = (1 + penalty) * balance(paid)
# %% Task 3
t = np.arange(1, 9)
flows = np.c_[coupons] * np.tri(8) + np.eye(8)  # bond by date
prices = (flows / (1 + np.c_[yields]) ** t).sum(1)
discount = np.linalg.solve(flows, prices)
last_forward = discount[6] / discount[7] - 1
# %% Task 4
market_value = payment * discount.sum()
holdings = np.linalg.solve(flows.T, np.full(8, payment))
break_even = market_value / balance(paid) - 1
# %% Task 5
duration = np.average(t, weights=discount)
pair, moments = flows[[1, 7]], np.array([discount, t * discount])
two_bonds = np.linalg.solve(moments @ pair.T, payment * moments.sum(1))


# %% Task 6
def surplus(moves):
    return (two_bonds @ pair - payment) @ (discount ** (-1 / t) + moves) ** -t


parallel = surplus(np.full(8, shift))
steeper = surplus(np.linspace(0, shift, 8))
