# %% Task 1
def matrix(x):
    q = table.life(x).q()
    P = np.zeros((6, 6))
    P[0, 1] = incidence * (1 + growth) ** (x - 40)
    P[0, 5] = q
    P[0, 0] = 1 - P[0].sum()
    for k in range(4):
        P[k + 1, 0] = recovery[k]
        P[k + 1, 5] = q + extra
        P[k + 1, min(k + 2, 4)] = 1 - recovery[k] - q - extra
    P[5, 5] = 1
    return P


# %% Task 2
chain = np.array([matrix(age + t) for t in range(term)])


def forecast(state, t):
    p = np.eye(6)[state]
    for P in chain[:t]:
        p = p @ P
    return p


payments = sum(forecast(0, t)[2:5].sum() for t in range(term))


# %% Task 3
def thiele(matrices, pre, post, i):
    n, s = pre.shape
    V = np.zeros((n + 1, s))
    for t in reversed(range(n)):
        V[t] = pre[t] + (matrices[t] * (post[t] + V[t + 1])).sum(axis=1) / (1 + i)
    return V


# %% Task 4
benefits = np.tile([0.0, 0, pension, pension, pension, 0], (term, 1))
paying = np.tile([1.0, 0, 0, 0, 0, 0], (term, 1))
waiting = np.tile([0.0, 1, 0, 0, 0, 0], (term, 1))
bonuses = np.zeros((term, 6, 6))
bonuses[:, 2:5, 0] = bonus


def fair_premium(matrices, pre):
    return (
        thiele(matrices, pre, bonuses, rate)[0, 0]
        / thiele(matrices, paying, 0 * bonuses, rate)[0, 0]
    )


premium = fair_premium(chain, benefits)
reserves = thiele(chain, benefits - premium * paying, bonuses, rate)
no_wait = fair_premium(chain, benefits + pension * waiting)


# %% Task 5
def worth(t, k):
    saved = reserves[t + 1, min(k + 2, 4)] - reserves[t + 1, 0] - bonuses[t, k + 1, 0]
    return boost * recovery[k] * saved / (1 + rate)


def with_plan(plan, cost, effect):
    matrices = chain.copy()
    matrices[:, 1, 0] += plan * effect * recovery[0]
    matrices[:, 1, 2] -= plan * effect * recovery[0]
    return matrices, benefits + cost * plan[:, None] * waiting


def gain(plan, cost, effect):
    matrices, pre = with_plan(plan, cost, effect)
    return reserves[0, 0] - thiele(matrices, pre - premium * paying, bonuses, rate)[0, 0]


gain_all = gain(np.ones(term), fee, boost)


# %% Task 6
def best_plan(cost):
    plan, V = np.zeros(term), np.zeros(6)
    for t in reversed(range(term)):
        value = boost * recovery[0] * (V[2] - V[0]) / (1 + rate)
        ahead = (chain[t] * (bonuses[t] + V)).sum(axis=1) / (1 + rate)
        V = benefits[t] - premium * paying[t] + ahead
        if value > cost:
            plan[t] = 1
            V[1] -= value - cost
    return plan


def best_gain(cost):
    return gain(best_plan(cost), cost, boost)


chosen = best_plan(fee)
new_premium = fair_premium(*with_plan(chosen, fee, boost))
least_boost = brentq(lambda b: gain(chosen, fee, b), 0, boost)
