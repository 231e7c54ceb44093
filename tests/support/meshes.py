"""Irregular meshes, and the order of convergence on them."""

import numpy as np

from rdec.runtime import rd


def uneven(cells, periodic=True):
    plain = rd.interval(cells=cells, periodic=periodic)
    # One pattern at every size, so that two meshes differ in scale alone.
    shifts = np.resize([0, 0.25, -0.2, 0.1], cells + 1) / cells
    shifts[[0, -1]] = 0
    return rd.Mesh(plain.points[:, 0] + shifts, plain.cells, plain.boundaries, plain.periodic)


def rough(side, periodic=True, seed=0, rows=None):
    """Return the unit square, or its lowest rows, with moved vertices and random diagonals."""
    rows, random = rows or side, np.random.default_rng(seed)
    plain = rd.rectangle([[0, 1], [0, rows / side]], cells=(side, rows), periodic=periodic)
    shifts = random.uniform(-0.2, 0.2, plain.points.shape) / side
    shifts[((plain.points == 0) | (plain.points == plain.points.max(axis=0))).any(axis=1)] = 0
    index = np.arange(len(shifts)).reshape(side + 1, rows + 1)
    corners = index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]
    squares = np.stack(corners, axis=-1).reshape(-1, 4)
    turned = random.random(len(squares)) < 0.5
    squares[turned] = np.roll(squares[turned], 1, axis=1)
    cells = squares[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    return rd.Mesh(plain.points + shifts, cells, plain.boundaries, plain.periodic)


def order_on(meshes, equation, exact, time, space):
    """Return the observed order between two meshes."""
    runs = [rd.solve(rd.Case(equation, m, exact, time, space=space, exact=exact)) for m in meshes]
    assert all(run.success for run in runs), [run.message for run in runs]
    errors = [run.summary["l2_error"] for run in runs]
    ratio = (len(meshes[1].cells) / len(meshes[0].cells)) ** (1 / meshes[0].dimension)
    return np.log(errors[0] / errors[1]) / np.log(ratio)
