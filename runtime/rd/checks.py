"""Checks on the values of a case. Each error names the key as a case file has it."""

import math
import numbers
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any, TypeAlias, TypeVar

from .. import bridge
from ..kernels.derived import remembered
from ..protocols import Symbolic

T = TypeVar("T")

#: The text of a formula, a number, or a SymPy expression.
Formula: TypeAlias = str | float | Symbolic
#: A formula for a scalar law; for a system, one for each variable by its name.
StateFormulas: TypeAlias = Formula | Mapping[str, Formula]


class CaseError(ValueError):
    """A case or its mesh is wrong. The message names the cause."""


class Table:
    """A frozen part of a case, which replaces its fields by their checked values."""

    def _set(self, **values: Any) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)


@contextmanager
def as_case_errors(prefix: str = "") -> Iterator[None]:
    """Turn what `derive` refuses into a `CaseError`."""
    try:
        yield
    except (CaseError, bridge.input_error()) as error:
        raise CaseError(f"{prefix}{error}") from None


def suggestion(given: object, known: Iterable[str]) -> str:
    """Return the nearest of some names if one is near, and all of them."""
    names = list(known)
    close = get_close_matches(str(given).lower(), names, n=1)
    hint = f"did you mean {close[0]!r}? " if close else ""
    return f"{hint}The choices are {', '.join(names)}"


def choice(key: str, given: Any, known: Iterable[str]) -> str:
    """Return one of the known words, whatever its case."""
    spelled = {word.lower(): word for word in known}
    chosen = spelled.get(given.strip().lower()) if isinstance(given, str) else None
    if chosen is None:
        raise CaseError(f"{key} cannot be {given!r}; {suggestion(given, spelled.values())}")
    return chosen


def real(key: str, given: Any) -> float:
    """Return a finite number, which may be given as a formula such as "2*pi"."""
    if isinstance(given, str):
        with as_case_errors():
            value = remembered(bridge.constant, given, key)
        given = given if value is None else value
    if (
        isinstance(given, bool)
        or not isinstance(given, numbers.Real)
        or not abs(float(given)) < math.inf
    ):
        raise CaseError(f"{key} must be a finite number, not {given!r}")
    return float(given)


def positive(key: str, given: Any, or_zero: bool = False) -> float:
    """Return a positive number."""
    value = real(key, given)
    if value < 0 or (value == 0 and not or_zero):
        raise CaseError(f"{key} must be positive{' or zero' * or_zero}, not {given!r}")
    return value


def whole(key: str, given: Any, least: int) -> int:
    """Return a whole number, which may be written as 1e6."""
    given = real(key, given) if isinstance(given, str) else given
    is_number = isinstance(given, numbers.Real) and not isinstance(given, bool)
    if not is_number or not least <= given < math.inf or given != int(given):
        raise CaseError(f"{key} must be a whole number of at least {least}, not {given!r}")
    return int(given)


def flag(key: str, given: Any) -> bool:
    """Return a boolean."""
    if not isinstance(given, bool):
        raise CaseError(f"{key} must be true or false, not {given!r}")
    return given


def text(key: str, given: Any) -> str:
    """Return a formula's text. A number or a SymPy expression is written out."""
    is_formula = isinstance(given, str | numbers.Real) or hasattr(type(given), "free_symbols")
    if isinstance(given, bool) or not is_formula:
        raise CaseError(f'{key} must be a formula such as "sin(pi*x)", not {given!r:.80}')
    return str(given)


def word(key: str, given: Any) -> str:
    """Return a name."""
    if not isinstance(given, str):
        raise CaseError(f"{key} must be a name in quotes, not {given!r:.80}")
    return given.strip()


def listed(key: str, given: Any, check: Callable[[str, Any], T]) -> tuple[T, ...]:
    """Return the checked items of a list, for which one alone may stand."""
    return tuple(check(key, x) for x in (given if isinstance(given, list | tuple) else [given]))


def named(key: str, given: Any, check: Callable[[str, Any], T]) -> dict[str, T]:
    """Return the checked entries of a table."""
    if not isinstance(given, Mapping):
        raise CaseError(f"{key} must be a table such as {{ a = 1 }}, not {given!r:.80}")
    return {str(name): check(f"{key} {name}", x) for name, x in given.items()}


def state(key: str, given: StateFormulas, only: str = "u") -> dict[str, str]:
    """Return formulas by the names of their variables. One alone gets the name `only`."""
    return named(key, given if isinstance(given, Mapping) else {only: given}, text)


def pair(key: str, given: Any) -> tuple[Any, Any]:
    """Return the two items of a list."""
    if isinstance(given, str | dict) or not hasattr(given, "__len__") or len(given) != 2:
        raise CaseError(f"{key} must be a list of two, not {given!r:.80}")
    return given[0], given[1]
