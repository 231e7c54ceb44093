"""Columns of numbers as a function: of one of them for a series, and of two for points."""

import re

import numpy as np

from ..checks import CaseError, suggestion
from .interpolants import Grid, Interpolant, through_points
from .text import Columns

_TIME = ("t", "time", "seconds")
_AXES = ("x", "east", "easting", "lon", "longitude"), ("y", "north", "northing", "lat", "latitude")


def from_columns(table: Columns, column: str | int | None, arguments: int) -> Interpolant:
    """Return the function of so many arguments. Names choose the columns, or else their order."""
    width, time = table.numbers.shape[1], _named(table, _TIME)
    if arguments > min(2, width - 1) or (arguments == 2 and time == 0):
        raise CaseError(f"its {width} columns make no function of {arguments} arguments")
    axes = [time] if arguments == 1 and time is not None else [_named(table, x) for x in _AXES]
    # A column of labels is neither an argument nor the value.
    free = [k for k in range(width) if k not in table.faults or width == arguments + 1]
    chosen = [k for k in axes[:arguments] if k is not None]
    if len(chosen) < arguments:
        chosen = list(range(arguments))
    later = [k for k in range(max(chosen) + 1, width) if k in free or _has_numbers(table, k)]
    value = _named(table, ("value", "z"))
    others = [] if value is None or value in chosen else [value]
    others += later + [k for k in range(width) if k not in chosen]
    chosen.append(others[0] if column is None else _column(table, column))
    for k in chosen:
        if k in table.faults:
            raise CaseError(table.faults[k])
    numbers = table.numbers[:, chosen]
    if arguments == 1:
        return Grid([numbers[:, 0]], numbers[:, 1])
    return through_points(numbers[:, :2], numbers[:, 2])


def _has_numbers(table: Columns, k: int) -> bool:
    return bool(np.isfinite(table.numbers[:, k]).any())


def _bare(name: str) -> str:
    """Return a name without its unit."""
    return re.sub(r"\s*[(\[].*", "", name).strip().lower()


def _named(table: Columns, names: tuple[str, ...]) -> int | None:
    found = (k for line in table.headings for k, x in enumerate(line) if _bare(x) in names)
    return next(found, None)


def _column(table: Columns, column: str | int) -> int:
    if isinstance(column, int):
        if not 1 <= column <= table.numbers.shape[1]:
            raise CaseError(f"it has the columns 1 to {table.numbers.shape[1]}, and no {column}")
        return column - 1
    for form in str.strip, _bare:
        for line in table.headings:
            found = [k for k, name in enumerate(line) if form(name) == form(column)]
            if len(found) == 1:
                return found[0]
    known = suggestion(column, table.headings[-1]) if table.headings else "give its number"
    raise CaseError(f"it has no single column {column!r}; {known}")
