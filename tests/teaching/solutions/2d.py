# %% Task 1
def estimate(entry, exit, died, x, t):
    curve = lc.kaplan_meier(exit, died, entry, start_age=x)
    curve = curve[curve.index <= x + t]
    if curve.empty:
        return 1.0, 0.0
    return curve["survival"].iloc[-1], curve["error"].iloc[-1]


def survival(entry, exit, died, x, t):
    return estimate(entry, exit, died, x, t)[0]


ten_years, error = estimate(entry, exit, died, age, 10)
shortfall = standard.life(age).p(10) - ten_years
# %% Task 2
import matplotlib.pyplot as plt


def tally(entry, exit, died):
    rates = lc.crude_rates(exit, died, entry).reindex(ages, fill_value=0)
    return rates["deaths"].to_numpy(), rates["exposure"].to_numpy()


deaths, exposure = tally(entry, exit, died)
crude = 1 - np.exp(-deaths / exposure)
plt.semilogy(ages, crude, "o", label="patients")
plt.semilogy(ages, standard.life(ages).q(), label="standard")
plt.legend()


# %% Task 3
def later(entry, exit, died):
    stays = exit > entry + 1
    return tally(entry[stays] + 1, exit[stays], died[stays])


standard_m = -np.log(standard.life(ages).p(1))
ratio = deaths.sum() / (exposure @ standard_m)
d_late, e_late = later(entry, exit, died)
early = (deaths - d_late).sum() / ((exposure - e_late) @ standard_m)
late = d_late.sum() / (e_late @ standard_m)
limits = late * (1 + np.array([-1.96, 1.96]) / np.sqrt(d_late.sum()))
# %% Task 4
late_deaths, late_exposure = later(entry, exit, died)


def level(c):
    return late_deaths.sum() / (late_exposure @ c ** (ages - 80.0))


def score(c):
    return (ages - 80) @ (late_deaths - late_exposure * level(c) * c ** (ages - 80.0))


growth = brentq(score, 0.9, 1.3, xtol=1e-13)
fitted = level(growth) * growth ** (ages - 80.0)


# %% Task 5
def closed(top):
    steps = np.arange(16)
    h = (np.log(top / fitted[-1]) - 16 * np.log(growth)) / steps.sum()
    old = fitted[-1] * np.exp(np.cumsum(np.log(growth) + h * steps))
    m = np.concatenate([fitted, old, np.full(19, top)])
    return np.append(1 - np.exp(-m), 1)


def own_table(top):
    return lc.LifeTable.from_qx(closed(top), start_age=60)


century = own_table(force_110).life(age).p(100 - age)


# %% Task 6
def years_left(table):
    return table.life(age).expectation()


expectations = [years_left(t) for t in (standard, standard.scaled(late), own_table(force_110))]
sampling = years_left(standard.scaled(limits[0])) - years_left(standard.scaled(limits[1]))
closure = years_left(own_table(force_110 / 2)) - years_left(own_table(2 * force_110))
