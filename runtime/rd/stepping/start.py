"""The initial state of a run."""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, place
from ..case.fields import Field
from ..checks import CaseError
from ..space.measures import ExtremesFinder
from ..space.operators import Operators
from .shocks import Shocks, Unphysical

NOT_FINITE = "the wave speed or the entropy is not finite for the initial or boundary values"
_CHUNK = 1 << 15


def initial_state(field: Field, operators: Operators, capturing: bool) -> tuple[Floats, Shocks]:
    """Return the interpolant of the data, and the sensor that has seen it.

    Across a jump, an interpolant oscillates. With shock capturing, Bernstein's coefficients are
    there the values themselves, which keeps the bounds of the data.
    """
    with operators.team.together():
        values = field(operators.positions, 0.0)
    state = operators.interpolate(operators.halo.max(values))
    masses = operators.line_products(values, values, True)[-operators.reference.components :]
    mean = np.divide(masses, operators.totals.measure)
    shocks = Shocks(operators, capturing, mean)
    if operators.reference.senses:
        finder = ExtremesFinder(operators)
        shocks.sense(state, finder.points(values, operators.positions) | finder.boundary(0.0))
    if capturing:
        if operators.is_blended:
            state[shocks.blend > 0] = values[shocks.blend > 0]
        try:
            shocks.guard(values, state)
        except Unphysical as fault:
            state[fault.marks > 0] = values[fault.marks > 0]
    return state, shocks


def largest_hessian(operators: Operators, state: Floats) -> float:
    """Return the largest trace of eta'' for the state and the boundary, where it must be convex."""
    lists = (operators.values(state), operators.positions), operators.boundary.given(0.0)
    largest = 0.0
    with operators.team.together():
        for values, points in lists:
            for start in range(0, len(values), _CHUNK):
                H = operators.hessians(values[start : start + _CHUNK])
                _check_convexity(H, points[start:])
                largest = max(largest, np.trace(H, axis1=1, axis2=2).max())
    return float(operators.team.max([largest])[0])


def _check_convexity(H: Floats, points: Floats) -> None:
    if not np.isfinite(H).all():
        raise CaseError(NOT_FINITE)
    if (concave := _is_indefinite(H)).any():
        raise CaseError(
            "[equation] entropy is not convex for the initial or boundary values at "
            + place(points[np.argmax(concave)])
        )


def _is_indefinite(H: Floats) -> NDArray[np.bool_]:
    """Return which matrices have a pivot that is negative beyond round-off."""
    noise = 1e-8 * np.abs(np.diagonal(H, axis1=1, axis2=2))
    found = np.zeros(len(H), bool)
    with np.errstate(all="ignore"):
        for k in range(H.shape[1]):
            found |= H[:, 0, 0] < -noise[:, k]
            H = H[:, 1:, 1:] - H[:, 1:, :1] * H[:, :1, 1:] / np.maximum(
                H[:, :1, :1], noise[:, k, None, None]
            )
    return found
