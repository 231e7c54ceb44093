"""The right side of an assignment in MATLAB, Python, Mathematica, Maple or Julia.

Nothing is evaluated here. An array becomes rows of texts, and a factor or a named constant
becomes part of each text, which the parser of expressions reads later.
"""

import re
from collections.abc import Iterator, Mapping

from ...errors import InputError, TooCostly
from ...formulas.expression import MAX_DEPTH, MAX_LENGTH, plain
from ...schemes.arrays import ROW_SUM
from ..lines.cells import words
from ..parts import Cells, check_length

#: A number, or the rows of an array.
Value = str | list[Cells]

_SPELLINGS = [
    (r"\b(?:np|numpy|jnp|math|mp|mpmath|sp|sym|sympy|snp|torch)\.(?=[A-Za-z])", ""),
    (r"(?<=[\d.])`[`\d.]*", ""),  # Mathematica's mark of precision
    (r"(?<=[\d.])\s*\*\^", "e"),
    (r"\bPi\b", "pi"),
    (r"(?<![\d\s.])\.(?=[*/^'])|(?<=\s)\.(?=[*/^])", ""),  # MATLAB's elementwise operators
    (r"""(?<![\w)\]}'])(["'])([-+\d.][^"'\n]*)\1""", r"\2"),
    (r"\b(?:Rational|Fraction)[(\[]([^(),\[\]]+),([^(),\[\]]+)[)\]]", r"((\1)/(\2))"),
    (r"\b(?:S|sym|mpf|big|Integer|Fraction|Rational|Decimal|float(?:64)?)(?=\([^(),\[\]]+\))", ""),
    (r"\b(?:Float64|BigFloat|Rational(?:\{\w+\})?)(?=\[)", ""),
]
_WRAPPERS = "array|asarray|matrix|Matrix|ImmutableMatrix|Vector|sym|vpa|double|N|reshape"
_ROW_SUMS = re.compile(r"sum\(([\w.]+),(?:2|dims=2|axis=-?1)\)|([\w.]+)\.sum\((?:axis=)?-?1\)")
_ZEROS = re.compile(r"zeros\([(\[]?(\d{1,9})(?:,(\d{1,9}))?,?[)\]]?(?:,dtype.*)?\)")


def respelled(text: str) -> str:
    """Return a formula of any of the languages in one spelling."""
    text = plain(text)
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text)
    for _ in range(MAX_DEPTH):
        text, count = re.subn(r"\b(Sqrt|Cos|Sin|CubeRoot|N)\[([^\[\]]*)\]", r"\1(\2)", text)
        if not count:
            break
    return text.replace("CubeRoot", "cbrt")


def pieces(text: str, separators: str) -> Iterator[tuple[str, str]]:
    """Yield the pieces between separators outside all brackets, each with the one before it."""
    depth, start, before = 0, 0, ""
    for match in re.finditer(rf"[(\[{{]|[)\]}}]|{separators}", text):
        if match[0] in ("(", "[", "{"):
            depth += 1
        elif match[0] in (")", "]", "}"):
            depth -= 1
        elif not depth:
            yield before, text[start : match.start()]
            before, start = match[0], match.end()
    yield before, text[start:]


def inside(text: str) -> str | None:
    """Return what is in the brackets, if one pair encloses the whole text."""
    if text[:1] + text[-1:] not in ("()", "[]", "{}"):
        return None
    depth = 0
    for match in re.finditer(r"[(\[{]|[)\]}]", text[:-1]):
        depth += 1 if match[0] in "([{" else -1
        if not depth:
            return None
    return text[1:-1]


def items(text: str) -> list[str]:
    """Return the items of a list with commas."""
    found = [piece.strip() for _, piece in pieces(text, ",")]
    return found[:-1] if not found[-1] else found


