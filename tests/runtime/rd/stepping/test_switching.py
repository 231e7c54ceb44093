"""How a run passes between the smooth scheme and the edge scheme."""

import numpy as np
import pytest
from gases import captured
from laws import BURGERS, EULER, TRANSPORT
from meshes import uneven
from runs import finished
from scipy.optimize import brentq
from scipy.special import erf

from rdec.runtime import rd
from rdec.runtime.rd.stepping.simulation import Simulation


@pytest.mark.parametrize(
    ("element", "degree"), [("bernstein", 1), ("bernstein", 3), ("cubature", 3)]
)
def test_the_change_to_the_edges_keeps_mass_and_brings_no_entropy(element, degree):
    wave = {"rho": 1, "u": "sin(2*pi*x)", "p": 1}
    case = rd.Case(
        EULER, uneven(120 // degree), wave, rd.Time(0.3), space=captured(element, degree)
    )
    solution = finished(rd.solve(case))
    summary, history = solution.summary, solution.history
    assert 0.15 < summary["shock_time"] < 0.27  # each of two waves breaks at 1 / (1.2 pi)
    assert np.ptp(history["mass"]) < 1e-14 and np.diff(history["entropy"]).max() < 1e-15
    assert [summary["variables"][x]["change"] for x in ("rho", "rho_u", "E")] == pytest.approx(
        [0] * 3, abs=1e-13
    )
    # Those of the nodes' own values too, with no offset to hide behind.
    x, order = np.sort(solution.points[:, 0]), np.argsort(solution.points[:, 0])
    assert np.trapezoid(solution.values["rho"][order], x) == pytest.approx(1, abs=1e-13)


@pytest.mark.parametrize("degree", [1, 3])
def test_the_smooth_scheme_returns_when_a_jump_has_left(degree):
    mesh, space, errors = rd.interval(cells=40), captured(degree=degree), []
    for jump in 0, 2:
        wave = f"sin(2*pi*(x - t)) + {jump}*(x - t > 0.8)"
        boundary = {"left": rd.Dirichlet(wave), "right": rd.Outflow()}
        case = rd.Case(TRANSPORT, mesh, wave, rd.Time(2), space=space, boundary=boundary)
        run = Simulation(case)
        assert run.progress.on_edges == bool(jump)
        while run.t < 2:
            run.advance(2)
        assert not run.progress.on_edges
        values, x = run.operators.values(run.state)[:, 0], run.operators.positions[:, 0]
        errors.append(np.abs(values - np.sin(2 * np.pi * x)).mean())
    assert errors[1] < 1.1 * errors[0]


@pytest.mark.parametrize(("cells", "tolerance"), [(400, 0.012), (3200, 0.002)])
def test_burgers_peak_is_approached_from_below(cells, tolerance):
    # By the rule of equal areas, the feet a < b of the two characteristics that meet at the shock.
    def bump(x):
        return np.exp(-40 * x * x)

    def other_foot(a):
        return brentq(lambda b: b + bump(b) / 2 - a - bump(a) / 2, 0.3, 1)

    def areas(a):
        b = other_foot(a)
        under = (np.pi / 160) ** 0.5 * (erf(40**0.5 * b) - erf(40**0.5 * a))
        return under - (b - a) * (bump(a) + bump(b)) / 2

    peak = bump(brentq(areas, -0.07, 0))
    case = rd.Case(
        BURGERS, rd.interval((-1, 1), cells=cells), "exp(-40*x^2)", rd.Time(0.5), space=captured()
    )
    assert peak == pytest.approx(0.881, abs=5e-4)
    assert peak - tolerance < finished(rd.solve(case)).summary["max"] < peak + 1e-4


def test_an_inflow_that_varies_in_time_is_of_second_order_beside_a_jump():
    state, errors = {"rho": "2 + sin(2*pi*(x - t)) + 2*(x - t > 1.3)", "u": 1, "p": 1}, []
    for cells in 200, 400:
        mesh = rd.interval((0, 2), cells=cells)
        solution = finished(rd.solve(rd.Case(EULER, mesh, state, rd.Time(0.2), space=captured())))
        x, rho = solution.points[:, 0], solution.values["rho"]
        errors.append(abs(rho - 2 - np.sin(2 * np.pi * (x - 0.2)))[x < 0.15].mean())
        assert solution.summary["shock_time"] == 0
    assert np.log2(errors[0] / errors[1]) > 1.8
