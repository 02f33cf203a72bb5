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
Ps = np.array([matrix(age + t) for t in range(term)])


def forecast(state, t):
    p = np.eye(6)[state]
    for P in Ps[:t]:
        p = p @ P
    return p


payments = sum(forecast(0, t)[2:5].sum() for t in range(term))
print(payments)


# %% Task 3
def thiele(matrices, pre, post, i):
    n, s = pre.shape
    V = np.zeros((n + 1, s))
    for t in reversed(range(n)):
        V[t] = pre[t] + (matrices[t] * (post[t] + V[t + 1])).sum(axis=1) / (1 + i)
    return V


# %% Task 4
def in_states(states):
    pay = np.zeros((term, 6))
    pay[:, states] = 1
    return pay


post = np.zeros((term, 6, 6))
post[:, 2:5, 0] = bonus
active, benefit = in_states([0]), pension * in_states([2, 3, 4])


def fair_premium(matrices, pre):
    paying = thiele(matrices, active, 0 * post, rate)[0, 0]
    return thiele(matrices, pre, post, rate)[0, 0] / paying


premium = fair_premium(Ps, benefit)
pre = benefit - premium * active
reserves = thiele(Ps, pre, post, rate)
no_wait = fair_premium(Ps, pension * in_states([1, 2, 3, 4]))
print(premium, no_wait, reserves[-6:, 0])


# %% Task 5
def saving(t, k, V_next):
    gap = V_next[min(k + 2, 4)] - V_next[0] - post[t, k + 1, 0]
    return boost * recovery[k] * gap / (1 + rate)


def worth(t, k):
    return saving(t, k, reserves[t + 1])


def with_plan(plan, effect):
    M = Ps.copy()
    M[plan, 1, 0] += effect * recovery[0]
    M[plan, 1, 2] -= effect * recovery[0]
    return M


def fees(plan, cost):
    return cost * in_states([1]) * plan[:, None]


def gain(plan, cost, effect):
    V = thiele(with_plan(plan, effect), pre + fees(plan, cost), post, rate)
    return reserves[0, 0] - V[0, 0]


gain_all = gain(np.ones(term, dtype=bool), fee, boost)
print(worth(3, 0), gain_all)


# %% Task 6
def best_plan(cost):
    plan, V = np.zeros(term, dtype=bool), np.zeros(6)
    for t in reversed(range(term)):
        advantage = saving(t, 0, V) - cost
        V = pre[t] + (Ps[t] * (post[t] + V)).sum(axis=1) / (1 + rate)
        if advantage > 0:
            plan[t] = True
            V[1] -= advantage
    return plan


def best_gain(cost):
    return gain(best_plan(cost), cost, boost)


plan = best_plan(fee)
new_premium = fair_premium(with_plan(plan, boost), benefit + fees(plan, fee))
least_boost = brentq(lambda b: gain(plan, fee, b), 0, boost)
print(plan.sum(), best_gain(fee), new_premium, least_boost)
