"""Meshes in every format, and in the forms that the formats allow."""

import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mesh_files import FORMS, gmsh_2, medit

from rdec.runtime import rd
from rdec.runtime.rd.mesh.mapping import determinants

pytestmark = pytest.mark.filterwarnings("ignore:.*doubled nodes were joined")


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("meshes")


@pytest.fixture
def read(folder):
    def read(name, text):
        (folder / name).write_text(text)
        return rd.read_mesh(folder / name)

    return read


def patchwork(nx, ny, seed, origin=0.0):
    """Return triangles of both orientations and quadrilaterals on a rectangle of nx by ny."""
    random = np.random.default_rng(seed)
    index = random.permutation((nx + 1) * (ny + 1)).reshape(nx + 1, ny + 1)
    grid = np.stack(np.mgrid[: nx + 1, : ny + 1], axis=-1) + origin
    grid[1:-1, 1:-1] += random.uniform(-0.2, 0.2, (nx - 1, ny - 1, 2))
    points = np.empty((index.size, 2))
    points[index] = grid
    corners = index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]
    squares = random.permutation(np.stack(corners, axis=-1).reshape(-1, 4))
    cut = random.integers(1, len(squares))
    blocks = [squares[:cut, [0, 1, 2, 0, 3, 2]].reshape(-1, 3), squares[cut:]]
    sides = index[0], index[-1], index[:, 0], index[:, -1]
    return points, blocks, {k: np.column_stack([x[:-1], x[1:]]) for k, x in enumerate(sides, 1)}


def measure(mesh):
    return determinants(mesh.points, mesh.cells).sum() / mesh.dimension


def middles(points, facets):
    return sorted(points[facets].mean(axis=1).round(6).tolist())


@pytest.mark.parametrize("name", FORMS)
@given(st.integers(2, 5), st.integers(2, 4), st.integers(0, 999), st.sampled_from([0.0, 4000000.1]))
def test_any_mesh_reads_back(folder, name, nx, ny, seed, origin):
    write, names = FORMS[name]
    points, _, groups = drawn = patchwork(nx, ny, seed, origin)
    write(folder / name, *drawn)
    mesh = rd.read_mesh(folder / name)
    assert len(mesh.cells) == 2 * nx * ny and len(np.unique(mesh.cells)) == len(points)
    assert measure(mesh) == pytest.approx(nx * ny, rel=1e-8)
    for group, facets in zip(names, groups.values(), strict=True):
        assert np.isin(mesh.boundaries[group], mesh.cells).all()
        assert middles(mesh.points, mesh.boundaries[group]) == middles(points, facets)


@pytest.mark.parametrize("name", FORMS)
@given(st.floats(0, 1), st.binary(max_size=2), st.sampled_from([0, 1, 9, 10**6]))
def test_a_damaged_file_gives_a_mesh_or_a_clear_error(folder, name, where, inserted, lost):
    FORMS[name][0](path := folder / name, *patchwork(3, 2, 0))
    data = path.read_bytes()
    start = int(where * len(data))
    path.write_bytes(data[:start] + inserted + data[start + lost :])
    try:
        with warnings.catch_warnings(action="ignore"):
            assert measure(rd.read_mesh(path)) > 0
    except rd.CaseError as error:
        assert name in str(error)


