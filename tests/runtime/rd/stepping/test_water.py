from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from laws import ELEMENTS, TRANSPORT, WALLS
from meshes import order_on, rough, uneven
from waters import G, swashes, thacker, water

from rdec.runtime import rd

#: An island, a drowned step and a cliff.
COAST = (
    "1.5*exp(-60*((x - 0.3)^2 + (y - 0.4)^2)) + 0.6*(x > 0.7) + 0.7*(x > 0.85)*(y > 0.5) + x*y/10"
)
LIMITED = rd.Space(shock_capturing=True)


def at(solution, x, name="h"):
    order = np.argsort(solution.points[:, 0])
    return np.interp(x, solution.points[order, 0], solution.values[name][order])


@pytest.mark.parametrize("dimension", [1, 2])
@pytest.mark.parametrize("element", ELEMENTS)
def test_a_lake_stays_at_rest(dimension, element):
    bed, mesh = (
        (COAST, rough(9, False))
        if dimension == 2
        else (COAST.replace("y", "0.4"), uneven(30, False))
    )
    lake = {"level": 1} | dict.fromkeys("uv"[:dimension], 0)
    boundary = {"left": rd.Level(1), "right": rd.Wall()}
    if dimension == 2:
        boundary["bottom"] = rd.Outflow()  # and the top keeps its initial values
    case = rd.Case(
        water(bed=bed), mesh, lake, rd.Time(0.4), space=rd.Space(*element), boundary=boundary
    )
    run = rd.solve(case)
    values, is_wet = run.values, run.values["h"] > 0
    assert run.success and run.summary["unbalanced_steps"] == 0 and values["h"].min() == 0
    assert max(abs(values["hu"]).max(), abs(values["level"][is_wet] - 1).max()) < 1e-12
    assert abs(values["max_depth"] - values["h"]).max() < 1e-12


@pytest.mark.parametrize("element", [("bernstein", 2), ("cubature", 2)])
def test_a_deep_lake_high_up_needs_no_limiter(element):
    lake = {"level": 1002, "u": 0, "v": 0}
    boundary = {"left": rd.Discharge(0), "right": rd.Wall(), "top": rd.Level(1002)}
    equation, space = water(bed=f"1000 + {COAST}"), rd.Space(*element)
    run = rd.solve(
        rd.Case(equation, rough(8, False), lake, rd.Time(0.1), space=space, boundary=boundary)
    )
    assert run.success
    assert not run.case.space.shock_capturing and abs(run.values["hu"]).max() < 1e-11


#: A steady flow over a wavy bed, by Bernoulli's law, and a wave that a source makes exact.
DEPTH = "(2 + sin(2*pi*x)/5)"
STEADY = water(bed=f"-{DEPTH} - 1/(2*gravity*{DEPTH}^2)"), {"h": DEPTH, "hu": 1}


@pytest.mark.parametrize("element", ELEMENTS)
def test_smooth_flow_keeps_its_order(element):
    """With a source against Manning's friction, the steady flow stays exact."""
    equation = replace(STEADY[0], manning=0.1, source=[0, f"gravity/100/{DEPTH}^(7/3)"])
    meshes = uneven(32), uneven(64)
    order = order_on(meshes, equation, STEADY[1], rd.Time(0.2), rd.Space(*element))
    assert order > element[1] + 0.75


@pytest.mark.parametrize("element", [("bernstein", 2), ("cubature", 2)])
def test_smooth_flow_on_triangles_keeps_its_order_and_energy(element):
    depth = DEPTH.replace("x", "(x + y)")
    equation, exact = water(bed=f"-{depth} - 1/(gravity*{depth}^2)"), {"h": depth, "hu": 1, "hv": 1}
    space = rd.Space(*element)
    assert order_on([rough(12), rough(24)], equation, exact, rd.Time(0.05), space) > 2.7
    hump = {"level": "sin(2*pi*x)/10", "u": 0.3, "v": "cos(2*pi*x)/5"}
    run = rd.solve(
        rd.Case(equation, rough(12), hump, rd.Time(0.1, relaxation="conserve"), space=space)
    )
    energy = run.history["entropy"]
    assert np.ptp(energy) < 1e-14 * energy[0] and abs(run.history["gamma"] - 1).max() < 0.05


