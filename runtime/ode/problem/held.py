"""An `Energy`, an `Entropy` or `Invariants`, in the form that the stepper takes."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rdec.generated.codes import Kind

from ..checks import arguments
from ..checks.arguments import Floats
from .relaxation import Energy, Entropy, Invariants, Relax


@dataclass(frozen=True)
class Held:
    """The functions are of y alone, and None if they are compiled."""

    kind: Kind
    conserve: bool
    incremental: bool
    count: int = 1
    weights: Floats | None = None
    eta: Callable[..., Any] | None = None
    gradient: Callable[..., Any] | None = None


def expressions(relax: Relax | None) -> tuple[Any, ...]:
    """Return what is given in SymPy."""
    if relax is None or isinstance(relax, Energy) or not relax.symbolic:
        return ()
    return (relax.eta,) if isinstance(relax, Entropy) else tuple(relax.values)  # type: ignore[arg-type]


def held(relax: Relax, y0: NDArray[Any], args: tuple[Any, ...]) -> Held:
    """Return what a run from y0 with these arguments keeps in balance."""
    if isinstance(relax, Invariants):
        if relax.symbolic:
            return Held(Kind.INVARIANTS, True, False, len(expressions(relax)))
        values, jacobian = _bound(relax.values, args), _bound(relax.jacobian, args)
        count = arguments.numeric("the values of the invariants", values(y0.copy())).size
        if not count:
            raise ValueError("the function of the invariants returns no values")
        return Held(Kind.INVARIANTS, True, False, count, None, values, jacobian)
    flags = bool(relax.conserve), bool(relax.incremental)
    if isinstance(relax, Energy):
        return Held(Kind.ENERGY, *flags, weights=_weights(relax, y0))
    if relax.symbolic:
        return Held(Kind.ENTROPY, *flags)
    return Held(
        Kind.ENTROPY, *flags, 1, None, _bound(relax.eta, args), _bound(relax.gradient, args)
    )


def _weights(energy: Energy, y0: NDArray[Any]) -> Floats | None:
    if energy.weights is None:
        return None
    weights = arguments.per_component("weights", energy.weights, y0)
    if not weights.any():
        raise ValueError("weights are all zero")
    # A common factor changes nothing, and this one keeps the sums in range.
    return np.ldexp(weights, -np.frexp(weights.max())[1]) if weights.size > 1 else None


def _bound(function: Any, args: tuple[Any, ...]) -> Callable[..., Any]:
    return (lambda y: function(y, *args)) if args and _needs_more(function) else function


def _needs_more(function: Any) -> bool:
    """Return whether a function cannot be called with y alone, or is written as f(y, *args)."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # a function in C
        return False
    positional = [x for x in parameters if x.kind not in (x.KEYWORD_ONLY, x.VAR_KEYWORD)]
    return any(x.default is x.empty for x in positional[1:])
