from dataclasses import replace

import gases
import muscl
import numpy as np
import pytest
import riemann
from laws import BURGERS, EULER, SHALLOW_WATER
from meshes import rough, uneven
from paths import EXAMPLES
from reference import burgers_bump
from riemann import DAM, SOD, STRONG
from runs import finished

from rdec.runtime import rd
from rdec.runtime.rd.stepping.simulation import Simulation

GAS_ELEMENTS = [("bernstein", 1), ("bernstein", 3), ("cubature", 3)]
ELEMENTS = [*GAS_ELEMENTS, ("bernstein", 2), ("cubature", 2)]


def test_the_exact_solutions_have_their_published_values():
    gas, water = riemann.exact(SOD, [0.5, 1.5]), riemann.exact(DAM, [2])
    # From Toro, "Riemann Solvers and Numerical Methods for Fluid Dynamics", table 4.3.
    assert [*gas["rho"], gas["u"][0], gas["p"][1]] == pytest.approx(
        [0.42632, 0.26557, 0.92745, 0.30313], abs=1e-5
    )
    # By Stoker, the rarefaction and the bore give the same velocity.
    [h] = water["h"]
    assert 2 * (1 - h**0.5) == pytest.approx((h - 0.1) * ((h + 0.1) / (0.2 * h)) ** 0.5)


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
    assert values["rho"].min() < 0.035  # exactly, 0.022 at most


