"""Continuous finite elements whose basis functions all have a positive integral."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from math import factorial, prod

import sympy
from sympy import Rational, sqrt

from ..errors import InputError, unknown
from .cell import Cell, reference_cell
from .quadrature import Point, interval_rule, orbit, placed

MAX_DEGREE = {1: 12, 2: 3}

#: The powers of the barycentric coordinates in a product.
Powers = tuple[int, ...]


@dataclass(frozen=True)
class Element:
    """A reference element. Its nodes are the vertices, those on each edge, and the inner ones."""

    name: str
    degree: int
    nodes: tuple[Point, ...]
    #: Bernstein polynomials that span the space.
    span: tuple[Powers, ...]
    #: For a cubature element, the weights of its nodes; its basis is then Lagrange's on them.
    #: Otherwise the span is the basis.
    weights: tuple[sympy.Expr, ...] | None = None

    @property
    def dimension(self) -> int:
        """1 or 2."""
        return len(self.nodes[0]) - 1

    @property
    def cell(self) -> Cell:
        """The cell that it lives on."""
        return reference_cell(self.dimension)

    @property
    def highest_degree(self) -> int:
        """The degree of the basis, which bubbles may raise."""
        return max(map(sum, self.span))

    @property
    def is_nodal(self) -> bool:
        """Whether the coefficients of a function are its values at the nodes."""
        return self.weights is not None or self.degree == 1

    @property
    def per_edge(self) -> int:
        """The number of nodes inside each edge that cells may share."""
        return self.degree - 1 if self.cell.edges else 0


def multinomial(powers: Powers) -> int:
    """Return the factor of a Bernstein polynomial."""
    return factorial(sum(powers)) // prod(map(factorial, powers))


def mean(*factors: Powers) -> sympy.Rational:
    """Return the mean over the cell of a product of Bernstein polynomials."""
    powers = tuple(map(sum, zip(*factors, strict=True)))
    monomial = Rational(multinomial((sum(powers), len(powers) - 1)) * multinomial(powers)) ** -1
    return prod(map(multinomial, factors)) * monomial


def _lattice(dimension: int, degree: int) -> tuple[Powers, ...]:
    vertices = [
        tuple(degree * (i == k) for i in range(dimension + 1)) for k in range(dimension + 1)
    ]
    inside = [x for x in product(range(1, degree), repeat=dimension + 1) if sum(x) == degree]
    if dimension == 1:
        return (*vertices, *reversed(inside))
    along = [(degree - k, k) for k in range(1, degree)]
    edges = placed(along, reference_cell(dimension).edges, dimension)
    return (*vertices, *(tuple(map(int, x)) for x in edges), *inside)


def bernstein(dimension: int, degree: int) -> Element:
    """Return Bernstein's basis, with equispaced nodes at which data are interpolated."""
    span = _lattice(dimension, degree)
    return Element(
        "bernstein", degree, tuple(tuple(Rational(k, degree) for k in x) for x in span), span
    )


def cubature(dimension: int, degree: int) -> Element:
    """Return Lagrange's basis on the points of a quadrature rule, whose mass matrix is diagonal.

    On triangles these are the elements of Cohen, Joly, Roberts and Tordjman.
    """
    plain = bernstein(dimension, degree)
    if dimension == 1:
        rule = interval_rule("lobatto", degree + 1)
        order = [0, degree, *range(1, degree)]
        nodes, weights = (tuple(x[k] for k in order) for x in (rule.points, rule.weights))
        return Element("cubature", degree, nodes, plain.span, weights)
    if degree == 1:
        return Element("cubature", 1, plain.nodes, plain.span, (Rational(1, 3),) * 3)
    if degree == 2:
        weights = (Rational(1, 20),) * 3 + (Rational(2, 15),) * 3 + (Rational(9, 20),)
        return Element(
            "cubature", 2, plain.nodes + orbit(Rational(1, 3)), (*plain.span, (1, 1, 1)), weights
        )
    root = sqrt(7)
    alpha = (1 - sqrt(441 - 84 * (7 - root)) / 21) / 2
    edges = placed([(1 - alpha, alpha), (alpha, 1 - alpha)], plain.cell.edges, dimension)
    nodes = plain.nodes[:3] + edges + orbit((7 - root) / 21)
    weights = ((8 - root) / 360,) * 3 + ((7 + 4 * root) / 360,) * 6 + (7 * (14 - root) / 360,) * 3
    return Element(
        "cubature", 3, nodes, (*plain.span[:9], (2, 1, 1), (1, 2, 1), (1, 1, 2)), weights
    )


ELEMENTS: dict[str, Callable[[int, int], Element]] = {"bernstein": bernstein, "cubature": cubature}


def element(name: str, dimension: int, degree: int) -> Element:
    """Return one of the `ELEMENTS`."""
    if name not in ELEMENTS:
        raise unknown("element", name, ELEMENTS)
    cell, most = reference_cell(dimension), MAX_DEGREE[dimension]
    if not 1 <= degree <= most:
        raise InputError(f"on {cell.name}s the degree is 1 to {most}, not {degree}")
    return ELEMENTS[name](dimension, degree)
