"""An equation in SymPy, which compiles into the step loop."""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import bridge
from ..kernels import machine
from ..kernels.stages import Kernel
from ..protocols import Symbolic
from .arguments import Floats, numeric


class SymbolicODE:
    """The equation state' = rhs, for `solve_ivp` to compile together with its step loop.

    It is also a function `ode(t, y, *parameters)`, which any other solver can call.

    Args:
        rhs: One SymPy expression per component.
        state: The symbols of the components.
        time: The symbol of time, if rhs depends on it.
        parameters: Symbols whose values `solve_ivp` takes as `args`, without compiling again;
            or a dictionary from those symbols to their default values.
    """

    def __init__(
        self,
        rhs: Iterable[Symbolic | float],
        state: Iterable[Symbolic],
        *,
        time: Symbolic | None = None,
        parameters: Iterable[Symbolic] | Mapping[Symbolic, float] = (),
    ) -> None:
        self._system = bridge.ode_system(rhs, state, time, parameters)
        self._defaults = tuple(parameters.values()) if isinstance(parameters, Mapping) else ()

    @property
    def rhs(self) -> tuple[Any, ...]:
        """The right-hand side."""
        return tuple(self._system.rhs)

    @property
    def state(self) -> tuple[Any, ...]:
        """The symbols of the components."""
        return tuple(self._system.state)

    @property
    def parameters(self) -> tuple[Any, ...]:
        """The symbols of the parameters, in the order of `args`."""
        return tuple(self._system.parameters)

    def __call__(self, t: ArrayLike, y: ArrayLike, *parameters: float) -> NDArray[Any]:
        """Evaluate the right-hand side with NumPy."""
        slopes = self._function(t, y, parameter_values(self, parameters))
        return np.array(
            slopes if np.ndim(y) == 1 else np.broadcast_arrays(*slopes, np.asarray(y)[0])[:-1]
        )

    @cached_property
    def _function(self) -> Callable[..., Any]:
        return self._system.numpy_function()

    def __getstate__(self) -> dict[str, Any]:
        return {"_system": self._system, "_defaults": self._defaults}


def parameter_values(ode: SymbolicODE, args: tuple[Any, ...]) -> Floats:
    """Return the values given, or else the defaults."""
    values = numeric("args", args or ode._defaults)
    if values.shape != (len(ode.parameters),):
        raise ValueError(
            f"the equation has the parameters {list(ode.parameters)}, so args must be "
            f"{len(ode.parameters)} numbers, not {args!r:.80}"
        )
    return values


def symbolic_kernel(ode: SymbolicODE, entropy: Any, order: Any, nodes: Any, scheme: Any) -> Kernel:
    """Return the kernel that holds the equation, the entropy, the scheme and the step loop."""
    if scheme is None and isinstance(nodes, str) and type(order) is int:
        return _by_order(ode._system, entropy, order, nodes)
    return _built(ode._system, entropy, bridge.scheme(order, nodes, scheme))


@lru_cache(maxsize=256)
def _by_order(system: Any, entropy: Any, order: int, nodes: str) -> Kernel:
    return _built(system, entropy, bridge.scheme(order, nodes, None))


@lru_cache(maxsize=256)
def _built(system: Any, entropy: Any, scheme: Any) -> Kernel:
    from ..kernels.cache import load_with_lanes

    source = bridge.symbolic_source(
        system, entropy, scheme, machine.vector_lanes(), machine.vector_function
    )
    return Kernel(**load_with_lanes(source).KERNEL).with_sweeps(getattr(scheme, "iterations", 0))
