"""The two ways in which a request to `derive` is refused."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """The input is wrong. The message names the cause."""


class TooCostly(InputError):
    """The input is valid, but past a stated limit of size."""


def unknown(kind: str, name: object, choices: Iterable[str]) -> InputError:
    """Return the error for a name that is not among the choices, with the nearest one."""
    known = list(choices)
    close = get_close_matches(str(name).lower(), known, n=1)
    hint = f"did you mean {close[0]!r}? " if close else ""
    return InputError(f"unknown {kind} {name!r}; {hint}choose from {', '.join(known)}")
