"""The initial state of a run."""

import math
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
from .shocks.capturing import Detector
from .shocks.data_range import data_range

NOT_FINITE = "the wave speed or the entropy is not finite for the initial or boundary values"
_CHUNK = 1 << 15
#: How far beside a node, as a share of its cell, the data show whether it lies on a jump.
_NUDGE = 1e-8


class Start(NamedTuple):
    """The first state, and what the steps need to know of the data."""

    state: Floats
    detector: Detector | None
    is_rough: bool
    #: The range of a scalar that the limiter keeps within it; else all numbers.
    bounds: tuple[float, float]


def lay_bed(initial: Field, operators: Operators) -> None:
    """Interpolate any bed: at its steps and at the first shore, without oscillations."""
    variables = operators.variables
    if not variables.bed:
        return
    heights = operators.vector()
    with operators.team.together():
        heights[:, 0] = fixed(variables.bed, variables, "[equation] bed", operators.positions)
    marks = _at_shore(operators, _values(initial, operators))
    operators.halo.max(heights)
    marks |= _at_steps(operators, heights)
    heights = _interpolant(operators, heights, marks)
    operators.bed, operators.bed_values = heights[:, 0], operators.values(heights)[:, 0]


def _values(field: Field, operators: Operators) -> Floats:
    with operators.team.together():
        values = field(operators.positions, operators.boundary.start)
    return operators.halo.max(values)


def starting_point(field: Field, operators: Operators, capturing: bool, forcing: Forcing) -> Start:
    """Return the interpolant of the data; with shock capturing, one that keeps their bounds."""
    values, bounds = _values(field, operators), (-math.inf, math.inf)
    state = _over_bed(operators, values, _at_shore(operators, values))
    forcing.find_shore(state)
    if not operators.reference.can_limit:
        return Start(state, None, False, bounds)
    products = operators.team.sum(operators.kernels.line_products(values, values, True))
    masses = products[-operators.reference.components :]
    detector, finder = (
        Detector(operators, np.divide(masses, operators.totals.measure)),
        ExtremesFinder(operators),
    )
    extremes = finder.points(values, operators.positions) | finder.boundary(
        [operators.boundary.start]
    )
    is_rough = detector.roughness(state, extremes) > 1
    if capturing:
        if operators.reference.bounded:
            bounds = data_range(field, operators, values)
        if is_rough:
            values = _with_means_on_jumps(field, operators, values, extremes)
        state = _bounded_interpolant(operators, values, is_rough).clip(*bounds)
    return Start(state, detector, is_rough, bounds)


def _with_means_on_jumps(
    field: Field, operators: Operators, values: Floats, extremes: Extremes
) -> Floats:
    """Give a node that lies on a jump the mean of the sides, so that the jump keeps its place."""
    part, reference, total = operators.part, operators.reference, operators.vector()
    variables, steps = operators.variables, np.zeros(len(values))
    bed = variables.bed and ScalarField(variables.bed, variables, "[equation] bed")
    corners = part.mesh._cell.corners
    inner_points = (1 + 9 * np.eye(corners)) / (9 + corners)
    for start in range(0, len(part.unknowns), _CHUNK):
        cells = slice(start, start + _CHUNK)
        vertices = part.mesh.points[part.mesh.cells[cells]]
        weights = np.outer(part.geometry.det[cells], reference.lumped)[..., None] / corners
        for inner in inner_points:
            points = mapped(reference.nodes + _NUDGE * (inner - reference.nodes), vertices)
            np.add.at(
                total,
                part.unknowns[cells],
                weights * field.unchecked(points, operators.boundary.start),
            )
            if bed:  # at a step, the depth jumps and the level does not
                own = bed.unchecked(operators.positions[part.unknowns[cells]], 0.0)
                np.maximum.at(
                    steps, part.unknowns[cells], np.abs(bed.unchecked(points, 0.0) - own)[..., 0]
                )
    means = operators.halo.add(total) * operators.arrays.inverse_lumped
    least = _NUDGE**0.5 * np.subtract(extremes.high(), extremes.low()) + _NUDGE * np.abs(values)
    on_jump = (np.abs(means - values) > least).any(axis=1) & _is_physical(operators, means)
    on_jump &= operators.halo.max(steps) <= least[:, 0]
    return np.where(on_jump[:, None], means, values)


def _bounded_interpolant(operators: Operators, values: Floats, is_rough: bool) -> Floats:
    """Across a jump, an interpolant oscillates. Bernstein's polynomial of the values does not."""
    marks = ~_is_physical(operators, operators.interpolate(values)) | _at_shore(operators, values)
    if is_rough:
        levels = values.copy()
        levels[:, 0] += 0 if operators.bed_values is None else operators.bed_values
        marks |= _at_jumps(operators, levels)
    return _over_bed(operators, values, marks)


def _at_jumps(operators: Operators, values: Floats) -> NDArray[np.bool_]:
    """Mark the nodes of each cell in which some columns of values have a jump."""
    padded, unknowns, marks = (
        operators.vector(),
        operators.part.unknowns,
        np.zeros(len(values), bool),
    )
    padded[:, : values.shape[1]] = values
    for column, own in zip(values.T, operators.interpolate(padded).T, strict=False):
        # Over a jump, a coefficient is off its value by a quarter of the jump or more.
        in_cells = column[unknowns]
        allowed = np.ptp(in_cells, axis=1) / 5 + _NUDGE * np.abs(in_cells).max(axis=1)
        marks[unknowns[np.abs(own - column)[unknowns].max(axis=1) > allowed]] = True
    return marks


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


def _at_shore(operators: Operators, values: Floats) -> NDArray[np.bool_]:
    """Mark the nodes of each cell that has a dry one."""
    unknowns, marks = operators.part.unknowns, np.zeros(len(values), bool)
    if operators.variables.may_dry:
        marks[unknowns[(values[unknowns, 0] == 0).any(axis=1)]] = True
    return marks


def _interpolant(operators: Operators, values: Floats, marks: NDArray[np.bool_]) -> Floats:
    """Return the coefficients; at the marks, the values themselves."""
    is_marked = operators.halo.max(marks.astype(float))[:, None] > 0
    return np.where(is_marked, values, operators.interpolate(values))


def _over_bed(operators: Operators, values: Floats, marks: NDArray[np.bool_]) -> Floats:
    """Return the same. Over a bed it is the level that is interpolated, so that a lake is flat."""
    state, variables = _interpolant(operators, values, marks), operators.variables
    if operators.bed is not None:
        heights = operators.vector()
        heights[:, 0] = fixed(variables.bed, variables, "[equation] bed", operators.positions)
        state[:, 0] += (
            _interpolant(operators, operators.halo.max(heights), marks)[:, 0] - operators.bed
        )
    return np.where(state[:, :1] <= 0, 0, state) if variables.may_dry else state


def _is_physical(operators: Operators, values: Floats) -> NDArray[np.bool_]:
    named = operators.variables(values)
    positive = [named[name] > 0 for name in operators.variables.positive]
    return np.logical_and.reduce([np.isfinite(values).all(axis=1), *positive])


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
