"""An equation in SymPy, which compiles into a kernel."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ... import bridge
from ...kernels import machine
from ...kernels.stages import Kernel, collocation_kernel, radau_kernel
from ...protocols import Symbolic
from ..checks.arguments import Floats, numeric


class SymbolicODE:
    """The equation state' = rhs, for `solve_ivp` to compile together with the stages of a step.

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
        return self._system.numpy_function(self._system.slopes)

    def __getstate__(self) -> dict[str, Any]:
        return {"_system": self._system, "_defaults": self._defaults}


def parameter_values(ode: SymbolicODE, args: tuple[Any, ...]) -> Floats:
    """Return the values given, or else the defaults."""
    if not args and not ode._system.parameters:
        return np.zeros(0)
    values = numeric("args", args or ode._defaults)
    if values.shape != (len(ode.parameters),):
        raise ValueError(
            f"the equation has the parameters {list(ode.parameters)}, so args must be "
            f"{len(ode.parameters)} numbers, not {args!r:.80}"
        )
    return values


def is_symbolic(given: Any) -> bool:
    """Return whether something is a SymPy expression."""
    return hasattr(type(given), "free_symbols")


def as_function(ode: SymbolicODE, condition: Any, args: tuple[Any, ...]) -> Callable[..., Any]:
    """Return the expression of an event as a function of t and y."""
    function = ode._system.numpy_function([ode._system.event(condition)])
    parameters = parameter_values(ode, args)
    return lambda t, y: function(t, y, parameters)[0]


def symbolic_kernel(
    ode: SymbolicODE, held: tuple[Any, ...], events: tuple[Any, ...], method: tuple[Any, ...] | int
) -> Kernel:
    """Return the kernel of an equation, with its entropy or invariants, and its events.

    The method is an order, nodes and a scheme; or the number of Gauss nodes of adaptive sweeps.
    """
    if isinstance(method, int):
        return _built(ode._system, held, events, method)
    order, nodes, scheme = method
    if scheme is None and isinstance(nodes, str) and type(order) is int:
        return _by_order(ode._system, held, events, order, nodes)
    return _built(ode._system, held, events, bridge.scheme(order, nodes, scheme))


def with_equation(
    kernel: Kernel, ode: SymbolicODE, held: tuple[Any, ...], events: tuple[Any, ...], whole: bool
) -> Kernel:
    """Return an implicit kernel with an equation compiled in; if `whole`, with its Jacobian too."""
    return _implicit(ode._system, held, events, len(kernel.seed_nodes), kernel.sweeps, whole)


@lru_cache(maxsize=256)
def _implicit(system: Any, held: Any, events: Any, nodes: int, sweeps: int, whole: bool) -> Kernel:
    found = _compiled(system, held, events, "implicit")
    algebra = () if whole else ("jacobian", "factor", "damp", "sweep_in_lanes")
    functions = {name: x for name, x in found["functions"].items() if name not in algebra}
    return replace(radau_kernel(nodes, sweeps), functions=functions, workspace=found["workspace"])


@lru_cache(maxsize=256)
def _by_order(system: Any, held: Any, events: Any, order: int, nodes: str) -> Kernel:
    return _built(system, held, events, bridge.scheme(order, nodes, None))


@lru_cache(maxsize=256)
def _built(system: Any, held: Any, events: Any, scheme: Any) -> Kernel:
    found = _compiled(system, held, events, scheme)
    if isinstance(scheme, int):
        return replace(collocation_kernel(scheme), **found)
    return Kernel(**found).with_sweeps(getattr(scheme, "iterations", 0))


def _compiled(system: Any, held: Any, events: Any, scheme: Any) -> dict[str, Any]:
    from ...kernels.cache import load_with_lanes

    lanes = machine.vector_lanes()
    source = bridge.symbolic_source(system, held, events, scheme, lanes, machine.vector_function)
    return load_with_lanes(source).KERNEL
