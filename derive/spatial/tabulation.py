"""An element's matrices, from its exact data, each entry correctly rounded.

They are products and inverses of matrices of algebraic numbers. Those are carried out on
enclosures of 600 bits; an entry whose enclosure holds zero is zero.
"""

from collections.abc import Sequence
from itertools import product
from math import prod

import numpy as np
import sympy
from flint import arb, arb_mat, ctx

from ..exact.balls import ball
from ..exact.rationals import to_fraction
from .elements import Element, Powers, cubature, mean, multinomial
from .quadrature import Point, Rule, cell_rule, on_facets

Table = tuple[tuple[float, ...], ...]
Edges = Sequence[tuple[int, int]]
_BITS = 600


class Tabulation:
    """The matrices of an element on the reference cell."""

    def __init__(self, element: Element) -> None:
        self.element = element
        self.volume = element.cell.volume

    def values(self, points: Sequence[Point]) -> Table:
        """Return the basis (columns) at some points (rows)."""
        with ctx.workprec(_BITS):
            return _rounded(self._values(points))

    def gradients(self, points: Sequence[Point]) -> Table:
        """Return the derivatives of the basis: one row for each point and direction."""
        with ctx.workprec(_BITS):
            return _rounded(self._gradients(points))

    def in_monomials(self) -> Table:
        """Return the basis (columns) in the products of coordinates that span it (rows)."""
        span = self.element.span
        with ctx.workprec(_BITS):
            factors = arb_mat([[multinomial(a) * (a == b) for b in span] for a in span])
            return _rounded(self._in_basis(factors))

    def interpolation(self) -> Table:
        """Return the matrix that takes values at the nodes to coefficients."""
        with ctx.workprec(_BITS):
            return _rounded(self._values(self.element.nodes).inv())

    def weights(self, rule: Rule) -> tuple[float, ...]:
        """Return a rule's weights for the reference cell."""
        with ctx.workprec(_BITS):
            return _rounded(_matrix([[self.volume * w for w in rule.weights]]))[0]

    def lumped_rule(self) -> Rule:
        """Return the mean of each basis function, as a rule on the nodes."""
        element = self.element
        return Rule(element.nodes, element.weights or tuple(map(mean, element.span)))

    def mass(self) -> Table:
        """Return the mass matrix, which is diagonal for a cubature element."""
        with ctx.workprec(_BITS):
            return _rounded(self._mass())

    def lumped_mass(self) -> Table:
        """Return the diagonal matrix of its row sums."""
        with ctx.workprec(_BITS):
            return _rounded(self._diagonal(self.lumped_rule().weights))

    def viscosity(self) -> Table:
        """Return the matrix that takes coefficients to D times their deviations from the mean."""
        weights = self.lumped_rule().weights
        with ctx.workprec(_BITS):
            D = self._diagonal(weights)
            return _rounded(D - D * _matrix([weights] * len(weights)))

    def weak_divergence(self, rule: Rule) -> Table:
        """Return the matrix that takes the flux at a rule's points to minus int grad(phi) . f."""
        with ctx.workprec(_BITS):
            return _rounded(self._weak_divergence(rule))

    def collocated_divergence(self) -> Table:
        """Return the like for the flux at the nodes: int phi div(f), lumped, less int phi f . n."""
        n, d = len(self.element.nodes), self.element.dimension
        rule = cell_rule(d, 2 * self.element.highest_degree - 1)
        with ctx.workprec(_BITS):
            strong = [self._mass() * self._derivative(self.element.nodes, k) for k in range(d)]
            tested = self._values(rule.points).transpose() * self._diagonal(rule.weights)
            exact = [tested * self._derivative(rule.points, k) for k in range(d)]
            weak = [a - b - b.transpose() for a, b in zip(strong, exact, strict=True)]
            return _rounded(arb_mat([[x[i, j] for j in range(n) for x in weak] for i in range(n)]))

    def subcell_stiffness(self, simplices: Sequence[Sequence[int]]) -> tuple[Table, Table]:
        """Return the stiffness and the lumped mass of linear elements that join the nodal values.

        The first is int d_k(psi_i) d_l(u), with one row for each k, l and i.
        """
        nodes, d = self.element.nodes, self.element.dimension
        with ctx.workprec(_BITS):
            parts = [arb_mat(len(nodes), len(nodes)) for _ in range(d * d)]
            lumped = arb_mat(1, len(nodes))
            for corners in simplices:
                table = _matrix([(sympy.S.One, *nodes[i][1:]) for i in corners])
                size, slopes = abs(table.det()) * ball(self.volume), table.inv()
                for a, i in enumerate(corners):
                    lumped[0, i] += size / (d + 1)
                    for (b, j), k, m in product(enumerate(corners), range(d), range(d)):
                        parts[k * d + m][i, j] += size * slopes[1 + k, a] * slopes[1 + m, b]
            return sum((_rounded(x * self._values(nodes)) for x in parts), ()), _rounded(lumped)

    def lumping_error(self) -> Table:
        """Return D - M."""
        with ctx.workprec(_BITS):
            return _rounded(self._diagonal(self.lumped_rule().weights) - self._mass())

    def nodal_mass_problem(self) -> tuple[Table, Table, Table]:
        """Return what solves M x = D z in a Lagrange basis, where M is well conditioned.

        With T the matrix from values to coefficients, these are T' D, T' M T, and T.
        """
        element = self.element
        nodes = cubature(1, element.degree).nodes if element.dimension == 1 else element.nodes
        with ctx.workprec(_BITS):
            T = self._values(nodes).inv()
            D = self._diagonal(self.lumped_rule().weights)
            return (
                _rounded(T.transpose() * D),
                _rounded(T.transpose() * self._mass() * T),
                _rounded(T),
            )

    def facet_means(self) -> tuple[float, ...]:
        """Return the mean of each basis function over facet 0."""
        element = self.element
        rule = cell_rule(element.dimension - 1, element.highest_degree)
        with ctx.workprec(_BITS):
            trace = self._values(on_facets(rule)[: len(rule.points)])
            return _rounded(_matrix([rule.weights]) * trace)[0]

    def to_edges(self, edges: Edges) -> Table:
        """Return the matrix that splits nodal sums of zero into the least fluxes along edges."""
        with ctx.workprec(_BITS):
            return _rounded(self._to_edges(edges))

    def edge_integrals(self, edges: Edges, rule: Rule) -> Table:
        """Return the matrix that takes the flux at a rule's points to its weak form, by edges."""
        with ctx.workprec(_BITS):
            return _rounded(self._to_edges(edges) * self._weak_divergence(rule))

    def closing_normals(self, edges: Edges) -> Table:
        """Return the shortest n_ij = -n_ji whose sum at each node is minus int grad(phi_i)."""
        d = self.element.dimension
        rule = cell_rule(d, self.element.highest_degree)
        units = arb_mat([[int(k == j) for j in range(d)] for _ in rule.points for k in range(d)])
        with ctx.workprec(_BITS):
            return _rounded(self._to_edges(edges) * self._weak_divergence(rule) * units)

    def _diagonal(self, weights: Sequence[sympy.Expr]) -> arb_mat:
        n = len(weights)
        return _matrix(
            [[self.volume * w * int(i == j) for j in range(n)] for i, w in enumerate(weights)]
        )

    def _weak_divergence(self, rule: Rule) -> arb_mat:
        repeated = [-w for w in rule.weights for _ in range(self.element.dimension)]
        return self._gradients(rule.points).transpose() * self._diagonal(repeated)

    def _to_edges(self, edges: Edges) -> arb_mat:
        n = len(self.element.nodes)
        incidence = arb_mat([[int(k == i) - int(k == j) for k in range(n)] for i, j in edges])
        # The ones fix the constant in the potential.
        return incidence * (incidence.transpose() * incidence + arb_mat([[1] * n] * n)).inv()

    def _mass(self) -> arb_mat:
        span, weights = self.element.span, self.element.weights
        if weights:
            return self._diagonal(weights)
        return _matrix([[self.volume * mean(a, b) for b in span] for a in span])

    def _values(self, points: Sequence[Point]) -> arb_mat:
        return self._in_basis(self._span(points))

    def _gradients(self, points: Sequence[Point]) -> arb_mat:
        directions = range(1, self.element.dimension + 1)
        span = self.element.span
        rows = [
            [_slope(a, x, k) - _slope(a, x, 0) for a in span] for x in points for k in directions
        ]
        return self._in_basis(arb_mat(rows))

    def _derivative(self, points: Sequence[Point], k: int) -> arb_mat:
        return arb_mat(self._gradients(points).tolist()[k :: self.element.dimension])

    def _span(self, points: Sequence[Point]) -> arb_mat:
        return arb_mat(
            [[multinomial(a) * _monomial(a, x) for a in self.element.span] for x in points]
        )

    def _in_basis(self, table: arb_mat) -> arb_mat:
        return table * self._span(self.element.nodes).inv() if self.element.weights else table


