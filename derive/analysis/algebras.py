"""The stage vectors of a method, in the representation that suits its numbers.

The stage vector of a tree is all ones for a single node. Grafting v onto u multiplies u's
vector, stage by stage, with A times v's. The tree's elementary weight is b times its vector.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from itertools import groupby
from math import log2
from typing import Any

import sympy
from flint import arb, ctx, fmpq, fmpq_poly

from ..exact.balls import ball
from ..exact.field import NumberField
from ..exact.rationals import decimal, polynomial_at, to_fmpq, to_rational
from ..exact.residues import Scalar, padded
from ..schemes.dec import DeCScheme, Scheme
from ..schemes.tableau import SparseRow, Tableau
from ..schemes.variants import Sweep
from .trees import SUM_LEAF, Tree

Vector = list[Any]


class Algebra(ABC):
    """What the order conditions need of a method."""

    one: Vector
    #: The time of one operation on its scalars, in units of that on two rationals.
    cost = 1

    @abstractmethod
    def apply(self, g: Vector) -> Vector:
        """Return A g."""

    @abstractmethod
    def weigh(self, g: Vector) -> Scalar:
        """Return b . g."""

    @abstractmethod
    def to_sympy(self, value: Scalar) -> sympy.Expr:
        """Return a weight or a residual for the user."""

    def images(self, tree: Tree, g: Vector) -> list[tuple[Tree, Vector]]:
        """Return each way in which a tree can be a child, with its factor in the parent."""
        return [(tree, self.apply(g))]

    def rooted(self, tree: Tree) -> "list[tuple[Tree, Algebra]]":
        """Return each way in which a tree can be a whole condition, with whose weights."""
        return [(tree, self)]

    def determinant(self) -> list[Scalar] | None:
        """Return det(I - z A), if there is a shortcut to it."""
        return None

    def product(self, g: Vector, h: Vector) -> Vector:
        """Return the product, stage by stage."""
        return [x * y for x, y in zip(g, h, strict=True)]

    def residual(self, tree: Tree, g: Vector) -> Scalar:
        """Return by how much the tree's condition fails."""
        return self.weigh(g) - fmpq(1, tree.density)

    def vanishes(self, value: Scalar) -> bool:
        """Return whether a weight or a residual is zero."""
        return not value

    def within(self, g: Vector, depth: int) -> Vector:
        """Return as much of g as can reach the weights through `depth` products with A."""
        return g

    def vector(self, tree: Tree) -> Vector:
        """Return the stage vector of one tree."""
        g = self.one
        for child in tree.children:
            g = self.product(g, self.apply(self.vector(child)))
        return g


class ExactAlgebra(Algebra):
    """An algebra whose vectors have rational coordinates, so that rank is decidable."""

    @abstractmethod
    def coordinates(self, vectors: Sequence[Vector]) -> list[list[fmpq]]:
        """Return rows of rationals that have the same linear relations as the vectors."""


class RowAlgebra(Algebra):
    """An algebra with one number per stage, and the tableau as sparse rows of such numbers."""

    rows: list[list[tuple[int, Scalar]]]
    weights: list[tuple[int, Scalar]]
    #: c, if it is not the row sums. A slope's dependence on time then has conditions of its own.
    times: Vector | None = None

    def images(self, tree: Tree, g: Vector) -> list[tuple[Tree, Vector]]:
        """Return A g, and for a leaf c too if that differs."""
        if self.times and not tree.children:
            return [(tree, self.times), (SUM_LEAF, self.apply(g))]
        return super().images(tree, g)

    def apply(self, g: Vector) -> Vector:
        """Return A g."""
        return [self._dot(row, g) for row in self.rows]

    def weigh(self, g: Vector) -> Scalar:
        """Return b . g."""
        return self._dot(self.weights, g)

    def _dot(self, row: list[tuple[int, Scalar]], g: Vector) -> Scalar:
        return sum([a * g[j] for j, a in row], self.one[0] * 0)


class FieldAlgebra(RowAlgebra, ExactAlgebra):
    """Any exact tableau, in the number field that its entries generate."""

    def __init__(self, tableau: Tableau, field: NumberField | None = None) -> None:
        times = () if tableau.row_sums else tableau.abscissae
        times = tuple(to_rational(to_fmpq(c)) if c.is_Float else c for c in times)
        self.field = field or NumberField([*tableau.entries(), *times])
        self.times = list(map(self.field.element, times))
        self.cost = 1 if self.field.degree == 1 else 10 * self.field.degree
        self.rows = [self._elements(row) for row in tableau.rows]
        self.weights = self._elements(tableau.weights)
        self.one = [fmpq(1)] * tableau.stages

    def _elements(self, row: SparseRow) -> list[tuple[int, Scalar]]:
        return [(j, self.field.element(a)) for j, a in row.items()]

    def to_sympy(self, value: Scalar) -> sympy.Expr:
        """Return an element of the field in the tableau's own radicals."""
        return self.field.to_sympy(value)

    def coordinates(self, vectors: Sequence[Vector]) -> list[list[fmpq]]:
        """Return each entry's coordinates in the field."""
        if self.field.degree == 1:
            return list(vectors)
        return [[a for x in g for a in self.field.coordinates(x)] for g in vectors]


