"""Shallow water with exact solutions.

The cases are those of Delestre et al., "SWASHES: a compilation of shallow water analytic solutions
for hydraulic and environmental studies" (2013).
"""

import io
import subprocess
import sys
from functools import cache

import numpy as np
from laws import WALLS

from rdec.runtime import rd

G = 9.81


def water(**terms):
    return rd.Equation(name="shallow_water", **terms)


@cache
def swashes(*arguments):
    """Return the columns x, h, u, bed and hu of a solution in one dimension."""
    command = [sys.executable, "-m", "swashes", *map(str, arguments)]
    return np.loadtxt(io.StringIO(subprocess.check_output(command, text=True)), usecols=range(5)).T


def thacker(dimension, nodes, space):
    """A plane surface that swings, or circles, in a parabolic bowl for one period."""
    cells = nodes // space.degree
    if dimension == 1:
        w, bed, mesh = G**0.5, "((x - 2)^2 - 1)/2", rd.interval((0, 4), cells=cells)
        exact = {"level": f"-cos({w}*t)*(x - 2)/2 - cos({w}*t)^2/8", "u": f"{w}*sin({w}*t)/2"}
    else:
        w, bed = (G / 5) ** 0.5, "((x - 2)^2 + (y - 2)^2 - 1)/10"
        mesh = rd.rectangle([(0, 4), (0, 4)], cells=(cells, cells))
        exact = {
            "level": f"((x - 2)*cos({w}*t) + (y - 2)*sin({w}*t) - 1/4)/10",
            "u": f"-{w}*sin({w}*t)/2",
            "v": f"{w}*cos({w}*t)/2",
        }
    time = rd.Time(2 * np.pi / w)
    return rd.Case(water(bed=bed), mesh, exact, time, space=space, boundary=WALLS, exact=exact)
