"""Rewrites what programs print around their numbers as plain labels and assignments."""

import re

from ...errors import InputError
from ...formulas.expression import MAX_LENGTH, plain
from ..names import NAME, role
from ..parts import Numbered

_COMMENT = re.compile(r"""\s*["']?(?:#(?!N/A|[A-Z/0]+[!?])|%|//|!|```|sep=)""")
_TRAILING = re.compile(r"(?<=[\s;\]])(?:[#%]|//\s*[^\W\d]{2}\w*(?![\w(])).*")
_ENCLOSED = re.compile(
    r'\(\*(?:(?!\(\*).)*?\*\)|/\*(?:(?!/\*).)*?\*/|""".*?"""|^%\{$.*?^%\}$',
    re.DOTALL | re.MULTILINE,
)
_PROMPT = re.compile(r"^\s*(?:>>>?|julia>|(?:In|Out) ?\[\d+\](?://\w+)?(?::=|=|:))")
_SPELLINGS = [
    (r"\x1b\[[\d;]*m", ""),  # a terminal's colours
    (r"^# name: (\w+)$", r"\1 ="),  # Octave's text files
    (r"^#stage\s+order[ \t]*\n\s*(\d+)\s+(\d+)", r"stages = \1\norder = \2"),  # RK-Opt's
]
_COLUMNS = re.compile(r"\s*Columns? (\d+)(?: (?:through|and) \d+)?:?\s*")
_FACTOR = re.compile(r"\s*1\.0+e([-+]\d+) \*\s*")
_HEADING = re.compile(rf"({NAME})(?:[\[(][ijklmn](?:, ?[ijklmn])?[\])])?")


def tidied(text: str) -> list[Numbered]:
    """Return the lines of a text, with blanks in place of comments."""
    # A sign that is longer in ASCII stays for now, so that the columns stay aligned.
    text = re.sub(r"[^\x00-\x7f]", lambda x: min(plain(x[0]), x[0], key=len), text)
    text = _ENCLOSED.sub(lambda x: "\n" * x[0].count("\n"), text)
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text, flags=re.MULTILINE)
    lines = [
        (number, "" if _COMMENT.match(line) else _TRAILING.sub("", _PROMPT.sub("", line)).rstrip())
        for number, line in enumerate(text.split("\n"), start=1)
    ]
    return _from_index_tables(_from_displays(lines))


def _from_displays(lines: list[Numbered]) -> list[Numbered]:
    """Undo MATLAB's display of a matrix: a common factor above it, and columns in blocks."""
    result: list[Numbered] = []
    rows: list[int] = []
    power, waiting = None, None
    for number, line in lines:
        if factor := _FACTOR.fullmatch(line):
            power, line = int(factor[1]), ""
        elif columns := _COLUMNS.fullmatch(line):
            if waiting:
                raise InputError(f"line {number}: the block of columns above lacks a row")
            rows, waiting = ([], None) if columns[1] == "1" else (rows, list(rows))
            line = ""
        elif re.search(r"(?<![\d.])[^\W\d]|=", line):
            rows, power, waiting = [], None, None
        elif line.strip():
            if power is not None:
                line = " ".join(x if x == "0" else f"{x}e{power}" for x in line.split())
            if waiting is None:
                rows.append(len(result))
            elif not waiting:
                raise InputError(f"line {number}: this block of columns has a row too many")
            else:
                k = waiting.pop(0)
                result[k], line = (result[k][0], f"{result[k][1]} {line}"), ""
        result.append((number, line))
    return result


def _from_index_tables(lines: list[Numbered]) -> list[Numbered]:
    """Turn the rows under a header such as "k j A[k,j]" into assignments."""
    result: list[Numbered] = []
    count, names = 0, list[str]()
    for number, line in lines:
        cells = (
            []
            if len(line) > 2 * MAX_LENGTH
            else re.findall(r"(?:[^\s,;|\[({]|[\[({][^\])}]*[\])}])+", line)
        )
        indices = next((k for k, x in enumerate(cells) if not re.fullmatch("[ijklmn]", x)), 0)
        headings = [_HEADING.fullmatch(x) for x in cells[indices:]] if indices in (1, 2) else []
        if headings and all(x and (role(x[1]) or x[0] != x[1]) for x in headings):
            count, names, line = indices, [x[1] for x in headings if x], ""
        elif names and cells and all(x.isdigit() for x in cells[:count]):
            entries = cells[count:] if len(names) > 1 else [" ".join(cells[count:])]
            if len(entries) != len(names) or not entries[0]:
                raise InputError(f"line {number} does not have the columns of its header")
            index = ",".join(cells[:count])
            line = "; ".join(f"{x}[{index}] = {y}" for x, y in zip(names, entries, strict=True))
        result.append((number, line))
    return result