@pytest.mark.parametrize(("element", "degree"), ELEMENTS)
def test_three_standard_problems_are_sharp(element, degree):
    sod = rd.solve(riemann.case(SOD, 0.2, 960 // degree, element, degree))
    assert riemann.l1_error(sod, SOD) < 8.5e-4 and riemann.overshoot(sod, SOD, 0.02) < 0.02
    train = rd.solve(gases.shu_osher(400, element, degree))
    # Cubic cubature nodes are uneven, which costs the edge scheme accuracy.
    most = (0.55, 0.056) if (element, degree) == ("cubature", 3) else (0.41, 0.052)
    assert gases.density_error(train, gases.shu_osher_reference()) < most[0]
    blasts = rd.solve(gases.woodward_colella(800, element, degree))
    assert gases.density_error(blasts, gases.woodward_colella_reference()) < most[1]
    assert (
        abs(blasts.summary["variables"]["E"]["change"]) < 1e-10 > abs(blasts.summary["mass_change"])
    )


def test_the_reference_solver_converges_to_an_exact_solution():
    x, rho = muscl.solve(
        lambda x: np.where(x < 0.5, [[1], [0], [1]], [[0.125], [0], [0.1]]), (0, 1), 800, 0.2
    )
    assert abs(rho - riemann.exact(SOD, (x - 0.5) / 0.2)["rho"]).mean() < 8e-4


@pytest.mark.parametrize(("element", "degree"), GAS_ELEMENTS)
@pytest.mark.parametrize("name", STRONG)
def test_strong_waves_have_the_exact_density(name, element, degree):
    states, end = STRONG[name]
    solution = rd.solve(riemann.case(states, end, 400 // degree, element, degree))
    true = riemann.exact(states, np.linspace(-0.5, 0.5, 2001) / end)["rho"]
    assert solution.success and riemann.l1_error(solution, states) < 0.01 * np.ptp(true)
    assert solution.summary["max"] < true.max() + 0.05 * np.ptp(true)


@pytest.mark.parametrize(("element", "degree"), ELEMENTS)
def test_a_contact_at_rest_stays_sharp(element, degree):
    states = {"rho": (1.4, 1), "u": (0, 0), "p": (1, 1)}
    rho = finished(rd.solve(riemann.case(states, 1, 120 // degree, element, degree))).values["rho"]
    assert (abs(rho - 1.2) < 0.196).sum() <= 2 * degree and abs(rho - 1.2).max() < 0.204


@pytest.mark.parametrize(("element", "degree"), GAS_ELEMENTS)
def test_a_cold_gas_runs_into_a_wall(element, degree):
    # Noh's problem. With gamma = 1.4, the shock has the speed 1/5 and the gas behind it density 6.
    mesh, space = rd.interval(cells=200 // degree), gases.captured(element, degree)
    initial, boundary = {"rho": 1, "u": -1, "p": 1e-6}, {"left": rd.Wall()}
    solution = rd.solve(rd.Case(EULER, mesh, initial, rd.Time(1), space=space, boundary=boundary))
    x = np.linspace(0, 1, 2001)
    rho = gases.profile(solution, "rho", x)
    assert rho[100:360].mean() == pytest.approx(6, rel=0.01)
    assert x[rho > 3.5].max() == pytest.approx(0.2, abs=0.005)


def test_water_runs_onto_a_dry_bed():
    states = {"h": (1, 1e-8), "u": (0, 0)}
    solution = rd.solve(riemann.case(states, 0.07, 100, degree=2))
    assert solution.success and solution.summary["min"] > 0
    assert riemann.l1_error(solution, states) < 0.01


def test_a_smooth_solution_is_left_alone():
    # Its extremes leave the domain at once, so that it never touches its bounds.
    mesh, smooth = uneven(24, periodic=False), "2*(x + 1) / (t + sqrt(t^2 + 4*(x + 1)))"
    time = rd.Time(0.15, cfl=0.3, mass="converged")
    case = rd.Case(BURGERS, mesh, smooth, time)
    captured = rd.solve(replace(case, space=rd.Space(shock_capturing=True)))
    assert captured.success and captured.summary["shock_time"] is None
    assert captured.values["u"] == pytest.approx(rd.solve(case).values["u"], abs=1e-13)


def test_auto_conserves_until_the_shock_and_approaches_the_entropy_solution():
    case, found = rd.read_case(EXAMPLES / "burgers_auto.toml"), []
    change, peak = burgers_bump(0.5)
    for cells in 14304, 57216:
        solution = rd.solve(replace(case, mesh=rd.disk(cells=cells)))
        summary, t, energy = solution.summary, solution.history["t"], solution.history["entropy"]
        assert 0.15 < summary["shock_time"] < 0.184 and summary["unbalanced_steps"] == 0
        assert np.ptp(energy[t <= summary["shock_time"]]) < 1e-14 * energy[0]
        assert np.diff(energy[t >= summary["shock_time"]]).max() < 0
        assert summary["max"] == pytest.approx(peak, rel=0.06)
        found.append(summary["entropy_change"])
    # The errors are of first order, so Richardson's extrapolation gives the limit.
    assert 2 * found[1] - found[0] == pytest.approx(change, rel=0.03)


def test_auto_counts_what_crosses_the_boundary():
    # Energy enters at the rate u^3 / 3, and a smooth front has not reached the other end.
    boundary = {"left": rd.Dirichlet(1), "right": rd.Dirichlet("1/2")}
    front, time = "3/4 - tanh(30*(x - 0.4))/4", rd.Time(0.05, relaxation="auto")
    solution = rd.solve(rd.Case(BURGERS, rd.interval(cells=200), front, time, boundary=boundary))
    t, energy = solution.history["t"][:-1], solution.history["entropy"][:-1]
    assert solution.success and solution.summary["shock_time"] is None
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
    assert run.progress.has_shock
    while run.t < 2:
        run.step(2)
    assert not run.progress.has_shock and run.state == pytest.approx(2)


@pytest.mark.parametrize(("element", "degree"), [("bernstein", 1), ("cubature", 2)])
def test_a_thin_film_is_no_faster_than_a_front_on_dry_land(element, degree):
    column = {"h": "1e-4 + ((x - 0.5)^2 + (y - 0.5)^2 < 0.04)", "u": 0, "v": 0}
    mesh, space = rough(36 // degree, periodic=False), gases.captured(element, degree)
    run = Simulation(rd.Case(SHALLOW_WATER, mesh, column, rd.Time(0.06), space=space))
    while run.t < 0.06:
        run.step(0.06)
        h, *discharge = run.state.T
        assert (np.hypot(*discharge) / h).max() < 2 * 9.81**0.5  # Ritter's speed


def test_the_flow_over_a_step_at_mach_3_runs_forwards():
    tunnel = rd.rectangle([[0, 3], [0, 1]], cells=(75, 25))
    x, y = tunnel.points[tunnel.cells].mean(axis=1).T
    used, cells = np.unique(tunnel.cells[(x < 0.6) | (y > 0.2)], return_inverse=True)
    boundary = {
        "inlet": rd.Dirichlet({"rho": 1.4, "u": 3, "v": 0, "p": 1}, where="x < 1e-9"),
        "outlet": rd.Outflow(where="x > 3 - 1e-9"),
        "default": rd.Wall(),
    }
    mesh, state = (
        rd.Mesh(tunnel.points[used], cells.reshape(-1, 3)),
        {"rho": 1.4, "u": 3, "v": 0, "p": 1},
    )
    case = rd.Case(EULER, mesh, state, rd.Time(4), space=gases.captured(), boundary=boundary)
    solution = finished(rd.solve(case))
    (x, y), values = solution.points.T, solution.values
    assert values["u"][x > 0.61].min() > 0.5
    # Woodward and Colella have the bow shock at 0.3, and behind it Rayleigh's pitot pressure holds.
    assert x[(y == 0) & (values["p"] > 6)].min() == pytest.approx(0.3, abs=2 / 25)
    assert values["p"].max() == pytest.approx(12.06, rel=0.05)


def test_conserving_the_entropy_at_a_shock_is_called_wrong():
    case = riemann.case(SOD, 0.05, 100)
    assert "wrong solution" not in rd.solve(case).message
    assert "wrong solution" in rd.solve(gases.with_relaxation(case, "conserve")).message
