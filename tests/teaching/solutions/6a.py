# %% Task 1
def survive(qs):
    return np.append(1, np.cumprod(1 - qs))


def three(ph, pw):
    vs = (1 + rate) ** -np.arange(len(ph))
    return np.array([vs @ (ph * pw), vs @ (ph * (1 - pw)), vs @ (pw * (1 - ph))])


his_p, her_p = survive(his_q), survive(her_q)
annuities = three(his_p, her_p)
last_survivor = annuities.sum()
widowed = np.sum(his_p[:-1] * his_q * her_p[1:])
widowhood = [widowed, np.sum(her_p * (1 - his_p)) / widowed]
# %% Task 2
a_both, a_he, a_she = annuities


def standard(s):
    return (a_both + a_he) / (a_both + a_he + s * a_she)


def pop_up(s):
    return a_both / (a_both + s * a_she)


def two_sided(s):
    return (a_both + a_he) / (a_both + s * (a_he + a_she))


# %% Task 3
budget = pension * (a_both + a_he)
together = np.array(
    [
        (budget - needed * a_she) / (a_both + a_he),
        pension - needed * a_she / a_both,
        (budget - needed * (a_he + a_she)) / a_both,
    ]
)
shares = needed / together
options = np.array(
    [
        [together[0], together[0], needed],
        [together[1], pension, needed],
        [together[2], needed, needed],
    ]
)

disc = (1 + rate) ** -np.arange(71)
certain = np.cumsum(disc)
pop_up_wins = 0.0
for j in range(70):  # the year of his death
    for k in range(70):  # and of hers
        both = certain[min(j, k)]
        dates = np.array([both, certain[j] - both, certain[k] - both])
        if (options[1] - options[0]) @ dates > 0:
            pop_up_wins += his_p[j] * his_q[j] * her_p[k] * her_q[k]


# %% Task 4
def reserves(amounts, t):
    ph, pw = survive(his_q[t:]), survive(her_q[t:])
    b, h, w = three(ph, pw)
    return np.array([np.dot(amounts, [b, h, w]), amounts[1] * (b + h), amounts[2] * (b + w)])


held = reserves(options[2], review)
after = reserves(options[2], review + 1)
qh, qw = his_q[review], her_q[review]
endings = np.array([(1 - qh) * qw, qh * (1 - qw), qh * qw])
risk_premiums = endings * (np.array([after[1], after[2], 0]) - after[0]) / (1 + rate)


# %% Task 5
def chances(first, later):
    both, he_new, he_old, she_new, she_old = 1.0, 0.0, 0.0, 0.0, 0.0
    rows = [[1.0, 0.0, 0.0]]
    for ph, pw in zip(1 - his_q, 1 - her_q):
        he_old = he_new * ph**first + he_old * ph**later
        she_old = she_new * pw**first + she_old * pw**later
        he_new, she_new = both * ph * (1 - pw), both * pw * (1 - ph)
        both *= ph * pw
        rows.append([both, he_new + he_old, she_new + she_old])
    return np.array(rows)


def linked(first, later):
    return disc @ chances(first, later)


bereaved = linked(grief, lasting)
truth = chances(grief, lasting)
her_expectation = truth[1:, [0, 2]].sum()
# %% Task 6
true_budget = pension * (bereaved[0] + bereaved[1])
worth = options @ bereaved / true_budget
fair = (true_budget - needed * (bereaved[1] + bereaved[2])) / bereaved[0]
unlinked = three(truth[:, 0] + truth[:, 1], truth[:, 0] + truth[:, 2])
