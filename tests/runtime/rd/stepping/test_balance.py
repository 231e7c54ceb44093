from dataclasses import replace

import gases
import numpy as np
import pytest
from laws import BURGERS, BURGERS_2D, OBLIQUE, TRANSPORT
from meshes import rough, uneven
from paths import EXAMPLES

from rdec.runtime import rd
from rdec.runtime.rd.stepping.simulation import Simulation

WAVE = "0.3 + 0.1*sin(2*pi*x)"


@pytest.mark.parametrize("relaxation", ["balance", "conserve", "appendix"])
@pytest.mark.parametrize("norm", ["consistent", "lumped"])
@pytest.mark.parametrize(("entropy", "degree"), [("u^2/2", 1), ("u^2/2", 3), ("u*log(u)", 3)])
def test_entropy_and_mass_are_kept_to_round_off(relaxation, norm, entropy, degree):
    # A factor this small uses the kernels with a jump term, but dissipates nothing.
    space, time = (
        rd.Space(degree=degree, jump=1e-300),
        rd.Time(0.5, cfl=0.2, relaxation=relaxation, norm=norm),
    )
    solution = rd.solve(rd.Case(rd.Equation("u^2/2", entropy), uneven(40), WAVE, time, space=space))
    assert solution.success and solution.summary["unbalanced_steps"] == 0
    assert abs(solution.summary["entropy_change"]) < 1e-15 > np.ptp(solution.history["entropy"])
    assert abs(solution.summary["mass_change"]) < 1e-15 > np.ptp(solution.history["mass"])


@pytest.mark.parametrize("element", ["bernstein", "cubature"])
@pytest.mark.parametrize("degree", [1, 2, 3])
def test_a_shock_on_triangles_keeps_mass_and_loses_energy(element, degree):
    initial = "sin(2*pi*x) * cos(2*pi*y) + 0.2"
    solution = rd.solve(
        rd.Case(BURGERS_2D, rough(6), initial, rd.Time(1), space=rd.Space(element, degree))
    )
    assert solution.success and abs(solution.summary["mass_change"]) < 1e-14
    assert np.diff(solution.history["entropy"]).max() < 0


@pytest.mark.parametrize("element", ["bernstein", "cubature"])
@pytest.mark.parametrize(
    ("dimension", "degree"), [(1, 1), (1, 2), (1, 3), (1, 4), (2, 1), (2, 2), (2, 3)]
)
def test_defaults_are_stable_over_long_runs_without_relaxation(element, dimension, degree):
    equation, mesh = (TRANSPORT, uneven(12)) if dimension == 1 else (BURGERS_2D, rough(4))
    noise = "sin(1000*x^2 + 77*y)" if dimension == 2 else "sin(1000*x^2)"
    case = rd.Case(
        equation, mesh, noise, rd.Time(35, relaxation="none"), space=rd.Space(element, degree)
    )
    entropy = rd.solve(case).history["entropy"]
    assert (
        len(entropy) > 500 and entropy[-1] <= entropy[len(entropy) // 2] * (1 + 1e-12) < entropy[0]
    )


@pytest.mark.parametrize("entropy", ["u^2/2", "u*log(u)"])
def test_units_do_not_matter(entropy):
    def run(length, speed):
        mesh, initial = (
            rd.interval((0, length), cells=30, periodic=True),
            f"{speed}*(1 + sin(2*pi*x/{length})/2)",
        )
        case = rd.Case(
            rd.Equation("u^2/2", entropy),
            mesh,
            initial,
            rd.Time(length / speed / 2),
            space=rd.Space(degree=3),
        )
        return rd.solve(case).values["u"] / speed

    assert run(1e-6, 1e8) == pytest.approx(run(1, 1), abs=1e-6)


def test_a_flow_enters_a_state_at_rest():
    mesh, boundary = rd.interval(cells=100), {"left": rd.Dirichlet(1), "right": rd.Outflow()}
    solution = rd.solve(rd.Case(BURGERS, mesh, "0", rd.Time(1), boundary=boundary))
    assert solution.summary["mass_change"] == pytest.approx(
        0.5, rel=0.01
    )  # the shock has speed 1/2


def test_a_steady_state_is_reached_in_balance():
    steady = "sin(3*(y - x/2))"
    case = rd.Case(OBLIQUE, rd.rectangle(cells=(16, 16)), "0", rd.Time(6), exact=steady)
    solution = rd.solve(case)
    assert solution.success and solution.summary["l2_error"] < 5e-3
    assert solution.summary["unbalanced_steps"] == solution.summary["repeated_steps"] == 0


def shear_layers(space):
    mesh = rd.rectangle([[-1, 1]] * 2, cells=(32 // space.degree,) * 2, periodic=True)
    case = rd.read_case(EXAMPLES / "kelvin_helmholtz.toml")
    return replace(case, mesh=mesh, space=space, time=rd.Time(1), output=rd.Output())


@pytest.mark.parametrize("space", [gases.captured(), gases.captured(degree=2)], ids=["1", "2"])
@pytest.mark.parametrize(
    "flow",
    [shear_layers, lambda space: gases.gresho(24 // space.degree, 0.4, space)],
    ids=["shear", "Gresho"],
)
def test_slow_flows_are_balanced_at_no_cost_in_steps(flow, space):
    case = flow(space)
    run, end = Simulation(case), case.time.end
    entropy = run.progress.first_entropy
    while run.t < end:
        row = run.step(end)
        loss, measured = (
            run.stepper.sweeps.rates["loss"],
            run.stepper.relaxation.totals(run.state)[1],
        )
        assert measured - entropy == pytest.approx(-row.gamma * loss, abs=1e-13)
        assert row.entropy == pytest.approx(measured, abs=1e-13)
        entropy = measured
    plain, progress = rd.solve(gases.with_relaxation(case, "none")), run.progress
    assert progress.unbalanced_steps == progress.repeated_steps == 0 and progress.shock_time is None
    assert progress.steps <= 1.1 * plain.summary["steps"]


@pytest.mark.parametrize(("relaxation", "cause"), [("none", "blew up"), ("balance", "gamma")])
def test_too_large_a_step_stops_with_what_to_change(relaxation, cause):
    solution = rd.solve(
        rd.Case(TRANSPORT, uneven(40), WAVE, rd.Time(50, cfl=4, relaxation=relaxation))
    )
    assert not solution.success and cause in solution.message and "cfl from 4" in solution.message
    assert np.isfinite(solution.values["u"]).all()
