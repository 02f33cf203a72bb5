# %% Task 1
def matrix(x):
    death_probability = table.life(x).q()
    transitions = np.zeros((6, 6))
    transitions[0][1] = incidence * (1 + growth) ** (x - 40)
    transitions[0][5] = death_probability
    transitions[0][0] = 1 - transitions[0][1] - death_probability
    for years_disabled in range(4):
        this_state = years_disabled + 1
        next_state = min(this_state + 1, 4)
        transitions[this_state][0] = recovery[years_disabled]
        transitions[this_state][5] = death_probability + extra
        chance_of_leaving = recovery[years_disabled] + death_probability + extra
        transitions[this_state][next_state] = 1 - chance_of_leaving
    transitions[5][5] = 1
    return transitions


print(matrix(age).round(4))


# %% Task 2
def forecast(state, t):
    probabilities = [0.0] * 6
    probabilities[state] = 1.0
    for policy_year in range(t):
        transitions = matrix(age + policy_year)
        next_probabilities = [0.0] * 6
        for old_state in range(6):
            for new_state in range(6):
                chance_of_move = transitions[old_state][new_state]
                next_probabilities[new_state] += probabilities[old_state] * chance_of_move
        probabilities = next_probabilities
    return probabilities


payments = 0
for policy_year in range(term):
    probabilities = forecast(0, policy_year)
    payments += probabilities[2] + probabilities[3] + probabilities[4]
print("payments", payments)


# %% Task 3
def thiele(matrices, pre, post, i):
    number_of_years = len(matrices)
    number_of_states = len(matrices[0])
    reserve_table = np.zeros((number_of_years + 1, number_of_states))
    for policy_year in reversed(range(number_of_years)):
        for old_state in range(number_of_states):
            needed_at_year_end = 0
            for new_state in range(number_of_states):
                cost_of_move = (
                    post[policy_year][old_state][new_state]
                    + reserve_table[policy_year + 1][new_state]
                )
                needed_at_year_end += matrices[policy_year][old_state][new_state] * cost_of_move
            paid_now = pre[policy_year][old_state]
            reserve_table[policy_year][old_state] = paid_now + needed_at_year_end / (1 + i)
    return reserve_table


# %% Task 4
def policy_arrays(yearly_premium, pension_states):
    all_matrices = []
    paid_at_start = np.zeros((term, 6))
    paid_at_end = np.zeros((term, 6, 6))
    for policy_year in range(term):
        all_matrices.append(matrix(age + policy_year))
        paid_at_start[policy_year][0] = -yearly_premium
        for state_number in pension_states:
            paid_at_start[policy_year][state_number] = pension
        for state_number in [2, 3, 4]:
            paid_at_end[policy_year][state_number][0] = bonus
    return np.array(all_matrices), paid_at_start, paid_at_end


def policy_reserves(yearly_premium, pension_states):
    all_matrices, paid_at_start, paid_at_end = policy_arrays(yearly_premium, pension_states)
    return thiele(all_matrices, paid_at_start, paid_at_end, rate)


value_of_benefits = policy_reserves(0, [2, 3, 4])[0][0]
premium_annuity = value_of_benefits - policy_reserves(1, [2, 3, 4])[0][0]
premium = value_of_benefits / premium_annuity
reserves = policy_reserves(premium, [2, 3, 4])
no_wait = policy_reserves(0, [1, 2, 3, 4])[0][0] / premium_annuity
print("premium", premium, "no wait", no_wait)
print("active reserves", reserves[:, 0].round())


# %% Task 5
def worth(t, k):
    cost_if_still_disabled = reserves[t + 1][min(k + 2, 4)]
    cost_if_recovered = reserves[t + 1][0]
    if k >= 1:
        cost_if_recovered = cost_if_recovered + bonus
    return recovery[k] * boost * (cost_if_still_disabled - cost_if_recovered) / (1 + rate)


def reserves_with_courses(course_years, course_cost, true_boost, yearly_premium):
    all_matrices, paid_at_start, paid_at_end = policy_arrays(yearly_premium, [2, 3, 4])
    for policy_year in course_years:
        paid_at_start[policy_year][1] += course_cost
        all_matrices[policy_year][1][0] += recovery[0] * true_boost
        all_matrices[policy_year][1][2] -= recovery[0] * true_boost
    return thiele(all_matrices, paid_at_start, paid_at_end, rate)


gain_all = reserves[0][0] - reserves_with_courses(range(term), fee, boost, premium)[0][0]
for policy_year in [0, 10, 20]:
    print("time", policy_year, "worth", worth(policy_year, 0), worth(policy_year, 1))
print("gain all", gain_all)


# %% Task 6
def best_plan(cost):
    course_years = []
    for policy_year in reversed(range(term)):
        next_reserves = reserves_with_courses(course_years, cost, boost, premium)[policy_year + 1]
        course_worth = recovery[0] * boost * (next_reserves[2] - next_reserves[0]) / (1 + rate)
        if course_worth > cost:
            course_years.append(policy_year)
    return course_years


def best_gain(cost):
    return reserves[0][0] - reserves_with_courses(best_plan(cost), cost, boost, premium)[0][0]


chosen_years = best_plan(fee)


def value_at_premium(yearly_premium):
    return reserves_with_courses(chosen_years, fee, boost, yearly_premium)[0][0]


def gain_at_boost(true_boost):
    return reserves[0][0] - reserves_with_courses(chosen_years, fee, true_boost, premium)[0][0]


new_premium = brentq(value_at_premium, 0, 2 * premium)
least_boost = brentq(gain_at_boost, 0, boost)
print("courses at times", sorted(chosen_years), "best gain", best_gain(fee))
print("new premium", new_premium, "least boost", least_boost)
