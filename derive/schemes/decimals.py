"""How accurate each decimal of a tableau is, judged by its own digits."""

from collections.abc import Iterable
from decimal import Context, Decimal

import sympy

#: Beside longer decimals, one with fewer digits than this is exact, as 0.161 is.
FEWEST_DIGITS = 4
_WIDE = Context(prec=10_000)


def last_places(entries: Iterable[sympy.Expr]) -> dict[sympy.Expr, float]:
    """Return the unit of the last place of each decimal that may have been rounded there."""
    typed = {x: Decimal(str(x)).normalize(_WIDE) for x in set(entries) if x.is_Float}
    places = {x: -int(decimal.as_tuple().exponent) for x, decimal in typed.items()}
    # A table that is printed to three places throughout has no longer entries to tell from.
    fewest = 3 if max(places.values(), default=0) == 3 else FEWEST_DIGITS
    return {
        x: 10.0 ** -min(places[x], 300)
        for x, decimal in typed.items()
        if max(places[x], len(decimal.as_tuple().digits)) >= fewest
        # A fraction as simple as 0.005859375 = 3/512 is no accident of rounding.
        and decimal.as_integer_ratio()[1] ** 2 > 10 ** places[x]
    }
