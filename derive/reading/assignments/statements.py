"""Finds the assignments in a text, and leaves the other lines."""

import re
from bisect import bisect_right
from itertools import accumulate

from ...errors import InputError, TooCostly
from ...formulas.expression import MAX_DEPTH, parse
from ..lines.cells import words
from ..names import NAME, role
from ..parts import Numbered
from .values import inside, items, respelled
from .workspace import NAMELESS, Workspace

_DECLARATION = r"(?:(?:static|const|constexpr|double|float|final|let|var|where|with|and)\s+)*"
_INDEX = r"(?:\[\[[^\[\]=\n]*\]\]|\[[^\[\]=\n]*\]|\([^()=\n]*\))*"
_TARGET = (
    rf"""(?P<declared>{_DECLARATION})(?P<quote>["']?)(?P<name>{NAME})(?P=quote)"""
    rf"[ \t]*(?P<index>{_INDEX})"
)
_OPENING = r"(?:\w+\.)?(?:array|Matrix)\(|[\[{]"
_ASSIGNMENT = re.compile(
    rf"[ \t,;]*+(?:{_TARGET}[ \t]*(?P<operator>:=|[-+*/]?=(?!=)|<-|->|:(?=\s*(?:{_OPENING})))"
    rf"|(?P<label>{NAME})?(?P<gap>[ \t,]*+\n?[ \t]*+)(?=(?:{_OPENING})\s*[-+\d.\[{{(\]}}]))"
)
_NEXT = re.compile(rf"[ \t]*{_TARGET}[ \t]*(?::?=(?!=)|->)")
_MARKS = re.compile(r"[(\[{]|[)\]}]|[;\n]|,(?=[ \t]*\n)|(?P<maybe>,|(?<=[\d)\]]) +(?=[^\W\d]))")
_MORE_ROWS = re.compile(r"[ \t]*(;[ \t;]*|\n\s*)[-+]?(?:\.?\d|sqrt|\()")
_TRIPLE = re.compile(r"(?:N[(\[]\s*)?(\{\s*\{\s*\{.*\})(?:(?:\s*,\s*\w+)?\s*[)\]])?", re.DOTALL)
_UNKNOWN = re.compile(r"(?<![\w.])(?!(?i:sqrt|cbrt|cos|sin)\b)[^\W\d]\w*")
#: How far to look, around the end of a line, for a sign that it goes on.
_NEAR = 200


class _Unclosed(InputError):
    """The rest of the file cannot be told from this assignment."""


def read_statements(lines: list[Numbered]) -> tuple[Workspace, list[Numbered]]:
    """Return what the assignments set, and the lines without them."""
    text = "".join(f"{line}\n" for _, line in lines)
    starts = [0, *accumulate(len(line) + 1 for _, line in lines)]
    space = Workspace("".join(x for x in "[(" if _counts_from_zero(text, x)))
    rest: list[Numbered] = []
    position = 0
    while position < len(text):
        k = bisect_right(starts, position) - 1
        end = _statement(text, position, lines[k][0], space)
        if end is None:
            left, end = text[position : starts[k + 1] - 1], starts[k + 1] - 1
            if position == starts[k] or (left := left.strip(" \t;,.:|\\")):
                rest.append((lines[k][0], left))
        position = end + (text[end] == "\n")
    return space, rest


def _counts_from_zero(text: str, bracket: str) -> bool:
    zero = rf"\w\*?\{bracket}(?:[\d ]+(?:,|\]\[))? *0 *[,:\])][^=\n]{{0,12}}="
    return bool(re.search(zero, text) or (bracket == "[" and re.search(r"\b(?:np|numpy)\.", text)))


