"""The ways in which rows of numbers without names can be a tableau."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ...errors import InputError
from ..lines.cells import Line, without_empty_columns
from ..parts import Cells, Layout, span
from .alignment import aligned
from .choice import choose, is_row_sums, sums_to, value

#: The evidence for a header that counts the columns, and against rows that end without a reason.
_COUNTING, _SHORT = 3.5, -1.5
_BLANKS = "; blanks in the aligned columns are zeros"


def arrange(lines: list[Line], noun: str = "line") -> Layout:
    """Return the reading of the rows that makes a tableau."""
    if not lines:
        raise InputError("the file has no rows of numbers")
    placed = placements(lines)
    readings = [
        replace(layout.noting(*notes, evidence=evidence + more), how=layout.how + remark)
        for rows, evidence, remark in placed
        for inner, more, notes in _without_counters(rows, noun)
        for layout in _readings(inner, noun, is_placed=bool(remark))
    ]
    if len(placed) > 1 and not any(_BLANKS in layout.how for layout in readings):
        # There are blanks, which fit no columns. Short rows must not slide over them.
        readings = [x for x in readings if not any(note.startswith("zeros") for note in x.notes)]
    if readings:
        return choose(readings)
    feet = [x for x, y in pairwise(lines) if not x.cells[0] and y.cells[0]]
    if feet:
        raise InputError(
            f"{noun} {feet[0].number} has no c, but is not one of the last two; "
            "a file can hold one method only"
        )
    lengths = ", ".join(str(len(x.cells)) for x in lines[:12]) + ", ..." * (len(lines) > 12)
    raise InputError(
        f"rows of {lengths} entries do not make a tableau: it needs A, whole or its lower "
        "triangle, with or without c in front, and then b"
    )


def placements(lines: list[Line]) -> list[tuple[list[Line], float, str]]:
    """Return the rows as they are listed and as they are aligned, with evidence and a remark."""
    is_spreadsheet = not all(line.places or line.barred for line in lines)
    listed = without_empty_columns(lines) if is_spreadsheet else lines
    rows, is_exact = aligned(lines) or ([], False)
    return [(listed, 0, ""), (rows, 1 if is_exact else -0.5, _BLANKS)][: 1 + bool(rows)]


def shape(A: list[Cells], s: int) -> str | None:
    """Return the name of a regular pattern of the rows' lengths."""
    lengths = [len(row) for row in A]
    shapes = {
        "full": [s] * s,
        "diagonal": list(range(1, s + 1)),
        "below": list(range(s)),
        "below, without the first row": list(range(1, s)),
        "below, with a first row 0": [1, *range(1, s)],
    }
    return next((name for name, each in shapes.items() if lengths == each), None)


def with_short_rows(layout: Layout) -> Layout:
    """Doubt a reading whose rows fall short in no regular way: their zeros may be elsewhere."""
    short = [i + 1 for i, row in enumerate(layout.A) if 0 < len(row) < i]
    if not short or shape(layout.A, len(layout.weights[0])) or any("" in x for x in layout.A):
        return layout
    note = f"zeros were added on the right of short rows of A, the first being row {short[0]}"
    return layout.noting(note, evidence=_SHORT)


def _counts(cells: Cells) -> bool:
    found = list(map(value, cells))
    return "" not in cells and found[0] in (0, 1) and all(y - x == 1 for x, y in pairwise(found))


def _without_counters(
    lines: list[Line], noun: str
) -> Iterator[tuple[list[Line], float, tuple[str, ...]]]:
    """Yield the rows with and without the numbers of columns and rows that pandas adds."""
    choices: list[tuple[list[Line], float, tuple[str, ...]]] = [(lines, 0, ())]
    header = lines[0].cells[not lines[0].cells[0] :]
    if len(header) > 1 and len(lines) > 2 and _counts(header):
        note = f"{noun} {lines[0].number} is a header that numbers the columns"
        rest = [replace(x, below_rule=x.below_rule > lines[1].below_rule) for x in lines[1:]]
        choices.append((rest, _COUNTING, (note,)))
    for rows, evidence, notes in choices:
        yield rows, evidence, notes
        if len(rows) > 2 and _counts([x.cells[0] for x in rows]) and all(x.cells[1:] for x in rows):
            rest = [replace(x, cells=x.cells[1:], barred=False) for x in rows]
            yield rest, evidence + _COUNTING / 2, (*notes, "the first column numbers the rows")


