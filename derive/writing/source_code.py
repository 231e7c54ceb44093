"""Coefficients as source code, in correctly rounded doubles."""

from dataclasses import dataclass
from itertools import groupby

from ..rendering import render
from .printing import as_double, comment_text
from .sheets import Sheet

#: The template of each language.
LANGUAGES = {
    "python": "exports/coefficients.py.j2",
    "c": "exports/coefficients.h.j2",
    "fortran": "exports/coefficients.f90.j2",
    "julia": "exports/coefficients.jl.j2",
}


@dataclass(frozen=True)
class _Literals:
    name: str
    vector: bool
    rows: list[list[str]]

    @property
    def runs(self) -> list[list[tuple[str, int]]]:
        """Each row as values with their repeats, which keeps Fortran's statements short."""
        return [[(x, len(list(same))) for x, same in groupby(row)] for row in self.rows]


def sheet_source(sheet: Sheet, language: str) -> str:
    """Return a module or header that defines each array of the sheet under its name."""
    arrays = [
        _Literals(name, array.vector, array.cells(as_double))
        for name, array in sheet.arrays.items()
    ]
    return render(LANGUAGES[language], title=comment_text(sheet.title), arrays=arrays)
