"""The results of `verify` and `analyze` as text, LaTeX and JSON."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy

from ..analysis.order import Failure
from ..analysis.properties import Analysis
from ..analysis.verification import Verification
from ..exact.printing import as_text
from ..exact.rounding import to_double
from ..rendering import render
from ..schemes.dec import Scheme
from .definitions import Definitions
from .json_format import dumps
from .latex import document, sheet_latex
from .printing import as_latex, latex_text, polynomial
from .sheets import Sheet, shu_osher_arrays
from .text import sheet_text, wrapped

#: The four figures of an analysis, and their labels.
FIGURES = {
    "real_stability_interval": "real stability interval",
    "imaginary_stability_interval": "imaginary stability interval",
    "ssp_coefficient": "SSP coefficient",
    "principal_error_norm": "principal error norm",
}
#: What a method may be, and its label.
PROPERTIES = {
    "a_stable": "A-stable",
    "l_stable": "L-stable",
    "stiffly_accurate": "stiffly accurate",
    "algebraically_stable": "algebraically stable",
    "symplectic": "symplectic",
    "symmetric": "symmetric",
}


@dataclass(frozen=True)
class Style:
    """How a report is written."""

    format: str
    digits: int | None = None
    standalone: bool = False

    @property
    def latex(self) -> bool:
        """Whether the format is LaTeX."""
        return self.format == "latex"

    def words(self, text: str) -> str:
        """Return text, escaped if need be."""
        return latex_text(text) if self.latex else text

    def math(self, formula: str) -> str:
        """Return a formula, in math mode if there is one."""
        return f"${formula}$" if self.latex else formula

    def number(self, value: sympy.Expr) -> str:
        """Return a number for use in a formula."""
        return (as_latex if self.latex else as_text)(value, self.digits)

    def figure(self, value: float | None, digits: int = 12) -> str:
        """Return a computed figure."""
        if value is None:
            return "skipped"
        if math.isinf(value):
            return self.math(r"\infty" if self.latex else "inf")
        mantissa, _, power = f"{value:.{min(self.digits or digits, 17)}g}".partition("e")
        if self.latex and power:
            return rf"${mantissa} \cdot 10^{{{int(power)}}}$"
        return f"{mantissa}e{power}" if power else mantissa

    def table(self, title: str, rows: list[tuple[str, str]]) -> str:
        """Return labelled values under a title."""
        if self.latex:
            return render("exports/report.tex.j2", rows=rows)
        width = max(len(label) for label, _ in rows) + 4
        lines = (wrapped(value, f"  {label}".ljust(width), " " * width) for label, value in rows)
        return "\n".join([title, *lines]) + "\n"

    def finish(self, title: str, body: str) -> str:
        """Return the body as a whole output."""
        return document(title, body, self.standalone) if self.latex else body


def verification_report(
    scheme: Scheme, result: Verification, style: Style, reading: str | None = None
) -> str:
    """Return what `verify` found, and how the scheme's file was read."""
    failure = result.first_failure
    if style.format == "json":
        return dumps(
            {
                "name": scheme.name,
                "stages": scheme.tableau.stages,
                "explicit": scheme.tableau.explicit,
                "reading": reading,
                **vars(result),
                "sum_b_a": style.number(result.sum_b_a),
                "first_failure": failure and _failure_json(failure, style),
            }
        )
    judged = "proved exactly" if result.exact else f"not exact: tolerance {result.tolerance:.0e}"
    rows = [
        ("order", f"{'' if failure else 'at least '}{result.order} ({judged})"),
        ("conditions", f"{result.conditions:,} hold"),
        ("stages", str(scheme.tableau.stages)),
        (
            r"$\sum b_i a_{ij}$" if style.latex else "sum b_i a_ij",
            style.math(style.number(result.sum_b_a)),
        ),
        ("row sums of A", "equal c" if result.row_sums else "differ from c"),
        ("weights b", style.words(signs(result.negative_weights))),
    ]
    orders = {"explicit order": result.explicit_order, "implicit order": result.implicit_order}
    orders |= {"embedded order": result.embedded_order, "dense output order": result.dense_order}
    rows += [(label, str(order)) for label, order in orders.items() if order is not None]
    if failure:
        residual = style.math(style.number(failure.residual))
        if not (failure.residual.is_Float or failure.residual.is_Integer or style.digits):
            residual += f" = {style.figure(to_double(failure.residual), 4)}"
        rows += [
            ("first failure", style.words(f"order {failure.tree.order}, tree {failure.tree}")),
            ("condition", style.math(failure.tree.condition(style.latex))),
            ("residual", residual),
        ]
    rows += [("read as", style.words(reading))] if reading else []
    rows += [("note", style.words(note)) for note in result.notes]
    title = scheme.name or "Tableau"
    return style.finish(title, style.table(title, rows))


