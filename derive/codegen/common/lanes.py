"""What `lanes.pxi.j2` needs, to define the functions that lowered expressions call."""

from collections.abc import Callable, Iterable
from typing import Any

import sympy

from .constants import constant
from .lowering import Program

#: Names the version of a libm function for whole registers, given its number of arguments.
VectorFunction = Callable[[str, int], str | None]


def prelude(
    vector: Iterable[Program],
    scalar: Iterable[Program],
    lanes: int,
    vector_function: VectorFunction,
) -> dict[str, Any]:
    """Return the template's context for some programs on lanes and some on doubles."""
    calls = {name: count for program in vector for name, count in program.calls.items()}
    return {
        "lanes": lanes,
        "vector_calls": [(name, n, vector_function(name, n)) for name, n in calls.items()],
        "scalar_calls": {name: n for program in scalar for name, n in program.calls.items()},
        "sine": calls.keys() & {"sin", "cos"} and _sine_constants(),
        "logarithm": "log" in calls and _logarithm_constants(),
    }


def _sine_constants() -> dict[str, object]:
    """Return 1/pi; pi in parts so short that their multiples are exact; and the sine's series."""
    rest, parts = sympy.Rational(sympy.pi.evalf(60)), []
    for bits in 30, 62:
        parts.append(sympy.floor(rest * 2**bits) / 2**bits)
        rest -= parts[-1]
    return {
        "inverse_pi": constant(1 / sympy.Rational(sympy.pi.evalf(60))),
        "pi": [constant(part) for part in (*parts, rest)],
        "series": [constant((-1) ** k / sympy.factorial(2 * k + 1)) for k in range(1, 11)],
    }


def _logarithm_constants() -> dict[str, object]:
    """Return log 2, and the series of 2 atanh(s) after its first term."""
    return {
        "log2": constant(sympy.Rational(sympy.log(2).evalf(60))),
        "series": [constant(sympy.Rational(2, 2 * k + 1)) for k in range(1, 11)],
    }
