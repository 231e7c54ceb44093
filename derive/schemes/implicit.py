"""The tableaux of DeC on backward Euler, on both Eulers, and of the limit of the sweeps.

An implicit sweep adds to the paper's the term beta^m (f(new state) - f(old state)) at node m.
Where 1 is not a node, the end of the step is swept too, so that the last stage is the new state.
"""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import sympy

from ..exact.field import simplified
from .assembly import Assembly, Block, end_point, integrate
from .extensions import DenseOutput, joined_powers
from .nodes import Nodes
from .tableau import SparseRow, Tableau, paired, sparse
from .variants import Sweep

if TYPE_CHECKING:
    from .dec import DeCScheme

IMPLICIT_VARIANTS = ("implicit", "imex", "collocation")


@dataclass(frozen=True)
class _Stages:
    """One part of a method, with weights of a lower order, and its last slopes at the nodes."""

    tableau: Tableau
    lower: SparseRow
    last: Block


def implicit_tableau(scheme: "DeCScheme", embedded: bool = False) -> Tableau:
    """Return the tableau. Embedded weights are those of one sweep fewer, or of one node fewer."""
    name = scheme.name + ", embedded pair" * embedded
    parts = [
        replace(x.tableau, name=name, embedded_weights=x.lower if embedded else None)
        for x in _parts(scheme)
    ]
    return paired(*parts) if len(parts) > 1 else parts[0]


def implicit_dense_output(scheme: "DeCScheme") -> DenseOutput:
    """Return the integral of the last slopes. Further explicit sweeps would be unstable."""
    tableau = replace(scheme.tableau, name=f"{scheme.name}, dense output")
    first, *second = (joined_powers(x.last, x.tableau.weights) for x in _parts(scheme))
    return DenseOutput(tableau, first, second[0] if second else None)


def _parts(scheme: "DeCScheme") -> list[_Stages]:
    nodes, sweeps = scheme.nodes, scheme.iterations
    if scheme.variant == "collocation":
        return [_collocation(nodes)]
    if scheme.variant == "imex":
        return [_swept(nodes, sweeps, is_implicit, True) for is_implicit in (False, True)]
    return [_swept(nodes, sweeps, True, nodes.values[0] == 0 and sweeps > 1)]


def _collocation(nodes: Nodes) -> _Stages:
    block = Block(nodes, tuple(range(len(nodes))))
    tableau = Tableau(tuple(integrate(block, nodes.values)), end_point(block), nodes.values)
    return _Stages(tableau, _without_a_node(block), block)


def _without_a_node(block: Block) -> SparseRow:
    """Return the rule on all nodes but the last, which differs by a divided difference."""
    b, x = end_point(block), block.nodes.values
    spans = [sympy.Mul(*(xj - xk for xk in x if xk != xj)) for xj in x]
    rule = (b.get(j, 0) - b.get(len(x) - 1, 0) * spans[-1] / spans[j] for j in range(len(x) - 1))
    return sparse([a if block.nodes.named else simplified(a) for a in rule])


def _swept(nodes: Nodes, sweeps: int, is_implicit: bool, has_start: bool) -> _Stages:
    """Return one part. With `has_start`, stage 0 is the start of the step."""
    points = dict.fromkeys((*nodes.values, sympy.S.One))
    # The explicit part of a pair has a matrix of zeros, and so the same stages.
    matrix = tuple(((m, x),) if is_implicit and x != 0 else () for m, x in enumerate(points))
    sweep = Sweep(nodes, matrix=matrix)
    assembly = Assembly([sweep] * (sweeps - 1), has_start)
    lower = assembly.rows[-1] if sweeps > 1 else {}
    weights = assembly.add_end(sweep)
    return _Stages(Tableau(tuple(assembly.rows), weights, tuple(assembly.c)), lower, assembly.last)
