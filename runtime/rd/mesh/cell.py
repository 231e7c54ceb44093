"""The reference cell, whose vertices are the origin and the ends of the unit vectors.

`rdec.derive.spatial.cell` has the same facts for the kernels.
"""

from dataclasses import dataclass
from math import factorial


@dataclass(frozen=True)
class Cell:
    """A simplex. Its facets and edges are given by their vertices."""

    name: str
    meshio_name: str
    #: The names of the coordinates in formulas, and of the velocity along each.
    axes: tuple[str, ...]
    velocity: tuple[str, ...]
    #: Facet e lies opposite vertex e. In a triangle it runs counterclockwise.
    facets: tuple[tuple[int, ...], ...]
    #: Those that it may share with other cells, in the order in which their nodes are numbered.
    edges: tuple[tuple[int, int], ...]

    @property
    def corners(self) -> int:
        """The number of its vertices, and so of its facets."""
        return len(self.facets)

    @property
    def volume(self) -> float:
        """Its length or area. That of a mesh's cell is this times the determinant of its map."""
        return 1 / factorial(len(self.axes))


INTERVAL = Cell("interval", "line", ("x",), ("u",), facets=((1,), (0,)), edges=())
_SIDES = (1, 2), (2, 0), (0, 1)
TRIANGLE = Cell("triangle", "triangle", ("x", "y"), ("u", "v"), facets=_SIDES, edges=_SIDES)
#: By dimension.
CELLS = {1: INTERVAL, 2: TRIANGLE}
