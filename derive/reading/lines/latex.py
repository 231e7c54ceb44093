"""Rewrites LaTeX as plain lines: an array as rows, and a matrix in brackets."""

import re
from collections.abc import Iterator

from ...errors import InputError
from ...formulas.expression import MAX_DEPTH, plain
from ..parts import Numbered

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_TABLE = re.compile(
    r"\\begin\{(array|tabular|NiceArray|[pbvB]?matrix\*?|smallmatrix)\}((?:(?!\\begin\{).)*?)\\end\{\1\}",
    re.DOTALL,
)
_RULE = r"\\(?:hline|midrule|cline\{[^{}]*\}|cmidrule(?:\(\w*\))?\{[^{}]*\})"
_LAYOUT = (
    rf"\\(?:[hv]?phantom|[hv]space\*?|label|caption|begin|end|noalign)(?:{_GROUP})(?:\[\w*\])?"
    rf"|\\(?:renewcommand|setlength|def)\s*(?:{_GROUP}|\\\w+)\s*{_GROUP}|\\rule(?:\[[^\]]*\])?{_GROUP}{_GROUP}"
    r"|\\lineskip\w*=\w+|\\(?:left|right)\.|\\[,;:!\[\]()]"
    r"|\\(?:left|right|[bB]igg?[lr]?|displaystyle|textstyle|scriptstyle|toprule|bottomrule|centering"
    r"|begingroup|endgroup|par|noindent|nopagebreak|raggedright|smallskip|fitted|small|nonumber|strut"
    r"|text\w*|math\w+|bm|boldsymbol|operatorname|num|section\*?)(?![A-Za-z])"
)
_EMPTY_SPAN = re.compile(rf"\\multicolumn\{{(\d{{1,3}})\}}{_GROUP}\{{\s*\}}")
_ARGUMENT = r"\s*(\{[^{}]*\}|[\w.])"


def is_latex(text: str) -> bool:
    """Return whether a text has a LaTeX table, or the rows of one."""
    return bool(re.search(r"\\begin\{|^[^&\n]*+&.*\\\\|\\[dt]?frac", text, re.MULTILINE))


def plain_lines(text: str) -> list[Numbered]:
    """Return the title of a fragment, the tables, and the formulas and words around them."""
    title = re.match(r"\s*%(.*)", text)
    text = re.sub(r"(?<!\\)%.*", "", plain(text))
    head, marker, _ = text.partition(r"\begin{document}")
    text = "\n" * head.count("\n") + text[len(head) :] if marker else text
    if not _TABLE.search(text) and "&" in text and r"\begin{" not in text:
        text = rf"\begin{{array}}{{}}{text}\end{{array}}"
    lines: list[Numbered] = [(1, _formula(title[1]))] if title and not marker else []
    position, number, pending = 0, 1, ""
    for table in _TABLE.finditer(text):
        before = pending + text[position : table.start()]
        start = number + text.count("\n", position, table.start())
        rows = list(_rows(table, start))
        is_assigned = re.search(r"=[^=$]{0,60}$", _formula(before).rstrip(" \n([").split("\n")[-1])
        if is_assigned and not any("|" in row for _, row in rows):
            body = "; ".join(row.replace("  ", ", ") for _, row in rows if row != "---")
            pending = f"{before.rstrip()} [{body}]" + "\n" * table[0].count("\n")
        else:
            lines += [*_around(before, number - pending.count("\n")), *rows]
            pending = ""
        position, number = table.end(), start + table[0].count("\n")
    return lines + list(_around(pending + text[position:], number - pending.count("\n")))


def _around(text: str, first: int) -> Iterator[Numbered]:
    """Yield the text outside tables, with each formula on a line of its own."""
    for number, line in enumerate(text.split("\n"), first):
        line = re.sub(r"\$(\\(?:alpha|beta|theta|mid|sigma\^k)|k|b\(\\sigma\))\$", r"\1", line)
        for piece in re.split(r"(?<!\\)\$+|\\q?quad\b|\\\\", line):
            words = _formula(piece).strip(" ,.").removesuffix(":")
            yield number, words if re.search(r"\w|\[", words) else ""


