"""From the contents of a file to triangles or intervals, and named boundaries."""

import numpy as np

from ...arrays import Floats, Indices, place
from ...checks import CaseError
from ..mapping import determinants
from ..mesh import Mesh, check_size
from .contents import LINE, QUADRILATERAL, TRIANGLE, Contents, by_value

_NO_SURFACE = (
    "it has no triangles. Once there is a physical group, Gmsh saves only what is in one: "
    "add the surface to a Physical Surface, and mesh in 2D"
)


def plain_mesh(contents: Contents) -> Mesh:
    """Return the mesh of a file as it is drawn. No cell is dropped in silence."""
    points, count = contents.points, len(contents.points)
    if not count:
        raise CaseError("it has no points")
    if any(block.min() < 0 or block.max() >= count for block in contents.cells):
        raise CaseError("a cell refers to a point that does not exist")
    faces = [block for block in contents.cells if block.shape[1] > LINE]
    blocks = faces or [block for block in contents.cells if block.shape[1] == LINE]
    if not blocks:
        raise CaseError(_NO_SURFACE)
    check_size(sum(len(block) * max(1, block.shape[1] - 2) for block in blocks))
    dimension = 2 if faces else 1
    points = points[:, _axes(contents, blocks, dimension)]
    if faces:
        points, blocks = _triangles(points, faces, contents.remarks)
    boundaries = {
        name: np.concatenate(facets)
        for name, group in contents.groups.items()
        if (facets := [block for block in group if block.shape[1] == dimension])
    }
    return Mesh(points, _distinct(np.concatenate(blocks)), boundaries)


def _axes(contents: Contents, blocks: list[Indices], dimension: int) -> list[int]:
    """Return the coordinates that vary."""
    is_used = np.zeros(len(contents.points), bool)
    for block in blocks:
        is_used[block] = True
    if not np.isfinite(contents.points).all():
        raise CaseError("the mesh has a coordinate that is not finite")
    extents = np.ptp(contents.points[is_used], axis=0)
    axes = np.flatnonzero(extents > 1e-10 * extents.max()).tolist()
    if len(axes) > dimension:
        plane = (
            "its points are not in a plane on which x, y or z is constant; only 2D meshes are read"
        )
        raise CaseError(plane if dimension == 2 else _NO_SURFACE)
    if len(axes) == dimension and axes[-1] >= dimension:
        given = " and ".join("xyz"[k] for k in axes)
        contents.remarks.add(
            f"the file's {given} stand{'s for x' if dimension == 1 else ' for x and y'}"
        )
        return axes
    return list(range(dimension))


def _triangles(
    points: Floats, faces: list[Indices], remarks: set[str]
) -> tuple[Floats, list[Indices]]:
    """Return the points, to which each polygon adds its middle, and blocks of triangles."""
    found = []
    for face in faces:
        # Some programs write a triangle as a quadrilateral with a repeated corner.
        is_new = face != np.roll(face, 1, axis=1)
        sizes = is_new.sum(axis=1) if face.shape[1] > TRIANGLE else np.full(len(face), TRIANGLE)
        for size, chosen in by_value(sizes):
            block = face[chosen]
            if size < TRIANGLE or face.shape[1] == TRIANGLE:
                found.append(block[:, :TRIANGLE])
                continue
            block = block[is_new[chosen]].reshape(-1, size)
            if size > TRIANGLE:
                remarks.add(
                    f"{'quadrilaterals' if size == QUADRILATERAL else 'polygons'} are split"
                )
            if size > QUADRILATERAL:
                points, block = _fans(points, block)
            found.append(_halves(points, block) if size == QUADRILATERAL else block)
    return points, found


def _halves(points: Floats, quadrilaterals: Indices) -> Indices:
    """Cut each along its shorter diagonal, unless that lies outside."""
    turned = np.roll(quadrilaterals, 1, axis=1)

    def cost(corners: Indices) -> Floats:
        halves = [np.sign(determinants(points, corners[:, k])) for k in ([0, 1, 2], [0, 2, 3])]
        length = np.linalg.norm(points[corners[:, 2]] - points[corners[:, 0]], axis=1)
        return np.where(halves[0] * halves[1] > 0, length, np.inf)

    best = np.where((cost(quadrilaterals) <= cost(turned))[:, None], quadrilaterals, turned)
    return best[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def _fans(points: Floats, polygons: Indices) -> tuple[Floats, Indices]:
    middles = np.broadcast_to(len(points) + np.arange(len(polygons))[:, None], polygons.shape)
    points = np.concatenate([points, points[polygons].mean(axis=1)])
    fans = np.stack([middles, polygons, np.roll(polygons, -1, axis=1)], axis=-1).reshape(-1, 3)
    signs = np.sign(determinants(points, fans)).reshape(polygons.shape)
    if (dented := np.flatnonzero(np.ptp(signs, axis=1))).size:
        where = place(points[middles[dented[0], 0]])
        raise CaseError(f"the polygon near {where} is too far from convex; split it")
    return points, fans


def _distinct(cells: Indices) -> Indices:
    """Keep one of each cell, which Gmsh 2.2 repeats for each physical group that it is in."""
    corners = np.sort(cells, axis=1)
    order = np.lexsort(corners.T)
    return cells[order[np.r_[True, np.diff(corners[order], axis=0).any(axis=1)]]]
