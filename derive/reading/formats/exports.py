"""Reads an export with named numbers: it derives the scheme in the title, and compares."""

import re
from contextlib import suppress

from ...errors import InputError
from ...formulas.numbers import number
from ...schemes.dec import TITLES, DeCScheme, dec
from ...writing.export import export
from ...writing.sheets import CONTENTS
from ..arranging.building import AS_DERIVED, Reading
from ..lines.latex import plain_lines
from ..lines.listings import tidied
from ..lines.panels import Table, tables
from ..parts import Numbered

_HEADINGS = {heading: content for content, (heading, _) in CONTENTS.items()}
_TITLE = re.compile(rf"({'|'.join(_HEADINGS)})(?: of (.*))?")
_DEC = re.compile(
    r"(\w+ DeC|\w+) on (\d+) (\w+) nodes?(?: with (\d+) iterations?)?(, embedded pair)?"
)


def titled(title: str) -> tuple[str | None, str]:
    """Return the content that the title of an export announces, and the scheme's name."""
    match = _TITLE.fullmatch(" ".join(title.split()))
    return (_HEADINGS[match[1]], match[2] or "") if match else (None, title)


def needs_its_scheme(content: str, lines: list[Numbered]) -> bool:
    """Return whether the entries of an export are not enough to make a tableau."""
    named = re.compile(r"(?:are roots|is a root) of|Theta\w*\(")
    return content == "weights" or any(named.search(text) for _, text in lines)


def rederived(
    lines: list[Numbered], content: str, name: str, is_latex: bool, tolerance: float | None
) -> Reading:
    """Return the DeC scheme of that name, if the lines are what rdec writes for it."""
    match = _DEC.fullmatch(name)
    if match and tolerance is None and (scheme := _scheme(match, tables(lines)[0])):
        shown = scheme.embedded if match[5] else scheme
        text = export(shown, "latex" if is_latex else "text", content=content)
        if _essence(lines) == _essence(plain_lines(text) if is_latex else tidied(text)):
            return Reading(scheme, AS_DERIVED)
    if content == "weights":
        raise InputError("beta and theta are not exactly those of the scheme in the title")
    raise InputError(
        "its named numbers do not belong to the scheme in its title; "
        "to edit such a tableau, or to set a tolerance, export it with --digits"
    )


def _scheme(name: re.Match[str], found: dict[str, Table]) -> DeCScheme | None:
    variant = {title: variant for variant, title in TITLES.items()}.get(name[1], name[1])
    count, nodes = int(name[2]), name[3]
    with suppress(InputError):
        if nodes == "given":  # they stand in the margin, but for 0 perhaps
            table = found.get("theta") or found.get("A") or {}
            margin = {number(x).value for (i, j), x in table.items() if j < 0 <= i} - {0}
            nodes = [0] * (len(margin) < count) + sorted(margin)
        sweeps = int(name[4]) if name[4] else None
        return dec(None, nodes, subintervals=count - 1, iterations=sweeps, variant=variant)
    return None


def _essence(lines: list[Numbered]) -> object:
    """Return the entries and the definitions of an export, whatever the width of its panels."""
    found, prose = tables(lines)
    entries = {
        (name, i, j): cell
        for name, table in found.items()
        for (i, j), cell in table.items()
        if cell != "0" and (j >= 0 or name in ("A", "theta"))
    }
    definitions = "".join(text for _, text in prose[1:] if "not shown" not in text)
    return entries, "".join(definitions.split())
