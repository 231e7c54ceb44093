"""The Butcher tableau of any Runge-Kutta method, explicit or implicit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import sympy

from ..errors import InputError

#: The entries of a row that are not zero, by column.
SparseRow = dict[int, sympy.Expr]


@dataclass(frozen=True)
class Rounding:
    """How accurate the entries of a tableau are taken to be."""

    #: How far an entry a that is no integer may be off, relative to max(1, |a|).
    tolerance: float
    #: Whether that comes from the number of digits, and not from the user.
    fitted: bool


@dataclass(frozen=True, repr=False)
class Tableau:
    """A Runge-Kutta method. `A`, `b` and `c` are SymPy matrices.

    An IMEX pair also has `A_implicit` and `b_implicit`; `A` and `b` are then its explicit part.
    Tableaux come from `tableau`, `read_tableau`, `method` and `dec(...).tableau`.
    """

    rows: tuple[SparseRow, ...]
    weights: SparseRow
    abscissae: tuple[sympy.Expr, ...]
    name: str = ""
    embedded_weights: SparseRow | None = None
    #: None if A and b are exact.
    rounding: Rounding | None = None
    #: The same for A and the embedded weights.
    embedded_rounding: Rounding | None = None
    #: Whether c is the row sums of A, as it is in nearly every method.
    row_sums: bool = True
    #: The implicit part of a pair.
    partner: "Tableau | None" = None

    def __hash__(self) -> int:
        return hash((self.abscissae, frozenset(self.weights.items())))

    def __repr__(self) -> str:
        return f"<Tableau {self.name!r} with {self.stages} stages>"

    def _repr_latex_(self) -> str | None:
        from ..writing.notebook import notebook_latex

        return notebook_latex(self)

    @property
    def tableau(self) -> "Tableau":
        """The tableau itself, so that every scheme has one."""
        return self

    @property
    def stages(self) -> int:
        """The number of stages, s."""
        return len(self.rows)

    @cached_property
    def A(self) -> sympy.ImmutableMatrix:
        """The s x s coefficients."""
        return matrix(self.rows, self.stages)

    @cached_property
    def b(self) -> sympy.ImmutableMatrix:
        """The weights, as a column."""
        return matrix([self.weights], self.stages).T

    @cached_property
    def b_hat(self) -> sympy.ImmutableMatrix | None:
        """The embedded weights, as a column, if the method has them."""
        embedded = self.embedded_weights
        return None if embedded is None else matrix([embedded], self.stages).T

    @cached_property
    def c(self) -> sympy.ImmutableMatrix:
        """The abscissae, as a column."""
        return sympy.ImmutableMatrix(self.abscissae)

    @property
    def A_implicit(self) -> sympy.ImmutableMatrix | None:
        """The coefficients of a pair's implicit part."""
        return self.partner.A if self.partner else None

    @property
    def b_implicit(self) -> sympy.ImmutableMatrix | None:
        """The weights of a pair's implicit part."""
        return self.partner.b if self.partner else None

    @property
    def parts(self) -> "tuple[Tableau, ...]":
        """The explicit and the implicit part of a pair, or else the method alone."""
        return (replace(self, partner=None), self.partner) if self.partner else (self,)

    @property
    def tolerance(self) -> float | None:
        """How far the entries may be off, or None if they are exact."""
        return self.rounding.tolerance if self.rounding else None

    @property
    def explicit(self) -> bool:
        """Whether each stage uses earlier ones only."""
        return all(j < i for part in self.parts for i, row in enumerate(part.rows) for j in row)

    def companion(self) -> "Tableau | None":
        """Return the method that has the embedded weights for b, if there are any."""
        if any(part.embedded_weights is None for part in self.parts):
            return None
        return replace(
            self,
            partner=self.partner and self.partner.companion(),
            weights=self.embedded_weights or {},
            rounding=self.embedded_rounding,
            embedded_weights=None,
            embedded_rounding=None,
        )

    def entries(self) -> Iterator[sympy.Expr]:
        """Yield every entry of A and b that is not zero."""
        for part in self.parts:
            for row in (*part.rows, part.weights):
                yield from row.values()

    def used_by(self, weights: SparseRow) -> list[int]:
        """Return the stages that a combination of slopes depends on, in order."""
        used, pending = set(weights), list(weights)
        while pending:
            new = self.rows[pending.pop()].keys() - used
            used |= new
            pending += new
        return sorted(used)


def paired(explicit: Tableau, implicit: Tableau) -> Tableau:
    """Return the pair of two methods. Both get the coarser of their tolerances."""
    if explicit.stages != implicit.stages:
        raise InputError(
            f"the explicit part has {explicit.stages} stages, and the implicit part "
            f"{implicit.stages}; fill the shorter with zeros"
        )
    if not (explicit.row_sums and implicit.row_sums):
        raise InputError("in each part of a pair, c must be the row sums of A")
    doubts: dict[str, Any] = {
        key: max(
            filter(None, (getattr(part, key) for part in (explicit, implicit))),
            key=lambda rounding: rounding.tolerance,
            default=None,
        )
        for key in ("rounding", "embedded_rounding")
    }
    return replace(explicit, partner=replace(implicit, name=explicit.name, **doubts), **doubts)


def sparse(row: Sequence[Any]) -> SparseRow:
    """Return the entries of a row that are not zero."""
    return {j: a for j, a in enumerate(row) if a != 0}


def matrix(rows: Sequence[SparseRow], columns: int) -> sympy.ImmutableMatrix:
    """Return sparse rows as a SymPy matrix."""
    entries = {(i, j): a for i, row in enumerate(rows) for j, a in row.items()}
    return sympy.ImmutableMatrix(sympy.SparseMatrix.from_dok(len(rows), columns, entries))
