"""Standard flows of a gas, and the errors of a run of each."""

from dataclasses import replace
from functools import cache

import muscl
import numpy as np
from laws import EULER, WALLS

from rdec.runtime import rd


def captured(element="bernstein", degree=1):
    return rd.Space(element, degree, shock_capturing=True)


def shu_osher(nodes, element="bernstein", degree=1):
    initial = {
        "rho": "where(x < -4, 3.857143, 1 + 0.2*sin(5*x))",
        "u": "where(x < -4, 2.629369, 0)",
        "p": "where(x < -4, 10.33333, 1)",
    }
    mesh = rd.interval((-5, 5), cells=nodes // degree)
    return rd.Case(EULER, mesh, initial, rd.Time(1.8), space=captured(element, degree))


def shu_osher_data(x):
    ahead = np.broadcast_arrays(1 + 0.2 * np.sin(5 * x), 0, 1)
    return np.where(x < -4, [[3.857143], [2.629369], [10.33333]], ahead)


@cache
def shu_osher_reference():
    return muscl.solve(shu_osher_data, (-5, 5), 6400, 1.8)


def woodward_colella(nodes, element="bernstein", degree=1):
    initial = {"rho": 1, "u": 0, "p": "where(x < 0.1, 1000, where(x < 0.9, 0.01, 100))"}
    mesh, space = rd.interval(cells=nodes // degree), captured(element, degree)
    return rd.Case(EULER, mesh, initial, rd.Time(0.038), space=space, boundary=WALLS)


def woodward_colella_data(x):
    return 1, 0, np.select([x < 0.1, x < 0.9], [1000, 0.01], 100)


@cache
def woodward_colella_reference():
    return muscl.solve(woodward_colella_data, (0, 1), 6400, 0.038, walls=True)


def profile(solution, name, x):
    """Return a variable of a run in 1D, linear between its nodes."""
    order = np.argsort(solution.points[:, 0])
    return np.interp(x, solution.points[order, 0], solution.values[name][order])


def on_grid(solution, name, side):
    """Return a variable of a run with linear elements on a square, by x and y."""
    return solution.values[name][np.lexsort(solution.points.T[::-1])].reshape(side + 1, side + 1)


def density_error(solution, reference):
    """Return the integral of its absolute value."""
    x, rho = reference
    return abs(profile(solution, "rho", x) - rho).sum() * (x[1] - x[0])


def gresho(side, end, space, relaxation="balance", mach=0.35):
    """Return Gresho's steady vortex."""
    r = "sqrt(x^2 + y^2 + 1e-300)"
    turning = f"where({r} < 0.2, 5, max(2/{r} - 5, 0))"
    rise = (
        f"12.5*min({r}, 0.4)^2 + 4 - 20*min(max({r}, 0.2), 0.4) + 4*log(5*min(max({r}, 0.2), 0.4))"
    )
    state = {
        "rho": 1,
        "u": f"-y*{turning}",
        "v": f"x*{turning}",
        "p": f"{1 / 1.4 / mach**2} + {rise}",
    }
    mesh = rd.rectangle([[-0.5, 0.5]] * 2, cells=(side, side), periodic=True)
    return rd.Case(
        EULER, mesh, state, rd.Time(end, relaxation=relaxation), space=space, exact=state
    )


def with_relaxation(case, relaxation):
    return replace(case, time=replace(case.time, relaxation=relaxation))
