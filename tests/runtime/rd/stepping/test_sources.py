from dataclasses import replace

import numpy as np
import pytest
from laws import ALONG_X, BURGERS, ELEMENTS, EULER, TRANSPORT, WALLS
from meshes import order_on, rough, uneven
from paths import EXAMPLES
from waters import water

from rdec.runtime import rd

AIR = replace(EULER, source=[0, "-rho", "-rho_u"])
ISOTHERMAL = {"rho": "exp(-x)", "u": 0, "p": "exp(-x)"}


@pytest.mark.parametrize("element", ELEMENTS)
def test_a_source_in_the_state_space_and_time_has_full_order(element):
    wave, slope = "(2 + sin(2*pi*(x - t)))", "2*pi*cos(2*pi*(x - t))"
    equation = replace(BURGERS, source=f"(u - 1)*{slope} + {wave}^2 - u^2")
    order = order_on([uneven(64), uneven(128)], equation, wave, rd.Time(0.5), rd.Space(*element))
    assert order > element[1] + 0.75


def test_a_source_on_triangles():
    equation, exact = replace(ALONG_X, source="-u"), "exp(-t)*sin(2*pi*(x + y - t))"
    assert (
        order_on([rough(12), rough(24)], equation, exact, rd.Time(0.5), rd.Space(degree=3)) > 3.75
    )


@pytest.mark.parametrize("relaxation", ["balance", "conserve", "auto", "appendix", "none"])
def test_the_entropy_follows_the_work_of_a_source(relaxation):
    time = rd.Time(1, relaxation=relaxation)
    equation, space = replace(TRANSPORT, source="u/2"), rd.Space(degree=2)
    run = rd.solve(rd.Case(equation, uneven(40), "sin(2*pi*x)", time, space=space))
    assert run.success
    assert run.history["entropy"] == pytest.approx(np.exp(run.history["t"]) / 4, rel=2e-4)


def test_a_force_that_does_no_work_leaves_the_energy_exact():
    equation = water(parameters={"f": 5}, source=[0, "f*hv", "-f*hu"])
    hump = {"h": "1 + sin(2*pi*x)/10", "u": 0.2, "v": 0}
    run = rd.solve(rd.Case(equation, rough(12), hump, rd.Time(np.pi / 10, relaxation="conserve")))
    assert np.ptp(run.history["entropy"]) < 2e-14
    assert run.summary["variables"]["hv"]["change"] == pytest.approx(-0.2, rel=1e-2)


@pytest.mark.parametrize(
    ("source", "start", "end"), [("1000*(1 - u)", 0, 1), ("cos(t)", 0, np.sin(3))]
)
@pytest.mark.parametrize("capturing", [False, True])
def test_the_step_follows_a_source_where_no_wave_moves(source, start, end, capturing):
    space = rd.Space(shock_capturing=capturing)
    run = rd.solve(
        rd.Case(rd.Equation("0*u", source=source), uneven(8), start, rd.Time(3), space=space)
    )
    assert run.success and run.values["u"] == pytest.approx(end, abs=2e-3)


def test_a_source_that_is_not_finite_ends_the_run_with_its_place():
    run = rd.solve(rd.Case(replace(BURGERS, source="u*log(0.5 - t)"), uneven(8), 1, rd.Time(1)))
    assert (
        not run.success and "source is not a finite real number at (1) and t = 0.5" in run.message
    )


@pytest.mark.parametrize("capturing", [False, True])
@pytest.mark.parametrize("element", [("bernstein", 1), ("bernstein", 3), ("cubature", 2)])
def test_an_equilibrium_is_kept(element, capturing):
    space = rd.Space(*element, shock_capturing=capturing)
    case = rd.Case(
        AIR, uneven(12, False), ISOTHERMAL, rd.Time(1), space=space, boundary={"left": rd.Wall()}
    )
    assert abs(rd.solve(case).values["u"]).max() > 1e-9
    run = rd.solve(replace(case, equilibrium=ISOTHERMAL))
    assert run.success
    assert abs(run.values["u"]).max() < 1e-15 and run.summary["unbalanced_steps"] == 0


def test_a_pulse_of_a_millionth_is_resolved_on_a_coarse_mesh():
    def velocity(cells, degree, equilibrium):
        pulse = ISOTHERMAL | {"p": "exp(-x) + 1e-6*exp(-100*(x - 0.5)^2)"}
        output = rd.Output(probes={f"p{k}": k / 20 for k in range(21)})
        mesh, space = rd.interval(cells=cells), rd.Space(degree=degree)
        run = rd.solve(
            rd.Case(
                AIR,
                mesh,
                pulse,
                rd.Time(0.25),
                space=space,
                boundary=WALLS,
                output=output,
                equilibrium=equilibrium,
            )
        )
        return np.array([run.probes[f"p{k}.u"][-1] for k in range(21)])

    fine = velocity(400, 3, None)
    assert abs(velocity(100, 1, ISOTHERMAL) - fine).max() < 0.05 * abs(fine).max()
    assert abs(velocity(100, 1, None) - fine).max() > abs(fine).max()


def test_a_state_that_is_not_steady_gets_a_warning():
    wrong = ISOTHERMAL | {"p": "exp(-2*x)"}
    with pytest.warns(UserWarning, match="Check that it is steady"):
        rd.solve(rd.Case(AIR, uneven(40, False), wrong, rd.Time(0.01), equilibrium=wrong))


@pytest.mark.filterwarnings("error")
def test_the_atmosphere_of_the_examples():
    run = rd.solve(rd.read_case(EXAMPLES / "atmosphere.toml"))
    is_far = np.hypot(*(run.points - 0.3).T) > 0.75
    assert (
        1e-7 < abs(run.values["pulse"]).max() < 1e-6
        and abs(run.values["pulse"][is_far]).max() < 1e-10
    )


def test_a_run_may_start_at_any_time(tmp_path):
    wave, time = "sin(2*pi*(x - t))", rd.Time(-0.1, start=-0.35)
    space, output = rd.Space(degree=3), rd.Output(0.1, picture=False)
    run = rd.solve(
        rd.Case(TRANSPORT, uneven(20, False), wave, time, space=space, exact=wave, output=output),
        tmp_path,
    )
    assert run.summary["l2_error"] < 1e-4 and run.history["t"][[0, -1]].tolist() == [-0.35, -0.1]
    assert 'timestep="-0.25"' in (tmp_path / "solution.pvd").read_text()
