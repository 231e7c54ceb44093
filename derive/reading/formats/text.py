"""A tableau from text: a table, labelled rows, assignments, or an export of rdec."""

import re
from dataclasses import replace

from ...errors import InputError, TooCostly
from ...formulas.expression import plain
from ...formulas.numbers import number
from ..arranging.building import Reading, built
from ..arranging.labels import gathered
from ..arranging.roles import assemble
from ..assignments.statements import read_statements
from ..assignments.workspace import Workspace
from ..lines import latex, panels
from ..lines.cells import Line, split
from ..lines.listings import tidied
from ..parts import Layout, Numbered
from . import exports

MAX_LINES = 200_000
_NO_TITLE = re.compile(r"\s*(?:import|from|using|function|def|clear|clc|format|syms|with|where)\b")
_CONTROL = re.compile(
    r"\s*(?:for\s*\(|for\s+\w+\s*(?:=|in\s+\S*[(:\[])|(?:if|while)\b.*(?:[=<>]|:$))"
)
_WORDS = re.compile(r"[^\W\d]{2} +[^\W\d]{2}")
#: A number, or a call that may change an array.
_SIGNIFICANT = re.compile(r"(?<![\w(\[])\d[\d./]*(?![\w)\]])|^\s*(?!print|disp)[\w.!]+\(\w+,")


def from_text(text: str, tolerance: float | None) -> Reading:
    """Return the one method in a text."""
    if text.count("\n") > MAX_LINES:
        raise TooCostly(f"the file has too many lines; the limit is {MAX_LINES:,}")
    is_latex = latex.is_latex(text)
    lines = latex.plain_lines(text) if is_latex else tidied(text)
    content, name = exports.titled(next((x for _, x in lines if x.strip()), ""))
    if content and exports.needs_its_scheme(content, lines):
        return exports.rederived(lines, content, name, is_latex, tolerance)
    if not panels.has_captions(lines):
        return from_lines(lines, tolerance)
    found, prose = panels.tables(lines)
    layout = assemble(panels.arrays(found))
    layout = replace(layout, how=f"{layout.how}, from tables with captions")
    return built(_with_prose(layout, prose[bool(content) :]), name if content else "", tolerance)


def from_lines(lines: list[Numbered], tolerance: float | None) -> Reading:
    """Return the method in lines that are free of comments."""
    space, rest = read_statements(lines)
    is_list = bool(space.lines)
    # Between the assignments of a list, a sentence may also start with a number.
    sentences = {line for line in rest if is_list and _WORDS.search(line[1])}
    rows, prose = split([line for line in rest if line not in sentences], space.constants)
    prose = sorted([*prose, *sentences])
    first = min([*space.lines, *(row.number for row in rows)], default=MAX_LINES)
    has_title = prose and prose[0][0] <= first and not _NO_TITLE.match(prose[0][1])
    title = prose.pop(0)[1].strip().strip(',;"') if has_title else ""
    try:
        rows = [_checked(row, space) for row in rows]
        if is_list and (control := [n for n, x in prose if _CONTROL.match(x)]):
            raise InputError(f"line {control[0]} starts a loop or a branch, and nothing is run")
        layout = _with_prose(gathered(rows, space.arrays()), prose)
        return built(layout, exports.titled(title)[1], tolerance)
    except InputError as error:
        hint = f"; {title!r:.60} was taken for a title" * bool(title and rows)
        raise type(error)(f"{error}{hint}") from None


def _with_prose(layout: Layout, prose: list[Numbered]) -> Layout:
    numbers = sorted({n for n, text in prose if _SIGNIFICANT.search(text)})
    listed = ", ".join(map(str, numbers[:8])) + ", ..." * (len(numbers) > 8)
    note = f"not used: the text in line{'s' * (len(numbers) > 1)} {listed}"
    return layout.noting(note) if numbers else layout


def _checked(line: Line, space: Workspace) -> Line:
    """Return a row with its constants written out. Refuse a cell that is no number, by its line."""
    written = {}
    try:
        for cell in filter(None, dict.fromkeys(line.cells)):
            if re.fullmatch(r"\([\d.]+\)", cell):
                raise InputError(
                    f"a spreadsheet may mean a negative number by {cell}; "
                    "write it with a sign, or without the brackets"
                )
            written[cell] = space.written_out(plain(cell))
            number(written[cell])
    except InputError as error:
        raise type(error)(f"line {line.number}: {error}") from None
    return replace(line, cells=[written.get(cell, cell) for cell in line.cells])
