"""Exact solutions of Riemann problems, and runs to set beside them."""

import numpy as np
from laws import EULER, SHALLOW_WATER
from scipy.optimize import brentq

from rdec.runtime import rd

GAMMA, GRAVITY = 1.4, 9.81
SOD = {"rho": (1, 0.125), "u": (0, 0), "p": (1, 0.1)}
DAM = {"h": (1, 0.1), "u": (0, 0)}
#: The tests of Toro's chapter 10, and a shock at Mach 3 that hardly moves.
STRONG = {
    "sonic": ({"rho": (1, 0.125), "u": (0.75, 0), "p": (1, 0.1)}, 0.2),
    "parting": ({"rho": (1, 1), "u": (-2, 2), "p": (0.4, 0.4)}, 0.15),
    "blast": ({"rho": (1, 1), "u": (0, 0), "p": (1000, 0.01)}, 0.012),
    "collision": (
        {"rho": (5.99924, 5.99242), "u": (19.5975, -6.19633), "p": (460.894, 46.095)},
        0.035,
    ),
    "standing contact": ({"rho": (1, 1), "u": (-19.59745, -19.59745), "p": (1000, 0.01)}, 0.012),
    "slow shock": ({"rho": (3.86, 1), "u": (-0.81, -3.44), "p": (10.33, 1)}, 1),
}


def case(states, end, cells, element="bernstein", degree=1, **time):
    """Return the problem on the unit interval, with the jump in the middle."""
    return rd.Case(
        EULER if "rho" in states else SHALLOW_WATER,
        rd.interval(cells=cells),
        {name: f"where(x < 1/2, {a}, {b})" for name, (a, b) in states.items()},
        rd.Time(end, **time),
        space=rd.Space(element, degree, shock_capturing=True),
    )


def exact(states, speeds):
    """Return the variables at these values of x / t."""
    side = _gas_side if "rho" in states else _water_side
    (left, right), u = zip(*states.values(), strict=True), states["u"]
    # The right side is the mirror image of a left one.
    sides = side(*left), side(right[0], -right[1], *right[2:])
    middle = brentq(
        lambda x: sum(drop(x) for drop, _ in sides) + u[1] - u[0], 1e-30, 1e7, xtol=1e-30
    )
    contact = u[0] - sides[0][0](middle)
    rows = [
        sides[0][1](s, middle)
        if s < contact
        else np.multiply(sides[1][1](-s, middle), [1, -1, 1][: len(states)])
        for s in speeds
    ]
    return dict(zip(states, np.transpose(rows), strict=True))


def l1_error(solution, states):
    """Return that of the first variable."""
    order, name = np.argsort(solution.points[:, 0]), next(iter(states))
    x = (np.arange(4000) + 0.5) / 4000
    ours = np.interp(x, solution.points[order, 0], solution.values[name][order])
    return np.abs(ours - exact(states, (x - 0.5) / solution.summary["time"])[name]).mean()


def overshoot(solution, states, reach):
    """Return how far any variable leaves the exact values within reach, over its whole range."""
    x, t = solution.points[:, 0], solution.summary["time"]
    grid = np.linspace(0, 1, 2001)
    worst = 0
    for name, true in exact(states, (grid - 0.5) / t).items():
        near = np.where(abs(x[:, None] - grid) <= reach, true, np.nan)
        ours = solution.values[name]
        beyond = np.maximum(ours - np.nanmax(near, axis=1), np.nanmin(near, axis=1) - ours)
        worst = max(worst, beyond.max() / np.ptp(true))
    return worst


def _gas_side(rho, u, p):
    g, c = GAMMA, np.sqrt(GAMMA * p / rho)
    k = (g - 1) / (g + 1)

    def drop(q):
        if q > p:
            return (q - p) * np.sqrt(2 / ((g + 1) * rho * (q + k * p)))
        return 2 * c / (g - 1) * ((q / p) ** ((g - 1) / (2 * g)) - 1)

    def state(s, q):
        if q > p:
            behind = rho * (q / p + k) / (k * q / p + 1), u - drop(q), q
            return (rho, u, p) if s < u - (q - p) / (rho * drop(q)) else behind
        sound = np.clip(2 * c / (g + 1) + k * (u - s), c * (q / p) ** ((g - 1) / (2 * g)), c)
        ratio = (sound / c) ** (2 / (g - 1))
        return rho * ratio, u + 2 * (c - sound) / (g - 1), p * ratio**g

    return drop, state


def _water_side(h, u):
    g, c = GRAVITY, np.sqrt(GRAVITY * h)

    def drop(q):
        return (q - h) * np.sqrt(g * (q + h) / (2 * q * h)) if q > h else 2 * (np.sqrt(g * q) - c)

    def state(s, q):
        if q > h:
            return (h, u) if s < u - q * drop(q) / (q - h) else (q, u - drop(q))
        wave = np.clip((u + 2 * c - s) / 3, np.sqrt(g * q), c)
        return wave**2 / g, u + 2 * (c - wave)

    return drop, state
