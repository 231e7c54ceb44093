"""Splits typed text or CSV into rows of cells, and tells the numbers from the words around them."""

import csv
import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace

from ...errors import InputError
from ...formulas.expression import Vocabulary, plain
from ..names import NAME, role
from ..parts import Numbered, check_length

_LABEL = re.compile(
    rf"""[ \t,;|]*+["']?(b hat|{NAME})["']?(\s*[=:]|\s*[,;|]|\s|$)""", re.IGNORECASE
)
_RULE = re.compile(r"[-=_+|*~\u2500-\u257f\s,;:]*")
_FUNCTIONS = re.compile("|".join([*Vocabulary().functions, "pi", "nan", "inf"]), re.IGNORECASE)
_BARS = str.maketrans("\u2502\u2503\u2551", "|||")
#: Arrays beside those of a tableau, whose name may stand before each of their rows.
_OTHER_LABELS = ("alpha", "beta", "theta", "dense", "quadrature")


@dataclass(frozen=True)
class Line:
    """The cells of one row. An empty first cell is kept; empty last ones are not."""

    number: int
    cells: list[str]
    #: The name that stands before or above the row, and the line on which it does.
    label: tuple[str, int] | None = None
    #: Whether a bar follows the first cell.
    barred: bool = False
    #: Whether a rule separates it from the rows at the top.
    below_rule: bool = False
    #: If spaces separate the cells, the first and last character of each, and that of the bar.
    places: list[tuple[int, int]] = field(default_factory=list)
    bar: int = 0


def split(
    lines: list[Numbered], constants: Collection[str] = ()
) -> tuple[list[Line], list[Numbered]]:
    """Return the rows of numbers, and the lines of text. A gap in the numbering ends a label."""
    content, prose = _content(lines, constants)
    check_length(len(content) // 10)  # several arrays, and vectors as columns
    separator, decimal_comma = _dialect([text for text, _ in content])
    rows = [
        _row(text.replace(",", ".") if decimal_comma else text, line, separator)
        for text, line in content
    ]
    check_length(max((len(row.cells) for row in rows), default=0))
    return [row for row in rows if any(row.cells)], prose


def words(text: str) -> list[tuple[int, int]]:
    """Return where each entry starts and ends. Spaces in 1/4 - sqrt(3)/6 do not split it."""
    found: list[tuple[int, int]] = []
    unfinished, depth = False, 0
    for match in re.finditer(r"\S+", text):
        word = match[0]
        if found and (unfinished or word in "+-" or word[0] in "*/^)"):
            found[-1] = found[-1][0], match.end()
        else:
            found.append(match.span())
        depth = max(0, depth + word.count("(") - word.count(")"))
        unfinished = word[-1] in "+-*/^" or depth > 0
    return found


def without_empty_columns(lines: list[Line]) -> list[Line]:
    """Return the rows of a spreadsheet without its margins and gaps."""
    used = sorted({j for line in lines for j, cell in enumerate(line.cells) if cell})
    return [replace(x, cells=[x.cells[j] for j in used if j < len(x.cells)]) for x in lines]


def _content(
    lines: list[Numbered], constants: Collection[str]
) -> tuple[list[tuple[str, Line]], list[Numbered]]:
    content: list[tuple[str, Line]] = []
    prose: list[Numbered] = []
    label, below_rule, footer, previous = None, False, None, 0
    has_labels = False
    for number, raw in lines:
        text = raw.translate(_BARS).rstrip()
        label, previous = label if number <= previous + 1 else None, number
        if _RULE.fullmatch(text):
            below_rule |= bool(content) and bool(re.search(r"[-=_\u2500]{3}", text))
            continue
        named = _LABEL.match(text)
        # Blanks in place of the label keep the columns aligned.
        rest = " " * named.end() + text[named.end() :].lstrip(",;") if named else text
        if (
            named
            and _is_label(named, rest, constants, has_labels)
            and not _is_prose(rest, constants)
        ):
            label, footer, text, has_labels = (named[1], number), None, rest, True
        elif _is_prose(text, constants):
            prose.append((number, raw))
            footer, label = number if content else None, None
            continue
        elif footer:
            raise InputError(f"line {footer} is not a row of numbers")
        if text.strip(" \t;,|"):
            content.append((text, Line(number, [], label, below_rule=below_rule)))
    return content, prose


def _is_label(named: re.Match[str], rest: str, constants: Collection[str], expected: bool) -> bool:
    """Any word alone on its line is a label where they are `expected`, and else a title."""
    name, mark = named[1], named[2].strip()
    if name in constants and mark not in ("=", ":"):
        return False
    is_alone = not rest.strip(" \t,;|") and _is_prose(name, constants)
    name = name.removesuffix("_implicit")
    return bool(role(name) or name in _OTHER_LABELS or mark == "=" or (is_alone and expected))


def _is_prose(line: str, constants: Collection[str]) -> bool:
    """Return whether a line is a title, a header or a note, and not numbers with a mistake."""
    first = re.split(r"[,;\t|]", plain(line).lstrip(" \t,;|\"'[(=>*"), maxsplit=1)[0]
    if "__" in first:
        return False
    first = re.sub(r"[^\W\d]\w*", lambda x: "1" if x[0] in constants else x[0], first)
    text = _FUNCTIONS.sub("", first)
    return bool(re.match(r"[^\W\d]|[\d/]+\W{0,2}[^\W\d]{2}", text))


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


def _row(text: str, line: Line, separator: str | None) -> Line:
    margin, bar, rest = text.partition("|")
    if bar and text.lstrip().startswith("|") and rest.rstrip().endswith("|"):
        return replace(line, cells=_delimited(rest, "|"))  # a table in Markdown
    if rest.count("|") > 1:
        return replace(line, cells=_delimited(text, "|"))
    first = [margin.strip(' \t,;"')] * bool(bar)
    rest = rest if bar else text
    if separator and separator in rest:
        rest = re.sub(r"^ *[,;\t]", "", rest) if bar else rest
        return replace(line, cells=first + _delimited(rest, separator), barred=bool(bar))
    offset = len((margin + bar).expandtabs()) if bar else 0
    spaced = re.sub("[\"']", " ", " " * offset + rest.rstrip(";")).expandtabs()
    places = words(spaced)
    cells = first + [spaced[start:end] for start, end in places]
    return replace(line, cells=cells, barred=bool(bar), places=places, bar=offset)


def _delimited(line: str, separator: str) -> list[str]:
    try:
        [row] = csv.reader([line.rstrip(";")], delimiter=separator, skipinitialspace=True)
    except csv.Error as error:
        raise InputError(f"cannot split a line into cells: {error}") from None
    # A quoted comma is a decimal mark, and a spreadsheet may guard text as '1/2 or ="1/2".
    cells = [cell.replace(",", ".").strip(" \t'=\"") for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells
