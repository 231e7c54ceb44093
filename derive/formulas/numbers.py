"""One entry of a tableau, from whatever a user holds it in."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import sympy

from ..errors import InputError
from ..exact.balls import ball
from .expression import Parsed, parse

#: A number in any of the forms that a user may hold it in.
Entry: TypeAlias = float | Fraction | Decimal | str | sympy.Expr


def number(entry: Any) -> Parsed:
    """Return the value of a string, a Python or NumPy number, or a SymPy number."""
    if isinstance(entry, bool):
        raise InputError(f"{entry} is not a number")
    if isinstance(entry, sympy.Expr):
        parsed = _symbolic(entry)
    elif isinstance(entry, numbers.Rational):
        parsed = Parsed(sympy.Rational(int(entry.numerator), int(entry.denominator)), 0)
    elif isinstance(entry, str | Decimal) or _is_finite_float(entry):
        parsed = parse(str(entry))
    else:
        raise InputError(f"{entry!r:.60} is not a finite real number")
    ball(parsed.value)  # refuses symbols and transcendental numbers, by name
    return parsed


def _is_finite_float(entry: Any) -> bool:
    return isinstance(entry, numbers.Real) and math.isfinite(entry)


def _symbolic(entry: sympy.Expr) -> Parsed:
    floats = {x: parse(_shortest(x)) for x in entry.atoms(sympy.Float)}
    value = entry.xreplace({x: parsed.value for x, parsed in floats.items()})
    return Parsed(value, max((parsed.digits for parsed in floats.values()), default=0))


def _shortest(x: sympy.Float) -> str:
    return repr(float(x)) if x._prec <= 53 else sympy.sstr(x, full_prec=False)
