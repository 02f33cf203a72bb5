# %% Task 1
def deaths_and_numbers_at_risk(entry, exit, died, x, t):
    ages_at_death = []
    for person in range(len(entry)):
        if died[person] and x < exit[person] <= x + t and exit[person] not in ages_at_death:
            ages_at_death.append(exit[person])
    table_rows = []
    for death_age in sorted(ages_at_death):
        number_at_risk = 0
        number_of_deaths = 0
        for person in range(len(entry)):
            if entry[person] < death_age <= exit[person]:
                number_at_risk += 1
                if died[person] and exit[person] == death_age:
                    number_of_deaths += 1
        if number_at_risk > 0:
            table_rows.append([number_of_deaths, number_at_risk])
    return table_rows


def survival(entry, exit, died, x, t):
    chance_of_surviving = 1.0
    for number_of_deaths, number_at_risk in deaths_and_numbers_at_risk(entry, exit, died, x, t):
        chance_of_surviving *= 1 - number_of_deaths / number_at_risk
    return chance_of_surviving


patient_survival = survival(entry, exit, died, age, 10)
shortfall = 1 - standard.life(age).q(10) - patient_survival
greenwood_sum = 0
for number_of_deaths, number_at_risk in deaths_and_numbers_at_risk(entry, exit, died, age, 10):
    greenwood_sum += number_of_deaths / (number_at_risk * (number_at_risk - number_of_deaths))
error = patient_survival * greenwood_sum**0.5
print("shortfall", shortfall, "error", error)
# %% Task 2
import matplotlib.pyplot as plt


def tally(entry, exit, died):
    deaths_by_age = []
    exposure_by_age = []
    for whole_age in ages:
        number_of_deaths = 0
        years_lived = 0.0
        for person in range(len(entry)):
            start_age = max(entry[person], whole_age)
            stop_age = min(exit[person], whole_age + 1)
            if stop_age > start_age:
                years_lived += stop_age - start_age
                if died[person] and exit[person] <= whole_age + 1:
                    number_of_deaths += 1
        deaths_by_age.append(number_of_deaths)
        exposure_by_age.append(years_lived)
    return np.array(deaths_by_age), np.array(exposure_by_age)


all_deaths, all_exposure = tally(entry, exit, died)
crude = []
standard_probabilities = []
for position in range(len(ages)):
    crude.append(1 - np.exp(-all_deaths[position] / all_exposure[position]))
    standard_probabilities.append(standard.life(ages[position]).q())
print("crude", np.round(crude, 4))
plt.plot(ages, crude, "o", label="patients")
plt.plot(ages, standard_probabilities, label="standard")
plt.legend()
plt.show()


# %% Task 3
def expected_deaths(exposure_by_age):
    total_expected = 0
    for position in range(len(ages)):
        total_expected += -np.log(1 - standard_probabilities[position]) * exposure_by_age[position]
    return total_expected


def later(entry, exit, died):
    later_entries = []
    later_exits = []
    later_died = []
    for person in range(len(entry)):
        if exit[person] > entry[person] + 1:
            later_entries.append(entry[person] + 1)
            later_exits.append(exit[person])
            later_died.append(died[person])
    return tally(later_entries, later_exits, later_died)


late_deaths, late_exposure = later(entry, exit, died)
ratio = sum(all_deaths) / expected_deaths(all_exposure)
late = sum(late_deaths) / expected_deaths(late_exposure)
first_year_expected = expected_deaths(all_exposure) - expected_deaths(late_exposure)
early = (sum(all_deaths) - sum(late_deaths)) / first_year_expected
standard_error_of_late = sum(late_deaths) ** 0.5 / expected_deaths(late_exposure)
limits = [late - 1.96 * standard_error_of_late, late + 1.96 * standard_error_of_late]
print("ratio", ratio, "early", early, "late", late, "limits", limits)


# %% Task 4
def level(c):
    weighted_exposure = 0
    for position in range(len(ages)):
        weighted_exposure += late_exposure[position] * c ** float(ages[position] - 80)
    return sum(late_deaths) / weighted_exposure


def slope_of_likelihood(c):
    best_level = level(c)
    total_slope = 0
    for position in range(len(ages)):
        years_from_eighty = float(ages[position] - 80)
        model_deaths = late_exposure[position] * best_level * c**years_from_eighty
        total_slope += years_from_eighty * (late_deaths[position] - model_deaths)
    return total_slope


growth = brentq(slope_of_likelihood, 1.0, 1.3)
fitted = []
for whole_age in ages:
    fitted.append(level(growth) * growth ** float(whole_age - 80))
print("growth", growth, "level", level(growth))


# %% Task 5
def closed(top):
    # there are 16 steps, and 0 + 1 + ... + 15 lots of h
    bend = (np.log(top) - np.log(fitted[-1]) - 16 * np.log(growth)) / sum(range(16))
    central_rates = list(fitted)
    for whole_age in range(95, 111):
        central_rates.append(central_rates[-1] * growth * np.exp(bend * (whole_age - 95)))
    for whole_age in range(111, 130):
        central_rates.append(top)
    death_probabilities = []
    for central_rate in central_rates:
        death_probabilities.append(1 - np.exp(-central_rate))
    death_probabilities.append(1.0)
    return death_probabilities


own_table = closed(force_110)
century = 1
for whole_age in range(age, 100):
    century = century * (1 - own_table[whole_age - 60])
print("century", century)


# %% Task 6
def expectation_of_life(probabilities_from_sixty):
    chance_alive = 1
    expected_years = 0.5
    for death_probability in probabilities_from_sixty[age - 60 :]:
        chance_alive = chance_alive * (1 - death_probability)
        expected_years += chance_alive
    return expected_years


def standard_with_factor(mortality_factor):
    death_probabilities = []
    for death_probability in standard.qx[60:]:
        death_probabilities.append(1 - (1 - death_probability) ** mortality_factor)
    return death_probabilities


expectations = [
    expectation_of_life(standard_with_factor(1)),
    expectation_of_life(standard_with_factor(late)),
    expectation_of_life(own_table),
]
sampling = expectation_of_life(standard_with_factor(limits[0])) - expectation_of_life(
    standard_with_factor(limits[1])
)
closure = expectation_of_life(closed(force_110 / 2)) - expectation_of_life(closed(force_110 * 2))
print("expectations", expectations, "sampling", sampling, "closure", closure)
