"""Compares the c that a user gives with the row sums of A."""

import math
from collections.abc import Sequence
from dataclasses import replace

import sympy

from ..errors import InputError
from ..exact.field import sign
from ..exact.printing import as_text
from ..exact.rationals import to_fmpq, to_rational
from ..exact.rounding import to_double
from ..formulas.expression import Parsed
from .decimals import last_places
from .tableau import SparseRow, Tableau

#: A difference below this is one of rounding, and never a method's design.
SMALL = 1e-6


class RowSumError(InputError):
    """c differs from the row sums in a way that suggests a mistake."""

    def __init__(self, message: str, summed: Tableau, differences: dict[int, float]) -> None:
        super().__init__(message)
        #: The tableau with the row sums for c, and by how much each faulty c exceeds them.
        self.summed, self.differences = summed, differences


def row_sum(row: SparseRow) -> sympy.Expr:
    """Return the sum of a row; as a decimal if it has one."""
    total = sympy.Add(*map(_exact, row.values()))
    lengths = [len(str(a)) for a in row.values() if a.is_Float]
    return Parsed(total, max(lengths, default=0)).as_typed()


def with_abscissae(
    summed: Tableau, given: Sequence[sympy.Expr], tolerance: float | None
) -> Tableau:
    """Return a tableau with the given c in place of its row sums.

    They may differ by design, as in the Lobatto IIIB method of two stages. Then several rows
    differ, and their differences cancel in the condition of order 2.
    """
    differences = _differences(summed, given, tolerance)
    if not differences:
        # Beside decimals, the user's c is as accurate as the sums, and tidier.
        is_tidier = summed.rounding or not any(c.is_Float for c in given)
        return replace(summed, abscissae=tuple(given)) if is_tidier else summed
    terms = [to_double(summed.weights.get(i, sympy.S.Zero)) * d for i, d in differences.items()]
    cancel = abs(math.fsum(terms)) < max(1e-12, tolerance or 0) * math.fsum(map(abs, terms))
    if (cancel or summed.stages == 1) and min(map(abs, differences.values())) > 1e3 * SMALL:
        return replace(summed, abscissae=tuple(given), row_sums=False)
    i, difference = next(iter(differences.items()))
    message = (
        f"c is not the row sums of A: row {i + 1} sums to {as_text(summed.abscissae[i])}, "
        f"but c is {as_text(given[i])}, a difference of {abs(difference):.1e}"
    )
    if (largest := max(map(abs, differences.values()))) < SMALL:
        enough = 10.0 ** math.ceil(math.log10(max(2 * largest, 1e-300)))
        message += f". If the entries are approximations, give --tolerance {enough:.0e} or more"
    raise RowSumError(message, summed, differences)


def _differences(
    summed: Tableau, given: Sequence[sympy.Expr], tolerance: float | None
) -> dict[int, float]:
    is_stated = summed.rounding and not summed.rounding.fitted
    own = {} if is_stated else last_places([*summed.entries(), *given])
    found = {}
    for i, (row, total, c) in enumerate(zip(summed.rows, summed.abscissae, given, strict=True)):
        difference = _exact(total) - _exact(c)
        if tolerance is None:
            agree = sign(difference) == 0
        else:
            size, entries = abs(to_double(difference)), (*row.values(), c)
            allowed = tolerance * math.fsum(max(1, abs(to_double(a))) for a in entries)
            # A short entry explains a difference in its own last places only.
            coarse = (own[a] for a in entries if a in own and own[a] < 1e4 * size)
            agree = size <= allowed + math.fsum(coarse)
        if not agree:
            found[i] = -to_double(difference)
    return found


def _exact(entry: sympy.Expr) -> sympy.Expr:
    return to_rational(to_fmpq(entry)) if entry.is_Float else entry
