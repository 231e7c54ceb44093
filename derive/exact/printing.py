"""An exact number as plain text."""

from functools import lru_cache

import sympy

from .rounding import to_decimal


@lru_cache(maxsize=1 << 14)
def as_text(number: sympy.Expr, digits: int | None = None) -> str:
    """Return the number exactly, as in `5/24`, or correctly rounded to so many digits."""
    return to_decimal(number, digits) if digits else sympy.sstr(number, full_prec=False)
