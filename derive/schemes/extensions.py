"""Further sweeps after a DeC step, which estimate its error and fill in its interior."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import sympy

from .assembly import Assembly, Block, end_point
from .nodes import family_nodes
from .tableau import SparseRow, Tableau, matrix
from .variants import Sweep
from .weights import integral_powers

if TYPE_CHECKING:
    from .dec import DeCScheme


def check_sweep(scheme: "DeCScheme") -> Sweep:
    """Return the sweep whose quadrature is the embedded solution.

    The sweep before the last would give an estimate for free, but on the same nodes it is blind
    to the error of the quadrature: on y' = g(t) it is always zero. One more sweep on other
    nodes, of the same order, sees both that error and the error of the iteration.
    """
    values, order = scheme.nodes.values, scheme.nodes.order
    if values[0] == 0 or values[-1] == 1:
        return Sweep(family_nodes("legendre", (order - 1) // 2, "_e"))
    return Sweep(family_nodes("lobatto", (order + 1) // 2, "_e"))


def embedded_pair(scheme: "DeCScheme") -> Tableau:
    """Return the scheme's tableau with the stages of the check sweep, and `b_hat`."""
    assembly, weights = _assembled(scheme)
    check = assembly.add(check_sweep(scheme), assembly.last)
    name = f"{scheme.name}, embedded pair"
    return Tableau(tuple(assembly.rows), weights, tuple(assembly.c), name, end_point(check))


def dense_sweeps(scheme: "DeCScheme") -> tuple[Sweep, ...]:
    """Return the sweeps that lift the order inside the step to the order P at its end.

    The slopes at N nodes integrate to order N only, which on Gauss nodes is half of P.
    Each sweep on P Chebyshev nodes gains one more.
    """
    order = scheme.design_order
    known = len(scheme.sweeps[-2].nodes) if scheme.iterations > 1 else 1
    if known >= order:
        return ()
    return (Sweep(family_nodes("chebyshev", order - 1, "_d")),) * (order - known)


@dataclass(frozen=True)
class DenseOutput:
    """The solution inside a step: y(t + sigma h) = y + h sum_i b_i(sigma) f_i."""

    #: The scheme's tableau, with the further stages that the polynomials need.
    tableau: Tableau
    #: The coefficients of sigma, sigma^2, ... in the b_i.
    powers: tuple[SparseRow, ...]
    #: The same for the implicit part of a pair.
    implicit_powers: tuple[SparseRow, ...] | None = None

    def weights(self, sigma: Any) -> sympy.ImmutableMatrix:
        """Return the b_i as a column, at a number or as polynomials in a symbol."""
        monomials = sympy.ImmutableMatrix([sigma ** (k + 1) for k in range(len(self.powers))])
        return matrix(self.powers, self.tableau.stages).T * monomials


def dense_output(scheme: "DeCScheme") -> DenseOutput:
    """Return the dense output that has the order of the scheme."""
    assembly, weights = _assembled(scheme)
    block = assembly.last
    for sweep in dense_sweeps(scheme):
        block = assembly.add(sweep, block)
    name = f"{scheme.name}, dense output"
    tableau = Tableau(tuple(assembly.rows), weights, tuple(assembly.c), name)
    return DenseOutput(tableau, joined_powers(block, weights))


def joined_powers(block: Block, weights: SparseRow) -> tuple[SparseRow, ...]:
    """Return the integral of a sweep's slopes, with a linear term that joins it to the step's end.

    That term is as small as the local error.
    """
    powers = [dict(zip(block.stages, row, strict=True)) for row in integral_powers(block.nodes)]
    ends = end_point(block)
    for j in weights.keys() | ends.keys():
        powers[0][j] = powers[0].get(j, 0) + weights.get(j, 0) - ends.get(j, 0)
    return tuple({j: a for j, a in row.items() if a != 0} for row in powers)


def _assembled(scheme: "DeCScheme") -> tuple[Assembly, SparseRow]:
    assembly = Assembly(scheme.sweeps[:-1])
    return assembly, assembly.finish(scheme.sweeps[-1])
