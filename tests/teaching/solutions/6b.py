# %% Task 1
v = 1 / (1 + rate)


def curve(q):
    return np.append(1, np.cumprod(1 - q))


def three(ph, pw):
    disc = v ** np.arange(len(ph))
    return np.array([ph * pw, ph * (1 - pw), pw * (1 - ph)]) @ disc


ph, pw = curve(his_q), curve(her_q)
annuities = three(ph, pw)
last_survivor = annuities.sum()
widowed = np.sum(ph[:-1] * his_q * pw[1:])
widowhood = [widowed, np.sum(pw * (1 - ph)) / widowed]
print(annuities, widowhood)
# %% Task 2
a_both, a_he, a_she = annuities


def standard(s):
    return (a_both + a_he) / (a_both + a_he + s * a_she)


def pop_up(s):
    return a_both / (a_both + s * a_she)


def two_sided(s):
    return (a_both + a_he) / (a_both + s * (a_he + a_she))


# %% Task 3
full = pension * (a_both + a_he)
together = np.array(
    [
        pension - needed * a_she / (a_both + a_he),
        pension - needed * a_she / a_both,
        (full - needed * (a_he + a_she)) / a_both,
    ]
)
shares = needed / together

certain = np.cumsum(v ** np.arange(len(his_q)))  # paid to one who dies in year k
joint = np.minimum.outer(certain, certain)
alone = certain[:, None] - joint
difference = (together[1] - together[0]) * joint + (pension - together[0]) * alone
pop_up_wins = np.outer(ph[:-1] * his_q, pw[:-1] * her_q)[difference > 0].sum()
print(shares, together, pop_up_wins)


# %% Task 4
def reserves(amounts, t):
    a = three(curve(his_q[t:]), curve(her_q[t:]))
    return np.array([np.dot(amounts, a), amounts[1] * (a[0] + a[1]), amounts[2] * (a[0] + a[2])])


chosen = [together[2], needed, needed]
held = reserves(chosen, review)
after = reserves(chosen, review + 1)
qh, qw = his_q[review], her_q[review]
chances = np.array([(1 - qh) * qw, qh * (1 - qw), qh * qw])
risk_premiums = v * chances * (np.array([after[1], after[2], 0]) - after[0])
print(held, risk_premiums)


# %% Task 5
def states(first, later):
    both, he_new, he_old, she_new, she_old = 1.0, 0.0, 0.0, 0.0, 0.0
    rows = []
    for x, y in zip(1 - his_q, 1 - her_q):
        rows.append([both, he_new + he_old, she_new + she_old])
        he_old = he_new * x**first + he_old * x**later
        she_old = she_new * y**first + she_old * y**later
        he_new, she_new = both * x * (1 - y), both * y * (1 - x)
        both *= x * y
    return np.array(rows)


def linked(first, later):
    return v ** np.arange(len(his_q)) @ states(first, later)


bereaved = linked(grief, lasting)
truth = states(grief, lasting)
her_expectation = truth[1:, [0, 2]].sum()
print(bereaved, her_expectation)
# %% Task 6
options = np.array([[together[0], together[0], needed], [together[1], pension, needed], chosen])
true_full = pension * (bereaved[0] + bereaved[1])
worth = options @ bereaved / true_full
fair = (true_full - needed * (bereaved[1] + bereaved[2])) / bereaved[0]
unlinked = three(truth[:, 0] + truth[:, 1], truth[:, 0] + truth[:, 2])
print(worth, fair, unlinked, (annuities[2] - unlinked[2]) / (annuities[2] - bereaved[2]))
