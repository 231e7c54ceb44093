"""The initial state of a run."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, place
from ..case.fields import Field, ScalarField, fixed
from ..checks import CaseError
from ..mesh.mapping import mapped
from ..space.operators import Operators
from .base.common import Extremes, ExtremesFinder
from .forcing.forcing import Forcing
from .shocks.bounds import Bounds
from .shocks.capturing import Detector
from .shocks.data_range import data_range

NOT_FINITE = "the wave speed or the entropy is not finite for the initial or boundary values"
_CHUNK = 1 << 15
#: How far beside a node, as a share of its cell, the data show whether it lies on a jump.
_NUDGE = 1e-8


class Start(NamedTuple):
    """The data in the unknowns of the element, and what the steps need to know of them."""

    #: None if only the edge scheme can take them.
    state: Floats | None
    values: Floats
    detector: Detector | None
    is_rough: bool
    bounds: Bounds


def lay_bed(operators: Operators) -> None:
    """Interpolate any bed; at its steps, without oscillations."""
    variables = operators.variables
    if not variables.bed:
        return
    heights = operators.vector()
    with operators.team.together():
        heights[:, 0] = fixed(variables.bed, variables, "[equation] bed", operators.positions)
    operators.halo.max(heights)
    is_step = operators.halo.max(_at_steps(operators, heights).astype(float))[:, None] > 0
    operators.lay_bed(np.where(is_step, heights, operators.interpolate(heights)), heights)


def starting_point(field: Field, operators: Operators, capturing: bool, forcing: Forcing) -> Start:
    """Return the data's interpolant. With shock capturing it keeps their bounds, or is none."""
    with operators.team.together():
        values = field(operators.positions, operators.boundary.start)
    operators.halo.max(values)
    state, bounds = _over_bed(operators, values), Bounds(operators)
    if not operators.reference.detects:
        return Start(state, values, None, False, bounds)
    products = operators.team.sum(operators.kernels.line_products(values, values, True))
    masses = products[-operators.reference.components :]
    detector = Detector(operators, np.divide(masses, operators.totals.measure))
    finder = ExtremesFinder(operators)
    extremes = finder.points(values, operators.positions)
    extremes |= finder.boundary([operators.boundary.start])
    is_rough = detector.roughness(state, extremes) > 1
    if not capturing:
        return Start(state, values, detector, is_rough, bounds)
    if operators.reference.bounded:
        bounds = Bounds(operators, *data_range(field, operators, values))
    state = state.clip(bounds.low, bounds.high)
    if is_rough or forcing.has_shore(values) or not bounds.admits(values, state):
        values = _with_means_on_jumps(field, operators, values, extremes, bounds)
        return Start(None, values.clip(bounds.low, bounds.high), detector, True, bounds)
    return Start(state, values, detector, False, bounds)


def _with_means_on_jumps(
    field: Field, operators: Operators, values: Floats, extremes: Extremes, bounds: Bounds
) -> Floats:
    """Give a node that lies on a jump the mean of the sides, so that the jump keeps its place."""
    part, reference, total = operators.part, operators.reference, operators.vector()
    variables, steps = operators.variables, np.zeros(len(values))
    bed = variables.bed and ScalarField(variables.bed, variables, "[equation] bed")
    corners = part.mesh._cell.corners
    inner_points = (1 + 9 * np.eye(corners)) / (9 + corners)
    is_near = _near_changes(operators, values)
    near = np.flatnonzero(is_near[part.unknowns].any(axis=1))
    for start in range(0, len(near), _CHUNK):
        cells = near[start : start + _CHUNK]
        vertices = part.mesh.points[part.mesh.cells[cells]]
        weights = np.outer(part.geometry.det[cells], reference.lumped)[..., None] / corners
        for inner in inner_points:
            points = mapped(reference.nodes + _NUDGE * (inner - reference.nodes), vertices)
            beside = weights * field.unchecked(points, operators.boundary.start)
            for c, column in enumerate(total.T):
                np.add.at(column, part.unknowns[cells].ravel(), beside[..., c].ravel())
            if bed:  # at a step, the depth jumps and the level does not
                own = bed.unchecked(operators.positions[part.unknowns[cells]], 0.0)
                np.maximum.at(
                    steps, part.unknowns[cells], np.abs(bed.unchecked(points, 0.0) - own)[..., 0]
                )
    means = operators.halo.add(total)[is_near] * operators.arrays.inverse_lumped[is_near]
    own_values = values[is_near]
    least = _NUDGE**0.5 * np.subtract(extremes.high(), extremes.low()) + _NUDGE * np.abs(own_values)
    on_jump = (np.abs(means - own_values) > least).any(axis=1) & bounds.admitted(means)
    on_jump &= operators.halo.max(steps)[is_near] <= least[:, 0]
    found = values.copy()
    found[is_near] = np.where(on_jump[:, None], means, own_values)
    return found


def _near_changes(operators: Operators, values: Floats) -> NDArray[np.bool_]:
    """Mark the nodes of the cells in which the values are not all equal."""
    unknowns, marks = operators.part.unknowns, np.zeros(len(values))
    differs = np.zeros(len(unknowns), bool)
    for column in values.T:
        first = column[unknowns[:, 0]]
        for nodes in unknowns.T[1:]:
            differs |= column[nodes] != first
    marks[unknowns[differs]] = 1
    return operators.halo.max(marks) > 0


def _at_steps(operators: Operators, heights: Floats) -> NDArray[np.bool_]:
    """Mark the nodes of each cell in which the interpolant misses the bed by much of its range."""
    part, reference, variables = operators.part, operators.reference, operators.variables
    marks, bed = np.zeros(len(heights), bool), ScalarField(str(variables.bed), variables, "bed")
    coefficients = operators.interpolate(heights)[:, 0]
    for start in range(0, 0 if reference.is_nodal else len(part.unknowns), _CHUNK):
        unknowns, cells = (x[start : start + _CHUNK] for x in (part.unknowns, part.mesh.cells))
        true = bed.unchecked(mapped(reference.fine_points, part.mesh.points[cells]), 0)[..., 0]
        missed = np.abs(coefficients[unknowns] @ reference.fine_values.T - true).max(axis=1)
        marks[unknowns[missed > np.ptp(np.hstack([true, heights[unknowns, 0]]), axis=1) / 4]] = True
    return marks


def _over_bed(operators: Operators, values: Floats) -> Floats:
    """Return the coefficients. Over a bed the level is interpolated, so that a lake is flat."""
    bed, heights = operators.bed_of(on_edges=False), operators.heights
    if bed is None or heights is None or operators.reference.is_nodal:
        return operators.interpolate(values)
    levels = values.copy()
    levels[:, 0] += heights
    state = operators.interpolate(levels)
    state[:, 0] -= bed
    return state


def largest_hessian(operators: Operators, state: Floats) -> float:
    """Return the largest trace of eta'' for the state and the boundary, where it must be convex."""
    lists = (
        (operators.values(state), operators.positions),
        operators.boundary.given([operators.boundary.start]),
    )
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
