"""Sound in a medium whose density and stiffness are r, a variable without a flux."""

from dataclasses import replace

import numpy as np
import pytest
from meshes import order_on, uneven

from rdec.runtime import rd

MEDIUM = rd.Equation(
    ["-u", "p", "0"],
    "(m*u - p*eps + r^2)/2",
    variables=["eps", "m", "r"],
    primitive={"u": "m/r", "p": "-r*eps"},
    momentum=["m"],
    source=["0", "0", "0"],
)
QUADRATIC = rd.Space(degree=2)
PROFILES = {"smooth": "2 + sin(7*x)", "layered": "where(mod(x + 0.01, 0.4) < 0.2, 1, 4)"}
PULSE = "exp(-400*(x - 0.25)^2)/10"


def run(initial, time, condition, cells=40, equation=MEDIUM):
    mesh, boundary = uneven(cells, periodic=False), {"default": condition}
    solution = rd.solve(rd.Case(equation, mesh, initial, time, space=QUADRATIC, boundary=boundary))
    assert solution.success and solution.summary["unbalanced_steps"] == 0
    return solution


@pytest.mark.parametrize("condition", [rd.Wall(), rd.FarField(), rd.Outflow()], ids=repr)
@pytest.mark.parametrize("r", PROFILES.values(), ids=PROFILES)
def test_a_wave_leaves_the_medium_as_it_was(r, condition):
    initial = {"r": r, "u": 0, "p": PULSE}
    first, last = (run(initial, rd.Time(end), condition) for end in (0, 2))
    assert np.array_equal(last.values["r"], first.values["r"])
    entropy = last.history["entropy"]
    assert entropy.max() == entropy[0]
    assert isinstance(condition, rd.Outflow) or np.diff(entropy).max() < 1e-13


@pytest.mark.parametrize("condition", [rd.FarField(), rd.Outflow()], ids=repr)
@pytest.mark.parametrize("r", PROFILES.values(), ids=PROFILES)
@pytest.mark.parametrize("level", [0, 0.1])
def test_an_even_velocity_and_pressure_are_steady(level, r, condition):
    values = run({"r": r, "u": level, "p": level}, rd.Time(1), condition).values
    assert np.array([values["u"], values["p"]]) == pytest.approx(level, abs=1e-12)


def test_twice_the_impedance_sends_back_a_third_and_passes_four_thirds():
    initial = {"r": "where(x < 0.501, 1, 2)", "u": PULSE, "p": PULSE}
    solution = run(initial, rd.Time(0.5), rd.FarField(), cells=200)
    x, p = solution.points[:, 0], solution.values["p"]
    assert [p[x < 0.5].max(), p[x > 0.5].max()] == pytest.approx([0.1 / 3, 0.4 / 3], rel=0.005)


def test_a_standing_wave_in_a_horn_has_the_design_order():
    # With r = 1/(1 + x)^2, the pressure obeys the radial wave equation.
    exact = {
        "r": "1/(1 + x)^2",
        "p": "cos(5*x)/(1 + x)*cos(5*t)/100",
        "u": "(5*(1 + x)*sin(5*x) + cos(5*x))*sin(5*t)/500",
    }
    meshes = [uneven(n, periodic=False) for n in (32, 64)]
    assert order_on(meshes, MEDIUM, exact, rd.Time(0.5), QUADRATIC) > 2.75


def test_a_source_changes_the_medium():
    equation = replace(MEDIUM, source=["0", "0", "x"])
    solution = run({"r": 1, "u": 0, "p": 0}, rd.Time(1), rd.FarField(), equation=equation)
    assert solution.values["r"] == pytest.approx(1 + solution.points[:, 0], abs=1e-4)
