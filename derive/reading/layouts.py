"""Finds A, b and c in rows of cells, from labels, bars and the lengths of the rows."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..errors import InputError
from ..exact.rounding import to_double
from ..formulas.expression import parse
from .cells import Line

Cells = list[str]


@dataclass(frozen=True)
class Layout:
    """The parts of a tableau, still as text."""

    A: list[Cells]
    weights: list[Cells]
    c: Cells | None = None
    #: What to add to an error, if the rows could have been meant otherwise.
    doubt: str = ""


def arrange(lines: list[Line]) -> Layout:
    """Return the one reading of the rows that makes a tableau."""
    if not lines:
        raise InputError("the file has no rows of numbers")
    if any(line.label for line in lines):
        return _labelled(lines)
    foot = [line for line in lines if line.below_rule or not line.cells[0]]
    if any(line.barred for line in lines) or any(not line.cells[0] for line in lines):
        foot = foot or lines[-1:]
        if foot != lines[-len(foot) :] or len(foot) > 2:
            raise InputError(f"line {foot[0].number} has no c, but is not one of the last two")
        weights = [line.cells[line.barred or not line.cells[0] :] for line in foot]
        return _with_c([line.cells for line in lines[: -len(foot)]], weights)
    return _by_shape([line.cells for line in lines])


def _labelled(lines: list[Line]) -> Layout:
    def rows(*labels: str | None) -> list[Cells]:
        return [line.cells for line in lines if line.label in labels]

    def vector(label: str) -> Cells:
        return [cell for row in rows(label) for cell in row if cell]

    if not rows("b"):
        raise InputError("the weights are missing: no row is labelled b")
    weights = [vector(label) for label in ("b", "bhat") if rows(label)]
    if rows("a") or rows("c"):
        return Layout(rows("a", None), weights, vector("c") or None)
    return arrange([*(line for line in lines if not line.label), *_unlabelled(lines, weights)])


def _unlabelled(lines: list[Line], weights: list[Cells]) -> list[Line]:
    barred = any(line.barred for line in lines if not line.label)
    return [Line(lines[-1].number, [""] * barred + row, None, barred, False) for row in weights]


def _with_c(body: list[Cells], weights: list[Cells], doubt: str = "") -> Layout:
    A, c = [row[1:] for row in body], [row[0] for row in body]
    if len(body) == len(weights[0]) - 1 and _shape(A, len(weights[0])):
        A, c = [[], *A], ["0", *c]
    return Layout(A, weights, c, doubt)


def _by_shape(rows: list[Cells]) -> Layout:
    readings = list(_readings(rows))
    for layout in readings:
        if layout.c is not None and _sums_agree(layout):
            return layout
    for layout in readings:
        diagonal_is_c = layout.c is None and _shape(layout.A, len(layout.weights[0])) == "diagonal"
        rival = any(other.c and not _value(other.c[0]) for other in readings)
        # A triangle that starts with 0 and fills its diagonal more likely has c in front.
        if not (diagonal_is_c and rival and any(_value(row[-1]) for row in layout.A)):
            return layout
    lengths = ", ".join(str(len(row)) for row in rows[:12]) + ", ..." * (len(rows) > 12)
    raise InputError(
        f"rows of {lengths} entries do not make a tableau: it needs A, whole or its lower "
        "triangle, with or without c in front, and then b"
    )


def _readings(rows: list[Cells]) -> Iterator[Layout]:
    doubt = "if the first column is not c, fill the rows with zeros or write 'A =' above them"
    plain = _shape(rows[:-1], len(rows[-1])) == "full"  # nothing else is that likely
    for count in (1, 2):
        body, weights = rows[:-count], rows[-count:]
        s = len(weights[0])
        if not body or len(weights[-1]) != s:
            continue
        if _shape(body, s):
            yield Layout(body, weights)
        if _shape([row[1:] for row in body], s) and not plain:
            yield _with_c(body, weights, doubt)
        # The paper writes c = 1 in front of the weights.
        if (
            all(_value(row[0]) == 1 for row in weights)
            and s > count
            and _shape([row[1:] for row in body], s - 1)
        ):
            yield _with_c(body, [row[1:] for row in weights], doubt)


def _shape(A: list[Cells], s: int) -> str | None:
    lengths = [len(row) for row in A]
    shapes = {
        "full": [s] * s,
        "diagonal": list(range(1, s + 1)),
        "below": list(range(s)),
        "below, without the first row": list(range(1, s)),
        "below, with a first row 0": [1, *range(1, s)],
    }
    return next((name for name, shape in shapes.items() if lengths == shape), None)


def _sums_agree(layout: Layout) -> bool:
    pairs = zip(layout.A, layout.c or [], strict=False)
    return all(abs(sum(map(_value, row)) - _value(c)) < 2e-3 for row, c in pairs)


def _value(cell: str) -> float:
    return 0.0 if cell in ("", "0") else to_double(parse(cell).value)
