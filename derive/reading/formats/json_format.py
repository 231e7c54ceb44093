"""A scheme from JSON. An export of a DeC scheme is checked by writing it again."""

import json
from dataclasses import replace
from decimal import Decimal
from typing import Any

from ...errors import InputError
from ...schemes.arrays import checked_tolerance
from ...schemes.dec import Scheme, dec
from ...schemes.tableau import Rounding, Tableau
from ...writing.json_format import ROUNDINGS, VERSION, to_document
from ...writing.printing import check_digits
from ...writing.sheets import CONTENTS, sheet
from ..arranging.building import AS_DERIVED, Reading, built
from ..arranging.roles import assemble
from ..names import bare
from ..parts import Array

#: The keys of an export that hold no coefficients.
_DESCRIPTIVE = ("version", "content", "scheme", "digits", *ROUNDINGS)


def from_json(text: str, tolerance: float | None) -> Reading:
    """Return the scheme of an export, or the tableau of any object with A and b."""
    document = _loads(text)
    version = document.get("version", VERSION)
    if "content" in document and str(version) != str(VERSION):
        raise InputError(f"this file has format version {version}; this rdec reads up to {VERSION}")
    if tolerance is None and (derived := _derived(document)):
        return Reading(derived, AS_DERIVED)
    if "where" in document:
        raise InputError(
            "its named numbers do not belong to the scheme that it describes; "
            "to edit such a tableau, or to set a tolerance, export it with --digits"
        )
    known = _DESCRIPTIVE if "content" in document else ()
    titles = [key for key in document if bare(key) == "name"]
    arrays = [
        Array(key.strip() or repr(key), _rows(x))
        for key, x in document.items()
        if key not in (*known, *titles) and x is not None
    ]
    name = str((titles and (document[titles[-1]] or "")) or "")
    read = built(assemble(arrays), name, tolerance)
    if tolerance:
        return read
    return replace(read, scheme=_with_stored_roundings(read.scheme.tableau, document))


def _rows(given: Any) -> list[list[Any]]:
    if not isinstance(given, list):
        return [[given]]
    if any(isinstance(row, list) for row in given):
        return [row if isinstance(row, list) else [row] for row in given]
    return [given]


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
    keys = (*arrays.arrays, "b_hat", "A_implicit", "where")
    if all(document.get(key) == expected.get(key) for key in keys):
        return scheme
    if content == "weights":
        raise InputError("beta and theta are not those of the scheme that the file describes")
    return None


def _with_stored_roundings(read: Tableau, document: dict[str, Any]) -> Tableau:
    for key in ROUNDINGS:
        stored = document.get(key)
        if isinstance(stored, dict) and "content" in document:
            rounding = Rounding(
                checked_tolerance(stored.get("tolerance")), bool(stored.get("fitted"))
            )
            first, *second = (replace(x, **{key: rounding}) for x in read.parts)  # type: ignore[arg-type]
            read = replace(first, partner=second[0] if second else None)
    return read
