"""Aligned plain text, and CSV."""

import csv
import io
import sys
import textwrap
from collections.abc import Iterable, Sequence
from functools import partial

from ..exact.printing import as_text
from .definitions import Definitions
from .panels import Medium, Panel, tables
from .printing import as_double
from .sheets import Sheet

DEFAULT_WIDTH = 240
_GAP = "  "


def sheet_text(sheet: Sheet, digits: int | None, width: int = DEFAULT_WIDTH) -> str:
    """Return the title, the tables, and the definitions of any named numbers."""
    medium = Medium(partial(as_text, digits=digits), lambda x: len(x + _GAP), width, sys.maxsize)
    panels = list(tables(sheet, medium))
    paragraphs = [sheet.title, *map(_panel, panels)]
    if any("column" in panel.caption for panel in panels):
        paragraphs.append("Entries that are not shown are zero.")
    if not digits and (definitions := Definitions(sheet.numbers()).as_text()):
        paragraphs.append(
            "\n".join(["where", *(wrapped(line, "  ", " " * 6) for line in definitions)])
        )
    return "\n\n".join(paragraphs) + "\n"


def wrapped(text: str, first: str, later: str) -> str:
    """Return a long formula broken at its spaces, with a prefix for each line."""
    wrapper = textwrap.TextWrapper(100, first, later)
    wrapper.break_long_words = wrapper.break_on_hyphens = False
    return wrapper.fill(text)


def aligned(rows: Sequence[Sequence[str]], left: int = 0) -> list[str]:
    """Return lines with the cells in columns: so many flush left, and the rest flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        _GAP.join(
            cell.ljust(width) if j < left else cell.rjust(width)
            for j, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    ]


def _panel(panel: Panel) -> str:
    rows = panel.body + panel.foot
    margins, cells = aligned([row[:1] for row in rows]), aligned([row[1:] for row in rows])
    lines = [f"{margin} | {rest}".rstrip() for margin, rest in zip(margins, cells, strict=True)]
    if panel.foot:
        lines.insert(len(panel.body), f"{'-' * len(margins[0])}-+-{'-' * len(cells[0])}")
    return "\n".join([panel.caption, *lines] if panel.caption else lines)


def sheet_csv(sheet: Sheet, digits: int | None) -> str:
    """Return a tableau in Butcher's layout; anything else with each row's name in front."""
    write = partial(as_text, digits=digits) if digits else as_double
    cells = {name: array.cells(write) for name, array in sheet.arrays.items()}
    if "A" not in cells or "dense" in cells or sheet.scheme.tableau.partner:
        return as_csv([name, *row] for name, rows in cells.items() for row in rows)
    body = [[c, *row] for c, row in zip(cells["c"][0], cells["A"], strict=True)]
    return as_csv(body + [["", *row] for row in cells["b"] + cells.get("b_hat", [])])


def as_csv(rows: Iterable[Sequence[object]]) -> str:
    """Return rows of cells as CSV."""
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(rows)
    return stream.getvalue()
