"""Chooses among the readings of a file by the redundancy that a tableau has."""

from functools import lru_cache
from typing import Any

from ...analysis.typos import rough_order
from ...errors import InputError
from ...exact.rounding import to_double
from ...formulas.numbers import number
from ...schemes.arrays import ROW_SUM
from ..parts import Cells, Layout

#: Sums of entries that are printed to three places agree to this, for each entry.
_ROUGHLY = 6e-4


def choose(readings: list[Layout]) -> Layout:
    """Return the reading that the numbers bear out best, or refuse if two are level."""
    distinct: dict[object, Layout] = {}
    for layout in sorted(readings, key=lambda x: -x.evidence) if len(readings) > 1 else ():
        distinct.setdefault(_method(layout), layout)
    if len(distinct) < 2:
        return next(iter(distinct.values()), readings[0])
    (top, best), (second, rival), *_ = sorted(
        ((_score(layout), layout) for layout in distinct.values()), key=lambda pair: -pair[0]
    )
    if top == second:
        raise InputError(
            f"the file has two readings, and its numbers do not decide: ({best.how}) or "
            f"({rival.how}). Write all zeros, and put a bar after c or label A and b"
        )
    if top - second < 1.5:
        return best.noting(f"another reading fits less well: {rival.how}")
    return best


def value(cell: Any) -> float:
    """Return an entry as a double."""
    return _text_value(cell) if isinstance(cell, str) else to_double(number(cell).value)


def sums_to(cells: Cells, total: float) -> bool:
    """Return whether some entries have this sum, as far as three places show."""
    return abs(sum(map(value, cells)) - total) <= _ROUGHLY * (len(cells) + 1)


def is_row_sums(A: list[Cells], cells: Cells) -> bool:
    """Return whether a vector is the row sums of A, whose empty first row may be left out."""
    rows: list[Cells] = [[]] * (len(cells) - len(A) == 1) + A
    return len(rows) == len(cells) and all(map(sums_to, rows, map(value, cells)))


@lru_cache(maxsize=1 << 14)
def _text_value(cell: str) -> float:
    return to_double(number(cell).value) if cell else 0.0


def _numbers(layout: Layout) -> list[list[float]]:
    """Return A above the weights, with all zeros."""
    s = len(layout.weights[0])
    rows: list[Cells] = [[]] * (s - len(layout.A)) + layout.A + layout.weights
    return [[*map(value, row), *[0.0] * (s - len(row))] for row in rows]


def _method(layout: Layout) -> object:
    return tuple(map(tuple, _numbers(layout)))


def _score(layout: Layout) -> float:
    """Count the coincidences that a wrong reading would not have, less those that are missing."""
    s = len(layout.weights[0])
    sums = [1 if sums_to(weights, 1) else -1 for weights in layout.weights]
    score = layout.evidence + sum(sums) / len(sums)
    for row, c in zip(layout.A, layout.c or [], strict=False):
        if c is not ROW_SUM and (value(c) or any(map(value, row))):
            score += 1 if sums_to(row, value(c)) else -0.75
    numbers = _numbers(layout)
    gains = [max(rough_order([*numbers[:s], b]) - 1, 0) for b in numbers[s:]]
    return score + 2 * gains[0] + sum(gains[1:]) / 4
