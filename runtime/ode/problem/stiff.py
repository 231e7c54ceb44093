"""The options of the methods "implicit" and "imex"."""

import numbers
from dataclasses import dataclass, replace
from typing import Any

from ...kernels.stages import Kernel, radau_kernel
from .steps import Steps

METHODS = ("implicit", "imex")
_HIGHEST_ORDER = 13


@dataclass(frozen=True)
class Stiff:
    """What the user has said of the Jacobian."""

    #: A function of t and y, a matrix, a diagonal, or None for differences.
    jac: Any
    sparsity: Any

    def bound(self, args: tuple[Any, ...]) -> "Stiff":
        """Return the same with a function of t and y alone."""
        jac = self.jac
        return replace(self, jac=lambda t, y: jac(t, y, *args)) if args and callable(jac) else self


def stiff_kernel(
    method: str, stiff: Stiff, order: Any, nodes: Any, scheme: Any, steps: Steps, digits: float
) -> Kernel:
    """Return the prebuilt kernel. `digits` is the accuracy that the default order is to suit."""
    if scheme is not None or not (nodes is None or (isinstance(nodes, str) and nodes == "radau")):
        raise ValueError(f'method="{method}" runs on Radau nodes; leave out scheme and nodes')
    if method == "imex" and stiff.jac is None:
        raise ValueError(
            'method="imex" needs jac, the Jacobian of the stiff part: a function of t and y, '
            "a matrix, or its diagonal"
        )
    if order is None:
        order = 5 if not steps.adaptive or digits < 3.5 else 9 if digits < 6.5 else 13
    if (
        isinstance(order, bool)
        or not isinstance(order, numbers.Integral)
        or not 1 <= int(order) <= _HIGHEST_ORDER
    ):
        raise ValueError(f'method="{method}" has the orders 1 to {_HIGHEST_ORDER}, not {order!r}')
    sweeps = int(order) if method == "imex" and not steps.adaptive else 0
    return radau_kernel((int(order) + 2) // 4 * 2 + 1, sweeps)