def spectral_bounds(matrix: Table, preconditioner: Table) -> tuple[float, float]:
    """Return the extreme eigenvalues of a symmetric matrix, scaled by the diagonal of another.

    Those of an element's mass matrix bound those of the assembled one on any mesh (Wathen).
    """
    scale = np.sqrt(np.diag(preconditioner))
    eigenvalues = np.linalg.eigvalsh(np.array(matrix) / np.outer(scale, scale))
    return float(eigenvalues[0]), float(eigenvalues[-1])


def coordinates(points: Sequence[Point]) -> Table:
    """Return barycentric coordinates as doubles."""
    with ctx.workprec(_BITS):
        return _rounded(_matrix(points))


def _monomial(powers: Powers, point: Point) -> arb:
    factors = (ball(x) for x, n in zip(point, powers, strict=True) for _ in range(n))
    return prod(factors, start=arb(1))


def _slope(powers: Powers, point: Point, k: int) -> arb:
    lowered = tuple(n - (i == k) for i, n in enumerate(powers))
    return multinomial(powers) * powers[k] * _monomial(lowered, point)


def _matrix(rows: Sequence[Sequence[sympy.Expr]]) -> arb_mat:
    return arb_mat([[ball(entry) for entry in row] for row in rows])


def _rounded(matrix: arb_mat) -> Table:
    return tuple(
        tuple(0.0 if x.contains(0) else float(to_fraction(x)) for x in row)
        for row in matrix.tolist()
    )
