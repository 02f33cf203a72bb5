# %% Task 1
def a(n, i):
    """Annuity-certain in arrear."""
    return (1 - (1 + i) ** -n) / i


rate = (1 + nominal / 4) ** 4 - 1
payment = principal / a(term, rate)

from scipy.optimize import brentq

true_cost = brentq(lambda i: payment * a(term, i) - (1 - fee) * principal, rate, 1, xtol=1e-14)
print(rate, payment, true_cost)


# %% Task 2
def balance(k):
    return payment * a(term - k, rate)  # prospective


n = term - paid
interest_left = n * payment - balance(paid)
buy_out = (1 + penalty) * balance(paid)
print(balance(paid), interest_left, buy_out)
# %% Task 3
import pandas as pd

t = np.arange(1, 9)
c, y = np.array(coupons), np.array(yields)
prices = c * a(t, y) + (1 + y) ** -t

# bootstrap: P_n = c_n (v_1 + ... + v_{n-1}) + (1 + c_n) v_n
discount = np.zeros(8)
for j in range(8):
    discount[j] = (prices[j] - c[j] * discount[:j].sum()) / (1 + c[j])
spot = discount ** (-1 / t) - 1
last_forward = discount[6] / discount[7] - 1
print(pd.DataFrame({"P": prices, "v": discount, "spot": spot}, index=t), last_forward)
# %% Task 4
market_value = payment * discount.sum()

# from the last year backwards, less the coupons of the longer bonds
holdings = np.zeros(8)
for j in reversed(range(8)):
    holdings[j] = (payment - holdings[j + 1 :] @ c[j + 1 :]) / (1 + c[j])
break_even = market_value / balance(paid) - 1
print(market_value, holdings @ prices, break_even)


# %% Task 5
def CF(m):
    """Cash flows of bond m at times 1 to 8."""
    return c[m - 1] * (t <= m) + (t == m)


def D(cf):
    return np.sum(t * cf * discount) / np.sum(cf * discount)


duration = D(np.full(8, payment))
w2 = (D(CF(8)) - duration) / (D(CF(8)) - D(CF(2)))
two_bonds = [w2 * market_value / prices[1], (1 - w2) * market_value / prices[7]]
print(duration, two_bonds)


# %% Task 6
def surplus(moves):
    v = (1 + spot + np.asarray(moves)) ** -t
    return (two_bonds[0] * CF(2) + two_bonds[1] * CF(8) - payment) @ v


parallel = surplus(np.full(8, shift))
steeper = surplus(shift * (t - 1) / 7)
print(parallel, steeper)
