"""A mesh from a Gmsh, VTU or Medit file. No cell is ever dropped in silence."""

import contextlib
import io
import os
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from .. import bridge
from .checks import CaseError, as_case_errors
from .mesh import Floats, Indices, Mesh, determinants

MAX_BYTES = 4 * 2**30
_SUFFIXES = (".msh", ".vtu", ".mesh", ".meshb")
_TAG_ARRAYS = ("gmsh:physical", "medit:ref", "CellEntityIds")


def read_mesh(path: str | os.PathLike[str]) -> Mesh:
    """Read a plane mesh. Quadrilaterals are split, and curved cells taken by their corners.

    A boundary has the name of its physical group, or else the group's number.
    """
    with as_case_errors(f"{path}: "):
        source, curves = _load(Path(path))
        points = _plane(source.points)
        mesh = Mesh(points, _triangles(source, points), _boundaries(source, curves))
    mesh._table = {"file": Path(path).resolve()}
    return mesh


def _load(path: Path) -> tuple[Any, dict[int, list[int]] | None]:
    import meshio

    from .gmsh import read_gmsh

    suffix = path.suffix.lower()
    if suffix not in _SUFFIXES:
        raise CaseError("a mesh must be a Gmsh (.msh), VTU (.vtu) or Medit (.mesh) file")
    try:
        if path.stat().st_size > MAX_BYTES:
            raise CaseError(f"the file is larger than the limit of {MAX_BYTES // 2**30} GiB")
        data = _tidied(path.read_bytes(), suffix)
    except OSError as error:
        raise CaseError(f"cannot read the file: {error.strerror}") from None
    try:
        # meshio reports some faults by printing them and exiting, and others in any way at all.
        with contextlib.redirect_stderr(io.StringIO()), tempfile.TemporaryDirectory() as folder:
            if suffix == ".msh":
                return read_gmsh(data)
            copy = Path(folder, f"mesh{suffix}")
            copy.write_bytes(data)
            return (meshio.vtu if suffix == ".vtu" else meshio.medit).read(copy), None
    except CaseError:
        raise
    except (Exception, SystemExit) as error:
        raise CaseError(f"the file is damaged, or not a {suffix} mesh ({error!r:.100})") from None


def _tidied(data: bytes, suffix: str) -> bytes:
    """Return a text mesh as plain UTF-8 lines, whichever editor saved it last."""
    is_binary = b"\x00" in data[:4096] and not data.startswith((b"\xff\xfe", b"\xfe\xff"))
    if is_binary or suffix in (".vtu", ".meshb"):
        return data
    lines = (line.strip() for line in bridge.decode(data).split("\n"))
    return "".join(f"{line}\n" for line in lines if line).encode()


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
