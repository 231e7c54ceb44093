import signal
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from laws import BURGERS, LOG_BURGERS, TRANSPORT
from meshes import uneven

from rdec.derive import dec
from rdec.runtime import rd
from rdec.runtime.rd.stepping.base.common import Residuals
from rdec.runtime.rd.stepping.simulation import Simulation
from rdec.runtime.rd.stepping.sweeping.plan import planned_sweeps

WAVE = rd.Case(BURGERS, uneven(9), "1 + sin(2*pi*x)/2", rd.Time(9))


def runge_kutta_step(run, tableau, dt):
    """Return the step of a Butcher tableau for M U' = -Phi(U), with M inverted."""
    operators, size = run.operators, len(run.state)
    Phi, [outside] = Residuals(operators, 1, False), operators.exteriors([]).of_step(0, 0)
    M = np.diag(1 / operators.arrays.inverse_lumped[:, 0])
    if run.case.space.element == "bernstein":
        M = np.zeros((size, size))
        for unit, row in zip(np.eye(size), M, strict=True):
            operators.kernels.add_mass(unit, 1.0, row)
    A, b = (np.array(x.evalf(20), float) for x in (tableau.A, tableau.b))
    slopes = np.zeros((len(A), size))
    for i, row in enumerate(A):
        Phi.evaluate(0, run.state[:, 0] + dt * row @ slopes, run.case.space.jump, outside)
        slopes[i] = -np.linalg.solve(M, Phi.nodal[0, :, 0])
    return run.state[:, 0] + dt * b.ravel() @ slopes


@pytest.mark.parametrize("variant", ["bDeC", "bDeCu", "bDeCdu"])
@pytest.mark.parametrize("nodes", ["equispaced", "lobatto", "legendre", "radau"])
@pytest.mark.parametrize(("order", "iterations"), [(2, 1), (3, 3), (5, 2), (5, 5), (4, 6)])
@pytest.mark.parametrize(("element", "error"), [("cubature", 1e-14), ("bernstein", 1e-7)])
def test_a_step_is_that_of_the_derived_tableau(element, error, order, iterations, nodes, variant):
    scheme = {"order": order, "nodes": nodes, "iterations": iterations, "variant": variant}
    time = rd.Time(9, relaxation="none", mass="converged", **scheme)
    run, twin = (Simulation(replace(WAVE, time=time, space=rd.Space(element, 3))) for _ in range(2))
    dt = run.step(9).dt
    expected = runge_kutta_step(twin, dec(**scheme).tableau, dt)
    assert abs(run.state[:, 0] - expected).max() < error


@pytest.mark.parametrize(
    ("time", "chosen", "residuals"),
    [
        (rd.Time(9), ("lobatto", "bDeCdu"), 6),
        (replace(rd.Time(1), end=9), ("lobatto", "bDeCdu"), 6),
        (rd.Time(9, variant="bdec"), ("lobatto", "bDeC"), 7),
        (rd.Time(9, nodes="equispaced"), ("equispaced", "bDeC"), 10),
        (rd.Time(9, mass="paper"), ("equispaced", "bDeC"), 10),
    ],
)
def test_the_cheapest_scheme_is_taken_unless_the_papers_is_asked_for(time, chosen, residuals):
    case = Simulation(replace(WAVE, time=time, space=rd.Space(degree=3))).case
    assert (case.time.nodes, case.time.variant) == chosen
    assert sum(len(sweep.nodes) for sweep in planned_sweeps(case, 9)[1]) == residuals


def test_a_variant_that_goes_from_node_to_node_is_refused():
    with pytest.raises(rd.CaseError, match=r"\[time\] variant cannot be 'classical'"):
        rd.Time(1, variant="classical")


@given(st.integers(0, 10**6), st.floats(0.02, 0.3))
def test_one_pass_finds_gamma_to_round_off(seed, cfl):
    time = rd.Time(9, cfl=cfl, relaxation="conserve")
    run = Simulation(replace(WAVE, equation=LOG_BURGERS, mesh=uneven(48), time=time))
    x, (a, b) = run.operators.positions, np.random.default_rng(seed).uniform(0.1, 0.9, 2)
    run.restore(run.progress, 1 + a * np.sin(2 * np.pi * (x + b)))
    before = run.stepper.relaxation.totals(run.state)[1]
    reported = run.step(9).entropy
    after = run.stepper.relaxation.totals(run.state)[1]
    assert after == pytest.approx(before, abs=1e-15) == reported


def test_a_signal_in_a_burst_leaves_a_whole_step():
    def interrupt(*_):
        raise KeyboardInterrupt

    case = replace(WAVE, equation=TRANSPORT, mesh=uneven(2000))
    run, twin = Simulation(case), Simulation(case)
    earlier = signal.signal(signal.SIGVTALRM, interrupt)
    with pytest.raises(KeyboardInterrupt):
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)
        run.stepper.advance(9, 10**9, 9, run.history)
    signal.signal(signal.SIGVTALRM, earlier)
    twin.stepper.advance(9, run.progress.steps, 9, twin.history)
    assert 0 < run.t == twin.t and run.history == twin.history
    assert np.array_equal(run.state, twin.state)
