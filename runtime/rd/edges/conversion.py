"""Between the unknowns of an element and the values at its nodes, which the edge scheme has.

Each has its own masses. So that no integral changes, each cell shifts the new unknowns until they
have the mean of the old ones, and a node then takes the mean over its cells. That is of order 2.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats
from ..space.operators import Operators
from .dual import of_element, sums


def converted(
    operators: Operators,
    state: Floats,
    background: tuple[Floats, Floats] | None,
    admits: Callable[[Floats], NDArray[np.bool_]],
) -> Floats:
    """Return the state in the unknowns that the operators do not hold at present.

    A `background`, such as an equilibrium, is given in the element's unknowns and in values. Only
    the rest is converted, so that it stays exact. A cell in which `admits` refuses a new unknown
    does without that, or else takes its mean.
    """
    reference, part, way = operators.reference, operators.part, -1 if operators.holds_values else 1
    if reference.degree == 1:
        return state
    old, new = (x / x.sum() for x in (reference.lumped, of_element(reference).masses)[::way])
    translate = operators.interpolate if operators.holds_values else operators.values

    def in_cells(X: Floats) -> Floats:
        Y = translate(X)[part.unknowns]
        return Y + (old @ X[part.unknowns] - new @ Y)[:, None]

    candidates = [in_cells(state)]
    if background is not None:
        before, after = background[::way]
        candidates.append(after[part.unknowns] + in_cells(state - before))
    Z = (old @ state[part.unknowns])[:, None]
    for better in candidates:
        Z = np.where(admits(better).all(axis=1).reshape(-1, 1, 1), better, Z)
    weights = np.outer(part.geometry.det, new)[..., None]
    rows = np.concatenate([weights, weights * Z], axis=2).reshape(part.unknowns.size, -1)
    totals = operators.halo.add(sums(part.unknowns.ravel(), rows, len(state)))
    return totals[:, 1:] / totals[:, :1]