def analysis_report(scheme: Scheme, result: Analysis, style: Style) -> str:
    """Return what `analyze` found."""
    if style.format == "json":
        return dumps(analysis_json(scheme, result, style))
    rows = [
        ("order", str(result.order)),
        ("stages", str(result.stages)),
        ("sequential depth", str(result.sequential_depth or "implicit")),
        ("weights b", style.words(signs(result.negative_weights))),
        ("stability function", _stability_function(result, style)),
    ]
    for key, label in FIGURES.items():
        value, exact = style.figure(getattr(result, key)), result.closed_forms.get(key)
        if exact is not None and not exact.is_Integer and not style.digits:
            value = f"{style.math(style.number(exact))} = {value}"
        if key == "ssp_coefficient" and result.ssp_obstacle:
            value += style.words(f", because {result.ssp_obstacle}")
        rows.append((label, value))
    if not scheme.tableau.explicit:
        answers = {True: "yes", False: "no", None: "skipped"}
        angle = style.figure(result.stability_angle) + " degrees" * (result.a_stable is not None)
        rows += [("stage order", style.figure(result.stage_order)), ("stability angle", angle)]
        rows += [(label, answers[getattr(result, key)]) for key, label in PROPERTIES.items()]
    rows += [("note", style.words(note)) for note in result.notes]
    title = scheme.name or "Tableau"
    body = style.table(title, rows)
    if result.optimal_shu_osher:
        arrays = shu_osher_arrays(result.optimal_shu_osher)
        form = Sheet("optimal-shu-osher", "Optimal Shu-Osher form", arrays, scheme)
        if style.latex:
            body += f"\n\\medskip\\noindent {form.title}:\n" + sheet_latex(
                form, style.digits, standalone=False
            )
        else:
            body += "\n" + sheet_text(form, style.digits)
    return style.finish(title, body)


def analysis_json(scheme: Scheme, result: Analysis, style: Style) -> dict[str, Any]:
    """Return an analysis with coefficients as strings and figures as numbers."""
    found: dict[str, Any] = {"name": scheme.name, "stability_polynomial": None, **vars(result)}
    found["closed_forms"] = {key: as_text(value) for key, value in result.closed_forms.items()}
    if result.stability_function:
        top, bottom = ([style.number(a) for a in p] for p in result.stability_function)
        found["stability_function"] = {"numerator": top, "denominator": bottom}
        found["stability_polynomial"] = result.stability_polynomial and top
    if result.optimal_shu_osher:
        form = Sheet("", "", shu_osher_arrays(result.optimal_shu_osher), scheme)
        found["optimal_shu_osher"] = {k: a.cells(style.number) for k, a in form.arrays.items()}
        if not style.digits and (where := Definitions(form.numbers()).as_json()):
            found["where"] = where
    return found


def signs(negative: Sequence[int]) -> str:
    """Return which weights are negative, in words, counting from 1."""
    if not negative:
        return "none negative"
    listed = ", ".join(f"b_{j + 1}" for j in negative[:8]) + ", ..." * (len(negative) > 8)
    return f"{len(negative)} negative ({listed}), so relaxation need not dissipate"


def _failure_json(failure: Failure, style: Style) -> dict[str, Any]:
    return {
        "order": failure.tree.order,
        "tree": str(failure.tree),
        "condition": failure.condition,
        "residual": style.number(failure.residual),
    }


def _stability_function(result: Analysis, style: Style) -> str:
    if not result.stability_function:
        return "skipped"
    top, bottom = (
        polynomial(((style.number(a), {"z": k}) for k, a in enumerate(p)), style.latex)
        for p in result.stability_function
    )
    return style.math(top if bottom == "1" else f"({top}) / ({bottom})")
