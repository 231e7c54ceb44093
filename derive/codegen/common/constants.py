"""Exact numbers as literals of a kernel."""

from dataclasses import dataclass

import sympy

from ...exact.named import NamedNumber
from ...exact.printing import as_text
from ...exact.rounding import to_double

_LONGEST_REMARK = 36


@dataclass(frozen=True)
class Constant:
    """The nearest double, and the exact value if that is short and says more."""

    value: float
    exact: str

    def __str__(self) -> str:
        return repr(self.value)


def constant(number: sympy.Expr) -> Constant:
    """Return the number correctly rounded."""
    short = not (number.is_Integer or number.has(sympy.Float, NamedNumber))
    exact = as_text(number) if short else ""
    return Constant(to_double(number), exact if len(exact) <= _LONGEST_REMARK else "")
