"""Columns of numbers in a text, as people and their programs save them."""

import csv
import math
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..checks import CaseError

_MISSING = {"", "-", "na", "n/a", "#n/a", "nan", "null", "none"}
#: What many programs write for a missing value.
_SENTINELS = (-9999.0, -99999.0)
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eEdD][-+]?\d+)?", re.ASCII)
_MINUS = str.maketrans("\u2212\u2013", "--")
#: A spreadsheet's #N/A or #DIV/0! starts none.
_COMMENT = re.compile(r"\s*(#(?!N/A|[A-Z/0]+[!?])|%|//|!)")
_SAMPLE = 200


@dataclass(frozen=True)
class Columns:
    """Numbers, in which NaN stands for a missing one, or for a word."""

    numbers: Floats
    #: The lines above them that have a name for each column.
    headings: list[list[str]]
    #: For each column with a word in it, the complaint if it is used.
    faults: dict[int, str]


def plain(text: str) -> str:
    """Return a text with its typographic signs and spaces in their ASCII form."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_MINUS)


def number(cell: str) -> float | None:
    """Return the number of a cell, NaN if it is missing, and None for anything else."""
    if _NUMBER.fullmatch(cell):
        return float(cell.lower().replace(",", ".").replace("d", "e"))
    return math.nan if cell.lower() in _MISSING else None


def read_columns(text: str) -> Columns:
    """Return the table of a text. Titles, comments and empty lines are passed over."""
    every = [x for x in enumerate(plain(text).split("\n"), 1) if x[1].strip(' \t,;|"-:')]
    lines = [x for x in every if not _COMMENT.match(x[1])]
    sample = [line for _, line in lines[-_SAMPLE:]]
    separator = max(("\t", ";", "|", " ", ","), key=lambda x: _score(sample, x))
    start = next((k for k, (_, x) in enumerate(lines) if _is_row(_cells(x, separator))), None)
    if start is None:
        raise CaseError(
            "it has no rows of two numbers or more"
            + "; times must be numbers, not dates" * bool(re.search(r"\d[-/:.]\d+[-/:.]\d", text))
        )
    body, faults = lines[start:], dict[int, str]()
    _check_commas(
        [x for _, line in body[:: 1 + len(body) // _SAMPLE] for x in _cells(line, separator)]
    )
    above = [line for k, line in every if k < body[0][0]]
    if separator == "," and above and (named := len(_cells(above[-1], ","))) > 1:
        # Decimal commas would make two columns of one.
        for k, line in (x for x in body if x[1].rstrip(", ").count(",") >= named):
            if any((cells := _cells(line, ","))[named:]):
                raise CaseError(f"line {k} has {len(cells)} columns, and its heading has {named}")
    try:
        rows = (line if separator == "," else line.replace(",", ".") for _, line in body)
        numbers = np.loadtxt(rows, delimiter=separator.strip(" ") or None, comments=None, ndmin=2)
    except ValueError:
        numbers, faults = _cell_by_cell(body, separator, above[-1:])
    numbers[np.isin(numbers, _SENTINELS) | np.isinf(numbers)] = np.nan
    headings = [x for line in above if (x := _heading(line, separator, numbers.shape[1]))]
    # A table may stand anywhere on a sheet, and pandas and R write the rows' numbers beside it.
    is_used = np.array(~np.isnan(numbers).all(axis=0))
    if headings:
        is_used |= np.array(headings[-1]) != ""
        is_used[0] &= (
            bool(headings[-1][0]) or (np.diff(numbers[:, 0]) != 1).any() or is_used.sum() < 3
        )
    used = [k for k in range(len(is_used)) if is_used[k] or k in faults]
    return Columns(
        numbers[:, used],
        [[names[k] for k in used] for names in headings],
        {used.index(k): fault for k, fault in faults.items()},
    )


def _cells(line: str, separator: str) -> list[str]:
    line = re.sub(r"\s#\s.*", "", line)
    if separator == " ":
        return [x.strip('"') for x in line.split()]
    with suppress(csv.Error):
        [cells] = csv.reader([line], delimiter=separator, skipinitialspace=True)
        return [x.strip() for x in cells]
    return [line]


def _numbers_in(cells: list[str]) -> int:
    return sum(map(bool, map(_NUMBER.fullmatch, cells)))


def _score(lines: list[str], separator: str) -> float:
    """Count the lines that a separator cuts into numbers, with as few words as can be."""
    rows = (cells for line in lines if len(cells := _cells(line, separator)) > 1)
    return sum(_numbers_in(x) / max(sum(map(bool, x)), 1) for x in rows)


def _is_row(cells: list[str]) -> bool:
    filled = [x for x in cells if number(x) is None or _NUMBER.fullmatch(x)]
    count = _numbers_in(filled)
    return (
        len(cells) > 1
        and count > 0
        and (2 * count > len(filled) or (_numbers_in(filled[:1]) == 1 and len(filled) == 2))
    )


def _check_commas(cells: list[str]) -> None:
    commas = [x for x in cells if "," in x and _NUMBER.fullmatch(x)]
    has_points = any("." in x and _NUMBER.fullmatch(x) for x in cells)
    if commas and (has_points or all(re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", x) for x in commas)):
        raise CaseError(
            f"the comma in {commas[0]} may mark decimals or thousands; save the numbers with "
            "decimal points, and without separators"
        )


def _cell_by_cell(
    lines: list[tuple[int, str]], separator: str, heading: list[str]
) -> tuple[Floats, dict[int, str]]:
    rows = [(k, _cells(line, separator)) for k, line in lines]
    while not re.search(r"\d", "".join(rows[-1][1])):  # a closing remark
        rows.pop()
    width = max(len(cells) for _, cells in rows)
    most = max(len(_cells(x, separator)) for x in (lines[0][1], *heading))
    numbers, faults = np.full((len(rows), width), np.nan), {}
    for row, (k, cells) in zip(numbers, rows, strict=True):
        if any(cells[most:]) or (separator == " " and len(cells) != width):
            raise CaseError(f"line {k} has {len(cells)} columns, unlike other lines")
        for j, cell in enumerate(cells):
            if (value := number(cell)) is not None:
                row[j] = value
            elif j not in faults:
                faults[j] = f"line {k} has {cell!r:.40} in place of a plain number"
    return numbers, faults


def _heading(line: str, separator: str, width: int) -> list[str] | None:
    line = line.lstrip("#%/!")
    ways = [_cells(line, separator), re.split(r"\s{2,}|\t", line.strip()), line.split()]
    return next((names for names in ways if len(names) == width), None)
