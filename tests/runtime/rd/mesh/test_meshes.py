import struct

import meshio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from laws import OBLIQUE

from rdec.runtime import rd
from rdec.runtime.rd.mesh.geometry import geometry
from rdec.runtime.rd.mesh.topology import topology

# A 2 x 1 rectangle: a quadrilateral, a clockwise triangle and another, and an unused point.
POINTS = np.array([[0, 0], [1, 0], [2, 0], [0, 1], [1, 1], [2, 1], [7, 7]], float)
NODES = "".join(f"{k + 1} {x} {y} 0\n" for k, (x, y) in enumerate(POINTS))
NAMES = '$PhysicalNames\n2\n1 1 "inlet"\n1 2 "inner line"\n$EndPhysicalNames\n'
GMSH_22 = (
    f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{NAMES}$Nodes\n7\n{NODES}$EndNodes\n$Elements\n7\n"
    "1 1 2 1 1 1 4\n2 1 2 2 2 2 5\n3 1 2 9 3 3 6\n4 3 2 5 1 1 2 5 4\n"
    "5 2 2 5 1 2 6 3\n6 2 2 5 1 2 6 5\n7 2 2 6 1 2 6 5\n$EndElements\n"
)
MEDIT = (
    "MeshVersionFormatted 2\nDimension 2\nVertices\n7\n"
    + "".join(f"{x} {y} 0\n" for x, y in POINTS)
    + "Edges\n1\n3 6 9\nTriangles\n2\n2 6 3 0\n2 6 5 0\nQuadrilaterals\n1\n1 2 5 4 0\nEnd\n"
)


def gmsh_41(binary):
    """As Gmsh saves with SaveAll: the surface and one curve are in no physical group."""

    def row(codes, *values):
        return (
            struct.pack("=" + codes, *values)
            if binary
            else " ".join(map(str, values)).encode() + b"\n"
        )

    def section(name, *rows):
        return b"$%s\n%s%s$End%s\n" % (name, b"".join(rows), b"\n" * binary, name)

    box = (0.0,) * 6
    return b"".join(
        [
            section(b"MeshFormat", b"4.1 %d 8\n" % binary, struct.pack("=i", 1) * binary),
            NAMES.encode(),
            section(
                b"Entities",
                row("4Q", 1, 3, 1, 0),
                row("i3dQ", 1, 0.0, 0.0, 0.0, 0),
                row("i6dQiQi", 1, *box, 1, 1, 1, -1),
                row("i6dQQ", 2, *box, 0, 0),
                row("i6dQiQ", 3, *box, 1, 9, 0),
                row("i6dQQ", 1, *box, 0, 0),
            ),
            section(
                b"Nodes",
                row("4Q", 1, 7, 1, 7),
                row("3iQ", 2, 1, 0, 7),
                *(row("Q", k + 1) for k in range(7)),
                *(row("3d", x, y, 0.0) for x, y in POINTS),
            ),
            section(
                b"Elements",
                row("4Q", 5, 6, 1, 6),
                *(
                    row("3iQ", 1, k, 1, 1) + row("3Q", k, *ends)
                    for k, ends in ((1, (1, 4)), (2, (1, 2)), (3, (3, 6)))
                ),
                row("3iQ", 2, 1, 3, 1) + row("5Q", 4, 1, 2, 5, 4),
                row("3iQ", 2, 1, 2, 2) + row("4Q", 5, 2, 6, 3) + row("4Q", 6, 2, 6, 5),
            ),
        ]
    )


