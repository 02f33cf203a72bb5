# %% Task 1
discount_factor = 1 / (1 + rate)
number_of_years = len(his_q)


def chances_of_being_alive(death_probabilities):
    chances = [1.0]
    for death_probability in death_probabilities:
        chances.append(chances[-1] * (1 - death_probability))
    return chances


def independent_annuities(his_chances, her_chances):
    three_values = [0, 0, 0]
    for payment_time in range(len(his_chances)):
        he_lives = his_chances[payment_time]
        she_lives = her_chances[payment_time]
        three_values[0] += he_lives * she_lives * discount_factor**payment_time
        three_values[1] += he_lives * (1 - she_lives) * discount_factor**payment_time
        three_values[2] += (1 - he_lives) * she_lives * discount_factor**payment_time
    return three_values


he_is_alive = chances_of_being_alive(his_q)
she_is_alive = chances_of_being_alive(her_q)
annuities = independent_annuities(he_is_alive, she_is_alive)
last_survivor = sum(annuities)

chance_of_widowhood = 0
expected_dates_alone = 0
for year_number in range(number_of_years):
    he_dies_this_year = he_is_alive[year_number] * his_q[year_number]
    chance_of_widowhood += he_dies_this_year * she_is_alive[year_number + 1]
    expected_dates_alone += (1 - he_is_alive[year_number]) * she_is_alive[year_number]
widowhood = [chance_of_widowhood, expected_dates_alone / chance_of_widowhood]
print("annuities", annuities, "last survivor", last_survivor, "widowhood", widowhood)
# %% Task 2
both_annuity, widower_annuity, widow_annuity = annuities
his_annuity = both_annuity + widower_annuity


def standard(s):
    return his_annuity / (his_annuity + s * widow_annuity)


def pop_up(s):
    return both_annuity / (both_annuity + s * widow_annuity)


def two_sided(s):
    return his_annuity / (both_annuity + s * (widower_annuity + widow_annuity))


print("at one half", standard(0.5), pop_up(0.5), two_sided(0.5), "at zero", two_sided(0))
# %% Task 3
money_after_widow = pension * his_annuity - needed * widow_annuity
together = [
    money_after_widow / his_annuity,
    (money_after_widow - pension * widower_annuity) / both_annuity,
    (money_after_widow - needed * widower_annuity) / both_annuity,
]
shares = []
for amount_together in together:
    shares.append(needed / amount_together)

pop_up_wins = 0
for his_death_year in range(number_of_years):
    for her_death_year in range(number_of_years):
        # the widow gets the same in both options, so only his lifetime matters
        pop_up_advantage = 0
        for payment_time in range(his_death_year + 1):
            if payment_time <= her_death_year:
                difference = together[1] - together[0]
            else:
                difference = pension - together[0]
            pop_up_advantage += difference * discount_factor**payment_time
        if pop_up_advantage > 0:
            his_chance = he_is_alive[his_death_year] * his_q[his_death_year]
            her_chance = she_is_alive[her_death_year] * her_q[her_death_year]
            pop_up_wins += his_chance * her_chance
print("shares", shares, "together", together, "pop-up wins", pop_up_wins)


# %% Task 4
def reserves(amounts, t):
    his_chances = chances_of_being_alive(his_q[t:])
    her_chances = chances_of_being_alive(her_q[t:])
    both_alive, only_he, only_she = independent_annuities(his_chances, her_chances)
    return [
        amounts[0] * both_alive + amounts[1] * only_he + amounts[2] * only_she,
        amounts[1] * (both_alive + only_he),
        amounts[2] * (both_alive + only_she),
    ]


two_sided_amounts = [together[2], needed, needed]
held = reserves(two_sided_amounts, review)
next_reserves = reserves(two_sided_amounts, review + 1)
ending_chances = [
    (1 - his_q[review]) * her_q[review],
    his_q[review] * (1 - her_q[review]),
    his_q[review] * her_q[review],
]
ending_reserves = [next_reserves[1], next_reserves[2], 0]
risk_premiums = []
for ending in range(3):
    sum_at_risk = ending_reserves[ending] - next_reserves[0]
    risk_premiums.append(ending_chances[ending] * sum_at_risk * discount_factor)
print("held", held, "risk premiums", risk_premiums)


# %% Task 5
def linked_chances(first, later):
    both_alive, new_widower, old_widower, new_widow, old_widow = 1.0, 0.0, 0.0, 0.0, 0.0
    chances_by_date = []
    for year_number in range(number_of_years):
        chances_by_date.append([both_alive, new_widower + old_widower, new_widow + old_widow])
        he_survives = 1 - his_q[year_number]
        she_survives = 1 - her_q[year_number]
        old_widower = new_widower * he_survives**first + old_widower * he_survives**later
        old_widow = new_widow * she_survives**first + old_widow * she_survives**later
        new_widower = both_alive * he_survives * (1 - she_survives)
        new_widow = both_alive * she_survives * (1 - he_survives)
        both_alive = both_alive * he_survives * she_survives
    return chances_by_date


def linked(first, later):
    chances_by_date = linked_chances(first, later)
    three_values = [0, 0, 0]
    for payment_time in range(number_of_years):
        for state_number in range(3):
            chance_of_state = chances_by_date[payment_time][state_number]
            three_values[state_number] += chance_of_state * discount_factor**payment_time
    return three_values


bereaved = linked(grief, lasting)
his_true_chances = []
her_true_chances = []
for both_alive, only_he, only_she in linked_chances(grief, lasting):
    his_true_chances.append(both_alive + only_he)
    her_true_chances.append(both_alive + only_she)
her_expectation = sum(her_true_chances[1:])
print("bereaved", bereaved, "her expectation", her_expectation)
# %% Task 6
true_value_of_full_pension = pension * (bereaved[0] + bereaved[1])
widower_amounts = [together[0], pension, needed]
worth = []
for option in range(3):
    true_value = together[option] * bereaved[0] + widower_amounts[option] * bereaved[1]
    true_value += needed * bereaved[2]
    worth.append(true_value / true_value_of_full_pension)
fair = (true_value_of_full_pension - needed * (bereaved[1] + bereaved[2])) / bereaved[0]
unlinked = independent_annuities(his_true_chances, her_true_chances)
print("worth", worth, "fair", fair, "unlinked", unlinked)
print("share of error removed", (annuities[2] - unlinked[2]) / (annuities[2] - bereaved[2]))
