"""The built-in meshes."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import checks
from ..arrays import Floats, Indices
from ..checks import CaseError
from .mesh import Mesh, check_size

#: With fewer, two edges of a periodic mesh would join the same vertices.
_FEWEST_PERIODIC = 3
#: Each may be a formula, such as "2*pi".
_Numbers = Sequence[float | str] | Floats
#: Whether a rectangle's diagonals rise, in its even and in its odd rows.
_DIAGONALS = {"rising": (True, True), "falling": (False, False), "alternating": (True, False)}


def interval(bounds: _Numbers = (0, 1), *, cells: int, periodic: bool = False) -> Mesh:
    """Return equal intervals, with the boundaries "left" and "right" unless periodic."""
    periodic = checks.flag("[mesh] periodic", periodic)
    low, high = _bounds(bounds)
    n = checks.whole("[mesh] cells", cells, _FEWEST_PERIODIC if periodic else 1)
    check_size(n)
    index = np.arange(n + 1)
    mesh = Mesh(
        np.linspace(low, high, n + 1),
        np.column_stack([index[:-1], index[1:]]),
        {} if periodic else {"left": [0], "right": [n]},
        index % n if periodic else None,
    )
    return _described(mesh, shape="interval", bounds=[low, high], cells=n, periodic=periodic)


def rectangle(
    bounds: Sequence[_Numbers] | Floats = ((0, 1), (0, 1)),
    *,
    cells: Sequence[int] | Indices,
    periodic: bool | Sequence[bool] = False,
    diagonals: str = "rising",
) -> Mesh:
    """Return a grid of rectangles, each cut into two triangles.

    Args:
        bounds: The ranges of x and of y.
        cells: The numbers of rectangles along x and along y.
        periodic: One flag, or one for each direction. The sides that remain are named "left",
            "right", "bottom" and "top".
        diagonals: "rising" from left to right, "falling", or "alternating" from row to row, where
            those of the lowest row rise.
    """
    ranges = [list(_bounds(each)) for each in checks.pair("[mesh] bounds", bounds)]
    both = (
        [periodic] * 2 if isinstance(periodic, bool) else checks.pair("[mesh] periodic", periodic)
    )
    wraps = [checks.flag("[mesh] periodic", each) for each in both]
    nx, ny = (
        checks.whole("[mesh] cells", n, _FEWEST_PERIODIC if wrap else 1)
        for n, wrap in zip(checks.pair("[mesh] cells", cells), wraps, strict=True)
    )
    diagonals = checks.choice("[mesh] diagonals", diagonals, _DIAGONALS)
    check_size(2 * nx * ny)
    (left, right), (bottom, top) = ranges
    x, y = np.meshgrid(
        np.linspace(left, right, nx + 1), np.linspace(bottom, top, ny + 1), indexing="ij"
    )
    index = np.arange(x.size).reshape(x.shape)
    a, b, c, d = index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]
    rising, falling = np.stack([a, b, c, a, c, d], axis=-1), np.stack([b, d, a, b, c, d], axis=-1)
    rises = np.resize(_DIAGONALS[diagonals], ny)
    sides = {} if wraps[0] else {"left": index[0], "right": index[-1]}
    sides |= {} if wraps[1] else {"bottom": index[:, 0], "top": index[:, -1]}
    image = index[np.arange(nx + 1) % (nx + 1 - wraps[0])][
        :, np.arange(ny + 1) % (ny + 1 - wraps[1])
    ]
    mesh = Mesh(
        np.column_stack([x.ravel(), y.ravel()]),
        np.where(rises[:, None], rising, falling).reshape(-1, 3),
        {name: np.column_stack([side[:-1], side[1:]]) for name, side in sides.items()},
        image.ravel() if any(wraps) else None,
    )
    return _described(
        mesh, shape="rectangle", bounds=ranges, cells=[nx, ny], periodic=wraps, diagonals=diagonals
    )


def disk(*, cells: int, radius: float = 1.0, center: _Numbers = (0, 0)) -> Mesh:
    """Return about so many nearly equilateral triangles in rings, with the boundary "circle"."""
    wanted = checks.whole("[mesh] cells", cells, 6)
    check_size(wanted)
    radius = checks.positive("[mesh] radius", radius)
    middle = [checks.real("[mesh] center", x) for x in checks.pair("[mesh] center", center)]
    # Ring k has c k points, which makes c n^2 triangles. They are equilateral for c = 7.26.
    rings = max(1, round(math.sqrt(wanted / 7)))
    counts = [1, *(round(wanted / rings**2 * k) for k in range(1, rings + 1))]
    starts = np.cumsum([0, *counts])
    turns = [(np.arange(count) + k % 2 / 2) / count for k, count in enumerate(counts)]
    z = np.concatenate([k / rings * np.exp(2j * np.pi * turn) for k, turn in enumerate(turns)])
    strips = [_strip(turns[k], turns[k + 1], starts[k], starts[k + 1]) for k in range(rings)]
    rim = np.arange(starts[-2], starts[-1])
    mesh = Mesh(
        middle + radius * np.column_stack([z.real, z.imag]),
        np.concatenate(strips),
        {"circle": np.column_stack([rim, np.roll(rim, -1)])},
    )
    return _described(mesh, shape="disk", cells=wanted, radius=radius, center=middle)


def _strip(inner: Floats, outer: Floats, first_inner: int, first_outer: int) -> Indices:
    """Join two rings: going round, each edge of either gets the other's current point."""
    m, n = len(inner), len(outer)
    if m == 1:
        rim = first_outer + np.arange(n)
        return np.column_stack([np.full(n, first_inner), rim, np.roll(rim, -1)])
    on_outer = np.argsort(np.concatenate([inner + 0.5 / m, outer + 0.5 / n]), kind="stable") >= m
    j: Indices = np.cumsum(on_outer) - on_outer
    i = np.arange(m + n) - j
    third = np.where(on_outer, first_outer + (j + 1) % n, first_inner + (i + 1) % m)
    return np.column_stack([first_inner + i % m, first_outer + j % n, third])


def _bounds(given: Any) -> tuple[float, float]:
    low, high = (checks.real("[mesh] bounds", x) for x in checks.pair("[mesh] bounds", given))
    if not low < high:
        raise CaseError(f"[mesh] bounds must rise, but are {low:g} and {high:g}")
    return low, high


def _described(mesh: Mesh, **table: Any) -> Mesh:
    mesh._table = table
    return mesh


SHAPES = {"interval": interval, "rectangle": rectangle, "disk": disk}
