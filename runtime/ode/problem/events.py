"""Events, with SciPy's `terminal` and `direction`."""

import math
from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

from ...protocols import Symbolic
from .symbolic import SymbolicODE, as_function, is_symbolic


@dataclass(frozen=True)
class Event:
    """Where an expression is zero. For a `SymbolicODE` it is located in compiled code.

    Args:
        condition: A SymPy expression in the state, the time and the parameters; or a function
            of t and y. A comparison such as `x > 1` is positive where it holds.
        direction: If positive, only zeros count where it rises; if negative, where it falls.
        terminal: Whether it ends the run, or at which occurrence.
    """

    condition: Symbolic | Callable[..., float]
    _: KW_ONLY
    direction: float = 0
    terminal: bool | int = False

    def __post_init__(self) -> None:
        if not (is_symbolic(self.condition) or callable(self.condition)):
            raise TypeError(
                "an event must be a function of t and y, or a SymPy expression, "
                f"not {self.condition!r:.80}"
            )
        _limit(self.terminal)


#: A function of t, y and the further arguments, or an `Event`; or several.
EventsLike: TypeAlias = Callable[..., float] | Event | Iterable[Callable[..., float] | Event]


@dataclass(frozen=True)
class Watched:
    """An event as the stepper takes it. It has no function if it is compiled."""

    function: Callable[..., Any] | None
    direction: float
    #: How many occurrences end the run.
    limit: float


def listed(given: Any) -> list[Event]:
    """Return the argument `events` as a list."""
    is_one = isinstance(given, Event | str) or callable(given) or not isinstance(given, Iterable)
    return [
        x
        if isinstance(x, Event)
        else Event(x, direction=getattr(x, "direction", 0), terminal=getattr(x, "terminal", False))
        for x in ([given] if is_one else given)
    ]


def watched(event: Event, fun: Any, args: tuple[Any, ...], is_compiled: bool) -> Watched:
    """Return an event with a function of t and y alone."""
    function: Any = event.condition
    if is_compiled:
        function = None
    elif is_symbolic(function):
        if not isinstance(fun, SymbolicODE):
            raise TypeError("an event in SymPy needs a SymbolicODE as fun; or else give a function")
        function = as_function(fun, function, args)
    elif args:
        function = lambda t, y, given=function: given(t, y, *args)  # noqa: E731
    return Watched(function, float(event.direction), _limit(event.terminal))


def _limit(terminal: Any) -> float:
    try:
        count = int(terminal or 0)
    except (TypeError, ValueError, OverflowError):
        count = -1
    if count < 0 or count != (terminal or 0):
        raise ValueError(
            "The `terminal` attribute of each event must be a boolean or positive integer, "
            f"not {terminal!r}"
        )
    return count or math.inf
