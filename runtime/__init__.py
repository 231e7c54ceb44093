"""Solvers that run on generated kernels, and keep entropy in balance to round-off."""

from typing import TYPE_CHECKING, Any

from .kernels.compiler import KernelError
from .ode.ensemble import solve_ensemble
from .ode.problem.events import Event
from .ode.problem.relaxation import Energy, Entropy, Invariants
from .ode.problem.symbolic import SymbolicODE
from .ode.solve import solve_ivp

if TYPE_CHECKING:
    from .ode.scipy_solver import DeC, ImplicitDeC

__all__ = [
    "DeC",
    "Energy",
    "Entropy",
    "Event",
    "ImplicitDeC",
    "Invariants",
    "KernelError",
    "SymbolicODE",
    "solve_ensemble",
    "solve_ivp",
]


def __getattr__(name: str) -> Any:
    # These derive from a class of scipy.integrate, which is slow to import.
    if name not in ("DeC", "ImplicitDeC"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .ode import scipy_solver

    return getattr(scipy_solver, name)
