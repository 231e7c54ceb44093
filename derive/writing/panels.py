"""Lays a sheet out as tables, and cuts those that are too wide into panels."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

import sympy

from .sheets import IMPLICIT, Array, Sheet


@dataclass(frozen=True)
class Panel:
    """Rows of cells. The first cell of each row stands left of the bar."""

    caption: str
    body: list[list[str]]
    #: The rows below the rule.
    foot: list[list[str]]


@dataclass(frozen=True)
class Medium:
    """How numbers are written, how wide they are, and how much fits."""

    write: Callable[[sympy.Expr], str]
    width: Callable[[str], float]
    max_width: float
    max_rows: int


def tables(sheet: Sheet, medium: Medium) -> Iterator[Panel]:
    """Yield the panels of every table of the sheet."""
    yield from _tables(sheet.arrays, medium)
    second = {x.removesuffix(IMPLICIT): a for x, a in sheet.arrays.items() if x.endswith(IMPLICIT)}
    if second:
        shared = {"c": sheet.arrays["c"]} if "c" in sheet.arrays else {}
        for panel in _tables(shared | second, medium):
            yield replace(panel, caption=", ".join(filter(None, ["implicit part", panel.caption])))


def _tables(arrays: dict[str, Array], medium: Medium) -> Iterator[Panel]:
    def cells(name: str) -> list[list[str]]:
        return arrays[name].cells(medium.write) if name in arrays else []

    if "A" in arrays:
        A = _blank_above_diagonal(arrays["A"], cells("A"))
        foot = [["", *row] for row in cells("b") + cells("b_hat")]
        yield from _cut(Panel("", _beside(cells("c")[0], A), foot), medium)
    if "theta" in arrays:
        foot = [["1", *row] for row in cells("quadrature")]
        body = _beside(cells("beta")[0], cells("theta"))
        yield from _cut(Panel("beta | theta", body, foot), medium, first=0)
    if "dense" in arrays:
        powers = [str(k + 1) for k in range(len(arrays["dense"].rows))]
        caption = "k | coefficients of sigma^k in b(sigma)"
        yield from _cut(Panel(caption, _beside(powers, cells("dense")), []), medium)
    for name in ("alpha", "beta") if "alpha" in arrays else ():
        rows = _blank_above_diagonal(arrays[name], cells(name))
        body = _beside([str(i) for i in range(len(rows))], rows)
        yield from _cut(Panel(name, body, []), medium, first=0)


def _beside(margin: list[str], rows: list[list[str]]) -> list[list[str]]:
    return [[label, *row] for label, row in zip(margin, rows, strict=True)]


def _blank_above_diagonal(array: Array, rows: list[list[str]]) -> list[list[str]]:
    if any(j >= i for i, row in enumerate(array.rows) for j in row):
        return rows
    return [row[:i] + [""] * (len(row) - i) for i, row in enumerate(rows)]


def _cut(table: Panel, medium: Medium, first: int = 1) -> Iterator[Panel]:
    """Yield the table whole if it fits; else some columns at a time, without their zero rows."""
    widths = [
        max(map(medium.width, set(column))) for column in zip(*table.body, *table.foot, strict=True)
    ]
    if sum(widths) <= medium.max_width and len(table.body) <= medium.max_rows:
        yield table
        return
    prefix = f"{table.caption}, " if table.caption else ""
    for start, stop in _column_ranges(widths, medium.max_width):
        body = [[row[0], *row[start:stop]] for row in table.body]
        foot = [[row[0], *row[start:stop]] for row in table.foot]
        foot = foot if any(map(_has_entries, foot)) else []
        kept = [i for i, row in enumerate(body) if _has_entries(row)]
        columns = _span("column", start - 1 + first, stop - 2 + first)
        runs = list(_runs(kept, medium.max_rows)) or [[]] * bool(foot)
        for run in runs:
            rows = f", {_span('row', run[0] + first, run[-1] + first)}" if run else ""
            yield Panel(prefix + columns + rows, [body[i] for i in run], foot * (run is runs[-1]))


def _has_entries(row: list[str]) -> bool:
    return not set(row[1:]) <= {"", "0"}


def _column_ranges(widths: list[float], limit: float) -> Iterator[tuple[int, int]]:
    start, used = 1, widths[0]
    for j in range(1, len(widths)):
        if j > start and used + widths[j] > limit:
            yield start, j
            start, used = j, widths[0]
        used += widths[j]
    yield start, len(widths)


def _runs(indices: list[int], longest: int) -> Iterator[list[int]]:
    for _, group in groupby(enumerate(indices), lambda pair: pair[1] - pair[0]):
        run = [index for _, index in group]
        yield from (run[k : k + longest] for k in range(0, len(run), longest))


def _span(noun: str, low: int, high: int) -> str:
    return f"{noun} {low}" if low == high else f"{noun}s {low} to {high}"
