# %% Task 1
def matrix(x):
    P = np.zeros((6, 6))
    P[0, 1] = incidence * (1 + growth) ** (x - 40)
    P[1:5, 0] = recovery
    P[:5, 5] = table.life(x).q() + extra * (np.arange(5) > 0)
    P[range(6), [0, 2, 3, 4, 4, 5]] = 1 - P.sum(1)
    return P


# %% Task 2
Ps = np.array([matrix(age + t) for t in range(term)])


def forecast(state, t):
    return np.eye(6)[state] if t == 0 else forecast(state, t - 1) @ Ps[t - 1]


payments = sum(forecast(0, t)[2:5].sum() for t in range(term))


# %% Task 3
def thiele(matrices, pre, post, i):
    V = np.zeros((len(pre) + 1, pre.shape[1]))
    for t in reversed(range(len(pre))):
        V[t] = pre[t] + (matrices[t] * (post[t] + V[t + 1])).sum(1) / (1 + i)
    return V


# %% Task 4
active, waiting = np.eye(6)[:2]
claiming = np.array([0, 0, 1, 1, 1, 0])
post = np.tile(bonus * np.outer(claiming, active), (term, 1, 1))


def value(pre, P=Ps, post=post):
    return thiele(P, np.broadcast_to(pre, (term, 6)), post, rate)


def price(pre, P=Ps):
    return value(pre, P)[0, 0] / value(active, P, 0 * post)[0, 0]


premium, no_wait = price(pension * claiming), price(pension * (claiming + waiting))
pre = pension * claiming - premium * active
reserves = value(pre)


# %% Task 5
def worth(t, k, V=reserves):
    saved = V[t + 1, min(k + 2, 4)] - V[t + 1, 0] - bonus * (k > 0)
    return boost * recovery[k] * saved / (1 + rate)


def helped(plan, b=boost):
    P = Ps.copy()
    P[:, 1, [0, 2]] += np.outer(plan, [1, -1]) * b * recovery[0]
    return P


def planned(plan, cost=fee, b=boost):
    return value(pre + cost * np.outer(plan, waiting), helped(plan, b))


gain_all = -planned(np.ones(term))[0, 0]


# %% Task 6
def best_plan(cost):
    plan = np.zeros(term)
    for t in reversed(range(term)):
        plan[t] = worth(t, 0, planned(plan, cost)) > cost
    return plan


def best_gain(cost):
    return -planned(best_plan(cost), cost)[0, 0]


plan = best_plan(fee)
new_premium = price(pension * claiming + fee * np.outer(plan, waiting), helped(plan))
least_boost = brentq(lambda b: planned(plan, fee, b)[0, 0], 0, boost)