def test_the_energy_counts_the_height_above_the_lowest_bed():
    case = rd.Case(water(bed="3 + x"), rd.interval(cells=9), {"h": 2, "u": 1}, rd.Time(0))
    assert rd.solve(case).history["entropy"][0] == pytest.approx(1 + 2 * G + 2 * G / 2)


@pytest.mark.parametrize("element", ELEMENTS)
def test_thackers_bowl(element):
    case = thacker(1, 198, rd.Space(*element))
    run, (x, h, *_) = rd.solve(case), swashes(1, 4, 1, 1, 500)  # after five periods, as after one
    assert np.abs(at(run, x) - h).sum() / h.sum() < 1e-2
    assert abs(run.summary["mass_change"]) < 1e-14 and run.summary["min"] == 0
    assert np.diff(run.history["entropy"]).max() < 1e-14
    # No film is faster than the fastest true wave, which sets the step.
    fastest = G**0.5 / 2 + (G / 2) ** 0.5
    assert (
        run.history["dt"][1:-2].min() > 0.9 * run.case.time.cfl * 4 / (198 // element[1]) / fastest
    )


def test_thackers_bowl_in_a_plane():
    runs = [rd.solve(thacker(2, nodes, rd.Space())) for nodes in (40, 80)]
    errors = [run.summary["l1_error"] / (np.pi / 20) for run in runs]
    assert errors[1] < min(0.03, errors[0] / 2.5)
    assert abs(runs[1].summary["mass_change"]) < 1e-15 and runs[1].summary["min"] == 0


@pytest.mark.parametrize("element", ELEMENTS)
def test_ritters_dam_break(element):
    mesh, dam = rd.interval((0, 10), cells=408 // element[1]), {"h": "0.005*(x < 5)", "u": 0}
    run = rd.solve(
        rd.Case(water(), mesh, dam, rd.Time(6), space=rd.Space(*element), boundary=WALLS)
    )
    x, h, *_ = swashes(1, 3, 1, 2, 2000)
    assert np.abs(at(run, x) - h).sum() / h.sum() < 5e-3
    assert run.values["u"].max() < 2 * (G * 0.005) ** 0.5 and run.summary["min"] == 0


@pytest.mark.parametrize("element", [("bernstein", 1), ("cubature", 2)])
@pytest.mark.parametrize(
    ("choice", "discharge", "level", "error"),
    [(1, 4.42, 2, 5e-4), (2, 1.53, 0.66, 1e-3), (3, 0.18, 0.33, 2e-3)],
)
def test_flow_over_a_bump(element, choice, discharge, level, error):
    """Subcritical; turning supercritical; and turning back in a jump."""
    case = rd.Case(
        water(bed="max(0, 0.2 - (x - 10)^2/20)"),
        rd.interval((0, 25), cells=200 // element[1]),
        {"level": level, "u": 0},
        rd.Time(400),
        space=rd.Space(*element, shock_capturing=True),
        boundary={"left": rd.Discharge(discharge), "right": rd.Level(level)},
    )
    run, (x, h, *_) = rd.solve(case), swashes(1, 1, 1, choice, 1000)
    assert run.success and np.abs(at(run, x) - h).mean() < error
    assert np.median(run.values["hu"]) == pytest.approx(discharge, rel=1e-3)


@pytest.mark.parametrize(("domain", "rain"), [(1, 0), (4, 0.001)])
def test_macdonalds_channel_fills_from_dry(domain, rain):
    x, h, _, bed, hu = swashes(1, 2, domain, 2, 4000)
    case = rd.Case(
        water(bed="terrain(x)", manning=0.033, source=[rain, 0]),
        rd.interval(x[[0, -1]], cells=200),
        {"h": 0, "u": 0},
        rd.Time(3000),
        boundary={"left": rd.Discharge(hu[0]), "right": rd.Level(h[-1] + bed[-1])},
        data={"terrain": (x, bed)},
    )
    run = rd.solve(case)
    assert run.success and np.abs(at(run, x) - h).mean() < 2e-3
    assert np.abs(at(run, x, "hu") - hu).mean() < 1e-3


def test_stiff_friction_gives_a_sheet_of_rain_its_normal_depth():
    """By the kinematic wave, the discharge is rain x = h^(5/3) sqrt(slope) / n."""
    equation, mesh = (
        water(bed="-x/20", manning=0.05, source=[1e-5, 0]),
        rd.interval((0, 100), cells=100),
    )
    boundary = {"left": rd.Wall(), "right": rd.Level(-9)}
    run = rd.solve(rd.Case(equation, mesh, {"h": 0, "u": 0}, rd.Time(3000), boundary=boundary))
    assert at(run, 80) == pytest.approx((8e-4 * 0.05 * 20**0.5) ** 0.6, rel=0.1)
    assert run.summary["steps"] < 5000


@pytest.mark.parametrize("level", [-1, 0.1])
def test_a_discharge_enters_whole_and_where_the_channel_is_deep(level):
    case = rd.Case(
        water(bed="2*(y - 0.5)^2"),
        rough(12, False),
        {"level": level, "u": 0, "v": 0},
        rd.Time(0.3),
        boundary={"left": rd.Discharge(0.01), **WALLS},
    )
    run = rd.solve(case)
    assert run.summary["mass_change"] == pytest.approx(0.003, rel=1e-3)
    assert run.values["max_depth"][abs(run.points[:, 1] - 0.5) > 0.45].max() == 0


def test_a_sink_takes_no_more_than_there_is():
    equation = water(bed="x", source=[-1, 0])
    run = rd.solve(
        rd.Case(equation, uneven(40, False), {"level": 0.5, "u": 0}, rd.Time(2), boundary=WALLS)
    )
    assert run.success and 0 <= run.summary["min"] <= run.summary["max"] < 1e-9


@settings(max_examples=15)
@given(st.integers(0, 10**6), st.sampled_from(ELEMENTS))
def test_water_on_any_rough_bed_keeps_its_mass_and_a_sane_speed(seed, element):
    random, x = np.random.default_rng(seed), np.linspace(0, 1, 12)
    data = {name: (x, random.uniform(-1, 1, 12)) for name in ("terrain", "surface", "flow")}
    start = {"level": "surface(x)", "u": "flow(x)"}
    space = rd.Space(*element, shock_capturing=True)
    run = rd.solve(
        rd.Case(
            water(bed="terrain(x)"),
            uneven(40, False),
            start,
            rd.Time(0.5),
            space=space,
            boundary=WALLS,
            data=data,
        )
    )
    assert run.success and abs(run.summary["mass_change"]) < 1e-14 and run.summary["min"] >= 0
    assert abs(run.values["u"]).max() < 1 + 2 * (2 * G) ** 0.5


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"space": rd.Space(shock_capturing=False)}, "for dry land, set .space. shock_capturing"),
        ({"initial": {"h": "0.5 - bed", "u": 0}}, "the level in place of h"),
        ({"equation": water(bed="x*t")}, "bed cannot depend on t"),
        ({"equation": water(bed="x", manning="x - 1")}, "manning is negative at"),
        ({"boundary": {"left": rd.Discharge("x")}}, "without x or y"),
        (
            {"equation": TRANSPORT, "initial": 1, "boundary": {"left": rd.Level(1)}},
            "needs .shallow_water",
        ),
    ],
)
def test_bad_water(change, words):
    case = rd.Case(
        water(bed="x"), uneven(8, False), {"level": 0.5, "u": 0}, rd.Time(0.1), boundary=WALLS
    )
    with pytest.raises(rd.CaseError, match=words):
        rd.solve(replace(case, **change))
