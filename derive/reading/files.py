"""A tableau from a file: JSON, CSV, or plain text as one would type it."""

import os
import re
from pathlib import Path

from ..errors import InputError, TooCostly
from ..formulas.numbers import number
from ..schemes.arrays import MAX_STAGES, tableau
from ..schemes.dec import Scheme
from .cells import Line, split
from .decoding import read_text
from .json_format import from_json
from .layouts import arrange

MAX_BYTES = 64 * 2**20


def read_tableau(path: str | os.PathLike[str], *, tolerance: float | None = None) -> Scheme:
    """Read a tableau. An exact JSON export of a DeC scheme gives that scheme back.

    Args:
        path: The file. Its content tells the format, whatever its name.
        tolerance: As in `tableau`.
    """
    try:
        text = read_text(path, MAX_BYTES)
        if re.match(r"\s*\{", text) or (Path(path).suffix == ".json" and text.strip()):
            return from_json(text, tolerance)
        return _from_table(text, tolerance)
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None


def _from_table(text: str, tolerance: float | None) -> Scheme:
    if text.count("\n") > 10 * MAX_STAGES:
        raise TooCostly(f"the file has too many lines; the limit is {MAX_STAGES} stages")
    title, lines = split(text)
    if any(len(line.cells) > MAX_STAGES + 1 for line in lines):
        raise TooCostly(f"a row has too many entries; the limit is {MAX_STAGES} stages")
    _check_cells(lines)
    hints = [title and f"{title!r:.60} was taken for a title"]
    try:
        layout = arrange(lines)
        hints.append(layout.doubt)
        A, weights = (
            [[cell or "0" for cell in row] for row in rows] for rows in (layout.A, layout.weights)
        )
        b_hat = weights[1] if len(weights) > 1 else None
        name = title.removeprefix("Butcher tableau").removeprefix(" of ")
        return tableau(A, weights[0], layout.c, b_hat=b_hat, name=name, tolerance=tolerance)
    except InputError as error:
        raise type(error)("; ".join(filter(None, [str(error), *hints]))) from None


def _check_cells(lines: list[Line]) -> None:
    """Refuse the first cell that is no number, by its line."""
    seen = {""}
    for line in lines:
        for cell in line.cells:
            if cell not in seen:
                seen.add(cell)
                if re.fullmatch(r"\([\d.]+\)", cell):
                    raise InputError(
                        f"line {line.number}: a spreadsheet may mean a negative number by "
                        f"{cell}; write it with a sign, or without the brackets"
                    )
                try:
                    number(cell)
                except InputError as error:
                    raise type(error)(f"line {line.number}: {error}") from None
