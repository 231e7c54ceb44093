import json
from dataclasses import replace

import numpy as np
import pytest
from commands import RDEC, finish, start
from gases import WALLS
from meshes import rough
from paths import EXAMPLES
from riemann import EULER
from scipy.optimize import brentq

from rdec.runtime import rd
from rdec.runtime.rd.space.layout import sliding_directions
from rdec.runtime.rd.stepping.simulation import Simulation

CUBIC = rd.Space(degree=3)


def stream(mach):
    return {"rho": 1.4, "u": mach, "v": 0, "p": 1}


def without(mesh, is_cut):
    """Return the mesh less the cells whose centres pass a test."""
    kept = mesh.cells[~is_cut(*mesh.points[mesh.cells].mean(axis=1).T)]
    vertices, cells = np.unique(kept, return_inverse=True)
    return rd.Mesh(mesh.points[vertices], cells.reshape(-1, 3))


def with_a_hole(mesh):
    return without(mesh, lambda x, y: np.maximum(abs(x - 0.5), abs(y - 0.5)) < 0.25)


def sliding(mesh, boundary):
    """Return the projection onto the way round each convex corner, by its position."""
    case = rd.Case(EULER, mesh, stream(0), rd.Time(1), space=CUBIC, boundary=boundary)
    ours = Simulation(case).operators
    found = sliding_directions(ours.part, ours.facets, ours.boundary.kinds, ours.halo.add)
    ends = zip(ours.facets.corners[:, 1:].reshape(-1, 2), found.reshape(-1, 2), strict=True)
    return {tuple(x): np.outer(t, t) for x, t in ends if t.any()}


def test_the_flow_slides_round_convex_corners_between_walls_only():
    mesh = with_a_hole(rd.rectangle(cells=(4, 4)))
    found = sliding(mesh, WALLS | {"lid": rd.Outflow(where="abs(y - 0.75) < 0.01")})
    assert set(found) == {(0.25, 0.25), (0.75, 0.25)}
    assert found[0.25, 0.25] == pytest.approx(np.array([[0.5, -0.5], [-0.5, 0.5]]))
    assert found[0.75, 0.25] == pytest.approx(np.full((2, 2), 0.5))
    plain = rough(5, periodic=False)
    assert not sliding(rd.Mesh(plain.points @ [[0.8, 0.6], [-0.6, 0.8]], plain.cells), WALLS)


@pytest.mark.filterwarnings("ignore:the mesh has doubled nodes")
def test_the_tip_of_a_thin_wall_is_a_convex_corner():
    points = [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1], [1, 0]]
    found = sliding(rd.Mesh(points, [[0, k, k + 1] for k in range(1, 5)]), WALLS)
    assert set(found) == {(0, 0)} and found[0, 0] == pytest.approx(np.diag([0, 1]))


def test_a_gas_expands_round_a_corner_as_prandtl_and_meyer_found():
    def turning(mach):
        return 6**0.5 * np.arctan(((mach**2 - 1) / 6) ** 0.5) - np.arccos(1 / mach)

    angle = np.radians(15)
    mach = brentq(lambda x: turning(x) - turning(1.5) - angle, 1, 5)
    density = 1.4 * ((5 + 1.5**2) / (5 + mach**2)) ** 2.5
    plain = rd.rectangle([[-0.4, 1.6], [0, 1]], cells=(10, 5), diagonals="alternating")
    x, y = plain.points.T
    points = np.column_stack([x, y - (1 - y) * x.clip(0) * np.tan(angle)])
    mesh = rd.Mesh(points, plain.cells, plain.boundaries)
    boundary = {"default": rd.FarField(), "bottom": rd.Wall(), "right": rd.Outflow()}
    case = rd.Case(EULER, mesh, stream(1.5), rd.Time(2.5), space=CUBIC, boundary=boundary)
    solution = rd.solve(case)
    x, y = solution.points.T
    behind = (abs(y + x * np.tan(angle)) < 1e-9) & (abs(x - 0.8) < 0.4)
    # A corner that brakes the gas heats it, and leaves the density 3% too low.
    assert solution.values["rho"][behind].mean() == pytest.approx(density, rel=0.02)


def test_corners_keep_mass_and_energy_and_make_no_entropy():
    mesh = with_a_hole(rough(8, periodic=False))
    case = rd.Case(EULER, mesh, stream(0.1), rd.Time(0.3), space=CUBIC, boundary=WALLS)
    solution = rd.solve(case)
    assert solution.success and solution.summary["unbalanced_steps"] == 0
    assert all(abs(solution.summary["variables"][x]["change"]) < 1e-13 for x in ("rho", "E"))
    assert np.diff(solution.history["entropy"]).max() < 0
    assert abs(rd.solve(replace(case, initial=stream(0))).values["u"]).max() < 1e-13


def test_a_lake_rests_round_an_island():
    bay = rd.read_case(EXAMPLES / "bay.toml")
    equation = replace(bay.equation, bed="sin(5*x)*y/2")
    initial = {"h": "1 - sin(5*x)*y/2", "u": 0, "v": 0}
    mesh = with_a_hole(rough(8, periodic=False))
    case = rd.Case(equation, mesh, initial, rd.Time(0.5), space=bay.space, boundary=WALLS)
    assert abs(rd.solve(case).values["u"]).max() < 1e-13


def test_ranks_that_share_a_corner_agree(tmp_path):
    # Every vertex of the rim is a corner, so each cut that reaches it parts one.
    mesh = without(rd.disk(cells=112), lambda x, y: np.hypot(x, y) < 0.5)
    case = rd.Case(EULER, mesh, stream(0.1), rd.Time(0.2), space=CUBIC, boundary=WALLS)
    alone = rd.solve(case, tmp_path / "one").summary
    command = RDEC, "run", tmp_path / "one" / "case.toml", "--out", tmp_path / "three"
    status, _, errors = finish(start(*command, ranks=3))
    assert status == 0, errors
    shared = json.loads((tmp_path / "three" / "summary.json").read_text())
    for name, values in alone["variables"].items():
        assert shared["variables"][name] == pytest.approx(values, abs=1e-12)


@pytest.mark.parametrize("mach", [0.2, 0.5])
def test_cubic_elements_start_against_a_wall(mach):
    mesh = rd.rectangle(cells=(8, 8))
    case = rd.Case(EULER, mesh, stream(mach), rd.Time(0.2), space=CUBIC, boundary=WALLS)
    solution = rd.solve(case)
    assert solution.success
    # The gas comes to rest, behind a rarefaction on the left and a shock on the right.
    expanded = (1 - mach / 5) ** 7
    compressed = 1 + 1.4 * mach * (0.6 * mach + np.hypot(1, 0.6 * mach))
    x, p = solution.points[:, 0], solution.values["p"]
    assert p[x < 0.05].mean() == pytest.approx(expanded, rel=mach / 10)
    assert p[x > 0.9].mean() == pytest.approx(compressed, rel=mach / 10)
