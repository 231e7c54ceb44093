from itertools import combinations

import numpy as np
import pytest
from laws import DIAGONAL

from rdec.derive.spatial import cell as exact
from rdec.runtime import rd
from rdec.runtime.rd.case.defaults import element_constants
from rdec.runtime.rd.mesh import mapping
from rdec.runtime.rd.mesh.cell import CELLS, Cell
from rdec.runtime.rd.mesh.topology import Topology, facet_keys, number_unknowns

FACES, EDGES = (tuple(combinations(range(4), k))[::-1] for k in (3, 2))
TETRAHEDRON = Cell("tetrahedron", "tetra", tuple("xyz"), tuple("uvw"), FACES, EDGES)


def test_meshes_and_kernels_have_the_same_cells():
    assert CELLS.keys() == exact.CELLS.keys()
    for dimension, ours in CELLS.items():
        theirs = exact.reference_cell(dimension)
        assert (ours.name, ours.facets, ours.edges) == (theirs.name, theirs.facets, theirs.edges)
        assert ours.volume == float(theirs.volume) and ours.axes == exact.AXES[:dimension]


def test_volumes():
    assert [x.volume for x in (*CELLS.values(), TETRAHEDRON)] == [1, 1 / 2, 1 / 6]
    assert exact.Cell("tetrahedron", FACES, EDGES).volume * 6 == 1


@pytest.mark.parametrize("dimension", CELLS)
def test_each_facet_lies_opposite_its_vertex_and_its_normal_points_out(dimension):
    points, cells = np.eye(dimension + 1, dimension, -1), np.arange(dimension + 1)[None]
    [normals] = mapping.facet_normals(mapping.metrics(points, cells))
    for e, facet in enumerate(CELLS[dimension].facets):
        assert sorted([e, *facet]) == list(cells[0])
        assert ((points[list(facet)] - points[e]) @ normals[e] == 1).all()


def test_what_knows_intervals_and_triangles_only_refuses_another_cell(monkeypatch):
    mesh, points, cells = rd.rectangle(cells=(1, 1)), np.eye(4, 3, -1), np.arange(4)[None]
    case = rd.Case(DIAGONAL, mesh, "1", rd.Time(1))
    with pytest.raises(NotImplementedError):
        facet_keys(mesh, np.array(FACES))
    with pytest.raises(NotImplementedError):
        number_unknowns(Topology(cells, np.full(4, -1)), TETRAHEDRON, 1, 10)
    for function in mapping.determinants, mapping.metrics:
        with pytest.raises(ValueError):
            function(points, cells)
    with pytest.raises(ValueError):
        mapping.altitudes(points[cells])
    monkeypatch.setitem(CELLS, 2, TETRAHEDRON)
    with pytest.raises(NotImplementedError, match="tetrahedron"):
        element_constants(case)
