"""Several schemes side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..analysis.properties import Analysis
from ..rendering import render
from ..schemes.dec import DeCScheme, Scheme
from .json_format import dumps
from .latex import document
from .printing import comment_text
from .reports import FIGURES, PROPERTIES, Style
from .text import aligned, as_csv

_HEADER = ("scheme", "order", "stages", "depth", "real", "imaginary", "SSP", "error norm", "b < 0")
_LEGEND = "depth: sequential evaluations; real, imaginary: stability intervals"
#: Further columns, if a scheme is implicit.
_STIFF_HEADER = ("stage order", "angle", "properties")
_MARKS = dict(zip(PROPERTIES, ("A", "L", "SA", "AS", "Sp", "Sy"), strict=True))


@dataclass(frozen=True)
class Entry:
    """One row of a comparison."""

    scheme: Scheme
    analysis: Analysis

    @property
    def series(self) -> str:
        """What the schemes of one family and variant are called, whatever their order."""
        if isinstance(self.scheme, DeCScheme):
            return f"{self.scheme.variant} {self.scheme.nodes.kind}"
        return self.scheme.name

    def record(self) -> dict[str, object]:
        """Return the row for a program."""
        keys = ("order", "stages", "sequential_depth", *FIGURES)
        values = {key: getattr(self.analysis, key) for key in keys}
        negative = len(self.analysis.negative_weights)
        stiff = {
            x: getattr(self.analysis, x) for x in ("stage_order", "stability_angle", *PROPERTIES)
        }
        return {"scheme": self.series, **values, "negative_weights": negative, **stiff}

    def stiff_cells(self, style: Style) -> list[str]:
        """Return the further columns."""
        found = self.analysis
        marks = " ".join(mark for key, mark in _MARKS.items() if getattr(found, key))
        return [
            style.figure(found.stage_order),
            style.figure(found.stability_angle, 6),
            marks or "-",
        ]

    def cells(self, style: Style) -> list[str]:
        """Return the row for a reader."""
        found = self.analysis
        counts = found.order, found.stages, found.sequential_depth or "-"
        figures = (style.figure(getattr(found, key), 6) for key in FIGURES)
        return [
            style.words(self.series),
            *map(str, counts),
            *figures,
            str(len(found.negative_weights)),
        ]


def comparison_report(entries: Sequence[Entry], style: Style) -> str:
    """Return the table as text, LaTeX, CSV or JSON."""
    records = [entry.record() for entry in entries]
    notes = [
        f"{e.series}, order {e.analysis.order}: {n}" for e in entries for n in e.analysis.notes
    ]
    if style.format == "json":
        return dumps({"schemes": records, "notes": notes})
    if style.format == "csv":
        # A spreadsheet would run a name that starts with a sign as a formula.
        safe = [r | {"scheme": comment_text(str(r["scheme"])).lstrip("+- ")} for r in records]
        return as_csv([list(records[0]), *(list(record.values()) for record in safe)])
    rows = [entry.cells(style) for entry in entries]
    header: tuple[str, ...] = _HEADER
    if not all(entry.scheme.tableau.explicit for entry in entries):
        header += _STIFF_HEADER
        rows = [row + entry.stiff_cells(style) for row, entry in zip(rows, entries, strict=True)]
        notes.insert(0, "; ".join(f"{mark}: {PROPERTIES[key]}" for key, mark in _MARKS.items()))
    if not style.latex:
        return "\n".join([*aligned([header, *rows], left=1), "", _LEGEND, *notes]) + "\n"
    body = render(
        "exports/comparison.tex.j2",
        header=[style.words(label) for label in header],
        rows=rows,
        notes=[style.words(note) for note in (_LEGEND, *notes)],
        standalone=style.standalone,
    )
    return document("Comparison of schemes", body, style.standalone)
