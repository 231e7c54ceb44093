"""What the readers pass to each other: numbered lines, named arrays, and readings of a tableau."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from ..errors import TooCostly
from ..schemes.arrays import MAX_STAGES

#: A line of a file, with its number.
Numbered = tuple[int, str]
#: Entries that are not parsed yet: mostly text, in which a blank is zero.
Cells = list[Any]


@dataclass(frozen=True)
class Array:
    """A number, vector or matrix that a file gives a name."""

    name: str
    rows: list[Cells]
    lines: tuple[int, ...] = ()
    #: Whether it was given entry by entry, so that zeros may be left out.
    indexed: bool = False

    def __str__(self) -> str:
        return f"{self.name:.40} ({span(self.lines)})".strip() if self.lines else self.name[:40]

    @property
    def flat(self) -> Cells:
        """All entries, row after row."""
        return [cell for row in self.rows for cell in row]

    @property
    def is_vector(self) -> bool:
        """Whether it is one row or one column."""
        return len(self.rows) == 1 or all(len(row) == 1 for row in self.rows)


@dataclass(frozen=True)
class Layout:
    """One reading of a file as a tableau."""

    A: list[Cells]
    #: b, and maybe the embedded weights.
    weights: list[Cells]
    c: Cells | None = None
    #: Where the parts were found.
    how: str = ""
    #: What was chosen or left unused.
    notes: tuple[str, ...] = ()
    #: What speaks for this reading beside its numbers, in units of one sum that agrees.
    evidence: float = field(default=0.0, compare=False)
    #: Whether nothing but the numbers says that the first column is c.
    is_c_guessed: bool = False
    #: The other part of a pair, and whether its name says that it is the implicit one.
    partner: "Layout | None" = None
    is_partner_named: bool = False

    def noting(self, *notes: str, evidence: float = 0.0) -> "Layout":
        """Return the reading with more notes, and more evidence."""
        return replace(self, notes=(*self.notes, *notes), evidence=self.evidence + evidence)


def check_length(length: int) -> None:
    """Refuse a row, a column or an index that no tableau within the limit has."""
    if length > MAX_STAGES + 5:
        raise TooCostly(f"an array has {length} rows or columns; the limit is {MAX_STAGES} stages")


def span(numbers: Iterable[int], noun: str = "line") -> str:
    """Return the range of some lines in words."""
    low, *others = sorted(set(numbers))
    return f"{noun}s {low} to {others[-1]}" if others else f"{noun} {low}"
