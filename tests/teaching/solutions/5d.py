# %% Task 1
def matrix(x):
    qx = table.life(x).q()
    P = np.zeros((6, 6))
    P[0, 1], P[0, 5] = incidence * (1 + growth) ** (x - 40), qx
    P[0, 0] = 1 - P[0].sum()
    for k in range(4):
        P[k + 1, 0], P[k + 1, 5] = recovery[k], qx + extra
        P[k + 1, min(k + 2, 4)] = 1 - recovery[k] - qx - extra
    P[5, 5] = 1
    return P


# %% Task 2
matrices = np.array([matrix(age + t) for t in range(term)])


def forecast(state, t):
    p = np.eye(6)[state]
    for P in matrices[:t]:
        p = p @ P
    return p


payments = sum(forecast(0, t)[2:5].sum() for t in range(term))


# %% Task 3
def thiele(matrices, pre, post, i):
    n, s = np.shape(pre)
    V = np.zeros((n + 1, s))
    for t in reversed(range(n)):
        V[t] = pre[t] + (matrices[t] * (post[t] + V[t + 1])).sum(axis=1) / (1 + i)
    return V


# %% Task 4
names = ["active", "d0", "d1", "d2", "d3", "dead"]


def move(j, k):
    return np.vectorize(lambda x: matrix(min(int(round(x)), age + term - 1))[j, k])


chain = lc.MarkovChain(
    {
        (names[j], names[k]): move(j, k)
        for j in range(6)
        for k in range(6)
        if j != k and matrices[0, j, k] > 0
    }
)
buyer = chain.life(age, "active")
cover = pension * lc.Annuity(term, state=names[2:5]) + bonus * lc.Insurance(
    term, out_of=names[2:5], into="active"
)
paying = lc.Annuity(term, state="active")
premium = lc.premium(cover, paying, buyer, rate)
reserves = lc.reserve_table(
    cover - premium * paying, buyer, rate, t=np.arange(term + 1), states=names
).to_numpy()
no_wait = lc.premium(cover + pension * lc.Annuity(term, state="d0"), paying, buyer, rate)
# %% Task 5
pre, post = np.zeros((term, 6)), np.zeros((term, 6, 6))
pre[:, 0], pre[:, 2:5], post[:, 2:5, 0] = -premium, pension, bonus
assert np.allclose(thiele(matrices, pre, post, rate), reserves)


def worth(t, k):
    saved = reserves[t + 1, min(k + 2, 4)] - reserves[t + 1, 0] - post[t, k + 1, 0]
    return boost * recovery[k] * saved / (1 + rate)


def under(plan, cost=fee, effect=boost, charge=premium):
    P, paid = matrices.copy(), pre.copy()
    P[:, 1, 0] += plan * effect * recovery[0]
    P[:, 1, 2] -= plan * effect * recovery[0]
    paid[:, 0], paid[:, 1] = -charge, plan * cost
    return thiele(P, paid, post, rate)


gain_all = reserves[0, 0] - under(np.ones(term))[0, 0]


# %% Task 6
def best_plan(cost):
    plan = np.zeros(term)
    for t in reversed(range(term)):
        V = under(plan, cost)[t + 1]
        plan[t] = boost * recovery[0] * (V[2] - V[0]) / (1 + rate) > cost
    return plan


def best_gain(cost):
    return reserves[0, 0] - under(best_plan(cost), cost)[0, 0]


plan = best_plan(fee)
new_premium = brentq(lambda p: under(plan, charge=p)[0, 0], 0, 2 * premium)
least_boost = brentq(lambda b: reserves[0, 0] - under(plan, effect=b)[0, 0], 0, boost)
