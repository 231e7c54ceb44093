"""How a scheme shows in Jupyter."""

from ..exact.named import NamedNumber
from ..rendering import render
from ..schemes.dec import DeCScheme, Scheme
from .latex import medium
from .panels import Medium, tables
from .sheets import sheet

_MAX_STAGES = 30


def notebook_latex(scheme: Scheme) -> str | None:
    """Return the tableau; for a long DeC scheme its weights; or None if that is too long too."""
    content, size = "tableau", scheme.tableau.stages
    if size > _MAX_STAGES and isinstance(scheme, DeCScheme):
        content, size = "weights", len(scheme.nodes)
    if size > _MAX_STAGES:
        return None
    shown = sheet(scheme, content)
    # Named numbers say little without their definitions, so they appear as decimals.
    named = any(number.has(NamedNumber) for number in shown.numbers())
    page = Medium(medium(6 if named else None).write, len, float("inf"), _MAX_STAGES)
    arrays = (render("exports/array.tex.j2", panel=x).strip() for x in tables(shown, page))
    return "$\\displaystyle " + " \\qquad ".join(arrays) + "$"
