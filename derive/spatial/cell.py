"""The reference cell, whose vertices are the origin and the ends of the unit vectors.

`rdec.runtime.rd.mesh.cell` has the same facts for meshes, which must do without SymPy.
"""

from dataclasses import dataclass
from math import factorial

import sympy

from ..errors import InputError

#: The names of the coordinates in formulas. A cell has as many of them as it has dimensions.
AXES = ("x", "y")


@dataclass(frozen=True)
class Cell:
    """A simplex. Its facets and edges are given by their vertices."""

    name: str
    #: Facet e lies opposite vertex e. In a triangle it runs counterclockwise.
    facets: tuple[tuple[int, ...], ...]
    #: Those that it may share with other cells, in the order in which their nodes are numbered.
    edges: tuple[tuple[int, int], ...]

    @property
    def dimension(self) -> int:
        """One less than the number of its facets, or of its vertices."""
        return len(self.facets) - 1

    @property
    def volume(self) -> sympy.Rational:
        """Its length or area."""
        return sympy.Rational(1, factorial(self.dimension))


CELLS = {
    1: Cell("interval", facets=((1,), (0,)), edges=()),
    2: Cell("triangle", facets=((1, 2), (2, 0), (0, 1)), edges=((1, 2), (2, 0), (0, 1))),
}


def reference_cell(dimension: int) -> Cell:
    """Return one of the `CELLS`."""
    if dimension not in CELLS:
        raise InputError(f"there are no elements of dimension {dimension}")
    return CELLS[dimension]
