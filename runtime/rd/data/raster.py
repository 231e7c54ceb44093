"""ESRI's ASCII grid: a header, and then the cells' values in rows from north to south."""

import re

import numpy as np

from ..checks import CaseError
from .interpolants import Grid
from .text import number, plain

_KEY = re.compile(r"\s*([A-Za-z_]{2,})[ \t=:]+(\S+?)[ \t;]*\n")


def is_raster(text: str) -> bool:
    """Return whether a text starts as a grid does."""
    return bool(re.search(r"(?im)^\s*ncols\b", text[:2000]))


def read_raster(text: str) -> Grid:
    """Return the function through the cells' centres, which holds to their outer edges."""
    text = re.sub(r"(?m)^[ \t]*#.*", "", plain(text)) if "#" in text else plain(text)
    header, start = {}, 0
    while (match := _KEY.match(text, start)) and match[1].lower() != "nan":
        if (value := number(match[2])) is None:
            raise CaseError(f"its {match[1]:.40} is {match[2]!r:.40}, which is no number")
        header[match[1].lower()], start = value, match.end()

    def entry(*names: str) -> float:
        if not (found := [header[name] for name in names if name in header]):
            raise CaseError(f"its header has no {names[0]}")
        return found[0]

    counts, sizes = (entry("ncols"), entry("nrows")), [entry("cellsize", f"d{x}") for x in "xy"]
    body = text[start:].replace(";", " ")
    # Commas either part the numbers, or mark their decimals.
    is_decimal = "." not in body and len(body.split()) == counts[0] * counts[1]
    words = body.replace(",", "." if is_decimal else " ").split()
    if len(words) != counts[0] * counts[1] or not min(*counts, *sizes) > 0:
        raise CaseError(
            f"it has {len(words):,} values, and announces {counts[0]:g} by {counts[1]:g} cells "
            f"of size {sizes[0]:g}"
        )
    try:
        values = np.array(words, float).reshape(int(counts[1]), -1)
    except ValueError as error:
        raise CaseError(f"it has more than numbers below its header: {error!s:.100}") from None
    missing = header.get("nodata_value", -9999)
    values[np.isclose(values, missing, rtol=1e-6, atol=0) | np.isinf(values)] = np.nan
    axes = [
        entry(f"{x}llcorner", f"{x}llcenter")
        + size * (np.arange(n) + (f"{x}llcorner" in header) / 2)
        for x, n, size in zip("xy", counts, sizes, strict=True)
    ]
    return Grid(axes, values[::-1].T, np.array(sizes) / 2)
