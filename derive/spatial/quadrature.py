"""Exact quadrature rules on the reference interval and triangle, and on their facets."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations, product

import sympy
from sympy import Rational, sqrt

from ..schemes.nodes import family_nodes
from ..schemes.weights import quadrature
from .cell import reference_cell

#: Barycentric coordinates. The Cartesian ones of the reference cell are all but the first.
Point = tuple[sympy.Expr, ...]


@dataclass(frozen=True)
class Rule:
    """Points, and positive weights that sum to one."""

    points: tuple[Point, ...]
    weights: tuple[sympy.Expr, ...]


def interval_rule(family: str, count: int) -> Rule:
    """Return the rule on so many nodes of a family."""
    nodes = family_nodes(family, count - 1, f"_{family}{count}")
    return Rule(tuple((1 - x, x) for x in nodes.values), quadrature(nodes))


def cell_rule(dimension: int, degree: int) -> Rule:
    """Return a rule that is exact to this degree. A cell of dimension 0 is a point."""
    if dimension == 0:
        return Rule(((sympy.S.One,),), (sympy.S.One,))
    if dimension == 1:
        return interval_rule("legendre", degree // 2 + 1)
    if dimension != 2:
        raise ValueError(f"there is no quadrature rule for cells of dimension {dimension}")
    if degree <= 2:
        return _orbits({Rational(1, 6): Rational(1, 3)})
    if degree <= 5:  # Radon's
        outer = {(6 + s * sqrt(15)) / 21: (155 + s * sqrt(15)) / 1200 for s in (-1, 1)}
        return _orbits({Rational(1, 3): Rational(9, 40)} | outer)
    # A square with one side collapsed, whose Jacobian raises the degree by one.
    across, along = cell_rule(1, degree + 1), cell_rule(1, degree)
    pairs = list(product(_items(across), _items(along)))
    return Rule(
        tuple((rest * a, x, rest * b) for ((rest, x), _), ((a, b), _) in pairs),
        tuple(2 * rest * v * w for ((rest, _), v), (_, w) in pairs),
    )


def on_facets(rule: Rule) -> tuple[Point, ...]:
    """Return a rule's points on each facet of the cell in turn."""
    cell = reference_cell(len(rule.points[0]))
    return placed(rule.points, cell.facets, cell.dimension)


def placed(
    points: Sequence[Point], faces: Sequence[Sequence[int]], dimension: int
) -> tuple[Point, ...]:
    """Return points of a facet or an edge on each of some such, given by their vertices."""
    return tuple(
        tuple(x[face.index(k)] if k in face else sympy.S.Zero for k in range(dimension + 1))
        for face in faces
        for x in points
    )


def orbit(a: sympy.Expr) -> tuple[Point, ...]:
    """Return the distinct permutations of (a, a, 1 - 2a)."""
    return tuple(dict.fromkeys(permutations((1 - 2 * a, a, a))))


def _orbits(weights: dict[sympy.Expr, sympy.Expr]) -> Rule:
    points = {point: weight for a, weight in weights.items() for point in orbit(a)}
    return Rule(tuple(points), tuple(points.values()))


def _items(rule: Rule) -> list[tuple[Point, sympy.Expr]]:
    return list(zip(rule.points, rule.weights, strict=True))
