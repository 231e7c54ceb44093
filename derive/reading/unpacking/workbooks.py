"""The cells of an .xlsx workbook, as lines of text."""

import io
import re
import warnings
from contextlib import suppress
from datetime import date, time, timedelta
from typing import Any

from ...errors import InputError
from ...formulas.numbers import number
from ..names import role
from ..parts import Numbered, check_length


def workbook_lines(data: bytes) -> list[Numbered]:
    """Return the rows of the one sheet that is filled, or of sheets that are named A, b and c."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions
            sheets = _sheets(data)
    except InputError:
        raise
    except Exception as error:  # openpyxl reports damage in any way at all
        raise InputError(f"cannot read the workbook: {error!s:.120}") from None
    if len(sheets) <= 1:
        return [line for lines in sheets.values() for line in lines]
    if not {"A", "b"} <= {role(name) for name in sheets}:
        raise InputError(
            f"the sheets {', '.join(sheets):.200} all have content; keep one, or name them A and b"
        )
    texts = [x for name, lines in sheets.items() for x in (f"{name} =", *(y for _, y in lines))]
    return list(enumerate(texts, start=1))


def _sheets(data: bytes) -> dict[str, list[Numbered]]:
    from openpyxl import load_workbook

    books = [load_workbook(io.BytesIO(data), read_only=True, data_only=x) for x in (False, True)]
    found = {}
    for typed, shown in zip(*(book.worksheets for book in books), strict=True):
        typed.reset_dimensions()
        shown.reset_dimensions()
        lines = []
        for line, row in enumerate(zip(typed.iter_rows(), shown.iter_rows(), strict=True), 1):
            text = ";".join(map(_text, *row)).rstrip(";")
            if text:
                check_length(max(line, text.count(";")))
            # A label and its formula, as in g | = | 0.29, make one assignment.
            lines.append((line, re.sub(r"^;*(\w+);?\s*=;", r"\1 = ", text) + ";" * bool(text)))
        if any(text for _, text in lines):
            found[typed.title.strip()] = lines
    return found


def _text(typed: Any, shown: Any) -> str:
    """Return a cell: its formula if that is plain arithmetic, and so exact, or else its value."""
    if typed.data_type == "f":
        with suppress(InputError):
            formula = re.sub(r"PI\(\)", "pi", str(typed.value)[1:])
            if not re.search(r"-[\w.]+\^|\^[\w.]+\^", formula):  # whose precedence is another there
                number(formula)
                return formula
        if shown.value is None:
            raise InputError(f"cell {typed.coordinate} has a formula without a saved value")
    if isinstance(shown.value, date | time | timedelta):
        raise InputError(
            f"cell {shown.coordinate} is a date, as a spreadsheet makes of 1/2; type =1/2 there"
        )
    return "" if shown.value is None else " ".join(str(shown.value).replace(";", " ").split())
