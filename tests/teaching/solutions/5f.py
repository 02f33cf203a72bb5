# %% Task 1
def matrix(x):
    q_x = table.life(x).q()
    P = np.zeros((6, 6))
    P[0, 1] = incidence * (1 + growth) ** (x - 40)
    P[0, 5] = q_x
    P[0, 0] = 1 - P[0].sum()
    for j, r in enumerate(recovery, start=1):
        P[j, 0] = r
        P[j, 5] = q_x + extra
        P[j, min(j + 1, 4)] = 1 - r - q_x - extra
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
    n, s = np.shape(pre)
    V = np.zeros((n + 1, s))
    for t in reversed(range(n)):
        V[t] = pre[t] + np.sum(matrices[t] * (post[t] + V[t + 1]), axis=1) / (1 + i)
    return V


# %% Task 4
import pandas as pd


def while_in(*states):
    """1 a year in advance, in these states."""
    a = np.zeros((term, 6))
    a[:, list(states)] = 1
    return a


a_post = np.zeros((term, 6, 6))
a_post[:, 2:5, 0] = bonus
b_pre = pension * while_in(2, 3, 4)


def equivalence(P, pre):
    a_aa = thiele(P, while_in(0), 0 * a_post, rate)[0, 0]
    return thiele(P, pre, a_post, rate)[0, 0] / a_aa


premium = equivalence(Ps, b_pre)
a_pre = b_pre - premium * while_in(0)
reserves = thiele(Ps, a_pre, a_post, rate)
no_wait = equivalence(Ps, pension * while_in(1, 2, 3, 4))
print(premium, no_wait)
print(pd.DataFrame(reserves, columns=["a", "d0", "d1", "d2", "d3", "dead"]).round().iloc[::4])
# %% Task 5
v = 1 / (1 + rate)


def worth(t, k):
    j = k + 1
    V = reserves[t + 1]
    return v * boost * recovery[k] * (V[min(j + 1, 4)] - V[0] - a_post[t, j, 0])


def with_plan(plan, b):
    """Transition matrices when plan[t] = 1 gives a course in disabled 0."""
    P = Ps.copy()
    P[:, 1, 0] += plan * b * recovery[0]
    P[:, 1, 2] -= plan * b * recovery[0]
    return P


def fees(plan, cost):
    return cost * plan[:, None] * while_in(1)


def gain(plan, b, cost):
    V = thiele(with_plan(plan, b), a_pre + fees(plan, cost), a_post, rate)
    return reserves[0, 0] - V[0, 0]


gain_all = gain(np.ones(term), boost, fee)
print(gain_all)


# %% Task 6
def best_plan(cost):
    plan, V = np.zeros(term), np.zeros(6)
    for t in reversed(range(term)):
        saving = v * boost * recovery[0] * (V[2] - V[0]) - cost
        V = a_pre[t] + v * np.sum(Ps[t] * (a_post[t] + V), axis=1)
        if saving > 0:
            plan[t] = 1
            V[1] -= saving
    return plan


def best_gain(cost):
    return gain(best_plan(cost), boost, cost)


plan = best_plan(fee)
new_premium = equivalence(with_plan(plan, boost), b_pre + fees(plan, fee))
least_boost = brentq(lambda b: gain(plan, b, fee), 0, boost)
print(age + np.flatnonzero(plan), best_gain(fee), new_premium, least_boost)
