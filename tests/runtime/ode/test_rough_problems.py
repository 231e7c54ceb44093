"""Jumps, kinks and pulses, which the slopes at the nodes of a step can hide."""

import math

import numpy as np
import pytest
import sympy
from equations import KEPLER_START, kepler
from hypothesis import given
from hypothesis import strategies as st
from runs import finished

from rdec.runtime import SymbolicODE, solve_ivp

t, y, at, size = sympy.symbols("t y at size")


def both(slope):
    """Return an equation to compile, and the same as a Python function."""
    ode = SymbolicODE([slope], [y], time=t, parameters=[at, size])
    return ode, lambda *arguments: ode(*arguments)


@pytest.mark.parametrize("fun", both(sympy.cos(t) + size * sympy.Heaviside(t - at)))
@given(st.floats(1, 9), st.floats(-7, 0))
def test_a_small_jump_on_a_smooth_slope(fun, place, digits):
    sol = solve_ivp(fun, (0, 10), [1], args=(place, 10**digits), rtol=1e-9, atol=1e-9)
    assert sol.y[0, -1] == pytest.approx(1 + math.sin(10) + 10**digits * (10 - place), abs=1e-8)


@pytest.mark.parametrize("fun", both(sympy.exp(-(((t - at) / size) ** 2)) / size - y))
@pytest.mark.parametrize(("width", "rtol"), [(0.05, 1e-6), (0.02, 1e-6), (0.02, 1e-10)])
def test_few_pulses_are_missed(fun, width, rtol):
    places, options = np.linspace(1, 9, 100), {"rtol": rtol, "atol": rtol}
    ends = [solve_ivp(fun, (0, 10), [1], args=(x, width), **options).y[0, -1] for x in places]
    exact = math.exp(-10) + math.sqrt(math.pi) * np.exp(places - 10 + width**2 / 4)
    assert np.count_nonzero(abs(ends - exact) > 1e-4) <= 2


@pytest.mark.parametrize("tol", [1e-6, 1e-9, 1e-12])
def test_what_the_sweeps_leave_does_not_shorten_the_steps(tol):
    x, z = sympy.symbols("x z")
    roessler = SymbolicODE([-y - z, x + y / 5, 0.2 + z * (x - 5.7)], [x, y, z])
    assert finished(solve_ivp(roessler, (0, 100), [1, 1, 1], rtol=tol, atol=tol)).naccept < 500


def test_nor_does_it_where_all_nodes_are_evaluated_at_once():
    runs = (
        solve_ivp(kepler, (0, 100), KEPLER_START, rtol=tol, atol=tol, vectorized=True)
        for tol in (1e-6, 1e-8, 1e-10)
    )
    steps = [finished(sol).naccept for sol in runs]
    assert steps == sorted(steps)
