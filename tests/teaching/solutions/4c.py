# %% Task 1
discount_factor = 1 / (1 + rate)
chance_alive = [1.0]
for policy_year in range(term):
    chance_alive.append(chance_alive[-1] * (1 - q[policy_year]))

claims = []
for policy_year in range(term):
    value_of_claim = target * discount_factor ** (term - policy_year - 1)
    for payment_time in range(policy_year + 1, term):
        value_of_claim += income * discount_factor ** (payment_time - policy_year - 1)
    claims.append(value_of_claim)

single = target * discount_factor**term
premium_annuity = 0
for payment_time in range(term):
    single += income * (1 - chance_alive[payment_time]) * discount_factor**payment_time
    premium_annuity += chance_alive[payment_time] * discount_factor**payment_time
net = single / premium_annuity
print("single", single, "net", net)


# %% Task 2
def annuity_certain_due(number_of_years):
    total_value = 0
    for payment_time in range(number_of_years):
        total_value += discount_factor**payment_time
    return total_value


fixed_expenses = initial + upkeep * annuity_certain_due(term)
gross = (single + fixed_expenses) / (premium_annuity * (1 - collection) - commission * term)
expenses = fixed_expenses + commission * term * gross + collection * gross * premium_annuity
print("gross", gross, "expenses", expenses)


# %% Task 3
def reserves(paid_in, at_death, final):
    number_of_years = len(paid_in)
    reserve_list = [0] * number_of_years + [final]
    for policy_year in reversed(range(number_of_years)):
        needed_for_deaths = q[policy_year] * at_death[policy_year]
        needed_for_survivors = (1 - q[policy_year]) * reserve_list[policy_year + 1]
        value_at_start = (needed_for_deaths + needed_for_survivors) * discount_factor
        reserve_list[policy_year] = value_at_start - paid_in[policy_year]
    return reserve_list


net_reserves = reserves([net] * term, claims, target)
premiums_after_expenses = []
claims_with_upkeep = []
for policy_year in range(term):
    premiums_after_expenses.append(gross * (1 - collection) - upkeep)
    upkeep_after_death = upkeep * annuity_certain_due(term - policy_year - 1)
    claims_with_upkeep.append(claims[policy_year] + upkeep_after_death)
premiums_after_expenses[0] -= initial + commission * term * gross
gross_reserves = reserves(premiums_after_expenses, claims_with_upkeep, target)
print("net reserves", np.round(net_reserves, 2))
print("gross reserves", np.round(gross_reserves, 2))
# %% Task 4
savings = []
risk = []
for policy_year in range(term):
    savings.append(net_reserves[policy_year + 1] * discount_factor - net_reserves[policy_year])
    sum_at_risk = claims[policy_year] - net_reserves[policy_year + 1]
    risk.append(q[policy_year] * sum_at_risk * discount_factor)
# on a death the insurer starts paying the income and loses the premium
multiple = income + net
print("savings", np.round(savings, 2))
print("risk", np.round(risk, 2))
print("multiple", multiple, "check", claims[term - 2] - net_reserves[term - 1])
# %% Task 5
assets_at_start = policies * (gross_reserves[elapsed - 1] + premiums_after_expenses[elapsed - 1])


def profit(died, interest):
    held_for_survivors = (policies - died) * gross_reserves[elapsed]
    held_for_deaths = died * claims_with_upkeep[elapsed - 1]
    return assets_at_start * (1 + interest) - held_for_survivors - held_for_deaths


expected_deaths = policies * q[elapsed - 1]
sources = [profit(expected_deaths, earned), profit(deaths, rate)]
break_even = -profit(deaths, 0) / assets_at_start
print("sources", sources, "break even", break_even)


# %% Task 6
def new_target(pause, premium):
    money_available = gross_reserves[elapsed] - fee
    for payment_time in range(elapsed, term):
        still_alive = chance_alive[payment_time] / chance_alive[elapsed]
        discount_to_today = discount_factor ** (payment_time - elapsed)
        money_available -= (upkeep + income * (1 - still_alive)) * discount_to_today
        if payment_time >= elapsed + pause:
            money_available += premium * (1 - collection) * still_alive * discount_to_today
    return money_available * (1 + rate) ** (term - elapsed)


paid_up = new_target(term - elapsed, 0)
target_per_dollar_of_premium = new_target(3, 1) - new_target(3, 0)
resumed = []
for wanted_target in [target, 0.9 * target]:
    resumed.append((wanted_target - new_target(3, 0)) / target_per_dollar_of_premium)
print("paid up", paid_up, "resumed", resumed)
