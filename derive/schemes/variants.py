"""The members of the DeC family, each as the list of its sweeps."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Any

import sympy

from .nodes import Nodes, family_nodes

#: A lower triangular matrix. Each row has the column and the value of each entry but the zeros.
SweepMatrix = tuple[tuple[tuple[int, sympy.Expr], ...], ...]


@dataclass(frozen=True)
class Sweep:
    """States at some nodes, from the integral of the slopes of the sweep before.

    The first sweep has only the slope at the start of the step, so it is Euler's method.
    """

    nodes: Nodes
    #: The states are computed at the nodes of the sweep before, and interpolated to these.
    interpolated: bool = False
    #: Q_Delta, of the low-order operator: state m also gets sum_r Q_mr times the change of slope r
    #: in this sweep. A row past the nodes is for the end of the step. The paper's sweep has none.
    matrix: SweepMatrix = ()

    @property
    def points(self) -> tuple[sympy.Expr, ...]:
        """Where it has states: at the nodes, and at 1 if the matrix has a row for that."""
        return self.nodes.values + (sympy.S.One,) * (len(self.matrix) > len(self.nodes))

    @property
    def chained(self) -> bool:
        """Whether it has a matrix, so that its states may depend on its own slopes."""
        return bool(self.matrix)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Release 0.2 pickled a flag in place of the matrix.
        if state.pop("chained", False):
            state["matrix"] = forward_euler(state["nodes"])
        self.__dict__.update(state)


@lru_cache(maxsize=16)
def forward_euler(nodes: Nodes) -> SweepMatrix:
    """Return the matrix of Euler steps from each node to the next."""
    widths = tuple(enumerate(right - left for left, right in pairwise(nodes.values)))
    return tuple(widths[:m] for m in range(len(nodes)))


def _coarse(nodes: Nodes, subintervals: int) -> Nodes:
    if subintervals >= len(nodes) - 1:
        return nodes
    return family_nodes(nodes.family or "equispaced", subintervals, f"_{subintervals}")


def _bdec(nodes: Nodes, k: int) -> Sweep:
    """Abgrall's sweep, the paper's: all nodes at once."""
    return Sweep(nodes)


def _bdecu(nodes: Nodes, k: int) -> Sweep:
    """Micalizzi and Torlo: one more node per sweep, interpolating the states."""
    return Sweep(_coarse(nodes, k + 1), interpolated=k + 1 < len(nodes))


def _bdecdu(nodes: Nodes, k: int) -> Sweep:
    """Micalizzi and Torlo: one more node per sweep, interpolating the slopes."""
    return Sweep(_coarse(nodes, k))


def _classical(nodes: Nodes, k: int) -> Sweep:
    """Dutt, Greengard and Rokhlin: from node to node."""
    return Sweep(nodes, matrix=forward_euler(nodes))


#: For each variant, sweep k = 1, 2, ... of a scheme on the given nodes.
VARIANTS: dict[str, Callable[[Nodes, int], Sweep]] = {
    "bDeC": _bdec,
    "bDeCu": _bdecu,
    "bDeCdu": _bdecdu,
    "classical": _classical,
}