@pytest.mark.parametrize(
    "name",
    ["text2.msh", "text.vtu", "text4.vtk", "text.mesh", "a.su2", "a.inp", "fort.14", "a.2dm"],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_text_reads_however_it_was_saved(folder, name, encoding):
    FORMS[name][0](path := folder / name, *patchwork(3, 2, 0))
    path.write_bytes(path.read_text().replace("\n", " \r\n").encode(encoding))
    assert measure(mesh := rd.read_mesh(path)) == pytest.approx(6) and len(mesh.boundaries) >= 4


def legacy(dataset):
    return f"# vtk DataFile Version 3.0\ntitle\nASCII\nDATASET {dataset}\n"


SIX = "POINTS 6 float\n0 0 0  0 1 0  1 0 0  1 1 0  2 0 0  2 1 0\n"
GRID = "UNSTRUCTURED_GRID\n" + SIX


@pytest.mark.parametrize(
    "dataset",
    [
        "POLYDATA\n" + SIX + "TRIANGLE_STRIPS 1 7\n6 0 1 2 3 4 5",
        "POLYDATA\n" + SIX + "POLYGONS 1 7\n6 0 2 4 5 3 1",
        GRID + "CELLS 3 15\n4 0 2 1 3\n4 2 4 5 5\n4 2 5 3 2\nCELL_TYPES 3\n8 9 9",
        "STRUCTURED_POINTS\nDIMENSIONS 3 1 2\nORIGIN 0 7 0\nSPACING 1 1 1",
        "RECTILINEAR_GRID\nDIMENSIONS 3 2 1\nX_COORDINATES 3 float\n0 0.5 2\n"
        "Y_COORDINATES 2 float\n0 1\nZ_COORDINATES 1 float\n0",
        "UNSTRUCTURED_GRID\nPOINTS 3 float\n0 0 0 0 0.5 0 0 2 0\n"
        "CELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n4",
    ],
    ids=["strip", "polygon", "pixel, collapsed", "image in x and z", "rectilinear", "line along y"],
)
def test_no_kind_of_plane_cell_is_dropped(read, dataset):
    assert measure(read("a.vtk", legacy(dataset))) == 2


def test_intervals_have_their_end_points_for_boundaries(read):
    text = (
        '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n0 1 "in"\n1 1 "in"\n'
        "$EndPhysicalNames\n$Nodes\n3\n1 0 0 0\n2 2 0 0\n3 0.5 0 0\n$EndNodes\n"
        "$Elements\n3\n1 15 2 1 1 1\n2 1 2 1 1 2 3\n3 1 2 1 1 1 3\n$EndElements\n"
    )
    mesh = read("a.msh", text)
    assert (mesh.dimension, measure(mesh), mesh.boundaries["in"].tolist()) == (1, 2, [[0]])


def test_a_surface_does_not_take_the_name_of_a_curve(read):
    text = gmsh_2(*patchwork(2, 2, 0)).replace("Names\n4\n", 'Names\n5\n2 9 "side1"\n')
    assert len(read("a.msh", text).boundaries["side1"]) == 2


def test_names_that_gmsh_has_lost_are_reported(read):
    text = gmsh_2(*patchwork(2, 2, 0))
    for tag in range(1, 5):
        text = text.replace(f" 1 2 {tag} 1 ", " 1 2 0 1 ")
    with pytest.warns(UserWarning, match="SaveAll"):
        assert read("a.msh", text).boundaries == {}


def test_abaqus_sets_of_nodes_and_included_files(read, folder):
    (folder / "nodes.txt").write_text("1, 0., 0.\n2, 2.\n3, 2., 1.\n4, , 1.\n")
    text = (
        "*NODE\n*INCLUDE, INPUT=nodes.txt\n*ELEMENT, TYPE=S4R,\n ELSET=all\n1, 1, 2,\n 3, 4\n"
        "*NSET, NSET=Low, GENERATE\n1, 2\n*NSET, NSET=bent\nlow, 3,\n"
    )
    mesh = read("a.inp", text)
    assert measure(mesh) == 2 and {x: len(y) for x, y in mesh.boundaries.items()} == {
        "Low": 1,
        "bent": 2,
    }


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.vtk", legacy(GRID + "CELLS 2 9\n3 0 1 2\n4 0 1 2 3\nCELL_TYPES 2\n5 10"), "type tetra"),
        ("a.vtk", legacy(GRID + "CELLS 1 4\n3 0 1 9\nCELL_TYPES 1\n5"), "does not exist"),
        ("a.vtk", legacy("STRUCTURED_POINTS\nDIMENSIONS 99999 99999 1"), "limit"),
        (
            "a.mesh",
            medit(*patchwork(2, 2, 0)).replace("End", "Tetrahedra 1 1 2 3 4 0"),
            "tetrahedra",
        ),
        ("a.msh", gmsh_2(*patchwork(2, 2, 0)).replace("\n10 ", "\n7 ", 1), "number 7"),
        ("a.msh", gmsh_2(*patchwork(2, 2, 0)).replace("\n10 ", "\n11 ", 1), "node 10"),
        ("a.su2", "NDIME= 3\n", "3 dimensions"),
        ("a.inp", "*NODE\n1, 0, 0\n*ELEMENT, TYPE=C3D4\n1, 1, 1, 1, 1\n", "type C3D4"),
        ("a.inp", "*NODE\n1, 0, 0\n*NGEN\n1, 5\n", "NGEN"),
        ("a.inp", "*INCLUDE, INPUT=a.inp\n", "more than 100"),
        ("a.vtu", '<!DOCTYPE a [<!ENTITY b "c">]><VTKFile/>', "entities"),
        ("a.pvtu", '<VTKFile><Piece Source="gone.vtu"/></VTKFile>', "cannot read gone.vtu"),
    ],
    ids=lambda x: x[:16],
)
def test_what_cannot_be_read_is_named(read, name, text, cause):
    with pytest.raises(rd.CaseError, match=cause):
        read(name, text)
