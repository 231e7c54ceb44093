"""Seams, slits, hanging nodes, overlaps, walls inside, periodicity and size."""

from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st
from laws import ALONG_X, SHALLOW_WATER
from mesh_files import gmsh_2, label, lines
from meshes import rough

from rdec.runtime import memory, rd
from rdec.runtime.cli import main
from rdec.runtime.rd.mesh.conformity import check_conforming
from rdec.runtime.rd.mesh.outline import outline
from rdec.runtime.rd.mesh.topology import topology

PULSE = "exp(-10*(x - 0.5)^2)"


def block(x, y=(0, 0.25), cells=(8, 2)):
    return rd.rectangle([x, y], cells=cells)


def side_by_side(one, other, named=()):
    """Return what a writer takes. The groups are the named sides of the first mesh."""
    points = np.vstack([one.points, other.points])
    groups = {k: one.boundaries[name] for k, name in enumerate(named, 1)}
    return points, [one.cells, other.cells + len(one.points)], groups


@pytest.fixture
def read(tmp_path):
    def read(*drawn, extra="", **options):
        (tmp_path / "a.msh").write_text(gmsh_2(*drawn, extra))
        return rd.read_mesh(tmp_path / "a.msh", **options)

    return read


def transported(mesh, end=1, **more):
    return rd.solve(rd.Case(ALONG_X, mesh, PULSE, rd.Time(end), **more))


def test_a_seam_is_joined(read):
    with pytest.warns(UserWarning, match=r"3 doubled nodes were joined, as at \(1, "):
        mesh = read(*side_by_side(block([0, 1]), block([1 + 1e-9, 2])))
    whole = transported(block([0, 2], cells=(16, 2))).summary
    assert transported(mesh).summary["max"] == pytest.approx(whole["max"]) and whole["max"] > 0.9


@pytest.mark.parametrize("rows", [2, 3])
def test_a_slit_with_a_name_stays(read, rows):
    mesh = read(*side_by_side(block([0, 1]), block([1, 2], cells=(8, rows)), ["right"]))
    assert (topology(mesh).opposite < 0).sum() == 36 + 2 * rows
    with pytest.warns(UserWarning, match="slit with the name side1"):
        assert transported(mesh).summary["max"] < 0.2


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (block([1, 2], cells=(8, 4)), r"hanging node near \(1, 0.\d*625\)|\(1, 0.1875\)"),
        (block([1 + 1e-7, 2], [0.03, 0.28]), r"hanging node near \(1, "),
        (block([0.9, 2]), "overlap"),
        (block([0.99, 2], [0.24, 1]), "overlap"),
        (block([0.51, 0.52], [0.01, 0.02]), r"overlap near \(0.5"),
        (block([0.51, 0.511], [-5, 4], (1, 1)), "overlap"),
        (block([0, 1]), "overlap"),
    ],
    ids=["halved", "shifted", "strip", "corner", "inside a cell", "across", "twice"],
)
def test_cells_that_do_not_fit_are_refused(read, other, cause):
    points, blocks, _ = drawn = side_by_side(block([0, 1]), other)
    with pytest.raises(rd.CaseError, match=cause):
        read(*drawn)
    with pytest.raises(rd.CaseError, match=cause):
        transported(rd.Mesh(points, np.vstack(blocks)))


def test_arrays_with_doubled_nodes_get_a_warning():
    points, blocks, _ = side_by_side(block([0, 1]), block([1, 2]))
    with pytest.warns(UserWarning, match="doubled nodes"):
        transported(rd.Mesh(points, np.vstack(blocks)), end=0.01)


@given(st.integers(0, 999), st.floats(0, 7), st.sampled_from([1, 1e-5]), st.sampled_from([0, 4e6]))
def test_holes_islands_and_thin_cells_are_no_fault(seed, angle, squeeze, origin):
    plain = rough(9, periodic=False, seed=seed)
    kept = np.random.default_rng(seed).random(len(plain.cells)) < 0.6
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    mesh = rd.Mesh(origin + plain.points * [1e3, 1e3 * squeeze] @ turn, plain.cells[kept])
    assert len(check_conforming(outline(mesh))) == 0


def with_plate(rows):
    """Return a channel whose group "walls" has the bottom, and a plate at x = 1."""
    plain = block([0, 2], cells=(16, 4))
    plate = 8 * 5 + np.array([[k, k + 1] for k in rows])
    return rd.Mesh(
        plain.points, plain.cells, {"walls": np.vstack([plain.boundaries["bottom"], plate])}
    )


def wave(mesh):
    initial = {"h": "1 + 0.1*max(0, 1 - 25*(x - 0.5)^2)^2", "u": 0, "v": 0}
    walls = dict.fromkeys(["walls", "default"], rd.Wall())
    return rd.solve(rd.Case(SHALLOW_WATER, mesh, initial, rd.Time(0.3), boundary=walls))


