"""Finds the blank entries of a table whose columns are aligned, as on paper."""

from bisect import bisect_right
from dataclasses import replace
from itertools import pairwise

from ..lines.cells import Line

_Place = tuple[int, int]


def aligned(lines: list[Line]) -> tuple[list[Line], bool] | None:
    """Return the rows with each entry in the column that it stands in, if any then has a blank.

    With them comes whether the alignment is exact, and so is hardly an accident of typing.
    """
    if any(len(line.places) != len(line.cells) - line.barred for line in lines):
        return None
    # Entries are aligned with their bar, even if the bars are not with each other.
    usual = max(line.bar for line in lines)
    origins = [line.bar if line.barred else usual for line in lines]
    rows = [[(i - k, j - k) for i, j in x.places] for x, k in zip(lines, origins, strict=True)]
    starts = _columns(rows)
    numbers = [[bisect_right(starts, sum(place) / 2) - 1 for place in row] for row in rows]
    if all(row == list(range(len(row))) for row in numbers) or not all(map(_fits, rows, numbers)):
        return None
    return list(map(_spread, lines, numbers)), _is_exact(lines, rows, numbers)


def _fits(row: list[_Place], columns: list[int]) -> bool:
    """Return whether each entry has a column of its own, and each blank has room."""
    ends = pairwise([(-1, -1), *row])
    steps = (y - x for x, y in pairwise([-1, *columns]))
    return all(
        n > 0 and 2 * n - 1 <= max(1, y[0] - x[1]) for n, (x, y) in zip(steps, ends, strict=True)
    )


def _columns(rows: list[list[_Place]]) -> list[float]:
    """Return where each column starts: after a gap that runs through all rows."""
    starts: list[float] = []
    reach = float("-inf")
    for start, end in sorted({place for row in rows for place in row}):
        if start > reach:
            starts.append(start)
        reach = max(reach, end)
    longest = max(rows, key=len)
    if len(starts) >= len(longest):
        return starts
    # Entries of uneven length hide a gap. Then each belongs to the nearest of the fullest row.
    middles = [sum(place) / 2 for place in longest]
    return [float("-inf"), *((x + y) / 2 for x, y in pairwise(middles))]


def _spread(line: Line, columns: list[int]) -> Line:
    cells = dict(zip(columns, line.cells[line.barred :], strict=True))
    spread = [cells.get(j, "") for j in range(max(columns, default=-1) + 1)]
    return replace(line, cells=line.cells[: line.barred] + spread, places=[])


def _is_exact(lines: list[Line], rows: list[list[_Place]], numbers: list[list[int]]) -> bool:
    """Return whether each column is flush on one side, centred, or in line at its . or /."""
    marks: dict[int, list[tuple[int, ...]]] = {}
    for line, row, columns in zip(lines, rows, numbers, strict=True):
        for text, (start, end), j in zip(line.cells[line.barred :], row, columns, strict=True):
            point = start + len(text.replace("/", ".").partition(".")[0])
            anchors = start, start + (text[0] == "-"), end, point, start + end
            marks.setdefault(j, []).append(anchors)
    slack = 1, 0, 0, 0, 2  # for a sign, and for a middle between two characters
    return all(
        any(max(x) - min(x) <= most for *x, most in zip(*column, slack, strict=True))
        for column in marks.values()
    )
