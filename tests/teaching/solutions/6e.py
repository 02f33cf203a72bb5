# %% Task 1
v = (1 + rate) ** -np.arange(70.0)


def survive(q):
    return np.cumprod(np.r_[1, 1 - q[:-1]])


def states(x, y):
    return np.array([x * y, x * (1 - y), y * (1 - x)])


px, py = survive(his_q), survive(her_q)
annuities = states(px, py) @ v
last_survivor = annuities.sum()
widowed = (px * his_q)[:-1] @ py[1:]
widowhood = [widowed, py @ (1 - px) / widowed]
# %% Task 2
both, he, she = annuities


def standard(s):
    return (both + he) / (both + he + s * she)


def pop_up(s):
    return both / (both + s * she)


def two_sided(s):
    return (both + he) / (both + s * (he + she))


# %% Task 3
together = pension - np.array(
    [needed * she / (both + he), needed * she / both, (needed * (he + she) - pension * he) / both]
)
shares = needed / together
a = v.cumsum()
joint = np.minimum.outer(a, a)  # his year of death by hers
edge = (together[1] - pension) * joint + (pension - together[0]) * a[:, None]
pop_up_wins = (px * his_q) @ (edge > 0) @ (py * her_q)


# %% Task 4
def reserves(amounts, t):
    x, y, w = survive(his_q[t:]), survive(her_q[t:]), v[: 70 - t]
    return np.array([amounts @ states(x, y) @ w, amounts[1] * x @ w, amounts[2] * y @ w])


options = np.c_[together, [together[0], pension, needed], [needed] * 3]
held, after = reserves(options[2], review), reserves(options[2], review + 1)
qx, qy = his_q[review], her_q[review]
endings = np.r_[states(1 - qx, 1 - qy)[1:], qx * qy]
risk_premiums = v[1] * endings * (np.r_[after[1:], 0] - after[0])


# %% Task 5
def chances(first, later):
    p = 1 - np.c_[his_q, her_q]
    new, old = np.zeros((2, 70, 2))
    for t in range(69):
        new[t + 1] = px[t] * py[t] * p[t] * (1 - p[t, ::-1])
        old[t + 1] = new[t] * p[t] ** first + old[t] * p[t] ** later
    return np.vstack([px * py, (new + old).T])


def linked(first, later):
    return chances(first, later) @ v


bereaved = linked(grief, lasting)
his_true, her_true = px * py + chances(grief, lasting)[1:]
her_expectation = her_true[1:].sum()
# %% Task 6
alone = pension * his_true @ v
worth = options @ bereaved / alone
fair = (alone - needed * bereaved[1:].sum()) / bereaved[0]
unlinked = states(his_true, her_true) @ v
