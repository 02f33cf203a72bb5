# %% Task 1
import pandas as pd


def km_table(entry, exit, died, x, t):
    """Deaths d and lives at risk r at each age of death in (x, x + t]."""
    u = np.unique(exit[died & (exit > x) & (exit <= x + t)])
    d = [np.sum(died & (exit == s)) for s in u]
    r = [np.sum((entry < s) & (s <= exit)) for s in u]
    return pd.DataFrame({"d": d, "r": r}, index=u, dtype=float)


def survival(entry, exit, died, x, t):
    km = km_table(entry, exit, died, x, t)
    return float((1 - km.d / km.r).prod())


p_hat = survival(entry, exit, died, age, 10)
shortfall = np.prod(1 - standard.qx[age : age + 10]) - p_hat
km = km_table(entry, exit, died, age, 10)
error = p_hat * np.sqrt((km.d / (km.r * (km.r - km.d))).sum())
print(p_hat, shortfall, error, shortfall / error)
# %% Task 2
import matplotlib.pyplot as plt


def tally(entry, exit, died):
    theta = [np.sum(died & (x < exit) & (exit <= x + 1)) for x in ages]
    Ec = [np.maximum(np.minimum(exit, x + 1) - np.maximum(entry, x), 0).sum() for x in ages]
    return np.array(theta), np.array(Ec)


theta, Ec = tally(entry, exit, died)
crude = 1 - np.exp(-theta / Ec)
q_std = standard.qx[ages]

plt.plot(ages, crude, "o", label="crude")
plt.plot(ages, q_std, label="standard")
plt.xlabel("x")
plt.ylabel("$q_x$")
plt.legend()
# %% Task 3
m_std = -np.log(1 - q_std)


def AE(d, E):
    return d.sum() / (E @ m_std)


def later(entry, exit, died):
    stays = exit > entry + 1
    return tally(entry[stays] + 1, exit[stays], died[stays])


theta_2, Ec_2 = later(entry, exit, died)
ratio = AE(theta, Ec)
early = AE(theta - theta_2, Ec - Ec_2)
late = AE(theta_2, Ec_2)
se = late / np.sqrt(theta_2.sum())
limits = [late - 1.96 * se, late + 1.96 * se]
print(ratio, early, late, limits)
# %% Task 4
late_deaths, late_exposure = later(entry, exit, died)
z = ages - 80.0


def level(c):
    # dl/db = 0: expected deaths = actual deaths
    return late_deaths.sum() / np.sum(late_exposure * c**z)


def score(c):
    # c dl/dc, at the best b
    return np.sum(z * (late_deaths - late_exposure * level(c) * c**z))


growth = brentq(score, 0.9, 1.3, xtol=1e-13)
fitted = level(growth) * growth**z
print(level(growth), growth)


# %% Task 5
def closed(top):
    # ln m_110 = ln m_94 + 16 ln c + h (0 + 1 + ... + 15)
    h = (np.log(top / fitted[-1]) - 16 * np.log(growth)) / 120
    m_old = fitted[-1] * np.exp(np.cumsum(np.log(growth) + h * np.arange(16)))
    m = np.concatenate([fitted, m_old, np.full(19, top)])
    return np.append(1 - np.exp(-m), 1.0)


q_own = closed(force_110)
century = np.prod(1 - q_own[age - 60 : 100 - 60])
print(century)


# %% Task 6
def e_circ(q):
    """Complete expectation under UDD, from q_x, q_{x+1}, ..."""
    return 0.5 + np.cumprod(1 - q).sum()


def e_std(f):
    return e_circ(1 - (1 - standard.qx[age:]) ** f)


def e_own(top):
    return e_circ(closed(top)[age - 60 :])


expectations = [e_std(1), e_std(late), e_own(force_110)]
sampling = e_std(limits[0]) - e_std(limits[1])
closure = e_own(force_110 / 2) - e_own(2 * force_110)
print(expectations, sampling, closure)
