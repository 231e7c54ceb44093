"""LaTeX, as a fragment that needs only amsmath, or as a whole document."""

import re
from functools import partial

from ..rendering import render
from .definitions import Definitions
from .panels import Medium, Panel, tables
from .printing import as_latex, latex_text
from .sheets import Sheet

#: What fits on an A4 page with margins of 2 cm, in ems and in rows of fractions.
_PAGE_WIDTH, _PAGE_ROWS = 48, 30
_SYMBOLS = {
    "alpha": r"$\alpha$",
    "beta": r"$\beta$",
    "theta": r"$\theta$",
    "b(sigma)": r"$b(\sigma)$",
    "sigma^k": r"$\sigma^k$",
    "k |": r"$k$ |",
    "|": r"$\mid$",
}


def sheet_latex(sheet: Sheet, digits: int | None, standalone: bool) -> str:
    """Return the tables of a sheet, cut to fit a page."""
    panels = [_captioned(panel) for panel in tables(sheet, medium(digits))]
    body = render(
        "exports/tables.tex.j2",
        panels=panels,
        cut=any("column" in panel.caption for panel in panels),
        definitions=[] if digits else Definitions(sheet.numbers()).as_latex(),
        standalone=standalone,
    )
    return document(sheet.title, body, standalone)


def document(title: str, body: str, standalone: bool) -> str:
    """Return the body under its title, which is a comment in a fragment."""
    template = "exports/document.tex.j2" if standalone else "exports/fragment.tex.j2"
    return render(template, title=latex_text(title), body=body.rstrip())


def medium(digits: int | None) -> Medium:
    """Return how numbers fit on a page."""
    return Medium(partial(as_latex, digits=digits), _width, _PAGE_WIDTH, _PAGE_ROWS)


def _captioned(panel: Panel) -> Panel:
    caption = panel.caption
    for word, symbol in _SYMBOLS.items():
        caption = caption.replace(word, symbol)
    return Panel(caption, panel.body, panel.foot)


_FRACTION = re.compile(r"\\frac\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}\{([^{}]*)\}")


def _width(cell: str) -> float:
    """Return an estimate in ems, with the space between columns, that errs on the wide side."""

    def run(text: str) -> float:
        bare = re.sub(r"[{}^_ ]", "", re.sub(r"\\[A-Za-z]+", "+", text))
        return sum(0.5 if x.isdigit() else 0.3 if x in ".," else 0.9 for x in bare)

    fractions = sum(0.25 + 0.8 * max(map(run, parts)) for parts in _FRACTION.findall(cell))
    return 1 + fractions + run(_FRACTION.sub("", cell))
