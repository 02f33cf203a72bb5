# %% Task 1
def risk_sets(entry, exit, died, x, t):
    entry, exit, died = np.asarray(entry), np.asarray(exit), np.asarray(died, dtype=bool)
    when, d = np.unique(exit[died & (exit > x) & (exit <= x + t)], return_counts=True)
    n = np.array([np.sum((entry < u) & (exit >= u)) for u in when])
    return d, n


def survival(entry, exit, died, x, t):
    d, n = risk_sets(entry, exit, died, x, t)
    return float(np.prod(1 - d / n))


estimate = survival(entry, exit, died, age, 10)
shortfall = standard.life(age).p(10) - estimate
d, n = risk_sets(entry, exit, died, age, 10)
error = estimate * np.sqrt(np.sum(d / (n * (n - d))))
print(shortfall, error)
# %% Task 2
import matplotlib.pyplot as plt


def tally(entry, exit, died):
    entry, exit, died = np.asarray(entry), np.asarray(exit), np.asarray(died, dtype=bool)
    deaths = [np.sum(died & (exit > x) & (exit <= x + 1)) for x in ages]
    lived = [np.sum(np.clip(exit, x, x + 1) - np.clip(entry, x, x + 1)) for x in ages]
    return np.array(deaths), np.array(lived)


deaths, exposure = tally(entry, exit, died)
crude = 1 - np.exp(-deaths / exposure)
q_standard = np.array([standard.life(x).q() for x in ages])
plt.plot(ages, crude, "o", label="patients")
plt.plot(ages, q_standard, label="standard")
plt.legend()
# %% Task 3
m_standard = -np.log(1 - q_standard)
ratio = deaths.sum() / (exposure @ m_standard)


def later(entry, exit, died):
    entry, exit, died = np.asarray(entry), np.asarray(exit), np.asarray(died)
    stay = exit > entry + 1
    return tally(entry[stay] + 1, exit[stay], died[stay])


d_late, e_late = later(entry, exit, died)
early = (deaths - d_late).sum() / ((exposure - e_late) @ m_standard)
late = d_late.sum() / (e_late @ m_standard)
se = late / np.sqrt(d_late.sum())
limits = [late - 1.96 * se, late + 1.96 * se]
print(ratio, early, late, limits)
# %% Task 4
late_deaths, late_exposure = later(entry, exit, died)
z = ages - 80.0


def level(c):
    return late_deaths.sum() / np.sum(late_exposure * c**z)


def score(c):
    return np.sum(z * (late_deaths - late_exposure * level(c) * c**z))


growth = brentq(score, 0.9, 1.3, xtol=1e-13)
fitted = level(growth) * growth**z
print(level(growth), growth)


# %% Task 5
def closed(top):
    steps = np.arange(16)
    h = (np.log(top / fitted[-1]) - 16 * np.log(growth)) / steps.sum()
    old = fitted[-1] * np.exp(np.cumsum(np.log(growth) + h * steps))
    m = np.concatenate([fitted, old, np.full(19, top)])
    return np.append(1 - np.exp(-m), 1.0)


century = np.prod(1 - closed(force_110)[age - 60 : 40])
print(century)


# %% Task 6
def complete(qs):
    return 0.5 + np.cumprod(1 - qs).sum()


def with_factor(f):
    return complete(1 - (1 - np.asarray(standard.qx)[age:]) ** f)


def own(top):
    return complete(closed(top)[age - 60 :])


expectations = [with_factor(1), with_factor(late), own(force_110)]
sampling = with_factor(limits[0]) - with_factor(limits[1])
closure = own(force_110 / 2) - own(2 * force_110)
print(expectations, sampling, closure)
