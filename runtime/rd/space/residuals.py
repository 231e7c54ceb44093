"""Room for the residuals of a step."""

import copy
from typing import TYPE_CHECKING, Self

import numpy as np

from ..arrays import Floats

if TYPE_CHECKING:
    from .operators import Operators


class Residuals:
    """Several residuals, summed at the nodes. The limiter needs them by cell and by facet too."""

    def __init__(self, operators: "Operators", count: int, by_cell: bool) -> None:
        dofs = len(operators.reference.nodes)
        self.nodal = np.zeros((count, *operators.vector().shape))
        self.cells: Floats | None = operators.blocks(dofs, count) if by_cell else None
        self.facets: Floats | None = operators.blocks(dofs, count, True) if by_cell else None

    def starting_at(self, first: int) -> Self:
        """Return a view of the later ones."""
        view = copy.copy(self)
        vars(view).update({k: x[first:] for k, x in vars(self).items() if x is not None})
        return view
