"""A checked tableau from arrays of numbers."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, Protocol, TypeAlias, cast

import sympy

from ..errors import InputError, TooCostly
from ..exact.field import sign
from ..formulas.expression import Parsed
from ..formulas.numbers import Entry, number
from .abscissae import row_sum, with_abscissae
from .dec import DeCScheme, Scheme
from .decimals import FEWEST_DIGITS
from .tableau import Rounding, Tableau, paired, sparse

MAX_STAGES = 2000
#: Stands for an entry of c that a file leaves out.
ROW_SUM: Any = object()
#: Up to this many digits, decimals are taken for printed doubles, which hold 16.
_PRINTED_DOUBLE = 19

Matrix: TypeAlias = Iterable[Iterable[Entry]]


class Butcher(Protocol):
    """Any object with a tableau's arrays, such as a nodepy method."""

    @property
    def A(self) -> Matrix:
        """The coefficients."""

    @property
    def b(self) -> Iterable[Entry]:
        """The weights."""


#: What the public functions take for a scheme.
SchemeLike: TypeAlias = (
    Scheme
    | Butcher
    | tuple[Matrix, Iterable[Entry]]
    | tuple[Matrix, Iterable[Entry], Iterable[Entry]]
)


def tableau(
    A: Matrix | Butcher,
    b: Iterable[Entry] | None = None,
    c: Iterable[Entry] | None = None,
    *,
    b_hat: Iterable[Entry] | None = None,
    A_implicit: Matrix | None = None,
    b_implicit: Iterable[Entry] | None = None,
    name: str = "",
    tolerance: float | None = None,
) -> Tableau:
    """Make a tableau from arrays, or from an object with `A` and `b` such as a nodepy method.

    Entries may be integers, fractions, SymPy numbers, floats, or strings such as "sqrt(3)/6".
    Short rows of A are filled with zeros, so that a lower triangle is enough.

    Args:
        A: The coefficients, row by row.
        b: The weights.
        c: The abscissae; by default the row sums of A. Others are refused, unless they differ
            by design, as in the Lobatto IIIB method of two stages.
        b_hat: Embedded weights.
        A_implicit: The coefficients of the implicit part, for an IMEX pair.
        b_implicit: Its weights.
        name: A title for exports.
        tolerance: How far an entry a may be off, relative to max(1, abs(a)). By default it is
            fitted to the digits of the decimals, and there is none if all entries are exact.
    """
    if A_implicit is not None or b_implicit is not None:
        if A_implicit is None or b_implicit is None:
            raise InputError("a pair needs both A_implicit and b_implicit")
        first = tableau(A, b, c, b_hat=b_hat, name=name, tolerance=tolerance)
        with about_the_implicit_part():
            second = tableau(A_implicit, b_implicit, tolerance=tolerance)
        return paired(first, second)
    if b is None:
        if not (hasattr(A, "A") and hasattr(A, "b")):
            raise InputError("a tableau needs both A and b")
        method = cast(Butcher, A)
        b_hat, name = getattr(method, "bhat", b_hat), name or getattr(method, "name", "")
        A, b = method.A, method.b
    reader = _Entries(tolerance)
    weights = reader.vector("b", b)
    stages = len(weights)
    rows = [reader.vector(f"row {i + 1} of A", row) for i, row in enumerate(_rows(A, stages))]
    A = tuple(sparse(row) for row in rows)
    rounding = reader.rounding()
    embedded = None if b_hat is None else sparse(reader.vector("b_hat", b_hat, stages))
    embedded_rounding = None if b_hat is None else reader.rounding()
    title = " ".join("".join(x if x.isprintable() else " " for x in str(name)).split())[:200]
    sums = tuple(map(row_sum, A))
    summed = Tableau(A, sparse(weights), sums, title, embedded, rounding, embedded_rounding)
    if c is None:
        return summed
    column = _Entries(tolerance)
    listed = _listed("c", c)
    given = column.vector("c", [0 if x is ROW_SUM else x for x in listed], stages)
    for i in (i for i, x in enumerate(listed) if x is ROW_SUM):
        given[i] = sums[i]
    doubts = [r.tolerance for r in (rounding, column.rounding()) if r]
    return with_abscissae(summed, given, max(doubts, default=None))


