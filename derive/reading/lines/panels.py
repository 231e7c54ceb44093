"""Reads the tables that rdec itself prints, which may be cut into panels."""

import re
from itertools import pairwise

from ...errors import InputError
from ...writing.sheets import IMPLICIT
from ..parts import Array, Numbered, check_length

_CAPTION = re.compile(
    r"(?:implicit part(?:, |$))?"
    r"(alpha|beta|beta ?\| ?theta|k ?\| coefficients of .*?\))?(?:,? ?columns? (\d+)(?: to \d+)?)?"
    r"(?:, rows? (\d+)(?: to (\d+))?)?"
)
_TABLES = {None: "A", "alpha": "alpha", "beta": "beta"}

#: The entries of a table by row and column. The margin is column -1, and the foot rows -1, -2.
Table = dict[tuple[int, int], str]


def has_captions(lines: list[Numbered]) -> bool:
    """Return whether the lines are those of an export with several tables."""
    texts = [text for _, text in lines if not re.fullmatch(r"[-+ ]*", text)]
    return any("|" in below and _caption(text) for text, below in pairwise(texts))


def tables(lines: list[Numbered]) -> tuple[dict[str, Table], list[Numbered]]:
    """Return the tables with their panels joined, and the lines of text."""
    found: dict[str, Table] = {}
    prose: list[Numbered] = []
    name, left, row, stop, foot = "A", 0, 0, None, 0
    for line, text in lines:
        margin, bar, rest = text.partition("|")
        if caption := _caption(text):
            _check_count(row, stop, line)
            name = _TABLES.get(caption[1]) or ("dense" if caption[1][0] == "k" else "theta")
            first = int(name in ("A", "dense"))
            name += IMPLICIT * text.lstrip().startswith("implicit")
            left, row = (int(x) - first if x else 0 for x in caption.group(2, 3))
            stop, foot = caption[3] and int(caption[4] or caption[3]) + 1 - first, 0
        elif re.fullmatch(r"[-+ ]*", text):
            foot = foot or -("--" in text)
        elif bar:
            cells = {-1: margin.strip()} | dict(enumerate(re.split(" {2,}", rest.strip()), left))
            i, table = foot or row, found.setdefault(name, {})
            check_length(max(i, *cells))
            for j, cell in cells.items():
                if cell and table.setdefault((i, j), cell) != cell:
                    raise InputError(f"line {line} differs from another panel at the same place")
            row, foot = (row, foot - 1) if foot else (row + 1, 0)
        else:
            prose.append((line, text))
    _check_count(row, stop, lines[-1][0])
    return found, prose


def arrays(found: dict[str, Table]) -> list[Array]:
    """Return the arrays of the tables. Entries that are not shown are zero."""
    places = [
        (name.removesuffix(IMPLICIT), i, j) for name, table in found.items() for i, j in table
    ]
    s = max(max(j + 1, i + (name == "A") if name != "dense" else 0) for name, i, j in places)

    def row(table: Table, i: int) -> list[str]:
        return [table.get((i, j), "") for j in range(s)]

    result = []
    for whole, table in found.items():
        name, ending, _ = whole.partition(IMPLICIT)
        height = {"A": s, "alpha": s + 1, "beta": s + 1}.get(name, max(i for i, _ in table) + 1)
        result.append(Array(whole, [row(table, i) for i in range(height)]))
        if name == "A":
            feet = sorted({i for i, _ in table if i < 0}, reverse=True)
            if len(feet) > 2:
                raise InputError("a panel has more than two rows of weights")
            result += [
                Array(x + ending, [row(table, i)])
                for x, i in zip(("b", "b_hat"), feet, strict=False)
            ]
            result.append(Array("c" + ending, [[table.get((i, -1), "0") for i in range(s)]]))
    return result


def _caption(text: str) -> re.Match[str] | None:
    words = re.sub(r"\( | ,", lambda x: x[0].strip(), " ".join(text.split()))
    return _CAPTION.fullmatch(words) if words else None


def _check_count(row: int, stop: object, line: int) -> None:
    if isinstance(stop, int) and row != stop:
        raise InputError(
            f"the panel above line {line} does not have the rows that its caption names"
        )
