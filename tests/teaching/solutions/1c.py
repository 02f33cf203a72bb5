# %% Task 1
rate = (1 + nominal / 4) ** 4 - 1


def annuity_certain(number_of_years, interest_rate):
    total_value = 0
    for payment_time in range(1, number_of_years + 1):
        total_value = total_value + 1 / (1 + interest_rate) ** payment_time
    return total_value


payment = principal / annuity_certain(term, rate)
money_received = principal * (1 - fee)
low_guess = 0
high_guess = 1
for attempt in range(60):
    middle_guess = (low_guess + high_guess) / 2
    if payment * annuity_certain(term, middle_guess) > money_received:
        low_guess = middle_guess
    else:
        high_guess = middle_guess
true_cost = middle_guess
print("rate", rate, "payment", payment, "true cost", true_cost)


# %% Task 2
def balance(k):
    still_owed = principal
    for year_number in range(k):
        still_owed = still_owed * (1 + rate) - payment
    return still_owed


interest_left = 0
for payment_number in range(paid, term):
    interest_left = interest_left + balance(payment_number) * rate
buy_out = balance(paid) * (1 + penalty)
print("interest left", interest_left, "buy out", buy_out)
# %% Task 3
prices = []
for bond_index in range(8):
    years_to_maturity = bond_index + 1
    value_of_coupons = coupons[bond_index] * annuity_certain(years_to_maturity, yields[bond_index])
    prices.append(value_of_coupons + 1 / (1 + yields[bond_index]) ** years_to_maturity)

discount = []
for bond_index in range(8):
    value_of_earlier_coupons = coupons[bond_index] * sum(discount)
    discount.append((prices[bond_index] - value_of_earlier_coupons) / (1 + coupons[bond_index]))
last_forward = discount[6] / discount[7] - 1
print("prices", prices)
print("discount", discount)
print("last forward", last_forward)
# %% Task 4
market_value = payment * sum(discount)
holdings = [0] * 8
coupons_from_longer_bonds = 0
for bond_index in reversed(range(8)):
    holdings[bond_index] = (payment - coupons_from_longer_bonds) / (1 + coupons[bond_index])
    coupons_from_longer_bonds += holdings[bond_index] * coupons[bond_index]
break_even = market_value / balance(paid) - 1
print("market value", market_value, "break even", break_even)
print("holdings", holdings)


# %% Task 5
def present_value(cash_flows, discount_factors):
    total_value = 0
    for position in range(len(cash_flows)):
        total_value += cash_flows[position] * discount_factors[position]
    return total_value


def mean_date(cash_flows):
    weighted_total = 0
    for position in range(len(cash_flows)):
        weighted_total += (position + 1) * cash_flows[position] * discount[position]
    return weighted_total / present_value(cash_flows, discount)


town_flows = [payment] * 8
short_bond_flows = [coupons[1], 1 + coupons[1]]
long_bond_flows = [coupons[7]] * 7 + [1 + coupons[7]]
duration = mean_date(town_flows)
short_duration = mean_date(short_bond_flows)
long_duration = mean_date(long_bond_flows)
share_in_long_bond = (duration - short_duration) / (long_duration - short_duration)
two_bonds = [
    market_value * (1 - share_in_long_bond) / prices[1],
    market_value * share_in_long_bond / prices[7],
]
print("duration", duration, "two bonds", two_bonds)


# %% Task 6
def surplus(moves):
    new_discount_factors = []
    for position in range(8):
        years_ahead = position + 1
        spot_rate = discount[position] ** (-1 / years_ahead) - 1
        new_discount_factors.append((1 + spot_rate + moves[position]) ** (-years_ahead))
    value_of_bonds = two_bonds[0] * present_value(short_bond_flows, new_discount_factors)
    value_of_bonds += two_bonds[1] * present_value(long_bond_flows, new_discount_factors)
    return value_of_bonds - present_value(town_flows, new_discount_factors)


parallel = surplus([shift] * 8)
steeper_moves = []
for position in range(8):
    steeper_moves.append(shift * position / 7)
steeper = surplus(steeper_moves)
print("parallel", parallel, "steeper", steeper)
