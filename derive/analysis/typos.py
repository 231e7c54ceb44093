"""Looks for the one mistyped entry that keeps a tableau from a higher order.

This is a search in doubles, and proves nothing. It tries every entry at once: a stage vector
here has one row for each candidate.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import sympy
from numpy.typing import NDArray

from ..exact.printing import as_text
from ..exact.rounding import to_double
from ..schemes.tableau import Rounding, Tableau
from .algebras import Algebra, BallAlgebra, Vector, working_precision
from .forests import all_trees

Floats = NDArray[np.float64]

MAX_STAGES = 40
#: A mistake shows in a condition below this order, if it ever does.
_HORIZON = 8
#: Smaller residuals are scaled up to this size, where they are linear in the mistake.
_SMALLEST = 1e-6


@dataclass(frozen=True)
class Typo:
    """A change of one entry, or a shift from one to its neighbour, that raises the order."""

    #: Row s stands for b.
    row: int
    #: The first entry grows by `change`, and a second shrinks by as much.
    columns: tuple[int, ...]
    change: float
    order: int
    #: Whether the search stopped at that order.
    at_least: bool

    def describe(self, tableau: Tableau) -> str:
        """Return the advice in words, counting from 1."""
        row = (*tableau.rows, tableau.weights)[self.row]
        names, values = [], []
        for j, change in zip(self.columns, (self.change, -self.change), strict=False):
            old = row.get(j, sympy.S.Zero)
            name = f"b[{j + 1}]" if row is tableau.weights else f"a[{self.row + 1},{j + 1}]"
            names.append(f"{name} = {_shortened(as_text(old))}")
            values.append(_changed(to_double(old), change, tableau.tolerance))
        return (
            f"the likeliest mistake is {' and '.join(names)}: with {' and '.join(values)} "
            f"the order would be {'at least ' * self.at_least}{self.order}"
        )


class _Trials(Algebra):
    """Copies of a tableau, each with `change` added at one place and maybe taken from the next."""

    def __init__(self, K: Floats, places: NDArray[np.int64], change: Floats) -> None:
        self.K, self.change = K, change
        self.row, self.column, self.is_shift = places.T
        self.one = [np.ones((len(places), K.shape[1]))]

    def _times(self, g: Vector) -> Floats:
        """Return A g beside b . g."""
        [stages], each = g, np.arange(len(self.row))
        product: Floats = stages @ self.K.T
        moved = self.is_shift * stages[each, self.column + self.is_shift]
        product[each, self.row] += self.change * (stages[each, self.column] - moved)
        return product

    def apply(self, g: Vector) -> Vector:
        return [self._times(g)[:, :-1]]

    def weigh(self, g: Vector) -> Floats:
        return self._times(g)[:, -1]

    def to_sympy(self, value: object) -> sympy.Expr:
        raise NotImplementedError("a search in doubles has no exact values")

    def misses(self, horizon: int) -> Iterator[Floats]:
        """Yield for each order the relative residuals, by tree and candidate."""
        for forest in all_trees(self, horizon):
            yield np.array([self.weigh(g) * tree.density - 1 for tree, g in forest])


def rough_order(K: Sequence[Sequence[float]]) -> int:
    """Return the order of A above b, up to 4, as far as three digits show it."""
    with np.errstate(all="ignore"):
        misses = _unchanged(np.array(K, float)).misses(4)
        return next((n for n, x in enumerate(misses) if not abs(x).max() < 4e-3 * 2**n), 4)


def likeliest_typo(tableau: Tableau, tolerance: float | None = None) -> Typo | None:
    """Return the change that gains the most order, if that is more than chance."""
    return _search(tableau, tolerance, None)


def typo_in_row(tableau: Tableau, row: int, missing: float) -> Typo | None:
    """Return the entry of a row that gains the most order when it takes what the sum is missing."""
    return _search(tableau, tableau.tolerance, (row, missing))


def _search(
    tableau: Tableau, tolerance: float | None, known: tuple[int, float] | None
) -> Typo | None:
    if tableau.stages > MAX_STAGES or not tableau.row_sums:
        return None
    residuals, doubts = _true_misses(tableau, tolerance)
    fails = [abs(r) > d for r, d in zip(residuals, doubts, strict=True)]
    order = next((n for n, failing in enumerate(fails) if failing.any()), None)
    if order is None:
        return None
    rows = (*tableau.rows, tableau.weights)
    K = np.array(
        [[to_double(row[j]) if j in row else 0 for j in range(len(rows) - 1)] for row in rows],
        float,
    )
    places = _places(K, known and known[0])
    scale = max(1.0, _SMALLEST / abs(residuals[order]).max())
    with np.errstate(all="ignore"):
        offsets = [
            scale * r - x for r, x in zip(residuals, _unchanged(K).misses(_HORIZON), strict=True)
        ]

        def misses(change: Floats, horizon: int) -> list[Floats]:
            found = _Trials(K, places, change).misses(horizon)
            return [x + offset for x, offset in zip(found, offsets, strict=False)]

        change = np.full(len(places), scale * known[1] if known else 0.0)
        for _ in range(0 if known else 6):  # Gauss and Newton, on the conditions that fail first
            now, near = (np.vstack(misses(change + h, order + 1)) for h in (0, 1e-7))
            slope = (near - now) / 1e-7
            change -= (slope * now).sum(axis=0) / (slope**2).sum(axis=0)
        # The change is only as accurate as the condition that gave it.
        spread = 1e-4 * np.minimum(abs(change), 1e-3) + 1e-11
        spread = spread + 3 * scale * doubts[order].max()
        after = zip(misses(change, _HORIZON), doubts, strict=True)
        holds = [
            (abs(x) <= scale * d + spread * 2**n).all(axis=0) for n, (x, d) in enumerate(after)
        ]
        orders = np.cumprod(holds, axis=0).sum(axis=0)
        orders[~(abs(change) > 3 * spread * 2.0**order)] = 0
    if not len(places):
        return None
    best = np.lexsort([abs(change), places[:, 2], -orders])[0]
    gain = orders[best] - order
    mended = sum(failing.sum() for failing in fails[order : orders[best]])
    # One free number can always meet one more condition.
    if gain < 1 or not (known or gain > 1 or mended > 1):
        return None
    row, column, is_shift = map(int, places[best])
    columns, reached = (column, column + 1)[: 1 + is_shift], int(orders[best])
    return Typo(row, columns, float(change[best] / scale), reached, reached == _HORIZON)


def _unchanged(K: Floats) -> _Trials:
    return _Trials(K, np.zeros((1, 3), np.int64), np.zeros(1))


def _true_misses(tableau: Tableau, tolerance: float | None) -> tuple[list[Floats], list[Floats]]:
    """Return for each order a column of relative residuals, and one of their uncertainties."""
    rounding = Rounding(tolerance or 1e-100, fitted=False)
    rounded = Tableau(tableau.rows, tableau.weights, tableau.abscissae, rounding=rounding)
    with working_precision(rounded):
        algebra = BallAlgebra(rounded)
        balls = [
            [algebra.residual(tree, g) * tree.density for tree, g in forest]
            for forest in all_trees(algebra, _HORIZON)
        ]
        return (
            [np.array([[float(x.mid())] for x in order]) for order in balls],
            [np.array([[float(x.rad())] for x in order]) for order in balls],
        )


def _places(K: Floats, only_row: int | None) -> NDArray[np.int64]:
    """Return row, column and is_shift of the changes that keep the method's kind."""
    s = K.shape[1]
    reach = next((k for k in (-1, 0) if not np.triu(K[:-1], k + 1).any()), s)
    places = [
        (i, j, is_shift)
        for i in (range(s + 1) if only_row is None else [only_row])
        for is_shift in range(1 + (only_row is None))
        for j in range(min(s, i + reach + 1) - is_shift)
    ]
    return np.array(places, np.int64).reshape(-1, 3)


def _changed(old: float, change: float, tolerance: float | None) -> str:
    if abs(change) < _SMALLEST:
        return f"{abs(change):.1e} {'more' if change > 0 else 'less'}"
    new = old + change
    simple = Fraction(new).limit_denominator(100_000)
    is_simple = tolerance is None and abs(simple - new) < 1e-13 * max(1, abs(new))
    return str(simple) if is_simple else f"about {round(new, 10):.8g}"


def _shortened(text: str) -> str:
    return text if len(text) <= 40 else text[:37] + "..."