@contextmanager
def about_the_implicit_part() -> Iterator[None]:
    """Say in an error which part of a pair it is about."""
    try:
        yield
    except InputError as error:
        raise InputError(f"in the implicit part, {error}") from None


def as_scheme(given: SchemeLike) -> Scheme:
    """Return a scheme as it is, and a nodepy method or a pair (A, b) as a tableau."""
    if isinstance(given, DeCScheme | Tableau):
        return given
    if isinstance(given, tuple | list) and len(given) in (2, 3):
        return tableau(*given)
    if hasattr(given, "A") and hasattr(given, "b"):
        return tableau(given)
    raise InputError(f"{given!r:.60} is not a scheme; make one with dec(), method() or tableau()")


class _Entries:
    """Reads entries, and remembers the most digits that any decimal had."""

    def __init__(self, tolerance: Any) -> None:
        self.tolerance = None if tolerance is None else checked_tolerance(tolerance)
        self.digits = 0
        self.seen: dict[str, sympy.Expr] = {}

    def vector(self, name: str, given: Any, length: int | None = None) -> list[sympy.Expr]:
        entries = _listed(name, given)
        if entries and all(isinstance(entry, list) and len(entry) == 1 for entry in entries):
            entries = [entry[0] for entry in entries]
        elif len(entries) == 1 and isinstance(entries[0], list):
            entries = entries[0]
        if len(entries) > MAX_STAGES:
            raise TooCostly(f"{name} has {len(entries)} entries; the limit is {MAX_STAGES} stages")
        if length is not None and len(entries) != length:
            raise InputError(f"{name} has {len(entries)} entries, but b has {length}")
        values = []
        for j, entry in enumerate(entries):
            try:
                values.append(self.entry(entry))
            except InputError as error:
                raise type(error)(f"{name}, entry {j + 1}: {error}") from None
        return values

    def entry(self, entry: Any) -> sympy.Expr:
        if not isinstance(entry, str):
            return self.read(number(entry))
        if entry not in self.seen:
            self.seen[entry] = self.read(number(entry))
        return self.seen[entry]

    def read(self, parsed: Parsed) -> sympy.Expr:
        if not parsed.value.is_Rational and sign(parsed.value) == 0:
            return sympy.S.Zero
        self.digits = max(self.digits, parsed.digits)
        return parsed.as_typed()

    def rounding(self) -> Rounding | None:
        if self.tolerance is not None:
            return Rounding(self.tolerance, fitted=False)
        if not self.digits:
            return None
        digits = 16 if 16 < self.digits <= _PRINTED_DOUBLE else max(self.digits, FEWEST_DIGITS)
        return Rounding(float(f"1e{1 - min(digits, 300)}"), fitted=True)


def _listed(name: str, given: Any) -> list[Any]:
    given = given.tolist() if hasattr(given, "tolist") else given
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        raise InputError(f"{name} must be a list, not {given!r:.60}")
    return list(given)


def _rows(A: Any, stages: int) -> list[list[Any]]:
    if stages == 0:
        raise InputError("b is empty")
    rows = [_listed(f"row {i + 1} of A", row) for i, row in enumerate(_listed("A", A))]
    if len(rows) == stages - 1 and all(len(row) == i + 1 for i, row in enumerate(rows)):
        rows.insert(0, [])  # a strictly lower triangle, without its empty first row
    if len(rows) != stages:
        raise InputError(f"A has {len(rows)} rows, but b has {stages} entries")
    for i, row in enumerate(rows):
        if len(row) > stages:
            raise InputError(f"row {i + 1} of A has {len(row)} entries, but b has {stages}")
    return rows


def checked_tolerance(tolerance: Any) -> float:
    """Return a tolerance as a float, or refuse it."""
    if not isinstance(tolerance, int | float | Decimal) or not 0 < float(tolerance) < 1:
        raise InputError(f"the tolerance must be a number between 0 and 1, not {tolerance!r}")
    return float(tolerance)
