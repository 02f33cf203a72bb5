# %% Task 1
winifred = table.life(age)
number_of_months = len(k)
chance_alive = []
monthly_discount = []
for month_number in range(number_of_months + 1):
    chance_alive.append(1 - winifred.q(month_number / 12))
    monthly_discount.append((1 + rate) ** (-month_number / 12))

dies = []
price_of_one_a_month = 0
for month_number in range(number_of_months):
    dies.append(chance_alive[month_number] - chance_alive[month_number + 1])
    price_of_one_a_month += chance_alive[month_number] * monthly_discount[month_number]
level = lump / price_of_one_a_month

loses = 0
for month_number in range(number_of_months):
    if (month_number + 1) * level < lump:
        loses += dies[month_number]
print("level", level, "loses", loses)


# %% Task 2
def pension(n, g):
    total_price = 0
    for month_number in range(number_of_months):
        if month_number < 12 * n:
            chance_of_payment = 1
        else:
            chance_of_payment = chance_alive[month_number]
        size_of_payment = (1 + g) ** (month_number // 12)
        total_price += size_of_payment * chance_of_payment * monthly_discount[month_number]
    return lump / total_price


guaranteed = pension(guarantee, 0)
rising = pension(0, inflation)
print("guaranteed", guaranteed, "rising", rising)


# %% Task 3
def protection(p):
    total_value = 0
    for month_number in range(number_of_months):
        refund_to_son = max(lump - p * (month_number + 1), 0)
        total_value += refund_to_son * dies[month_number] * monthly_discount[month_number + 1]
    return total_value


def cost_above_lump(monthly_pension):
    return monthly_pension * price_of_one_a_month + protection(monthly_pension) - lump


protected = brentq(cost_above_lump, 0, level)
print("protected", protected)
# %% Task 4
price_of_one_at_death = 0
for month_number in range(number_of_months):
    price_of_one_at_death += dies[month_number] * monthly_discount[month_number + 1]
cover = bequest * price_of_one_at_death
insured = (lump - cover) / price_of_one_a_month
# her birthday falls at the end of a month, so deaths are uniform within each month
nominal_monthly_rate = 12 * ((1 + rate) ** (1 / 12) - 1)
at_once = cover * nominal_monthly_rate / np.log(1 + rate) - cover
drawn = bequest - bequest * monthly_discount[1]
print("cover", cover, "insured", insured, "at once", at_once, "drawn", drawn)
print("income with the bank", drawn + (lump - bequest) / price_of_one_a_month)


# %% Task 5
def values_by_month_of_death(payments, on_death):
    present_values = []
    value_paid_so_far = 0
    for month_number in range(number_of_months):
        value_paid_so_far += payments[month_number] * monthly_discount[month_number]
        value_of_death_benefit = on_death[month_number] * monthly_discount[month_number + 1]
        present_values.append(value_paid_so_far + value_of_death_benefit)
    return present_values


def spread(payments, on_death):
    present_values = values_by_month_of_death(payments, on_death)
    mean_value = 0
    for month_number in range(number_of_months):
        mean_value += dies[month_number] * present_values[month_number]
    variance = 0
    for month_number in range(number_of_months):
        variance += dies[month_number] * (present_values[month_number] - mean_value) ** 2
    return variance**0.5


rising_payments = []
protected_refunds = []
rest_of_guarantee = []
for month_number in range(number_of_months):
    rising_payments.append(rising * (1 + inflation) ** (month_number // 12))
    protected_refunds.append(max(lump - protected * (month_number + 1), 0))
    value_still_guaranteed = 0
    for later_month in range(month_number + 1, 12 * guarantee):
        value_still_guaranteed += guaranteed * monthly_discount[later_month - month_number - 1]
    rest_of_guarantee.append(value_still_guaranteed)

nothing_on_death = [0] * number_of_months
payments_by_offer = [
    [level] * number_of_months,
    [guaranteed] * number_of_months,
    rising_payments,
    [protected] * number_of_months,
    [insured] * number_of_months,
]
death_benefits_by_offer = [
    nothing_on_death,
    rest_of_guarantee,
    nothing_on_death,
    protected_refunds,
    [bequest] * number_of_months,
]
deviations = []
for offer in range(5):
    deviations.append(spread(payments_by_offer[offer], death_benefits_by_offer[offer]))

rising_values = values_by_month_of_death(rising_payments, nothing_on_death)
for month_number in range(number_of_months):
    if chance_alive[month_number + 1] <= 0.05:
        dear = rising_values[month_number]
        break
print("deviations", deviations, "dear", dear)
# %% Task 6
too_little = []
for offer in range(5):
    chance_of_too_little = 0
    for month_number in range(number_of_months):
        needed_that_month = need * (1 + inflation) ** (month_number // 12)
        if payments_by_offer[offer][month_number] < needed_that_month:
            chance_of_too_little = chance_alive[month_number]
            break
    too_little.append(chance_of_too_little)

inherits = [0, 0, 0, 0, 0]
for month_number in range(number_of_months):
    guaranteed_months_left = max(12 * guarantee - month_number - 1, 0)
    son_receives = [
        0,
        guaranteed * guaranteed_months_left,
        0,
        protected_refunds[month_number],
        bequest,
    ]
    for offer in range(5):
        if son_receives[offer] >= bequest:
            inherits[offer] += dies[month_number]

price_of_her_needs = lump * need / rising
largest = (lump - price_of_her_needs) / price_of_one_at_death
print("too little", too_little)
print("inherits", inherits)
print("largest", largest)