def _readings(lines: list[Line], noun: str, is_placed: bool) -> Iterator[Layout]:
    """Yield a reading for each way to cut off the weights and c."""
    ruled = sum(line.below_rule for line in lines)
    for count in [ruled] if 0 < ruled <= 3 else range(1, min(4, len(lines))):
        body, foot = lines[:-count], lines[-count:]
        has_bars = any(line.barred for line in body)
        has_corner = all(line.barred or not line.cells[0] for line in foot)
        # Where cells have fixed columns, a row may end early without doubt about its zeros.
        is_loose = is_placed or has_bars or any("" in line.cells for line in lines)
        if body and not has_bars:
            yield from _fitted(body, foot, False, is_loose, noun)
        if not (body and all(line.cells[0] for line in body)):
            continue
        if not has_corner:
            yield from _fitted(body, foot, True, has_bars, noun)
        # The corner may hold 0, the order, or the paper's c = 1.
        if has_corner or all(x.cells[0] and value(x.cells[0]) in range(100) for x in foot):
            corners = ", ".join(filter(None, (line.cells[0] for line in foot)))
            remark = f"; the corner ({corners}) is no weight" * bool(corners)
            tail = [replace(line, cells=line.cells[1:]) for line in foot]
            for layout in _fitted(body, tail, True, is_loose, noun):
                yield replace(layout.noting(evidence=2 * has_corner), how=layout.how + remark)


def _fitted(
    body: list[Line], foot: list[Line], has_c: bool, is_loose: bool, noun: str
) -> Iterator[Layout]:
    """Yield the one reading of a body and a foot, if the lengths of their rows allow it."""
    A, c = [x.cells[has_c:] for x in body], [x.cells[0] for x in body] if has_c else None
    s = max(*(len(line.cells) for line in foot), len(A) * is_loose)
    pattern = shape(A, s)
    is_below = len(A) == s - 1 and all(len(row) <= i + 1 for i, row in enumerate(A))
    if is_loose:
        fits = (len(A) == s or is_below) and max(map(len, A)) <= s and all(x.cells for x in foot)
    else:
        fits = bool(pattern and s) and all(len(line.cells) == s for line in foot)
    if not fits:
        return
    if len(A) < s:
        A, c = [[], *A], c and ["0", *c]
    parts = [f"{'c and A' if c else 'A'} in {span((x.number for x in body), noun)}"]
    # Nothing is as likely as a plain square, unless it is the diagonal of an explicit method.
    evidence = 0.5 * (pattern == "full" and not c)
    evidence += 2 * (pattern == "diagonal" and not any(value(row[-1]) for row in A))
    rows = [(line.number, line.cells + [""] * (s - len(line.cells))) for line in foot]
    if not c and len(rows) > 1 and (sums := [x for x in rows if is_row_sums(A, x[1])]):
        rows.remove(sums[-1])
        c, evidence = sums[-1][1], evidence - 0.25
        parts.append(f"c in {noun} {sums[-1][0]}")
    weights = [row for _, row in rows]
    is_doubled = len(weights) == 2 and weights[0] == weights[1]
    if len(weights) > 2 or (is_doubled and not is_loose and pattern != "full"):
        return
    parts += [f"{name} in {noun} {n}" for name, (n, _) in zip(("b", "b_hat"), rows, strict=False)]
    is_guess = has_c and not body[0].barred
    layout = with_short_rows(Layout(A, weights, c, ", ".join(parts), (), evidence, is_guess))
    if any(len(line.cells) < s and not sums_to(line.cells, 1) for line in foot):
        layout = layout.noting("zeros were added on the right of the weights", evidence=_SHORT)
    yield layout
