"""Splits typed text or CSV into rows of cells, and tells the numbers from the words around them."""

import csv
import re
from dataclasses import dataclass

from ..errors import InputError
from ..formulas.expression import Vocabulary, plain

_LABEL = re.compile(r"""["']?(A|b[_ ]?hat|b|c)["']?(?:\s*[=:,;|]|\s|$)\s*""", re.IGNORECASE)
_COMMENT = re.compile(r"""\s*["']?(?:#|%|//|!|```|sep=)""")
_RULE = re.compile(r"[-=_+|\u2500-\u257f\s,;:]*")
_FUNCTIONS = re.compile("|".join([*Vocabulary().functions, "pi", "nan", "inf"]), re.IGNORECASE)
_BARS = str.maketrans("\u2502\u2503\u2551", "|||")


@dataclass(frozen=True)
class Line:
    """The cells of one row. An empty first cell is kept; empty last ones are not."""

    number: int
    cells: list[str]
    #: "a", "b", "bhat" or "c" if a label stands before or above the row.
    label: str | None
    #: Whether a bar follows the first cell.
    barred: bool
    #: Whether a rule separates it from the rows at the top.
    below_rule: bool


def split(text: str) -> tuple[str, list[Line]]:
    """Return the title, if there is one, and the rows of numbers."""
    title, content = _content(text)
    separator, decimal_comma = _dialect([line for _, line, _, _ in content])
    lines = []
    for number, line, label, below_rule in content:
        line = line.replace(",", ".") if decimal_comma else line
        margin, bar, rest = line.partition("|")
        if rest.count("|") > 1:  # a table in Markdown
            cells = _cells(line.strip().removeprefix("|"), "|")
        elif bar:
            cells = [margin.strip(' \t,;"'), *_cells(rest.lstrip(",; \t"), separator)]
        else:
            cells = _cells(line, separator)
        if any(cells):
            lines.append(Line(number, cells, label, bool(bar), below_rule))
    return title, _without_empty_columns(lines)


def _content(text: str) -> tuple[str, list[tuple[int, str, str | None, bool]]]:
    title, label, below_rule, footer = "", None, False, None
    content: list[tuple[int, str, str | None, bool]] = []
    for number, raw in enumerate(text.split("\n"), start=1):
        line = re.sub(r"\s[#%].*", "", plain(raw).translate(_BARS)).rstrip()
        if _COMMENT.match(raw) or _RULE.fullmatch(line):
            below_rule |= bool(content) and bool(re.fullmatch(r"[^#%!]*[-=_\u2500]{3}.*", line))
            continue
        named = _LABEL.match(line.lstrip(" \t,;"))
        rest = line.lstrip(" \t,;")[named.end() :] if named else line
        if _is_prose(rest):
            footer = number if content else None
            title = title or ("" if content or named else raw.strip().strip(',;"'))
            continue
        if footer:
            raise InputError(f"line {footer} is not a row of numbers")
        label = re.sub("[_ ]", "", named[1].lower()) if named else label
        content += [(number, row, label, below_rule) for row in _rows(rest, label)]
    return title, content


def _is_prose(line: str) -> bool:
    """Return whether a line is a title, a header or a note, and not numbers with a mistake."""
    first = re.split(r"[,;\t|]", line.lstrip(" \t,;|\"'[(="), maxsplit=1)[0]
    if re.match(r"(?:np\.|numpy\.)?array\(", first) or "__" in first:
        return False
    words = _FUNCTIONS.sub("", first)
    return bool(re.match(r"[^\W\d]", words) or re.match(r"[\d/]+\W?[^\W\d]{2}", words))


def _rows(line: str, label: str | None) -> list[str]:
    """Return the rows on one line, of which a matrix in brackets may have several."""
    line = re.sub(r"(?:np\.|numpy\.)?array\((?=\[)|(?<=\])\)|(?<=\])'", "", line)
    if "[" not in line and "]" not in line:
        return [line] if line.strip(" ;,") else []
    rows = re.split(r"[\[\];]" if label in (None, "a") else r"[\[\]]", line)
    return [row.replace(";", ",").strip(" ,") for row in rows if row.strip(" ,;")]


def _dialect(lines: list[str]) -> tuple[str | None, bool]:
    """Return the separator, None for spaces, and whether commas are decimal marks."""
    body = [line.replace("|", " ").rstrip("; \t") for line in lines]
    text = "\n".join(body)
    if ";" in text:
        return ";", True
    if "," not in text:
        return ("\t" if "\t" in text and not re.search(r"\d +[-\d]", text) else None), False
    if re.search(r'"[^",]*,[^",]*"', re.sub(r'"[^",]*"', "", text)):
        return ",", False
    between_digits = not re.search(r"(?<!\d),|,(?!\d)|,\d+,|/\d+,|\.", text)
    if between_digits and any(len(line.split()) > 1 for line in body):
        return ("\t" if "\t" in text else None), True
    return ",", False


def _cells(line: str, separator: str | None) -> list[str]:
    if separator is None or separator not in line:
        return _words(line.rstrip(";").replace('"', " ").replace("'", " "))
    try:
        [row] = csv.reader([line.rstrip(";")], delimiter=separator, skipinitialspace=True)
    except csv.Error as error:
        raise InputError(f"cannot split a line into cells: {error}") from None
    # A quoted comma is a decimal mark, and a spreadsheet may guard text as '1/2 or ="1/2".
    cells = [cell.replace(",", ".").strip(" \t'=\"") for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _words(line: str) -> list[str]:
    """Split at spaces, but not at those inside an expression such as 1/4 - sqrt(3)/6."""
    cells: list[str] = []
    for word in line.split():
        last = cells[-1] if cells else ""
        unfinished = last.endswith(tuple("+-*/^")) or last.count("(") > last.count(")")
        if cells and (unfinished or word in "+-" or word[0] in "*/^)"):
            cells[-1] += " " + word
        else:
            cells.append(word)
    return cells


def _without_empty_columns(lines: list[Line]) -> list[Line]:
    used = sorted({j for line in lines for j, cell in enumerate(line.cells) if cell})
    for line in lines:
        line.cells[:] = [line.cells[j] for j in used if j < len(line.cells)]
    return lines