class SweepAlgebra(ExactAlgebra):
    """A DeC scheme. A vector has one polynomial per sweep, whose values are those at the nodes.

    Modulo the node polynomial, the product of stages is that of polynomials and theta is
    integration. So every number is rational, whatever the nodes. The start of the step counts
    as a sweep on the single node 0. A vector may lack its first sweeps: see `within`.
    """

    def __init__(self, sweeps: Sequence[Sweep]) -> None:
        self.moduli: list[Any] = [fmpq_poly([0, 1])] + [s.nodes.polynomial for s in sweeps]
        self.interpolated = [False] + [s.interpolated and k > 0 for k, s in enumerate(sweeps)]
        self.one = [fmpq_poly([1])] * len(self.moduli)

    def apply(self, g: Vector) -> Vector:
        """Return A g: each sweep integrates the one before."""
        first = len(self.moduli) - len(g)
        states = [fmpq_poly([])] if first == 0 else []
        for k, slopes in enumerate(g[:-1], start=first + 1):
            state = slopes.integral()
            if self.interpolated[k]:
                state %= self.moduli[k - 1]
            states.append(state % self.moduli[k])
        return states

    def product(self, g: Vector, h: Vector) -> Vector:
        """Return the product, on the sweeps that both vectors have."""
        count, product = min(len(g), len(h)), []
        # Once the iteration has converged for a tree, its sweeps repeat.
        for (p, q), run in groupby(range(-count, 0), lambda k: (g[k], h[k])):
            whole = p * q
            for modulus, same in groupby(self.moduli[k] for k in run):
                product += [whole % modulus] * len(list(same))
        return product

    def weigh(self, g: Vector) -> Scalar:
        """Return b . g, the integral of the last sweep over the step."""
        return g[-1].integral()(fmpq(1))

    def within(self, g: Vector, depth: int) -> Vector:
        """Return the last sweeps: each product with A moves information on by one."""
        return g[-depth - 1 :]

    def to_sympy(self, value: Scalar) -> sympy.Expr:
        """Return a rational."""
        return to_rational(value)

    def coordinates(self, vectors: Sequence[Vector]) -> list[list[fmpq]]:
        """Return the coefficients of the polynomials, but not of sweeps that repeat another."""
        sweeps = [sweep for sweep, _ in groupby(zip(*vectors, strict=True))]
        lengths = [max(p.length() for p in sweep) for sweep in sweeps]
        return [
            [a for p, length in zip(g, lengths, strict=True) for a in padded(p, length)]
            for g in zip(*sweeps, strict=True)
        ]


class DenseAlgebra(SweepAlgebra):
    """The same, with conditions that must hold at every point sigma of the step."""

    def residual(self, tree: Tree, g: Vector) -> Scalar:
        """Return b(sigma) . g - sigma^order / density, a polynomial."""
        return g[-1].integral() - fmpq_poly([0] * tree.order + [fmpq(1, tree.density)])

    def to_sympy(self, value: Scalar) -> sympy.Expr:
        """Return a polynomial in sigma."""
        return polynomial_at(fmpq_poly(value), sympy.Symbol("sigma"))


class BallAlgebra(RowAlgebra):
    """A tableau of intervals, which hold every method that rounds to the given one.

    Make and use it inside `working_precision`. `doubts` widens the intervals of some entries.
    """

    def __init__(self, tableau: Tableau, doubts: Mapping[sympy.Expr, float] | None = None) -> None:
        self.tolerance, self.doubts = arb(tableau.tolerance or 0), doubts or {}
        self.times = None if tableau.row_sums else list(map(self.enclose, tableau.abscissae))
        self.rows = [self._balls(row) for row in tableau.rows]
        self.weights = self._balls(tableau.weights)
        self.one = [arb(1)] * tableau.stages

    def _balls(self, row: SparseRow) -> list[tuple[int, Scalar]]:
        return [(j, self.enclose(a)) for j, a in row.items()]

    def enclose(self, entry: sympy.Expr) -> arb:
        """Return the interval that an entry stands for."""
        value = ball(entry)
        radius = (self.tolerance * abs(value).max(arb(1))).max(arb(self.doubts.get(entry, 0)))
        return value if entry.is_Integer else value + arb(0, radius)

    def vanishes(self, value: Scalar) -> bool:
        """Return whether zero is possible."""
        return bool(arb(value).contains(0))

    def to_sympy(self, value: Scalar) -> sympy.Expr:
        """Return the midpoint of an interval, as a decimal."""
        if isinstance(value, fmpq):
            return to_rational(value)
        return decimal(value.mid().str(16, radius=False))


def working_precision(tableau: Tableau) -> AbstractContextManager[Any]:
    """Return a context in which flint's rounding is far below the doubt about the entries."""
    return ctx.workprec(128 - 2 * int(log2(tableau.tolerance)) if tableau.tolerance else 1024)


def has_polynomial_sweeps(scheme: Scheme) -> bool:
    """Return whether `SweepAlgebra` can represent the scheme."""
    return (
        isinstance(scheme, DeCScheme)
        and not scheme.is_implicit
        and all(sweep.nodes.polynomial is not None and not sweep.chained for sweep in scheme.sweeps)
    )
