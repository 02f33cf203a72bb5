# %% Task 1
def risk_sets(entry, exit, died, x, t):
    u, d = np.unique(exit[died & (x < exit) & (exit <= x + t)], return_counts=True)
    return d, ((entry < u[:, None]) & (u[:, None] <= exit)).sum(1)


def survival(entry, exit, died, x, t):
    d, n = risk_sets(entry, exit, died, x, t)
    return np.prod(1 - d / n)


km = survival(entry, exit, died, age, 10)
shortfall = standard.life(age).p(10) - km
d, n = risk_sets(entry, exit, died, age, 10)
error = km * np.sqrt(np.sum(d / n / (n - d)))


# %% Task 2
def tally(entry, exit, died):
    x = ages[:, None]
    time = exit.clip(x, x + 1) - entry.clip(x, x + 1)
    return (np.ceil(exit[died]) == x + 1).sum(1), time.sum(1)


deaths, exposure = tally(entry, exit, died)
crude = 1 - np.exp(-deaths / exposure)
import matplotlib.pyplot as plt

plt.semilogy(ages, crude, "o", ages, standard.qx[ages])


# %% Task 3
def later(entry, exit, died):
    keep = exit > entry + 1
    return tally(entry[keep] + 1, exit[keep], died[keep])


mu = -np.log1p(-standard.qx[ages])
late_deaths, late_exposure = later(entry, exit, died)
ratio = deaths.sum() / (exposure @ mu)
early = (deaths - late_deaths).sum() / ((exposure - late_exposure) @ mu)
late = late_deaths.sum() / (late_exposure @ mu)
limits = late * (1 + np.array([-1.96, 1.96]) / late_deaths.sum() ** 0.5)
# %% Task 4
z = ages - 80.0


def level(c):
    return late_deaths.sum() / (late_exposure @ c**z)


growth = brentq(lambda c: z @ (late_deaths - late_exposure * level(c) * c**z), 0.9, 1.3)
fitted = level(growth) * growth**z


# %% Task 5
def closed(top):
    j = np.arange(16)
    h = (np.log(top / fitted[-1]) - 16 * np.log(growth)) / j.sum()
    m = np.r_[fitted, fitted[-1] * np.cumprod(growth * np.exp(h * j)), [top] * 19, np.inf]
    return 1 - np.exp(-m)


century = np.prod(1 - closed(force_110)[age - 60 : 40])


# %% Task 6
def e_scaled(f):
    return 0.5 + np.cumprod((1 - standard.qx[age:]) ** f).sum()


def e_own(top):
    return 0.5 + np.cumprod(1 - closed(top)[age - 60 :]).sum()


expectations = [e_scaled(1), e_scaled(late), e_own(force_110)]
sampling = e_scaled(limits[0]) - e_scaled(limits[1])
closure = e_own(force_110 / 2) - e_own(2 * force_110)
