"""A field of a VTU file, given at its points or in its cells."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats
from ..checks import CaseError, suggestion
from ..mesh.files.contents import whole
from ..mesh.files.vtu import Vtu
from .interpolants import OnCells

#: By VTK's type of cell, the corners of its intervals or triangles.
_LINES = dict.fromkeys((3, 21, 68), ((0, 1),))
_TRIANGLES = (
    dict.fromkeys((5, 22, 34, 69), ((0, 1, 2),))
    | dict.fromkeys((9, 23, 28, 70), ((0, 1, 2), (0, 2, 3)))
    | {8: ((0, 1, 3), (0, 3, 2))}
)


def read_field(files: Iterable[bytes], name: str | None) -> OnCells:
    """Return the field of that name, or the only one, from the pieces of a mesh."""
    found: dict[int, list[tuple[Floats, Floats]]] = {2: [], 3: []}
    for file in map(Vtu, files):
        for piece in file.pieces():
            points, cells = file.points(piece), file.arrays(piece.find("Cells"))
            at_points, in_cells = (file.arrays(piece.find(x)) for x in ("PointData", "CellData"))
            name = _chosen(name, in_cells | at_points)
            values = np.asarray((in_cells | at_points)[name], float)
            if len(values) != len(points if name in at_points else cells["types"]):
                raise CaseError(f"its field {name} has several components; save them one by one")
            starts, nodes = np.r_[0, whole(cells["offsets"])], whole(cells["connectivity"])
            for kind, parts in (_LINES | _TRIANGLES).items():
                own = np.flatnonzero(cells["types"] == kind)
                for part in parts if len(own) else ():
                    corners = nodes[starts[own, None] + part]
                    taken = corners if name in at_points else np.tile(own[:, None], len(part))
                    found[len(part)].append((points[corners, : len(part) - 1], values[taken]))
    if not (blocks := found[3] or found[2]):
        raise CaseError("it has no lines, triangles or quadrilaterals")
    return OnCells(*(np.concatenate(x) for x in zip(*blocks, strict=True)))


def _chosen(name: str | None, fields: dict[str, NDArray[Any]]) -> str:
    if name in fields or (name is None and len(fields) == 1):
        return name or next(iter(fields))
    cause = "it needs a column, which names its field" if name is None else f"it has no {name!r}"
    raise CaseError(f"{cause}; {suggestion(name, fields)}")