@pytest.fixture
def read(tmp_path):
    def read(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return rd.read_mesh(tmp_path / name)

    return read


def area(mesh):
    return geometry(mesh, topology(mesh)).det.sum() / 2


def run_with(mesh, boundary):
    case = rd.Case(OBLIQUE, mesh, "1", rd.Time(0.1), boundary=boundary)
    return rd.solve(case).summary


FILES = {
    "2.2": ("a.msh", GMSH_22),
    "CRLF and a mark": ("a.MSH", "\ufeff" + GMSH_22.replace("\n", " \r\n")),
    "UTF-16": ("a.msh", GMSH_22.encode("utf-16")),
    "4.1 SaveAll": ("a.msh", gmsh_41(False)),
    "4.1 binary": ("a.msh", gmsh_41(True)),
    "Medit": ("a.mesh", MEDIT),
}


@pytest.mark.parametrize(("name", "content"), FILES.values(), ids=FILES)
def test_files_give_every_cell_and_name(read, name, content):
    mesh = read(name, content)
    assert (len(mesh.cells), area(mesh)) == (4, 2)
    assert mesh.boundaries["9"].tolist() == [[2, 5]]
    assert name == "a.mesh" or mesh.boundaries["inlet"].tolist() == [[0, 3]]
    assert run_with(mesh, {"9": rd.Outflow()})["dofs"] == 6


def test_vtu_with_six_node_triangles_and_a_dented_quadrilateral(tmp_path):
    points = np.array([[0, 0], [4, 0], [3, 0.5], [4, 1], [0, 1], [2, 0.5], [2, 1], [0, 0.5]])
    cells = [("quad", [[0, 1, 2, 3]]), ("triangle6", [[0, 3, 4, 5, 6, 7]])]
    points[[1, 3]] = [3.5, 0], [4, 1]
    meshio.vtu.write(
        tmp_path / "a.vtu", meshio.Mesh(np.pad(points, [(0, 0), (0, 1)], constant_values=5), cells)
    )
    assert area(rd.read_mesh(tmp_path / "a.vtu")) == pytest.approx(2 + 0.875 + 0.5)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        (
            "a.msh",
            GMSH_22.split("4 3 2")[0].replace("ts\n7", "ts\n3") + "$EndElements\n",
            "Physical Surface",
        ),
        ("a.msh", GMSH_22.replace("4 3 2 5", "4 4 2 5"), "type tetra"),
        ("a.msh", GMSH_22.replace("2.0 1.0 0", "2.0 1.0 3"), "not in a plane"),
        ("a.msh", GMSH_22.replace("2 6 3\n", "1 2 3\n"), "no size"),
        ("a.msh", GMSH_22[:200], "damaged"),
        ("a.msh", "", "MeshFormat"),
        ("a.vtu", "<html>", "damaged"),
        ("a.stl", "solid", "Gmsh"),
    ],
    ids=lambda x: x[:16],
)
def test_bad_files_name_their_cause(read, name, content, cause):
    with pytest.raises(rd.CaseError, match=cause):
        read(name, content)


def test_conditions_must_name_a_boundary(read):
    mesh = read("a.msh", GMSH_22)
    with pytest.raises(rd.CaseError, match="did you mean 'inlet'"):
        run_with(mesh, {"inlte": rd.Outflow()})
    with pytest.raises(rd.CaseError, match="lies inside"):
        run_with(mesh, {"inner line": rd.Outflow()})


def test_overlapping_cells_are_refused():
    with pytest.raises(rd.CaseError, match="overlap"):
        run_with(rd.Mesh(POINTS, [[0, 1, 4], [0, 1, 3]]), {})


@given(st.integers(30, 5000))
def test_the_disk_is_good(cells):
    mesh = rd.disk(cells=cells)
    sides = np.linalg.norm(
        mesh.points[mesh.cells] - mesh.points[np.roll(mesh.cells, 1, axis=1)], axis=2
    )
    rim = len(mesh.boundaries["circle"])
    assert abs(len(mesh.cells) - cells) < 0.05 * cells
    assert area(mesh) == pytest.approx(rim / 2 * np.sin(2 * np.pi / rim))
    assert (sides.max(axis=1) / sides.min(axis=1)).max() < 1.8


@pytest.mark.parametrize(("periodic", "dofs"), [(False, 30), ((True, False), 25), (True, 20)])
def test_periodic_rectangles(periodic, dofs):
    assert run_with(rd.rectangle(cells=(5, 4), periodic=periodic), {})["dofs"] == dofs


def test_shuffled_cells_are_put_near_their_neighbours():
    plain = rd.rectangle(cells=(100, 100))
    mesh = rd.Mesh(plain.points, np.random.default_rng(0).permutation(plain.cells))
    opposite = topology(mesh).opposite
    distances = abs(opposite - np.arange(len(opposite)))[opposite >= 0] // 3
    assert np.median(distances) < 5


@pytest.mark.parametrize(
    ("diagonals", "slopes"),
    [("rising", [1, 1, 1]), ("falling", [-1, -1, -1]), ("alternating", [1, -1, 1])],
)
def test_diagonals_by_row(diagonals, slopes):
    mesh = rd.rectangle([[0, 4], [0, 3]], cells=(4, 3), periodic=True, diagonals=diagonals)
    corners = mesh.points[mesh.cells]
    found = (corners - np.roll(corners, 1, axis=1)).prod(axis=2).sum(axis=1)
    assert found.tolist() == [slopes[int(y)] for y in corners[..., 1].min(axis=1)]
    assert area(mesh) == 12 and (topology(mesh).opposite >= 0).all()


def test_diagonals_travel_with_the_results(tmp_path):
    def case(diagonals):
        mesh = rd.rectangle(cells=(4, 3), diagonals=diagonals)
        return rd.Case(rd.Equation(["u", "u/2"]), mesh, "x*y", rd.Time(0.1))

    rd.solve(case("alternating"), tmp_path)
    assert (rd.read_case(tmp_path / "case.toml").mesh.cells == case("alternating").mesh.cells).all()
    for other in "rising", "falling":
        with pytest.raises(rd.CaseError, match="another case"):
            rd.solve(case(other), tmp_path, resume=True)
    with pytest.raises(rd.CaseError, match="did you mean 'alternating'"):
        case("alternate")
