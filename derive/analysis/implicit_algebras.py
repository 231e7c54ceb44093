"""Stage vectors of implicit DeC, of collocation and of pairs; and the choice of an algebra."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from math import factorial

import sympy
from flint import fmpq, fmpq_poly

from ..errors import TooCostly
from ..exact.field import NumberField
from ..exact.residues import Scalar
from ..schemes.dec import DeCScheme, Scheme
from ..schemes.families import X
from ..schemes.tableau import Tableau
from .algebras import (
    Algebra,
    BallAlgebra,
    ExactAlgebra,
    FieldAlgebra,
    SweepAlgebra,
    Vector,
    has_polynomial_sweeps,
)
from .trees import IMPLICIT, Tree


class EulerAlgebra(SweepAlgebra):
    """Sweeps on forward or on backward Euler, each at the nodes and at the end of the step."""

    def __init__(self, omega: fmpq_poly, sweeps: int, is_implicit: bool) -> None:
        self.omega, self.is_implicit = omega, is_implicit
        self.moduli = [X] + [omega * (X - 1) if omega(1) else omega] * sweeps
        self.one = [fmpq_poly([1])] * len(self.moduli)

    def apply(self, g: Vector) -> Vector:
        """Return A g: each sweep integrates the one before, and adds x times its own change."""
        states = [fmpq_poly([])]
        for old, new in pairwise(g):
            state = (old % self.omega).integral()
            states.append((state + X * (new - old) if self.is_implicit else state) % self.moduli[1])
        return states

    def weigh(self, g: Vector) -> Scalar:
        """Return b . g, which is the last sweep at 1."""
        return self.apply(g[-2:])[-1](fmpq(1))

    def within(self, g: Vector, depth: int) -> Vector:
        """Return g whole."""
        return g

    def determinant(self) -> list[Scalar]:
        """Return the product of 1 - z beta over the stages."""
        sweep = fmpq_poly(self.moduli[1].coeffs()[::-1])
        product = (sweep / sweep[0]) ** (len(self.moduli) - 2) * (1 - X)
        return product.coeffs() if self.is_implicit else [fmpq(1)]


class CollocationAlgebra(SweepAlgebra):
    """The limit of the sweeps: one polynomial, which is its own predecessor."""

    def __init__(self, omega: fmpq_poly) -> None:
        self.moduli, self.one = [omega], [fmpq_poly([1])]

    def apply(self, g: Vector) -> Vector:
        """Return A g."""
        return [g[0].integral() % self.moduli[0]]

    def determinant(self) -> list[Scalar]:
        """Return Norsett's formula, in the derivatives of the node polynomial at 0."""
        derivatives = [factorial(k) * a for k, a in enumerate(self.moduli[0].coeffs())]
        return [a / derivatives[-1] for a in reversed(derivatives)]


class PairAlgebra(ExactAlgebra):
    """Two methods on the same stages. Each vertex of a tree takes one of them, its colour."""

    def __init__(self, explicit: Algebra, implicit: Algebra, shares_c: bool) -> None:
        self.explicit, self.implicit, self.shares_c = explicit, implicit, shares_c
        self.one, self.cost = explicit.one, explicit.cost

    def images(self, tree: Tree, g: Vector) -> list[tuple[Tree, Vector]]:
        """Return the image under each matrix; but one for a leaf, if both have the same c."""
        parts = self.rooted(tree)[: 1 if self.shares_c and not tree.children else 2]
        return [(coloured, part.apply(g)) for coloured, part in parts]

    def rooted(self, tree: Tree) -> list[tuple[Tree, Algebra]]:
        """Return the tree with a root of each colour."""
        return [(tree, self.explicit), (tree._replace(colour=IMPLICIT), self.implicit)]

    def apply(self, g: Vector) -> Vector:
        """Return A g, for the explicit part."""
        return self.explicit.apply(g)

    def weigh(self, g: Vector) -> Scalar:
        """Return b . g, for the explicit part."""
        return self.explicit.weigh(g)

    def product(self, g: Vector, h: Vector) -> Vector:
        """Return the product, stage by stage."""
        return self.explicit.product(g, h)

    def to_sympy(self, value: Scalar) -> sympy.Expr:
        """Return a weight or a residual for the user."""
        return self.explicit.to_sympy(value)

    def coordinates(self, vectors: Sequence[Vector]) -> list[list[fmpq]]:
        """Return rational coordinates, which only a pair of exact parts has."""
        assert isinstance(self.explicit, ExactAlgebra)
        return self.explicit.coordinates(vectors)


def polynomial_algebra(scheme: Scheme) -> ExactAlgebra | None:
    """Return the algebra in which every number of a DeC scheme is rational, if it has one."""
    if not isinstance(scheme, DeCScheme):
        return None
    if has_polynomial_sweeps(scheme):
        return SweepAlgebra(scheme.sweeps[:-1])
    if not scheme.is_implicit or (omega := scheme.nodes.polynomial) is None:
        return None
    if scheme.variant == "collocation":
        return CollocationAlgebra(omega)
    explicit, implicit = (EulerAlgebra(omega, scheme.iterations, x) for x in (False, True))
    return PairAlgebra(explicit, implicit, True) if scheme.variant == "imex" else implicit


def field_algebra(tableau: Tableau) -> ExactAlgebra:
    """Return the algebra of an exact tableau or pair."""
    if not tableau.partner:
        return FieldAlgebra(tableau)
    field = NumberField(tableau.entries())
    return pair_algebra([FieldAlgebra(part, field) for part in tableau.parts])


def pair_algebra(parts: Sequence[Algebra]) -> PairAlgebra:
    """Return the algebra of a pair, from those of its parts."""
    explicit, implicit = parts
    sums = zip(explicit.apply(explicit.one), implicit.apply(implicit.one), strict=True)
    return PairAlgebra(explicit, implicit, all(explicit.vanishes(x - y) for x, y in sums))


def rigorous_algebra(scheme: Scheme) -> Algebra:
    """Return the cheapest exact representation, or intervals if there is none within reach."""
    return polynomial_algebra(scheme) or stage_algebra(scheme)


def stage_algebra(scheme: Scheme) -> FieldAlgebra | BallAlgebra:
    """Return an algebra with one number per stage. Of a pair, it has the explicit part."""
    tableau = scheme.tableau.parts[0]
    named = isinstance(scheme, DeCScheme) and scheme.nodes.named
    if tableau.tolerance is None and not named:
        with suppress(TooCostly):
            return FieldAlgebra(tableau)
    return BallAlgebra(tableau)
