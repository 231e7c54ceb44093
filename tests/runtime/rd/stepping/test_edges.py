from dataclasses import replace
from functools import cache

import gases
import meshio
import numpy as np
import pytest
import riemann
from gases import captured
from hypothesis import given
from hypothesis import strategies as st
from laws import BURGERS_2D, EULER, KPP, OWN_GAS, SHALLOW_WATER, TRANSPORT, WALLS
from meshes import order_on, rough, uneven
from riemann import SOD
from runs import finished

from rdec.runtime import rd
from rdec.runtime.rd.stepping.simulation import Simulation

ROTATION = rd.Equation(["(1/2 - y)*u", "(x - 1/2)*u"])


@cache
def periodic_run(kind):
    equation, mesh, space, names = {
        "gas": (EULER, rough(4), captured(), ["rho", "u", "v", "p"]),
        "water": (SHALLOW_WATER, rough(3), captured("cubature", 2), ["h", "u", "v"]),
        "cubic": (EULER, uneven(9), captured(degree=3), ["rho", "u", "p"]),
        "own": (OWN_GAS, uneven(20), captured(), ["rho", "u", "p"]),
        "scalar": (KPP, rough(4), captured(), ["u"]),
    }[kind]
    run = Simulation(rd.Case(equation, mesh, dict.fromkeys(names, 1), rd.Time(9), space=space))
    return run, run.progress


def step_from(kind, state):
    """Return the state after one step, and the change of each component's integral."""
    run, first = periodic_run(kind)
    extremes = [state.min(), state.max()]
    run.restore(replace(first, on_edges=True, steps=1, bound=1e9, data_range=extremes), state)
    before = run.stepper.totals()[0]
    run.step(9)
    return run.state, np.subtract(run.stepper.totals()[0], before)


@given(st.integers(0, 10**6), st.sampled_from(["gas", "water", "cubic", "own"]))
def test_a_step_from_any_state_is_conservative_and_physical(seed, kind):
    operators, random = periodic_run(kind)[0].operators, np.random.default_rng(seed)
    nodes, dimension = operators.positions.shape
    rho, heat = 10 ** random.uniform(-4, 0, (2, nodes, 1))
    u = random.uniform(-1, 1, (nodes, dimension))
    energy = [] if kind == "water" else [rho * (heat + (u * u).sum(axis=1, keepdims=True) / 2)]
    state, masses = step_from(kind, np.hstack([rho, rho * u, *energy]))
    named = operators.variables(state)
    assert all(named[name].min() > 0 for name in operators.variables.positive)
    assert masses == pytest.approx(0, abs=1e-15)


@given(st.integers(0, 10**6))
def test_a_step_keeps_any_scalar_in_its_range(seed):
    before = np.random.default_rng(seed).integers(0, 3, (16, 1)) * 4.0
    state, masses = step_from("scalar", before)
    assert before.min() - 1e-14 <= state.min() <= state.max() <= before.max() + 1e-14
    assert masses == pytest.approx(0, abs=1e-14) and (state != before).any()


