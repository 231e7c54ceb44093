"""The members of the DeC family, each as the list of its sweeps."""

from collections.abc import Callable
from dataclasses import dataclass

from .nodes import Nodes, family_nodes


@dataclass(frozen=True)
class Sweep:
    """States at some nodes, from the integral of the slopes of the sweep before.

    The first sweep has only the slope at the start of the step, so it is Euler's method.
    """

    nodes: Nodes
    #: The states are computed at the nodes of the sweep before, and interpolated to these.
    interpolated: bool = False
    #: Each node also corrects the next, by an Euler step on the change of its slope.
    chained: bool = False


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
    return Sweep(nodes, chained=True)


#: For each variant, sweep k = 1, 2, ... of a scheme on the given nodes.
VARIANTS: dict[str, Callable[[Nodes, int], Sweep]] = {
    "bDeC": _bdec,
    "bDeCu": _bdecu,
    "bDeCdu": _bdecdu,
    "classical": _classical,
}
