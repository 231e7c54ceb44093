"""The JSON form of a sheet."""

import json
import math
from functools import partial
from typing import Any

from ..exact.printing import as_text
from ..schemes.dec import DeCScheme
from .definitions import Definitions
from .sheets import Sheet

VERSION = 1
ROUNDINGS = ("rounding", "embedded_rounding")


def dumps(document: dict[str, Any]) -> str:
    """Return JSON with one key, or one row of a matrix, on each line."""

    def value(x: Any) -> str:
        if isinstance(x, float) and math.isinf(x):
            return "1e999"  # JSON has no infinity, but this reads as one
        if isinstance(x, list) and x and isinstance(x[0], list | dict):
            return "[\n    " + ",\n    ".join(map(inline, x)) + "\n  ]"
        if isinstance(x, dict) and len(json.dumps(x)) > 80:
            return "{\n    " + ",\n    ".join(pairs(x, inline)) + "\n  }"
        return json.dumps(x)

    def inline(x: Any) -> str:
        if isinstance(x, dict):
            return "{" + ", ".join(pairs(x, inline)) + "}"
        return json.dumps(x) if isinstance(x, list) else value(x)

    def pairs(x: dict[str, Any], write: Any) -> list[str]:
        return [f"{json.dumps(key)}: {write(item)}" for key, item in x.items()]

    return "{\n  " + ",\n  ".join(pairs(document, value)) + "\n}\n"


def to_document(source: Sheet, digits: int | None) -> dict[str, Any]:
    """Return the arrays as strings, with all that it takes to restore the scheme."""
    scheme = source.scheme
    document: dict[str, Any] = {"version": VERSION, "content": source.content, "name": scheme.name}
    if isinstance(scheme, DeCScheme):
        document["scheme"] = {
            "nodes": scheme.nodes.family or [as_text(node) for node in scheme.nodes.values],
            "subintervals": scheme.subintervals,
            "iterations": scheme.iterations or None,
            "variant": scheme.variant,
        }
    elif not digits:
        roundings = {key: getattr(scheme, key) for key in ROUNDINGS}
        document |= {key: vars(rounding) for key, rounding in roundings.items() if rounding}
    if digits:
        document["digits"] = digits
    for name, array in source.arrays.items():
        cells = array.cells(partial(as_text, digits=digits))
        document[name] = cells[0] if array.vector else cells
    if not digits and (where := Definitions(source.numbers()).as_json()):
        document["where"] = where
    return document
