"""The stage kernel for a scheme: a prebuilt one if there is one, else one built for it."""

import numbers
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from importlib import import_module
from typing import Any, Literal

from .. import bridge

_PREBUILT_FAMILIES = ("equispaced", "lobatto", "legendre")


@dataclass(frozen=True)
class Kernel:
    """The addresses of a kernel's functions, and what it needs to run."""

    #: By the names of the fields that the step loop has for them.
    functions: Mapping[str, int]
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
    #: The bytes that a symbolic kernel works in.
    workspace: int = 0
    #: The method. On Gauss and Radau nodes, those are the seed nodes.
    kind: Literal["tableau", "gauss", "radau"] = "tableau"
    #: Whether its equation may have jumps, kinks or pulses.
    is_rough: bool = False

    @property
    def is_symbolic(self) -> bool:
        """Whether it holds the equation."""
        return "slopes" in self.functions

    def with_sweeps(self, sweeps: int) -> "Kernel":
        """Return the kernel set to so many sweeps, if it leaves that open."""
        if not self.looped:
            return self
        order = min(sweeps, self.order)
        # With more sweeps than the nodes can use, the check sweep misses the leading error.
        functions = {
            x: y for x, y in self.functions.items() if x != "estimate" or sweeps <= self.order
        }
        return replace(self, sweeps=sweeps, order=order, error_order=order, functions=functions)


@lru_cache
def collocation_kernel(nodes: int) -> Kernel:
    """Return the kernel of adaptive sweeps on so many Gauss nodes, which are in the step loop."""
    rows, slots = (nodes, 2 * nodes), tuple(range(1, nodes + 1))
    c = tuple(_library("gauss").TABLES[nodes]["c"][:-1])
    return Kernel({}, 2 * nodes, 2 * nodes, False, rows, rows, slots, c, kind="gauss")


@lru_cache
def radau_kernel(nodes: int, sweeps: int) -> Kernel:
    """Return the kernel of so many implicit sweeps, or with 0 of sweeps that converge."""
    rows, slots = (nodes, nodes + 2), tuple(range(1, nodes + 1))
    c, order = tuple(_library("radau").TABLES[nodes]["c"]), sweeps or 2 * nodes - 1
    return Kernel({}, order, nodes, False, rows, rows, slots, c, sweeps, kind="radau")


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