def _statement(text: str, start: int, line: int, space: Workspace) -> int | None:
    """Carry out the assignment at a position and return its end, or None if there is none."""
    match = _ASSIGNMENT.match(text, start)
    if not match or (match["label"] and not (match["gap"] and role(match["label"]))):
        return None
    if not match["operator"] and not match["label"] and "\n" in match["gap"]:
        return None
    name, operator = match["name"] or match["label"] or "", match["operator"] or "="
    index = "" if re.search("double|float", match["declared"] or "") else match["index"]
    try:
        end = _end(text, match.end())
        right = respelled(re.sub(r"\\\n\s*|\.\.\.[ \t]*\n", _joint, text[match.end() : end]))
        right = right.strip()
        if operator in ("+=", "-=", "*=", "/="):
            right = f"{name}{index}{operator[0]}({right})"
        if (chained := _NEXT.match(right)) and right.count("=") < MAX_DEPTH:  # as in a = b = 1
            _statement(f"{right}\n", 0, line, space)
            right = chained["name"] + chained["index"]
        if not index and name not in space and _is_label(name, right, _MORE_ROWS.match(text, end)):
            return None
        _assign(name or f"{NAMELESS}{start}", index, right, line, space)
    except InputError as error:
        # What only looks like an assignment is text, unless the tableau may depend on it.
        if not name or role(name) or name in space or isinstance(error, TooCostly | _Unclosed):
            raise type(error)(f"line {line}: {error}") from None
        return None
    return end


def _joint(continuation: re.Match[str]) -> str:
    """Maple and Mathematica break a line inside a number, and MATLAB between two."""
    return " " if continuation[0][0] == "." else ""


def _is_label(name: str, right: str, more: re.Match[str] | None) -> bool:
    """Return whether a name stands before words, or before or above rows without brackets."""
    if re.search(r"[\[{]", right):
        return False
    is_row = len(words(right)) > 1 or more is not None
    is_split = len(items(right)) != 1 or (more is not None and more[1][0] == ";")
    return is_split or (is_row and bool(role(name)))


def _end(text: str, start: int) -> int:
    """Return where a right side ends: outside brackets, and where nothing continues it."""
    depth = 0
    for mark in _MARKS.finditer(text, start):
        depth += (mark[0] in "([{") - (mark[0] in ")]}")
        if depth > 2 * MAX_DEPTH:
            raise TooCostly(f"brackets are nested more than {MAX_DEPTH} deep, the limit")
        if depth > 0 or mark[0] in ")]}":
            continue
        if _NEXT.match(text, mark.end()) if mark["maybe"] else not _goes_on(text, start, mark):
            return mark.start()
    raise _Unclosed("a bracket is not closed")


def _goes_on(text: str, start: int, mark: re.Match[str]) -> bool:
    end = mark.start()
    before, after = text[max(start, end - _NEAR) : end].rstrip(), text[end : end + _NEAR]
    if mark[0] != "\n" or not after.strip():
        return False
    if not before:
        return bool(re.match(rf"\s*(?:{_OPENING}|[-+(\d.][^\n]*\n\s*/)", after))
    is_next_row = before[-1] == "]" and re.match(r"\n[ \t]*\[", after)
    return bool(before.endswith(("\\", "...", *"+-*/")) or re.match(r"\s*/", after) or is_next_row)


def _assign(name: str, index: str, right: str, line: int, space: Workspace) -> None:
    right = re.sub(r"(?<=[\d)])[.:]$", "", right)  # the full stop of a list, or Maple's colon
    triple = _TRIPLE.fullmatch(right)
    if triple and len(parts := items(inside(triple[1]) or "")) in (3, 4):
        # Mathematica's coefficients of a method: {A, b, c}, and maybe b - b_hat.
        for key, part in zip(("A", "b", "c", "evec"), parts, strict=False):
            space.assign(key, space.evaluate(part), line, updates=False)
        return
    given = space.evaluate(right)
    if isinstance(given, str):
        given = " ".join(given.split())
        # An entry may still name a constant that is defined below it.
        parse(re.sub(_UNKNOWN, "(0.7)", given) if index else given)
    if index:
        space.assign_at(name, index, given, line)
    else:
        is_update = re.search(rf"(?<![\w.]){re.escape(name)}(?!\w)", right)
        space.assign(name, given, line, bool(is_update))