def value(text: str, arrays: Mapping[str, list[Cells]], depth: int = 0) -> Value:
    """Return a number, or an array with its common factors. `arrays` has those named so far."""
    text = text.strip()
    if depth > MAX_DEPTH:
        raise TooCostly(f"brackets are nested more than {MAX_DEPTH} deep, the limit")
    if re.fullmatch(r"[-+\d./eE]*", text):
        return text
    # A space multiplies in Mathematica, and nothing at all on paper.
    operators = r"(?<![*/])[*/](?![*/])|//|(?<=[\d)])\s*(?=[\[{])"
    factors = [
        (x.strip() or "*", _factor(y.strip(), arrays, depth)) for x, y in pieces(text, operators)
    ]
    places = [k for k, (_, factor) in enumerate(factors) if not isinstance(factor, str)]
    if not places:
        return text
    [(operator, rows), *more] = [factors[k] for k in places]
    if more or operator != "*" or len(list(pieces(text, r"(?<=[^*/^eE\s])\s*[-+]"))) > 1:
        raise InputError("only a product of one array and some numbers is understood")
    assert not isinstance(rows, str)
    before = "".join(f"{x}{y}" for x, y in factors[: places[0]])[1:] + "*" * bool(places[0])
    after = "".join(f"{x}{y}" for x, y in factors[places[0] + 1 :])
    return scaled(rows, before, after)


def scaled(rows: list[Cells], before: str, after: str = "") -> list[Cells]:
    """Return the entries of an array, each between two texts."""
    if not (before or after):
        return rows
    if any(x is ROW_SUM or len(x) > MAX_LENGTH for row in rows for x in row):
        raise InputError("an entry is too long, or is a sum of a row")
    return [[x and f"{before}({x}){after}" for x in row] for row in rows]


def _factor(text: str, arrays: Mapping[str, list[Cells]], depth: int) -> Value:
    if match := re.fullmatch(r"(-)(.+)|(.+?)(?:'|\.T|\^T)", text, re.DOTALL):
        inner = value(match[2] or match[3], arrays, depth + 1)
        if isinstance(inner, str):
            return text
        return scaled(inner, "-") if match[1] else _transposed(inner)
    if text in arrays:
        return arrays[text]
    if match := _ROW_SUMS.fullmatch(text.replace(" ", "")):
        rows = arrays.get(match[1] or match[2])
        return [[ROW_SUM] * len(rows)] if rows else text
    if match := _ZEROS.fullmatch(text.replace(" ", "")):
        check_length(max(int(match[1]), int(match[2] or 0)))
        return [[""] * int(match[2] or match[1]) for _ in range(int(match[1]) if match[2] else 1)]
    if (match := re.match(rf"(?:{_WRAPPERS})\s*(?=[(\[])", text)) and (
        arguments := inside(text[match.end() :])
    ):
        first, *others = items(arguments)
        inner = value(first, arrays, depth + 1)
        if match[0].startswith("reshape") and not isinstance(inner, str):
            return inner if others == [str(len(inner)), str(len(inner[0]))] else text
        return text if isinstance(inner, str) else inner
    groups = [x.strip() for _, x in pieces(text, r"(?<=[\]}])\s*\n")]
    if len(groups) > 1:  # rows or arrays, one below the other
        stacked = (value(group, arrays, depth + 1) for group in groups)
        return [row for x in stacked for row in ([[x]] if isinstance(x, str) else x)]
    if (content := inside(text)) is None:
        return text
    if text[0] == "(" and len(list(pieces(content, ","))) == 1:
        inner = value(content, arrays, depth + 1)
        return text if isinstance(inner, str) else inner
    return _literal(content, text[0] == "[", arrays, depth + 1)


def _literal(
    content: str, is_square: bool, arrays: Mapping[str, list[Cells]], depth: int
) -> list[Cells]:
    """Return the rows between a pair of brackets."""
    if re.search(r"(?<![\w)\]])[\[{]|array\(|^\s*\([^()]*,", content):
        gaps = r",|;|(?<=[\]}])\s*(?=[\[{])"
        inner = [value(x, arrays, depth) for _, x in pieces(content, gaps) if x.strip()]
        # NumPy wraps a long row, so that a new line is no new row in here.
        return [[x] if isinstance(x, str) else [cell for row in x for cell in row] for x in inner]
    lines = [x for _, x in pieces(content, r";|\n") if x.strip()]
    is_list = all(x.rstrip().endswith((",", *"+-*/")) for x in lines[:-1]) and ";" not in content
    if not is_square or (is_list and "," in content):
        rows = [[" ".join(x.split()) for x in items(content)]]
    else:
        rows = [[x[i:j] for x in items(line) for i, j in words(x) or [(0, 0)]] for line in lines]
    check_length(max(len(rows), *map(len, rows), 0))
    return rows or [[]]


def _transposed(rows: list[Cells]) -> list[Cells]:
    if len(set(map(len, rows))) > 1:
        raise InputError("rows of different lengths cannot be transposed")
    return [list(column) for column in zip(*rows, strict=True)]
