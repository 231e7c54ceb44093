"""From what meshio has read to triangles and named boundaries. No cell is dropped in silence."""

from collections import defaultdict
from typing import Any

import numpy as np

from ...arrays import Floats, Indices
from ...checks import CaseError
from ..mapping import determinants
from ..mesh import Mesh

_TAG_ARRAYS = ("gmsh:physical", "medit:ref", "CellEntityIds")


def plane_mesh(source: Any, curves: dict[int, list[int]] | None) -> Mesh:
    """Return the mesh of a `meshio.Mesh`, given the physical tags of each curve if it has those."""
    points = _plane(source.points)
    return Mesh(points, _triangles(source, points), _boundaries(source, curves))


def _plane(points: Floats) -> Floats:
    if not len(points):
        raise CaseError("it has no points")
    if points.shape[1] == 3 and np.ptp(points[:, 2]) > 1e-10 * np.ptp(points[:, :2], axis=0).max():
        raise CaseError("its points are not in a plane z = constant; only 2D meshes are read")
    return np.array(points[:, :2], float)


def _triangles(source: Any, points: Floats) -> Indices:
    parts = []
    for block in source.cells:
        if block.type.startswith("triangle"):
            parts.append(block.data[:, :3])
        elif block.type.startswith("quad"):
            parts.append(_split(points, block.data[:, :4]))
        elif not block.type.startswith(("vertex", "line")):
            raise CaseError(
                f"it has cells of type {block.type}; only triangles and quadrilaterals are read"
            )
    if not sum(map(len, parts)):
        raise CaseError(
            "it has no triangles. Once there is a physical group, Gmsh saves only what is in one: "
            "add the surface to a Physical Surface, or set Mesh.SaveAll = 1, and mesh in 2D"
        )
    triangles = np.concatenate(parts).astype(np.int64)
    # Gmsh 2.2 repeats a cell for each physical group that it is in.
    corners = np.sort(triangles, axis=1)
    order = np.lexsort(corners.T)
    return triangles[order[np.r_[True, np.diff(corners[order], axis=0).any(axis=1)]]]


def _split(points: Floats, quadrilaterals: Indices) -> Indices:
    """Cut each along its shorter diagonal, unless that lies outside."""
    turned = np.roll(quadrilaterals, 1, axis=1)

    def cost(corners: Indices) -> Floats:
        halves = [np.sign(determinants(points, corners[:, k])) for k in ([0, 1, 2], [0, 2, 3])]
        length = np.linalg.norm(points[corners[:, 2]] - points[corners[:, 0]], axis=1)
        return np.where(halves[0] * halves[1] > 0, length, np.inf)

    best = np.where((cost(quadrilaterals) <= cost(turned))[:, None], quadrilaterals, turned)
    return best[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def _boundaries(source: Any, curves: dict[int, list[int]] | None) -> dict[str, Indices]:
    names = {
        int(x[0]): name
        for name, x in source.field_data.items()
        if np.shape(x) == (2,) and x[1] == 1
    }
    keys = ["gmsh:geometrical"] if curves is not None else _TAG_ARRAYS
    arrays = next((source.cell_data[key] for key in keys if key in source.cell_data), None)
    facets = defaultdict(list)
    for block, tags in zip(source.cells, arrays or [], strict=False):
        for tag in np.unique(tags) if block.type.startswith("line") else ():
            for group in [int(tag)] if curves is None else curves.get(int(tag), []):
                if group:
                    facets[names.get(group, str(group))].append(
                        block.data[np.ravel(tags) == tag, :2]
                    )
    return {name: np.concatenate(parts) for name, parts in facets.items()}
