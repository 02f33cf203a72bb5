# %% Task 1
def risk_sets(entry, exit, died, x, t):
    when, d = np.unique(exit[died & (exit > x) & (exit <= x + t)], return_counts=True)
    n = np.array([np.sum((entry < u) & (u <= exit)) for u in when])
    return d, n


def survival(entry, exit, died, x, t):
    d, n = risk_sets(entry, exit, died, x, t)
    return float(np.prod(1 - d / n))


km = survival(entry, exit, died, age, 10)
shortfall = standard.life(age).p(10) - km
d, n = risk_sets(entry, exit, died, age, 10)
error = km * np.sqrt(np.sum(d / (n * (n - d))))
# %% Task 2
import matplotlib.pyplot as plt


def tally(entry, exit, died):
    deaths, exposure = [], []
    for x in ages:
        deaths.append(np.sum(died & (exit > x) & (exit <= x + 1) & (exit > entry)))
        lived = np.minimum(exit, x + 1) - np.maximum(entry, x)
        exposure.append(lived[lived > 0].sum())
    return np.array(deaths), np.array(exposure)


all_deaths, all_exposure = tally(entry, exit, died)
crude = 1 - np.exp(-all_deaths / all_exposure)
standard_q = np.array([standard.life(x).q() for x in ages])
plt.plot(ages, crude, "o", label="patients")
plt.plot(ages, standard_q, label="standard")
plt.legend()
# %% Task 3
standard_m = -np.log(1 - standard_q)
ratio = all_deaths.sum() / (all_exposure @ standard_m)


def later(entry, exit, died):
    keep = exit > entry + 1
    return tally(entry[keep] + 1, exit[keep], died[keep])


d_late, e_late = later(entry, exit, died)
early = (all_deaths - d_late).sum() / ((all_exposure - e_late) @ standard_m)
late = d_late.sum() / (e_late @ standard_m)
half = 1.96 * late / np.sqrt(d_late.sum())
limits = [late - half, late + half]
# %% Task 4
late_deaths, late_exposure = later(entry, exit, died)
z = ages - 80.0


def level(c):
    return late_deaths.sum() / np.sum(late_exposure * c**z)


def score(c):
    return np.sum(z * (late_deaths - late_exposure * level(c) * c**z))


growth = brentq(score, 0.9, 1.3)
fitted = level(growth) * growth**z


# %% Task 5
def closed(top):
    steps = np.arange(16)
    h = (np.log(top / fitted[-1]) - 16 * np.log(growth)) / steps.sum()
    old = fitted[-1] * np.exp(np.cumsum(np.log(growth) + h * steps))
    m = np.concatenate([fitted, old, np.full(19, top)])
    return np.append(1 - np.exp(-m), 1)


century = np.prod(1 - closed(force_110)[age - 60 : 40])


# %% Task 6
def life_left(qs):
    return 0.5 + np.cumprod(1 - qs).sum()


def with_factor(f):
    return life_left(1 - (1 - np.asarray(standard.qx[age:])) ** f)


def with_top(top):
    return life_left(closed(top)[age - 60 :])


expectations = [with_factor(1), with_factor(late), with_top(force_110)]
sampling = with_factor(limits[0]) - with_factor(limits[1])
closure = with_top(force_110 / 2) - with_top(2 * force_110)
