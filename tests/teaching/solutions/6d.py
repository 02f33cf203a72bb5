# %% Task 1
pair, states = lc.couple(him, her), ["both", "first", "second"]
annuities = [lc.value(lc.Annuity(state=s), pair, rate) for s in states]
last_survivor = lc.value(lc.Annuity(), lc.last_survivor(him, her), rate)
years = np.arange(70)
his_death, her_death = him.q(1, defer=years), her.q(1, defer=years)
widowed = his_death @ her.p(years + 1)
widowhood = [widowed, lc.value(lc.Annuity(state="second"), pair, 0) / widowed]
# %% Task 2
both, only_he, only_she = annuities


def standard(s):
    return (both + only_he) / (both + only_he + s * only_she)


def pop_up(s):
    return both / (both + s * only_she)


def two_sided(s):
    return (both + only_he) / (both + s * (only_he + only_she))


# %% Task 3
together = [
    pension - needed * only_she / (both + only_he),
    pension - needed * only_she / both,
    (pension * (both + only_he) - needed * (only_he + only_she)) / both,
]
shares = [needed / amount for amount in together]
certain = lc.value(lc.Annuity(years + 1), lc.CERTAIN, rate)
joint_part = np.minimum.outer(certain, certain)  # row: his year of death, column: hers
his_part = certain[:, None] - joint_part
lead = (together[1] - together[0]) * joint_part + (pension - together[0]) * his_part
pop_up_wins = np.outer(his_death, her_death)[lead > 0].sum()


# %% Task 4
def contract(amounts):
    a, b, c = (amount * lc.Annuity(state=s) for amount, s in zip(amounts, states))
    return a + b + c


def reserves(amounts, t):
    return [lc.reserve(contract(amounts), pair, rate, t, state=s) for s in states]


chosen = [together[2], needed, needed]
held = reserves(chosen, review)
split = lc.premium_split(contract(chosen), pair, rate, t=review, state="both").iloc[0]
risk_premiums = [split["risk_" + s] for s in ("first", "second", "neither")]


# %% Task 5
def chances(first, later):
    """By date, the chances of both, only he and only she."""
    rows, together_now, new, old = [], 1.0, np.zeros(2), np.zeros(2)
    for p in 1 - np.column_stack([his_q, her_q]):
        rows.append([together_now, *(new + old)])
        old = new * p**first + old * p**later
        new = together_now * p * (1 - p[::-1])
        together_now *= p.prod()
    return np.array(rows)


def linked(first, later):
    return (1 + rate) ** -years @ chances(first, later)


bereaved = linked(grief, lasting)
truth = chances(grief, lasting)
his_p, her_p = truth[:, 0] + truth[:, 1], truth[:, 0] + truth[:, 2]
her_expectation = her_p[1:].sum()
# %% Task 6
options = np.array([[together[0], together[0], needed], [together[1], pension, needed], chosen])
alone = pension * (bereaved[0] + bereaved[1])
worth = options @ bereaved / alone
fair = (alone - needed * (bereaved[1] + bereaved[2])) / bereaved[0]
unlinked = [
    (1 + rate) ** -years @ p for p in (his_p * her_p, his_p * (1 - her_p), (1 - his_p) * her_p)
]
