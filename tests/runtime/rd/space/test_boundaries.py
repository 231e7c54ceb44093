from dataclasses import replace

import numpy as np
import pytest
from gases import captured, on_grid
from laws import EULER, SHALLOW_WATER
from meshes import rough
from paths import EXAMPLES

from rdec.runtime import rd

OPEN = {"default": rd.Outflow()}
STREAM = {"rho": 1.4, "u": 0.3, "p": 1}


@pytest.mark.parametrize(
    "mesh",
    [rd.rectangle([[0, 1], [0, 0.1]], cells=(100, 10)), rough(100, periodic=False, rows=10)],
    ids=["regular", "irregular"],
)
def test_sods_waves_run_along_an_outflow(mesh):
    initial = {"rho": "1 - 7/8*(x > 1/2)", "u": 0, "v": 0, "p": "1 - 0.9*(x > 1/2)"}
    solution = rd.solve(
        rd.Case(EULER, mesh, initial, rd.Time(0.2), space=captured(), boundary=OPEN)
    )
    x, is_behind = solution.points[:, 0], solution.values["p"] > 0.2
    assert abs(solution.values["v"]).max() < 0.05
    shock = 0.5 + 0.2 * 0.92745 * 0.26557 / (0.26557 - 0.125)  # its mass balance, in Toro's states
    assert [x[is_behind].max(), x[~is_behind].min()] == pytest.approx([shock] * 2, abs=0.01)


@pytest.mark.parametrize("degree", [1, 2])
def test_sound_runs_along_an_outflow(degree):
    pulse = "exp(-100*(x - 0.3)^2)/100"
    initial = {"rho": f"1.4*(1 + {pulse})", "u": pulse, "v": 0, "p": f"1 + 1.4*{pulse}"}
    mesh, space = rough(60 // degree, periodic=False, rows=6), captured(degree=degree)
    solution = rd.solve(rd.Case(EULER, mesh, initial, rd.Time(0.4), space=space, boundary=OPEN))
    assert solution.success
    assert abs(solution.values["v"]).max() < 0.05 * solution.values["u"].max()


def test_four_shocks_drive_a_jet_and_the_inflow_is_reported():
    case = replace(rd.read_case(EXAMPLES / "riemann_2d.toml"), mesh=rd.rectangle(cells=(50, 50)))
    with pytest.warns(RuntimeWarning, match="flowed in through outflow"):
        solution = rd.solve(case)
    rho, u = (on_grid(solution, name, 50) for name in ("rho", "u"))
    assert rho[:2, :2] == pytest.approx(77 / 558, rel=0.02) and "flowed in" in solution.message
    assert rho[:12, -5:] == pytest.approx(33 / 62, rel=0.03)
    # The shocks' speeds are those of Rankine and Hugoniot, also where they meet the boundary.
    for side, level, place, within in (rho[0], 0.33, 0.462, 0.025), (rho[:, -1], 1, 0.269, 0.035):
        k = np.argmax(side > level)
        crossing = np.interp(level, side[k - 1 : k + 1], [(k - 1) / 50, k / 50])
        assert crossing == pytest.approx(place, abs=within)
    assert np.diagonal(u)[15:26].min() < -0.1  # against the stream
    assert rho == pytest.approx(rho.T, abs=0.05)


@pytest.mark.filterwarnings("ignore:.*flowed in")
def test_a_shock_leaves_against_a_supersonic_stream():
    # It has Mach number 3 in gas that enters at Mach 2, and so moves left at speed 1.
    initial = {
        "rho": "1.4 + 4*(x > 0.2)",
        "u": "2 - 20/9*(x > 0.2)",
        "v": 0,
        "p": "1 + 28/3*(x > 0.2)",
    }
    mesh = rd.rectangle([[0, 1], [0, 0.1]], cells=(50, 5))
    solution = rd.solve(
        rd.Case(EULER, mesh, initial, rd.Time(0.4), space=captured(), boundary=OPEN)
    )
    assert solution.values["p"] == pytest.approx(31 / 3, rel=0.15)


def test_an_outlet_sends_in_its_pressure():
    # A simple wave keeps the entropy, and the invariant u + 5 c.
    case = rd.Case(
        EULER,
        rd.interval(cells=200),
        STREAM,
        rd.Time(0.8),
        space=captured(),
        boundary={"right": rd.Pressure("1 - min(t, 0.1)")},
    )
    solution = rd.solve(case)
    near = solution.points[:, 0] > 0.85
    assert solution.values["p"][near] == pytest.approx(0.9, abs=1e-3)
    assert solution.values["u"][near] == pytest.approx(0.3 + 5 * (1 - 0.9 ** (1 / 7)), abs=1e-3)


def test_a_supersonic_outlet_ignores_its_pressure():
    stream, boundary = STREAM | {"u": 2}, {"right": rd.Pressure(0.5)}
    solution = rd.solve(
        rd.Case(
            EULER, rd.interval(cells=20), stream, rd.Time(1), space=captured(), boundary=boundary
        )
    )
    assert solution.success and solution.values["p"] == pytest.approx(1, abs=1e-12)


def test_the_double_mach_reflection_has_a_wall_on_part_of_a_side(tmp_path):
    case = rd.read_case(EXAMPLES / "double_mach.toml")
    solution = rd.solve(
        replace(case, mesh=rd.rectangle([[0, 3.25], [0, 1]], cells=(78, 24))), tmp_path
    )
    (x, y), rho = solution.points.T, solution.values["rho"]
    # Woodward and Colella's pictures have the Mach stem at 2.78.
    assert x[(y == 0) & (rho < 4)].min() == pytest.approx(2.78, abs=0.05)
    assert solution.values["v"][(y == 0) & (x < 0.05)] == pytest.approx(-4.125, rel=0.05)
    assert rd.read_case(tmp_path / "case.toml").boundary == solution.case.boundary


@pytest.mark.parametrize(
    ("boundary", "cause"),
    [
        ({"a": rd.Wall(on="botom")}, "did you mean 'bottom'"),
        ({"a": rd.Wall(on="bottom", where="x > 2")}, "holds on none of its facets"),
        (
            {"a": rd.Wall(where="x > 0.5"), "b": rd.Outflow(where="y < 0.1")},
            "a and b share a facet",
        ),
        ({"a": rd.Wall(where="x > t")}, "where"),
        ({"right": rd.Pressure(-1)}, "right"),
    ],
)
def test_bad_conditions_name_their_cause(boundary, cause):
    mesh = rd.rectangle(cells=(4, 4))
    with pytest.raises(rd.CaseError, match=cause):
        rd.solve(
            rd.Case(EULER, mesh, STREAM | {"v": 0}, rd.Time(1), space=captured(), boundary=boundary)
        )


def test_water_has_no_pressure_outlet():
    mesh, space, boundary = rd.interval(cells=4), captured(degree=2), {"right": rd.Pressure(1)}
    with pytest.raises(rd.CaseError, match="pressure"):
        rd.solve(
            rd.Case(
                SHALLOW_WATER, mesh, {"h": 1, "u": 0}, rd.Time(1), space=space, boundary=boundary
            )
        )
