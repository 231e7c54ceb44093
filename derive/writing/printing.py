"""Single numbers and names, as plain text and as LaTeX."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import sympy

from ..errors import InputError
from ..exact.printing import as_text
from ..exact.rounding import to_double

MAX_DIGITS = 1000

_LATEX_SIGNS = {x: "\\" + x for x in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': "''",
    "[": "{[}",
    "\u00df": r"\ss{}",
    "\u00f8": r"\o{}",
    "\u2013": "--",
    "\u2014": "---",
}
_LATEX_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030b\u030c\u0327", "`'^~\"rHvc", strict=True)
)


def check_digits(digits: Any) -> None:
    """Refuse a number of digits that makes no sense."""
    if digits is not None and not (isinstance(digits, int) and 1 <= digits <= MAX_DIGITS):
        raise InputError(f"digits must be a whole number from 1 to {MAX_DIGITS}, not {digits!r}")


@lru_cache(maxsize=1 << 14)
def as_latex(number: sympy.Expr, digits: int | None = None) -> str:
    """Return the number for LaTeX's math mode. Radicals go over one denominator."""
    if digits or number.is_Float:
        return re.sub(r"e\+?(-?\d+)$", r" \\cdot 10^{\1}", as_text(number, digits))
    if number.is_Add and len(number.args) <= 4 and not number.has(sympy.Float):
        content, rest = number.primitive()
        if content.q > 1:
            return rf"\frac{{{sympy.latex(content.p * rest)}}}{{{content.q}}}"
    return sympy.latex(number)


def as_double(number: sympy.Expr) -> str:
    """Return the shortest decimal that reads as the double nearest to the number."""
    return repr(to_double(number))


def polynomial(terms: Iterable[tuple[Any, dict[str, int]]], latex: bool = False) -> str:
    """Return a sum of coefficients times powers of variables, in the order given.

    The coefficients are text already. This is many times faster than SymPy's printer, and
    keeps the powers in order.
    """
    times, power = (" ", "{}^{{{}}}") if latex else ("*", "{}**{}")
    pieces = []
    for coefficient, powers in terms:
        if coefficient == "0":
            continue
        factors = [x if n == 1 else power.format(x, n) for x, n in powers.items() if n]
        compound = re.search(r"\S [-+] ", coefficient)
        sign = "- " if coefficient.startswith("-") and not compound else "+ "
        size = f"({coefficient})" if compound else coefficient.lstrip("- ")
        pieces.append(sign + times.join(factors if size == "1" and factors else [size, *factors]))
    text = " ".join(pieces) or "+ 0"
    return text[2:] if text[0] == "+" else "-" + text[2:]


def latex_text(text: str) -> str:
    """Return a user's text for LaTeX's text mode, in ASCII, so that any engine typesets it."""
    pieces: list[str] = []
    for character in unicodedata.normalize("NFKD", text):
        name = unicodedata.name(character, "")
        if character in _LATEX_ACCENTS and pieces and pieces[-1].isalpha():
            pieces[-1] = f"\\{_LATEX_ACCENTS[character]}{{{pieces[-1]}}}"
        elif character in _LATEX_SIGNS:
            pieces.append(_LATEX_SIGNS[character])
        elif character.isascii():
            pieces.append(character if character.isprintable() else " ")
        elif name.startswith("GREEK"):
            pieces.append(name.split()[-1].lower())
        elif not unicodedata.combining(character):
            pieces.append("?")
    return "".join(pieces)


def comment_text(text: str) -> str:
    """Return a user's text without anything that could end a comment or mean something in one."""
    letters = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.sub(r"[^\w(),.+%&' -]", "-", letters)[:90]
