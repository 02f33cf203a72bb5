# %% Task 1
v = 1 / (1 + rate)


def kp(q):
    """kp_x for k = 0, ..., len(q)."""
    return np.append(1, np.cumprod(1 - q))


def a_due(p):
    return np.sum(v ** np.arange(len(p)) * p)


def three(px, py):
    a_xy = a_due(px * py)
    return np.array([a_xy, a_due(px) - a_xy, a_due(py) - a_xy])


kpx, kpy = kp(his_q), kp(her_q)
annuities = three(kpx, kpy)
last_survivor = a_due(kpx + kpy - kpx * kpy)

p_widow = np.sum(kpx[:-1] * his_q * kpy[1:])  # K_x < K_y
widowhood = [p_widow, np.sum((1 - kpx) * kpy) / p_widow]
print(annuities, last_survivor, widowhood)
# %% Task 2
a_xy, a_he, a_she = annuities
a_x = a_xy + a_he


def standard(s):
    return a_x / (a_x + s * a_she)


def pop_up(s):
    return a_xy / (a_xy + s * a_she)


def two_sided(s):
    return a_x / (a_xy + s * (a_he + a_she))


print(two_sided(0))  # above 1: he gives up his own pension as a widower
# %% Task 3
import pandas as pd

# With sB = needed, each equation of value is linear in B.
together = np.array(
    [
        pension - needed * a_she / a_x,
        pension - needed * a_she / a_xy,
        (pension * a_x - needed * (a_he + a_she)) / a_xy,
    ]
)
shares = needed / together
options = np.array(
    [
        [together[0], together[0], needed],
        [together[1], pension, needed],
        [together[2], needed, needed],
    ]
)


def PV(b, Kx, Ky):
    ax, ay = (1 - v ** (Kx + 1)) / (1 - v), (1 - v ** (Ky + 1)) / (1 - v)
    axy = np.minimum(ax, ay)
    return b[0] * axy + b[1] * (ax - axy) + b[2] * (ay - axy)


Kx, Ky = np.indices((len(his_q), len(her_q)))
f_xy = np.outer(kpx[:-1] * his_q, kpy[:-1] * her_q)
pop_up_wins = f_xy[PV(options[1], Kx, Ky) > PV(options[0], Kx, Ky)].sum()
print(
    pd.DataFrame(options, columns=["both", "he", "she"], index=["standard", "pop-up", "two-sided"]),
    shares,
    pop_up_wins,
)


# %% Task 4
def reserves(amounts, t):
    px, py = kp(his_q[t:]), kp(her_q[t:])
    return np.array([three(px, py) @ amounts, amounts[1] * a_due(px), amounts[2] * a_due(py)])


held = reserves(options[2], review)
V1 = reserves(options[2], review + 1)
qx, qy = his_q[review], her_q[review]
endings = np.array([(1 - qx) * qy, qx * (1 - qy), qx * qy])
risk_premiums = v * endings * (np.array([V1[1], V1[2], 0]) - V1[0])
print(held, risk_premiums)


# %% Task 5
def alone(q_own, q_other, first, later):
    """The probability of being the only one alive, at each date."""
    both = kpx * kpy
    new, old = np.zeros(len(both)), np.zeros(len(both))
    for t, p in enumerate(1 - q_own):
        new[t + 1] = both[t] * p * q_other[t]
        old[t + 1] = new[t] * p**first + old[t] * p**later
    return new + old


def states(first, later):
    return kpx * kpy, alone(his_q, her_q, first, later), alone(her_q, his_q, first, later)


def linked(first, later):
    return np.array([a_due(p) for p in states(first, later)])


bereaved = linked(grief, lasting)
p_both, p_he, p_she = states(grief, lasting)
her_expectation = np.sum((p_both + p_she)[1:])
print(bereaved, her_expectation)
# %% Task 6
full = pension * (bereaved[0] + bereaved[1])
worth = options @ bereaved / full
fair = (full - needed * (bereaved[1] + bereaved[2])) / bereaved[0]
unlinked = three(p_both + p_he, p_both + p_she)
print(worth, fair, unlinked, (a_she - unlinked[2]) / (a_she - bereaved[2]))
