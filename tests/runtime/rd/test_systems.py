import json
from dataclasses import replace

import meshio
import numpy as np
import pytest
import riemann
from laws import EULER, OWN_GAS, SHALLOW_WATER, WALLS
from meshes import order_on, rough, uneven
from paths import EXAMPLES
from runs import finished

from rdec.runtime import rd

PULSE = {"rho": "1 + exp(-80*(x - 0.5)^2)/10", "u": "0", "p": "2 + exp(-80*(x - 0.5)^2)/4"}


@pytest.mark.parametrize(("degree", "sides"), [(1, (32, 64)), (2, (20, 40))])
def test_the_vortex_converges_and_keeps_its_entropy(degree, sides):
    case, errors = rd.read_case(EXAMPLES / "isentropic_vortex.toml"), []
    for side in sides:
        mesh = rd.rectangle([[-6, 7]] * 2, cells=(side, side), periodic=True)
        time = replace(case.time, end=0.5)
        solution = rd.solve(replace(case, mesh=mesh, space=rd.Space(degree=degree), time=time))
        entropy, summary = solution.history["entropy"], solution.summary
        assert np.ptp(entropy) < 1e-13 * abs(entropy[0]) and summary["shock_time"] is None
        assert all(abs(x.get("change", 0)) < 1e-12 for x in summary["variables"].values())
        errors.append(summary["l2_error"])
    assert np.log2(errors[0] / errors[1]) == pytest.approx(degree + 1.1, abs=0.2)


@pytest.mark.parametrize(("element", "degree"), [("bernstein", 1), ("cubature", 3)])
def test_a_density_wave_through_open_ends_has_the_design_order(element, degree):
    wave = {"rho": "2 + sin(2*pi*(x - t/2))", "u": "1/2", "p": "1"}
    meshes, space = (
        [uneven(n, periodic=False) for n in (48, 96)],
        rd.Space(element, degree, shock_capturing=True),
    )
    assert order_on(meshes, EULER, wave, rd.Time(0.5), space) == pytest.approx(degree + 1, abs=0.25)


@pytest.mark.parametrize("amplitude", [0.3, 0.01])
def test_without_dissipation_the_balance_holds_the_entropy(amplitude):
    wave = f"{amplitude}*sin(2*pi*x)"
    initial, space = {"rho": f"1 + {wave}", "u": wave, "p": f"2 + {wave}"}, rd.Space(jump=1e-300)
    solution = rd.solve(rd.Case(EULER, uneven(100), initial, rd.Time(0.1), space=space))
    entropy = finished(solution).history["entropy"]
    assert solution.summary["unbalanced_steps"] == 0 and np.ptp(entropy) < 1e-13 * abs(entropy[0])


def test_a_system_of_ones_own_equals_the_built_in_one(tmp_path):
    # The bounds on the wave speeds differ. So the jump is negligible, and the frames set the step.
    time, output = rd.Time(0.02, relaxation="none"), rd.Output(every=0.001)
    space, mesh = rd.Space(jump=1e-300), uneven(60, periodic=False)
    case = rd.Case(OWN_GAS, mesh, PULSE, time, space=space, boundary=WALLS, output=output)
    own, built_in = rd.solve(case, tmp_path), rd.solve(replace(case, equation=EULER))
    assert list(own.values) == ["rho", "m", "E", "u", "p"]
    assert own.values["p"] == pytest.approx(built_in.values["p"], abs=1e-8)
    assert abs(own.values["u"]).max() > 0.01
    assert rd.solve(rd.read_case(tmp_path / "case.toml")).summary == own.summary


@pytest.mark.parametrize(
    ("equation", "space"),
    [(OWN_GAS, rd.Space()), (EULER, rd.Space("cubature", 3, shock_capturing=True))],
)
def test_a_wall_is_a_mirror(equation, space):
    bump = "exp(-80*(x - 0.3)^2)/4 + exp(-80*(x + 0.3)^2)/4"
    initial, time = {"rho": 1, "u": 0, "p": f"1 + {bump}"}, rd.Time(0.4)
    half = rd.solve(
        rd.Case(equation, rd.interval(cells=100), initial, time, space=space, boundary=WALLS)
    )
    whole = rd.solve(
        rd.Case(
            equation, rd.interval((-1, 1), cells=200), initial, time, space=space, boundary=WALLS
        )
    )
    assert half.success and whole.success
    order = np.argsort(whole.points[:, 0])
    mirrored = np.interp(half.points[:, 0], whole.points[order, 0], whole.values["p"][order])
    assert half.values["p"] == pytest.approx(mirrored, abs=5e-4)


@pytest.mark.parametrize("condition", [rd.FarField(), rd.Outflow()])
def test_sound_leaves_through_an_open_end(condition):
    pulse = "exp(-80*(x - 0.5)^2)/100"
    initial = {"rho": f"1.4*(1 + {pulse})^(1/1.4)", "u": 0, "p": f"1 + {pulse}"}
    solution = rd.solve(
        rd.Case(
            EULER, rd.interval(cells=100), initial, rd.Time(1.2), boundary={"default": condition}
        )
    )
    assert abs(solution.values["p"] - 1).max() < 1e-4


