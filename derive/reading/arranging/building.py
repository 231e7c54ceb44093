"""From the chosen reading of a file to a checked tableau."""

from contextlib import nullcontext
from dataclasses import dataclass, replace

from ...analysis.typos import rough_order, typo_in_row
from ...errors import InputError
from ...exact.rounding import to_double
from ...schemes.abscissae import SMALL, RowSumError
from ...schemes.arrays import about_the_implicit_part, tableau
from ...schemes.dec import Scheme
from ...schemes.tableau import paired
from ..parts import Layout

AS_DERIVED = "an export, whose numbers are those of the scheme that it names"


@dataclass(frozen=True)
class Reading:
    """The scheme in a file, and how it was found."""

    scheme: Scheme
    how: str
    #: What was chosen or left unused, and so should be checked.
    notes: tuple[str, ...] = ()

    @property
    def summary(self) -> str:
        """The stages, the kind of method, and where its parts were."""
        read = self.scheme.tableau
        kind = "IMEX" if read.partner else "explicit" if read.explicit else "implicit"
        return f"{read.stages} {kind} stage{'s' * (read.stages > 1)}: {self.how}"


def built(layout: Layout, name: str, tolerance: float | None) -> Reading:
    """Return the tableau of a layout."""
    if layout.partner:
        return _pair(layout, layout.partner, name, tolerance)
    A, (b, *others) = (
        [["0" if isinstance(x, str) and not x else x for x in row] for row in rows]
        for rows in (layout.A, layout.weights)
    )
    b_hat = others[0] if others else None
    try:
        read = tableau(A, b, layout.c, b_hat=b_hat, name=name, tolerance=tolerance)
    except RowSumError as error:
        return Reading(error.summed, layout.how, (*layout.notes, _excuse(error, layout)))
    return Reading(read, layout.how, layout.notes)


def _pair(layout: Layout, partner: Layout, name: str, tolerance: float | None) -> Reading:
    """Return a pair. Unless the names say so, the implicit part is the one that is not explicit."""
    one = built(replace(layout, partner=None), name, tolerance)
    with about_the_implicit_part() if layout.is_partner_named else nullcontext():
        other = built(replace(partner, notes=()), name, tolerance)
    first, second = one.scheme.tableau, other.scheme.tableau
    if not layout.is_partner_named:
        if first.explicit == second.explicit:
            raise InputError(
                "there are two methods, and a file can hold one only; if they are a pair, "
                "call the arrays of the second A_implicit and b_implicit"
            )
        first, second = (first, second) if first.explicit else (second, first)
    return Reading(paired(first, second), layout.how, one.notes + other.notes)


def _excuse(error: RowSumError, layout: Layout) -> str:
    """Return a note if c is only less accurate than A. Else refuse, with the likeliest entry."""
    summed, differences = error.summed, error.differences
    typos = (typo_in_row(summed, i, missing) for i, missing in list(differences.items())[:4])
    typo = next(filter(None, typos), None)
    largest = max(differences, key=lambda i: abs(differences[i]))
    size = abs(differences[largest])
    rows = (*summed.rows, summed.weights)
    K = [[to_double(x[j]) if j in x else 0.0 for j in range(summed.stages)] for x in rows]
    is_sound = not typo and rough_order(K) >= 2
    if is_sound and summed.rounding and size < SMALL:
        return f"c[{largest + 1}] is {size:.1e} off the sum of row {largest + 1}; the sums are used"
    hints = []
    if typo and (size >= SMALL or (summed.rounding and len(differences) == 1)):
        hints.append(typo.describe(summed))
    elif is_sound and len(differences) == 1 and size >= SMALL:
        hints.append(f"the likeliest mistake is c[{largest + 1}]")
    if layout.is_c_guessed and size >= SMALL:
        hints.append("if the first column is not c, write all zeros, or 'A =' above the rows")
    raise InputError("; ".join([str(error), *hints])) from None
