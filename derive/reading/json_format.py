"""A scheme from JSON. An export of a DeC scheme is checked by writing it again."""

import json
from dataclasses import replace
from decimal import Decimal
from typing import Any

from ..errors import InputError
from ..exact.rounding import to_decimal
from ..formulas.numbers import number
from ..schemes.arrays import checked_tolerance, tableau
from ..schemes.dec import Scheme, dec
from ..schemes.shu_osher import ShuOsher, butcher_rows
from ..schemes.tableau import Rounding, Tableau, sparse
from ..writing.json_format import ROUNDINGS, VERSION, to_document
from ..writing.printing import check_digits
from ..writing.sheets import CONTENTS, sheet


def from_json(text: str, tolerance: float | None) -> Scheme:
    """Return the scheme of an export, or the tableau of any object with A and b."""
    document = _loads(text)
    version = document.get("version", VERSION)
    if "content" in document and version != VERSION:
        raise InputError(f"this file has format version {version}; this rdec reads up to {VERSION}")
    if tolerance is None and (derived := _derived(document)):
        return derived
    if "where" in document:
        raise InputError(
            "its named numbers do not belong to the scheme that it describes; "
            "to edit such a tableau, or to set a tolerance, export it with --digits"
        )
    keys = {key.strip().lower().replace("_", ""): value for key, value in document.items()}
    name = str(keys.get("name") or "")
    if "a" in keys and "b" in keys:
        arrays = keys["a"], keys["b"], keys.get("c")
        read = tableau(*arrays, b_hat=keys.get("bhat"), name=name, tolerance=tolerance)
    elif "alpha" in keys and "beta" in keys:
        read = _from_shu_osher(keys["alpha"], keys["beta"], name, tolerance)
    else:
        found = ", ".join(list(document)[:12]) or "none"
        raise InputError(f"a tableau needs the keys A and b, or alpha and beta; found {found}")
    return read if tolerance else _with_stored_roundings(read, document)


def _loads(text: str) -> dict[str, Any]:
    try:
        document = json.loads(text, parse_float=Decimal, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        hint = '; fractions need quotes, as in "1/2"' * text.startswith("/", error.pos)
        raise InputError(f"not valid JSON at {place}: {error.msg}{hint}") from None
    except InputError:
        raise
    except (RecursionError, ValueError, ArithmeticError):
        raise InputError(
            "the JSON is nested too deeply, or has a number that is too long"
        ) from None
    if not isinstance(document, dict):
        raise InputError("the JSON must be an object with the keys A and b")
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    document: dict[str, Any] = {}
    for key, value in pairs:
        if key in document:
            raise InputError(f"the key {key!r} appears twice")
        document[key] = value
    return document


def _derived(document: dict[str, Any]) -> Scheme | None:
    """Return the DeC scheme that the file describes, if its numbers really are that scheme's."""
    recipe, content = document.get("scheme"), document.get("content")
    digits = document.get("digits")
    if not isinstance(recipe, dict) or not isinstance(content, str) or content not in CONTENTS:
        return None
    if digits and content != "weights":
        return None  # a rounded tableau is another method
    check_digits(digits)
    scheme = dec(
        nodes=recipe.get("nodes", ""),
        subintervals=recipe.get("subintervals"),
        iterations=recipe.get("iterations"),
        variant=recipe.get("variant", ""),
    )
    arrays = sheet(scheme, content)
    expected = to_document(arrays, digits)
    if all(document.get(key) == expected.get(key) for key in (*arrays.arrays, "b_hat", "where")):
        return scheme
    if content == "weights":
        raise InputError("beta and theta are not those of the scheme that the file describes")
    return None


def _from_shu_osher(alpha: Any, beta: Any, name: str, tolerance: float | None) -> Tableau:
    for matrix in alpha, beta:
        rows = matrix if isinstance(matrix, list) and len(matrix) == len(alpha) else [None]
        if len(rows) < 2 or any(not isinstance(r, list) or len(r) != len(rows) - 1 for r in rows):
            raise InputError("alpha and beta must both have s + 1 rows of s entries")
    parsed = [[[number(entry) for entry in row] for row in matrix] for matrix in (alpha, beta)]
    digits = max(entry.digits for matrix in parsed for row in matrix for entry in row)
    form = ShuOsher(*(tuple(sparse([x.value for x in row]) for row in m) for m in parsed))
    *A, b = (
        [
            (to_decimal(row[j], digits) if digits else row[j]) if j in row else 0
            for j in range(len(alpha) - 1)
        ]
        for row in butcher_rows(form)
    )
    return tableau(A, b, name=name, tolerance=tolerance)


def _with_stored_roundings(read: Tableau, document: dict[str, Any]) -> Tableau:
    for key in ROUNDINGS:
        stored = document.get(key)
        if isinstance(stored, dict) and "content" in document:
            rounding = Rounding(
                checked_tolerance(stored.get("tolerance")), bool(stored.get("fitted"))
            )
            read = replace(read, **{key: rounding})  # type: ignore[arg-type]
    return read
