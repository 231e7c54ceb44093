"""What a relaxed solver keeps in balance."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any

from numpy.typing import ArrayLike, NDArray

from ..protocols import Symbolic


@dataclass(frozen=True, eq=False)
class Energy:
    """Relax with respect to the energy sum(weights * |y|**2) / 2.

    The energy then changes only by what the problem itself produces or dissipates.

    Args:
        weights: One positive number per component. By default all are 1.
        conserve: Hold the initial value. Use it only if the problem conserves the energy.
        incremental: Advance time by the step size, and not by gamma times it. This keeps the
            steps on a uniform grid, and costs one order.
    """

    weights: ArrayLike | None = None
    _: KW_ONLY
    conserve: bool = False
    incremental: bool = False


@dataclass(frozen=True, eq=False)
class Entropy:
    """Relax with respect to any smooth function of the state.

    Args:
        eta: A function of y that returns a number; or, for a `SymbolicODE`, a SymPy expression.
        gradient: A function of y that returns the gradient of eta. It is derived for a SymPy
            expression. For complex y it is d/dRe(y) + i d/dIm(y).
        conserve: Hold the initial value. Use it only if the problem conserves eta. It saves
            one gradient per node.
        incremental: As for `Energy`.
    """

    eta: Callable[[NDArray[Any]], float] | Symbolic
    gradient: Callable[[NDArray[Any]], ArrayLike] | None = None
    _: KW_ONLY
    conserve: bool = False
    incremental: bool = False

    def __post_init__(self) -> None:
        if self.symbolic:
            if self.gradient is not None:
                raise TypeError("the gradient of a SymPy expression is derived; leave it out")
        elif not callable(self.eta):
            raise TypeError(f"eta must be a function of y or a SymPy expression, not {self.eta!r}")
        elif not callable(self.gradient):
            raise TypeError("Entropy(eta, gradient) needs the gradient, as a function of y")

    @property
    def symbolic(self) -> bool:
        """Whether eta is a SymPy expression."""
        return hasattr(type(self.eta), "free_symbols")
