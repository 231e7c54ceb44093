"""What a relaxed solver keeps in balance."""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from ...protocols import Symbolic
from .symbolic import is_symbolic


@dataclass(frozen=True, eq=False)
class Energy:
    """Relax with respect to the energy `sum(weights * abs(y)**2) / 2`.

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
            A function that needs further arguments gets the `args` of the run.
        gradient: A function of y that returns the gradient of eta. It is derived for a SymPy
            expression. For complex y it is d/dRe(y) + i d/dIm(y).
        conserve: Hold the initial value. Use it only if the problem conserves eta. It saves
            one gradient per node.
        incremental: As for `Energy`.
    """

    eta: Callable[..., float] | Symbolic
    gradient: Callable[..., ArrayLike] | None = None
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
        return is_symbolic(self.eta)


@dataclass(frozen=True, eq=False)
class Invariants:
    """Hold several conserved quantities at their initial values, by projecting each step.

    Linear invariants are kept without being listed. The quantities may depend on each other.

    Args:
        values: A function of y that returns them all; or, for a `SymbolicODE`, SymPy expressions.
            A function that needs further arguments gets the `args` of the run.
        jacobian: A function of y that returns one gradient in each row. It is derived for SymPy
            expressions.
    """

    values: Callable[..., ArrayLike] | Iterable[Symbolic]
    jacobian: Callable[..., ArrayLike] | None = None

    def __post_init__(self) -> None:
        if callable(self.values) and not is_symbolic(self.values):
            if not callable(self.jacobian):
                raise TypeError(
                    "Invariants(values, jacobian) needs the Jacobian, as a function of y"
                )
            return
        given: Any = self.values
        listed = (
            tuple(given) if isinstance(given, Iterable) or hasattr(given, "shape") else (given,)
        )
        if not listed or not all(map(is_symbolic, listed)):
            raise TypeError(
                f"values must be one function of y, or SymPy expressions, not {given!r:.80}"
            )
        if self.jacobian is not None:
            raise TypeError("the Jacobian of SymPy expressions is derived; leave it out")
        object.__setattr__(self, "values", listed)

    @property
    def symbolic(self) -> bool:
        """Whether the values are SymPy expressions."""
        return isinstance(self.values, tuple)


Relax: TypeAlias = Energy | Entropy | Invariants