@pytest.mark.parametrize(("degree", "peak", "error"), [(1, 0.75, 0.085), (3, 0.84, 0.06)])
def test_jiang_and_shus_waves_keep_their_range_and_their_peaks(degree, peak, error):
    waves = (
        "exp(-log(2)*((x + 0.7)/0.03)^2) + (-0.4 < x < -0.2) + max(1 - 10*abs(x - 0.1), 0)"
        " + sqrt(max(1 - 100*(x - 0.5)^2, 0))"
    )
    mesh, space = rd.interval((-1, 1), cells=240 // degree, periodic=True), captured(degree=degree)
    solution = rd.solve(rd.Case(TRANSPORT, mesh, waves, rd.Time(2), space=space, exact=waves))
    summary = finished(solution).summary
    assert -1e-15 < summary["min"] < summary["max"] < 1 + 1e-15 and summary["l1_error"] < error
    assert solution.values["u"][solution.points[:, 0] < -0.5].max() > peak


def test_leveques_bodies_turn_within_their_range():
    def bodies(x, y):
        r = [
            f"sqrt(({x} - {a})^2 + ({y} - {b})^2)/0.15"
            for a, b in [(0, 0.25), (0, -0.25), (-0.25, 0)]
        ]
        slotted = f"({r[0]} < 1)*max(abs({x}) > 0.025, {y} > 0.35)"
        return f"{slotted} + max(1 - {r[1]}, 0) + (1 + cos(pi*min({r[2]}, 1)))/4"

    initial, exact = bodies("(x - 1/2)", "(y - 1/2)"), bodies("(y - 1/2)", "(1/2 - x)")
    mesh, time = rough(48, periodic=False), rd.Time(np.pi / 2)
    case = rd.Case(
        ROTATION,
        mesh,
        initial,
        time,
        space=captured(),
        exact=exact,
        boundary={"default": rd.Dirichlet(0)},
    )
    summary = rd.solve(case).summary
    assert summary["min"] > -1e-15 and 0.87 < summary["max"] < 1 + 1e-15
    assert summary["l1_error"] < 0.04  # of a mass of 0.093


@pytest.mark.parametrize("degree", [1, 2])
def test_buckley_and_leveretts_fronts_are_those_of_the_entropy_solution(degree):
    # Each is where a tangent from one end of the range touches the flux.
    equation, mesh = (
        rd.Equation("4*u^2/(4*u^2 + (1 - u)^2)"),
        rd.interval((-1, 1), cells=400 // degree),
    )
    solution = rd.solve(
        rd.Case(equation, mesh, "-0.5 < x < 0", rd.Time(0.4), space=captured(degree=degree))
    )
    x = np.linspace(-1, 1, 4001)
    u = gases.profile(solution, "u", x)
    assert x[u > 0.22].max() == pytest.approx(0.4 * (1 + 5**0.5) / 2, abs=0.01)
    assert x[u > 0.55].min() == pytest.approx(-0.5 + 0.4 * (2 + 5**0.5) / 4, abs=0.01)
    assert u.min() > -1e-15 and u.max() < 1 + 1e-15


def test_the_kpp_wave_approaches_the_monotone_schemes_limit():
    # Lax and Friedrichs's scheme is monotone, and so converges to the entropy solution.
    x, y = np.meshgrid(np.linspace(-2, 2, 401), np.linspace(-2.5, 1.5, 401), indexing="ij")
    u = np.where(x * x + y * y < 1, 3.5 * np.pi, np.pi / 4)
    for _ in range(220):
        east, north = np.sin(u), np.cos(u)
        around = u[2:, 1:-1] + u[:-2, 1:-1] + u[1:-1, 2:] + u[1:-1, :-2] - 4 * u[1:-1, 1:-1]
        net = east[2:, 1:-1] - east[:-2, 1:-1] + north[1:-1, 2:] - north[1:-1, :-2]
        u[1:-1, 1:-1] += (around - net) / 4.4
    mesh = rd.rectangle([[-2, 2], [-2.5, 1.5]], cells=(80, 80))
    case = rd.Case(KPP, mesh, "where(x^2 + y^2 < 1, 3.5*pi, pi/4)", rd.Time(1), space=captured())
    ours = gases.on_grid(rd.solve(case), "u", 80)
    assert (
        abs(ours - u[::5, ::5]).mean() < 0.2 and np.median(abs(ours - u[::5, ::5])[ours > 1]) < 0.1
    )


def test_a_blast_leaves_the_cold_gas_before_it_alone():
    initial = {"rho": 1, "u": 0, "v": 0, "p": "1e-6 + 10*(x^2 + y^2 < 0.02)"}
    mesh, time = rd.rectangle(cells=(32, 32)), rd.Time(0.2)
    solution = rd.solve(rd.Case(EULER, mesh, initial, time, space=captured(), boundary=WALLS))
    radius, rho = np.linalg.norm(solution.points, axis=1), solution.values["rho"]
    assert rho.max() > 3 and rho[radius > radius[rho > 2].max()].min() > 0.9


def test_a_system_of_ones_own_is_as_sharp_as_the_built_in_one():
    case = riemann.case(SOD, 0.2, 400)
    own, built_in = (rd.solve(x) for x in (replace(case, equation=OWN_GAS), case))
    assert riemann.l1_error(own, SOD) < 1.3 * riemann.l1_error(built_in, SOD)
    assert riemann.overshoot(own, SOD, 0.02) < 0.02


# A peak is cut by h^2. In the L2 norm that gives order 2, or 5/2 if it stays within a few cells.
@pytest.mark.parametrize(("degree", "order"), [(1, 2 - 0.1), (3, 2.5 - 0.3)])
def test_the_order_where_a_smooth_peak_touches_the_bounds(degree, order):
    meshes, space = [uneven(32), uneven(128)], captured(degree=degree)
    assert order_on(meshes, TRANSPORT, "sin(2*pi*(x - t))", rd.Time(0.3), space) > order


@pytest.mark.parametrize(
    ("element", "degree"), [("bernstein", 1), ("bernstein", 2), ("cubature", 3)]
)
def test_a_smooth_wave_is_of_second_order_beside_a_discontinuity(element, degree):
    wave, errors = "2 + sin(2*pi*(x - t)) + 2*(1.3 < x < 1.6)", []
    for cells in 80, 160:
        state, mesh = {"rho": wave, "u": 1, "p": 1}, rd.interval((0, 2), cells=cells, periodic=True)
        solution = rd.solve(
            rd.Case(EULER, mesh, state, rd.Time(0.1), space=captured(element, degree))
        )
        x, rho = solution.points[:, 0], solution.values["rho"]
        errors.append(abs(rho - 2 - np.sin(2 * np.pi * (x - 0.1)))[x < 1].mean())
        assert solution.summary["shock_time"] == 0
        assert ("of order 2 at any degree" in solution.message) == (degree > 1)
    assert np.log2(errors[0] / errors[1]) > 1.9


def test_a_wave_enters_unclipped_while_a_discontinuity_is_limited():
    state = {"rho": "2 + sin(2*pi*(x - t)) + 2*(x - t > 1.3)", "u": 1, "p": 1}
    mesh, space = rd.interval((0, 2), cells=80), captured("cubature", 3)
    solution = rd.solve(rd.Case(EULER, mesh, state, rd.Time(0.1), space=space))
    x, rho = solution.points[:, 0], solution.values["rho"]
    assert abs(rho - 2 - np.sin(2 * np.pi * (x - 0.1)))[x < 0.1].mean() < 2e-4


def test_the_default_step_is_stable_with_the_true_mass_of_linear_triangles():
    time, noise = rd.Time(3, relaxation="none", mass="converged"), "sin(1000*x^2 + 77*y)"
    case = rd.Case(BURGERS_2D, rd.rectangle(cells=(12, 12), periodic=True), noise, time)
    solution = rd.solve(case)
    assert solution.success and np.diff(solution.history["entropy"]).max() < 0


def test_the_frames_show_where_the_limiter_acts(tmp_path):
    rd.solve(riemann.case(SOD, 0.2, 200), tmp_path)
    frame = meshio.read(tmp_path / "solution_00001.vtu")
    x, activity = frame.points[:, 0], frame.point_data["limiter"]
    assert activity.min() >= 0 and activity.max() <= 1
    assert activity[abs(x - 0.85) < 0.02].max() > 0.1 > activity[abs(x - 0.38) < 0.05].max()