@pytest.mark.parametrize(
    ("equation", "initial", "space"),
    [
        (EULER, {"rho": 1, "p": "1 + 9*(x + y < 0.5)"}, rd.Space(shock_capturing=True)),
        (
            SHALLOW_WATER,
            {"h": "0.01 + (x + y < 0.5)"},
            rd.Space("cubature", 2, shock_capturing=True),
        ),
    ],
)
def test_walls_keep_mass_and_energy_in_and_let_no_entropy_arise(equation, initial, space):
    case = rd.Case(
        equation,
        rough(10, periodic=False),
        initial | {"u": 0, "v": 0},
        rd.Time(0.5),
        space=space,
        boundary=WALLS,
    )
    solution = rd.solve(case)
    variables = solution.summary["variables"]
    # A limited step that would make entropy is brought back to none, within round-off.
    assert solution.success and np.diff(solution.history["entropy"]).max() < 1e-15
    assert all(
        abs(variables[name]["change"]) < 1e-13 for name in {"rho", "E", "h"} & set(variables)
    )


def test_the_flow_past_the_cylinder_has_the_pitot_pressure(tmp_path):
    case = rd.read_case(EXAMPLES / "cylinder.toml")
    solution = rd.solve(replace(case, time=rd.Time(0.5)), tmp_path)
    pressure = solution.values["p"]
    assert solution.success and pressure.min() > 0
    assert pressure.max() == pytest.approx(12.061, rel=0.05)  # Rayleigh's formula at Mach 3
    assert solution.points[pressure.argmax()] == pytest.approx([-0.2, 0], abs=0.03)
    frame = meshio.read(tmp_path / "solution_00002.vtu")
    names = ["rho", "rho_u", "rho_v", "E", "u", "v", "p", "limiter", "velocity"]
    assert list(frame.point_data) == names
    assert (
        json.loads((tmp_path / "summary.json").read_text())["variables"]["p"]["max"]
        == pressure.max()
    )
    again = rd.read_case(tmp_path / "case.toml")
    assert again.boundary == solution.case.boundary and again.equation.parameters == {"gamma": 1.4}


def test_a_state_that_is_not_physical_has_its_place_and_time():
    case = riemann.case({"rho": (1, 1), "u": (-2, 2), "p": (0.4, 0.4)}, 0.1, 100)
    solution = rd.solve(replace(case, space=rd.Space()))
    assert not solution.success and min(solution.values["p"]) > 0
    assert "not physical in the step from t = 0" in solution.message
    assert "at (0.49)" in solution.message and "shock_capturing = true" in solution.message


def test_boundary_values_that_turn_unphysical_end_the_run():
    inlet = rd.Dirichlet({"rho": 1, "u": 0, "p": "where(t < 0.05, 1, -1)"})
    case = rd.Case(
        EULER,
        rd.interval(cells=20),
        {"rho": 1, "u": 0, "p": 1},
        rd.Time(1),
        boundary={"left": inlet},
    )
    solution = rd.solve(case)
    assert not solution.success and 0.03 < solution.summary["time"] <= 0.05
    assert "[boundary] left is not physical: p = -1 at (0) and t = 0.05" in solution.message


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"euler"', '"eulr"', "did you mean 'euler'"),
        ("gamma = 1.4", "gama = 1.4", "did you mean 'gamma'"),
        ("gamma = 1.4", "gamma = 1", "above 1"),
        ("gamma = 1.4", 'flux = ["u"]', "takes no flux"),
        ("u = 0", "", "has 2 formulas, and needs 3: rho, rho_u, E, for which u, p may stand in"),
        ("u = 0", "v = 0", "no key 'v'"),
        ("u = 0", "E = 3", "do not follow from"),
        ("1, 0.1)", "1, -0.1)", r"\[initial\] is not physical: p = -0.1 at \(0.5\) and t = 0"),
        ("1, 0.125)", "1, 0)", r"\[initial\] is not physical: rho = 0 at"),
        ('"wall"', '"wal"', "did you mean 'wall'"),
        ('"wall"', '"wall", u = 0', "takes no u"),
        ('"wall"', '"far-field", rho = 1', "has 1 formulas, and needs 3"),
        ("= true", '= "yes"', "true or false"),
    ],
)
def test_bad_cases_name_their_cause(tmp_path, old, new, cause):
    (tmp_path / "case.toml").write_text((EXAMPLES / "sod.toml").read_text().replace(old, new))
    with pytest.raises(rd.CaseError, match=cause):
        rd.solve(rd.read_case(tmp_path / "case.toml"))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"entropy": "rho^2 + m^2 + E^2"}, "does not fit the flux"),
        ({"entropy": "rho*log(p/rho^k)"}, "not convex"),
        ({"entropy": None}, "needs the key 'entropy'"),
        ({"flux": ["m", "p"]}, "a formula for each name"),
        ({"momentum": []}, "is a wall, which needs"),
        ({"momentum": ["m", "E"]}, "one entry per dimension"),
    ],
)
def test_bad_systems_name_their_cause(change, cause):
    with pytest.raises(rd.CaseError, match=cause):
        equation = replace(OWN_GAS, **change)
        rd.solve(rd.Case(equation, rd.interval(cells=9), PULSE, rd.Time(1), boundary=WALLS))