def test_a_wall_inside_blocks_the_wave():
    closed, gap = wave(with_plate(range(4))), wave(with_plate(range(2)))
    assert (closed.summary["dofs"], gap.summary["dofs"]) == (85 + 5, 85 + 2)
    behind = [abs(x.values["h"][x.points[:, 0] > 1.01] - 1).max() for x in (closed, gap)]
    assert behind[0] < 1e-13 and behind[1] > 1e-2 and abs(gap.summary["mass_change"]) < 1e-14


def test_what_cannot_act_inside_says_so():
    with pytest.raises(rd.CaseError, match="has one facet"):
        wave(with_plate([1]))
    with pytest.warns(UserWarning, match="does not act on its 4 facets"):
        transported(with_plate(range(4)), end=0.01, boundary={"walls": rd.Outflow()})


def square(n=6):
    plain = rough(n, periodic=False)
    return plain.points, [plain.cells], dict(enumerate(plain.boundaries.values(), 1))


def link(pairs):
    return f"$Periodic\n1\n1 2 1\nAffine 1 0 0 1\n{len(pairs)}\n{lines(label(pairs))}$EndPeriodic\n"


LEFT = np.arange(7)


def test_periodicity_by_names_equals_that_of_a_shape(read, tmp_path):
    mesh = read(*square(), periodic=[["side1", "side2"], ["side4", "side3"]])
    ours, theirs = transported(mesh), transported(rough(6))
    assert mesh.boundaries == {} and ours.summary["dofs"] == 36
    assert ours.summary["max"] == pytest.approx(theirs.summary["max"], abs=1e-12)
    rd.solve(replace(ours.case, mesh=mesh), tmp_path / "out")
    assert np.array_equal(rd.read_case(tmp_path / "out/case.toml").mesh.periodic, mesh.periodic)


@pytest.mark.parametrize("ends", [0, 1])
def test_periodicity_from_the_file(read, ends):
    extra = link(np.column_stack([LEFT + 42, LEFT])[ends : 7 - ends])
    with pytest.warns(UserWarning, match="periodic boundaries, which are not used"):
        assert read(*square(), extra=extra).periodic is None
    mesh = read(*square(), extra=extra, periodic=True)
    assert list(mesh.boundaries) == ["side3", "side4"] and transported(mesh).summary["dofs"] == 42


@pytest.mark.filterwarnings("error")
def test_periodicity_by_the_names_of_pyfr(tmp_path):
    text = gmsh_2(*square()).replace("side1", "periodic_0_l").replace("side2", "periodic_0_r")
    (tmp_path / "a.msh").write_text(text)
    assert rd.read_mesh(tmp_path / "a.msh", periodic=False).periodic is None
    assert len(set(rd.read_mesh(tmp_path / "a.msh", periodic=True).periodic)) == 42


@pytest.mark.parametrize(
    ("n", "periodic", "extra", "cause"),
    [
        (6, [["side1", "side3"]], "", "is not side1"),
        (6, [["side1", "sid2"]], "", "did you mean 'side2'"),
        (6, True, "", "pairs no boundaries"),
        (6, True, link(np.column_stack([7 * LEFT, LEFT])), "Rotations"),
        (2, [["side1", "side2"]], "", "three cells across"),
        (6, "side1", "", "must be true, or pairs"),
    ],
    ids=range(6),
)
def test_periodicity_that_cannot_be_is_refused(read, n, periodic, extra, cause):
    with pytest.raises(rd.CaseError, match=cause):
        read(*square(n), extra=extra, periodic=periodic)


def command(tmp_path, mesh, rest=""):
    text = f'[equation]\nflux = ["u", "0"]\n[mesh]\n{mesh}\n[time]\nend = 0.01\n[initial]\nu = 1\n'
    (tmp_path / "a.toml").write_text(text + rest)
    return CliRunner().invoke(main, ["run", str(tmp_path / "a.toml"), "--out", str(tmp_path / "o")])


def test_a_run_lists_its_boundaries(tmp_path):
    points, blocks, groups = square()
    (tmp_path / "a.msh").write_text(gmsh_2(points, blocks, {k: groups[k] for k in (1, 2)}))
    result = command(tmp_path, 'file = "a.msh"', '[boundary]\nside2 = "outflow"')
    assert [" ".join(line.split()) for line in result.stdout.splitlines()[:4]] == [
        "Mesh of 72 triangles in [0, 1] x [0, 1]",
        "side1 6 facets dirichlet (default)",
        "side2 6 facets outflow",
        "(no name) 12 facets dirichlet (default)",
    ]


def test_a_mesh_past_the_memory_is_refused_before_it_is_built(tmp_path, monkeypatch):
    assert 2**28 < memory.memory_limit() < 2**50
    monkeypatch.setattr(memory, "memory_limit", lambda: 2**30)
    monkeypatch.setattr(np, "meshgrid", None)
    with pytest.raises(rd.CaseError, match="18,000,000 cells needs at least"):
        rd.rectangle(cells=(3000, 3000))
    result = command(tmp_path, 'shape = "rectangle"\ncells = [900, 900]', "[space]\ndegree = 3")
    assert result.exit_code == 2 and "there are 1.0 GiB" in result.stderr
