"""The stage kernel for a scheme: a prebuilt one if there is one, else one built for it."""

import numbers
from dataclasses import dataclass, replace
from functools import lru_cache
from importlib import import_module
from typing import Any

from .. import bridge

_PREBUILT_FAMILIES = ("equispaced", "lobatto", "legendre")


@dataclass(frozen=True)
class Kernel:
    """The addresses of a kernel's functions, and what it needs to run."""

    stages: int
    conclude: int
    #: 0 if the error must be estimated by step doubling.
    estimate: int
    order: int
    error_order: int
    #: Whether the number of sweeps is set at run time.
    looped: bool
    #: How many vectors of states and of slopes it works in.
    rows: tuple[int, int]
    rows_with_estimate: tuple[int, int]
    #: The slopes from which dense output starts, and their nodes.
    seed_slots: tuple[int, ...]
    seed_nodes: tuple[float, ...]
    sweeps: int = 0
    #: The entry points of a step loop of its own, and the bytes of workspace that that needs.
    loop: int = 0
    workspace: int = 0

    def with_sweeps(self, sweeps: int) -> "Kernel":
        """Return the kernel set to so many sweeps, if it leaves that open."""
        if not self.looped:
            return self
        order = min(sweeps, self.order)
        # With more sweeps than the nodes can use, the check sweep misses the leading error.
        estimate = self.estimate if sweeps <= self.order else 0
        return replace(self, sweeps=sweeps, order=order, error_order=order, estimate=estimate)


def stage_kernel(order: int | None, nodes: Any, scheme: Any) -> Kernel:
    """Return the kernel of a scheme, a method's name, or else an order and nodes."""
    if scheme is None and isinstance(nodes, str) and isinstance(order, numbers.Integral):
        if nodes in _PREBUILT_FAMILIES and order in _library(nodes).ORDERS:
            return _prebuilt(nodes, _library(nodes).ORDERS[order], int(order))
    elif isinstance(scheme, str) and scheme in _library("methods").KERNELS:
        return _prebuilt("methods", scheme, 0)
    return _derived(bridge.scheme(order, nodes, scheme))


def _library(name: str) -> Any:
    return import_module(f"rdec.generated.{name}")


@lru_cache(maxsize=256)
def _prebuilt(library: str, name: str, sweeps: int) -> Kernel:
    return Kernel(**_library(library).KERNELS[name]).with_sweeps(sweeps)


@lru_cache(maxsize=256)
def _derived(scheme: Any) -> Kernel:
    from .cache import load

    sweeps = getattr(scheme, "iterations", 0)
    library, name = bridge.prebuilt_name(scheme)
    if library in (*_PREBUILT_FAMILIES, "methods") and name in _library(library).KERNELS:
        return _prebuilt(library, name, sweeps)
    return Kernel(**load(bridge.stage_source(scheme)).KERNELS["scheme"]).with_sweeps(sweeps)
