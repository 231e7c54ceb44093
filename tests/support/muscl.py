"""A plain finite volume solver for an ideal gas in 1D: MUSCL, the MC limiter and the HLLC flux."""

import numpy as np

GAMMA = 1.4


def solve(initial, bounds, cells, end, walls=False):
    """Return the cells' centres and densities. `initial` gives rho, u and p at some points."""
    dx = (bounds[1] - bounds[0]) / cells
    x = bounds[0] + dx * (np.arange(cells) + 0.5)
    U, t = _conserved(np.array(np.broadcast_arrays(*initial(x)), float)), 0.0
    while t < end:
        W = _primitive(U)
        dt = min(0.7 * dx / (abs(W[1]) + _sound(W)).max(), end - t)
        W = np.pad(W, [(0, 0), (2, 2)], "symmetric")
        if walls:
            W[1, [0, 1, -2, -1]] *= -1
        U, t = U - dt / dx * np.diff(_hllc(*_sides(W, dt / dx))), t + dt
    return x, U[0]


def _sides(W, ratio):
    """Return the states left and right of each interface after half a step, as Hancock does."""
    a, b, W = W[:, 1:-1] - W[:, :-2], W[:, 2:] - W[:, 1:-1], W[:, 1:-1]
    slope = (a * b > 0) * np.sign(a) * np.minimum(2 * np.minimum(abs(a), abs(b)), abs(a + b) / 2)
    (rho, u, p), (d_rho, du, dp) = W, slope
    rate = np.array([u * d_rho + rho * du, u * du + dp / rho, u * dp + GAMMA * p * du])
    later = W - ratio / 2 * rate
    is_physical = (later - abs(slope) / 2)[::2].min(axis=0) > 0
    later, slope = np.where(is_physical, later, W), is_physical * slope
    return (later + slope / 2)[:, :-1], (later - slope / 2)[:, 1:]


def _hllc(left, right):
    low = np.minimum(left[1] - _sound(left), right[1] - _sound(right))
    high = np.maximum(left[1] + _sound(left), right[1] + _sound(right))
    a, b = left[0] * (low - left[1]), right[0] * (high - right[1])
    contact = (right[2] - left[2] + a * left[1] - b * right[1]) / (a - b)
    W, s = np.where(contact > 0, left, right), np.where(contact > 0, low, high)
    (rho, u, p), U = W, _conserved(W)
    energy = U[2] / rho + (contact - u) * (contact + p / (rho * (s - u)))
    star = rho * (s - u) / (s - contact) * np.array([u**0, contact, energy])
    speed = np.where(contact > 0, np.minimum(s, 0), np.maximum(s, 0))
    return u * U + np.array([0 * p, p, p * u]) + speed * (star - U)


def _conserved(W):
    return np.array([W[0], W[0] * W[1], W[2] / (GAMMA - 1) + W[0] * W[1] ** 2 / 2])


def _primitive(U):
    return np.array([U[0], U[1] / U[0], (GAMMA - 1) * (U[2] - U[1] ** 2 / (2 * U[0]))])


def _sound(W):
    return np.sqrt(GAMMA * W[2] / W[0])
