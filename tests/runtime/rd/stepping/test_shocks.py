from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import riemann
from hypothesis import given
from hypothesis import strategies as st
from meshes import rough, uneven
from paths import EXAMPLES
from riemann import DAM, EULER, SHALLOW_WATER, SOD

from rdec.runtime import rd
from rdec.runtime.rd.stepping.simulation import Simulation

BURGERS = rd.Equation("u^2/2")
GAS_ELEMENTS = [("bernstein", 1), ("bernstein", 3), ("cubature", 3)]


def test_the_exact_solutions_have_their_published_values():
    gas, water = riemann.exact(SOD, [0.5, 1.5]), riemann.exact(DAM, [2])
    assert [*gas["rho"], gas["u"][0], gas["p"][1]] == pytest.approx(
        [0.42632, 0.26557, 0.92745, 0.30313], abs=1e-5
    )
    assert water["h"] == pytest.approx(0.3962, abs=1e-4)


@pytest.mark.parametrize(
    ("states", "end", "element", "degree"),
    [(SOD, 0.2, *x) for x in GAS_ELEMENTS] + [(DAM, 0.1, "bernstein", 2)],
)
def test_riemann_problems_converge_without_overshoot_or_new_entropy(states, end, element, degree):
    errors = []
    for nodes in 120, 240, 480:
        solution = rd.solve(riemann.case(states, end, nodes // degree, element, degree))
        assert solution.success and riemann.overshoot(solution, states, reach=0.1) < 0.02
        assert np.diff(solution.history["entropy"]).max() < 0
        errors.append(riemann.l1_error(solution, states))
    assert np.log2(np.divide(errors[:-1], errors[1:])).min() > 0.75 and errors[-1] < 4e-3


@pytest.mark.parametrize(("element", "degree"), GAS_ELEMENTS)
@pytest.mark.parametrize(
    ("states", "end"),
    [
        ({"rho": (1, 1), "u": (-2, 2), "p": (0.4, 0.4)}, 0.15),
        ({"rho": (1, 1), "u": (-6, 6), "p": (0.4, 0.4)}, 0.06),
        ({"rho": (1, 1e-3), "u": (0, 0), "p": (0.1, 1e-10)}, 0.2),
    ],
    ids=["near vacuum", "vacuum", "Leblanc"],
)
def test_density_and_pressure_stay_positive(states, end, element, degree):
    run = Simulation(riemann.case(states, end, 200 // degree, element, degree))
    while run.t < end:
        run.step(end)
        values = run.operators.variables(run.operators.values(run.state))
        assert values["rho"].min() > 0 and values["p"].min() > 0
    assert values["rho"].min() < 0.03


def test_water_runs_onto_a_dry_bed():
    states = {"h": (1, 1e-8), "u": (0, 0)}
    solution = rd.solve(riemann.case(states, 0.07, 100, degree=2))
    assert solution.success and solution.summary["min"] > 0
    assert riemann.l1_error(solution, states) < 0.01


@cache
def periodic_operators(kind):
    equation, mesh, element, degree, names = {
        "gas": (EULER, rough(3), "bernstein", 1, ["rho", "u", "v", "p"]),
        "water": (SHALLOW_WATER, rough(3), "cubature", 2, ["h", "u", "v"]),
        "cubic": (EULER, uneven(9), "bernstein", 3, ["rho", "u", "p"]),
    }[kind]
    space = rd.Space(element, degree, shock_capturing=True)
    run = Simulation(rd.Case(equation, mesh, dict.fromkeys(names, 1), rd.Time(1), space=space))
    return run.operators, run.state


@given(st.integers(0, 10**6), st.sampled_from(["gas", "water", "cubic"]))
def test_any_blend_is_conservative_and_dissipative_and_keeps_constants(seed, kind):
    (operators, constant), random = periodic_operators(kind), np.random.default_rng(seed)
    Phi, state = operators.vector(), constant * random.uniform(0.7, 1.3, constant.shape)
    operators.set_blend(random.uniform(-0.5, 1.5, len(state)).clip(0, 1))
    assert operators.residual(state, 0.0, Phi).loss > -1e-13
    assert Phi.sum(axis=0) == pytest.approx(0, abs=1e-13) and abs(Phi).max() > 0.01
    operators.residual(constant, 0.1, Phi)
    assert Phi == pytest.approx(0, abs=1e-12)


def test_a_smooth_solution_is_left_alone():
    case = rd.Case(BURGERS, uneven(24), "1 + sin(2*pi*x)/2", rd.Time(0.15, cfl=0.3))
    captured = rd.solve(replace(case, space=rd.Space(shock_capturing=True)))
    assert captured.summary["shock_time"] is None
    assert captured.values["u"] == pytest.approx(rd.solve(case).values["u"], abs=1e-13)


def test_a_flux_that_is_not_convex_gives_the_entropy_solution():
    # Buckley and Leverett's: the front has the height sqrt(1/3), and the speed (1 + sqrt(3))/2.
    equation, space = rd.Equation("u^2/(u^2 + (1 - u)^2/2)"), rd.Space(shock_capturing=True)
    solution = rd.solve(
        rd.Case(equation, rd.interval(cells=400), "x < 0.2", rd.Time(0.4), space=space)
    )
    x, u = solution.points[:, 0], solution.values["u"]
    assert x[u > 0.3].max() == pytest.approx(0.2 + 0.2 * (1 + 3**0.5), abs=0.01)
    assert u.min() > -1e-3 and u.max() < 1.001


def test_auto_conserves_until_the_shock_and_approaches_the_entropy_solution():
    case, found = rd.read_case(EXAMPLES / "burgers_auto.toml"), []
    for cells in 14304, 57216:
        solution = rd.solve(replace(case, mesh=rd.disk(cells=cells)))
        summary, t, energy = solution.summary, solution.history["t"], solution.history["entropy"]
        assert 0.15 < summary["shock_time"] < 0.184 and summary["unbalanced_steps"] == 0
        assert np.ptp(energy[t <= summary["shock_time"]]) < 1e-14 * energy[0]
        assert np.diff(energy[t >= summary["shock_time"]]).max() < 0
        found.append(np.array([summary["entropy_change"], summary["max"]]))
    # The errors are of first order, so Richardson's extrapolation gives the limit.
    assert 2 * found[1] - found[0] == pytest.approx([-2.58e-3, 0.88], rel=0.03)


def test_auto_counts_what_crosses_the_boundary():
    # Energy enters at the rate u^3 / 3, and a smooth front has not reached the other end.
    boundary = {"left": rd.Dirichlet(1), "right": rd.Dirichlet("1/2")}
    front, time = "3/4 - tanh(30*(x - 0.4))/4", rd.Time(0.05, relaxation="auto")
    solution = rd.solve(rd.Case(BURGERS, rd.interval(cells=200), front, time, boundary=boundary))
    t, energy = solution.history["t"][:-1], solution.history["entropy"][:-1]
    assert solution.summary["shock_time"] is None
    assert energy - energy[0] == pytest.approx(t * (1 - 1 / 8) / 3, abs=1e-9)


def test_auto_conserves_again_once_the_shock_has_left():
    run = Simulation(
        rd.Case(
            BURGERS,
            rd.interval(cells=50),
            "1 + (x < 0.5)",
            rd.Time(2, relaxation="auto"),
            boundary={"right": rd.Outflow()},
        )
    )
    assert run.shocks.present
    while run.t < 2:
        run.step(2)
    assert not run.shocks.present and run.state == pytest.approx(2)