def _rows(table: re.Match[str], number: int) -> Iterator[Numbered]:
    """Yield the rules of a table, and its rows with a bar after c and with all zeros."""
    content, columns = table[2], ""
    if "matrix" not in table[1] and (spec := re.match(rf"\s*(?:\[\w\])?\s*({_GROUP})", content)):
        columns = re.sub(rf"[@><!]{_GROUP}|\s", "", spec[1][1:-1]).strip("|")
        content = "\n" * spec[0].count("\n") + content[spec.end() :]
    rows = list(_cells(content, number))
    filled = [cells for _, cells in rows if cells] or [[""]]
    width = max(map(len, filled))
    has_corner = not filled[-1][0] and any(not cells for _, cells in rows)
    has_margin = has_corner or bool(re.fullmatch(r"\w\|+[^|]+", columns))
    is_foot, has_body = False, False
    for here, cells in rows:
        if not cells:
            is_foot |= has_body
            yield here, "---"
            continue
        has_body |= not re.match(r"(?!sqrt|cos|sin)[A-Za-z]", next(filter(None, cells), "0"))
        first, *others = [x or "0" for x in cells + [""] * (width - len(cells))]
        is_corner = has_margin and not cells[0] and (is_foot or cells is filled[-1])
        yield here, "  ".join([("" if is_corner else first) + " |" * has_margin, *others])


def _cells(content: str, number: int) -> Iterator[tuple[int, list[str]]]:
    """Yield the line and the cells of each row. A rule has none."""
    for row in re.split(r"\\\\(?:\[[^\]\n]*\])?", content):
        bare = re.sub(_RULE, "", row)
        here = number + bare.count("\n", 0, len(bare) - len(bare.lstrip()))
        if bare != row:
            yield here, []
        bare = re.sub(rf"\\multicolumn\{{1\}}{_GROUP}", "", bare)
        bare = _EMPTY_SPAN.sub(lambda x: "&" * (int(x[1]) - 1), bare)
        if re.search(r"\\multicolumn\{\d+\}.*\d", bare):
            raise InputError(f"line {here}: an entry spans several columns")
        if (cells := [_entry(cell) for cell in bare.split("&")]) != [""]:
            yield here, cells
        number += row.count("\n")


def _entry(cell: str) -> str:
    """Return an entry without spaces, so that spaces can separate entries."""
    text = _formula(cell.replace("$", "").replace("{,}", ".")).strip()
    return re.sub(r"\s+", "", re.sub(r"(?<=\w)\s+(?=[^\W\d])|(?<=[^\W\d])\s+(?=\d)", "*", text))


def _formula(text: str) -> str:
    text = re.sub(r"(?<!\\)&", "", text)
    text = re.sub(_LAYOUT, "", re.sub(r"~|\\ |\\q?quad\b", " ", text))
    text = re.sub(r"\\(?:wide)?(hat|tilde|bar)\s*\{*\s*(\w)\s*\}*", r"\2\1", text)
    text = re.sub(r"\^\{?\s*(?:\\top|\\intercal|\{?T\}?)\s*\}?", "^T", text)
    text = re.sub(r"\^\{?(?:\\ast|\\star|\*)\}?", "*", text)
    text = re.sub(r"\\(?:cdot|times)(?![A-Za-z])", "*", text).replace(r"\mid", "|")
    text = re.sub(r"_\{([\w, ]*)\}", lambda x: "_" + re.sub(r"[, ]+", "_", x[1].strip()), text)
    text = re.sub(r"(\.\d+)\s*\*\s*10\^\{?([-+]?\d+)\}?", r"\1e\2", text)
    for _ in range(MAX_DEPTH):
        before = text
        text = re.sub(rf"\\(?:[dtcs]|nice)?frac{_ARGUMENT}{_ARGUMENT}", _fraction, text)
        text = re.sub(
            rf"\\sqrt\[(\d+)\]{_ARGUMENT}", lambda x: f"(({_opened(x[2])})^(1/{x[1]}))", text
        )
        text = re.sub(rf"\\sqrt{_ARGUMENT}", lambda x: f" sqrt({_opened(x[1])})", text)
        text = re.sub(r"\\(cos|sin)\^\{?(\d)\}?\s*\{([^{}]*)\}", r" \1(\3)^\2", text)
        text = re.sub(
            r"(?<=\^)\{([^{}]*)\}(?!\s*\{)|(?<=\\cos|\\sin)\s*\{([^{}]*)\}",
            lambda x: f"({x[1] or x[2]})",
            text,
        )
        if text == before:
            break
    text = re.sub(r"\\([^\W\d_]+)", r" \1", text)
    return re.sub(r"\\([#%&_])", r"\1", re.sub(r"[{}]", "", text))


def _opened(argument: str) -> str:
    return argument.removeprefix("{").removesuffix("}").strip()


def _fraction(match: re.Match[str]) -> str:
    top, bottom = (x if x.isdigit() else f"({x})" for x in map(_opened, match.groups()))
    return f"({top}/{bottom})"
