"""The formulas of a case file: fluxes, entropies, and initial and boundary data."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from ..errors import InputError
from .expression import Vocabulary, parse

_LONGEST_TO_DERIVE = 1000
_MODULES = ("numpy", "builtins", "functools", "math", "scipy.special", "scipy.constants")
_UNARY = ("exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")
_FUNCTIONS: dict[str, Callable[..., sympy.Expr]] = {
    **{name: getattr(sympy, name) for name in (*_UNARY, "erf", "sign", "floor", "atan2")},
    "sqrt": lambda x: sympy.sqrt(x),
    "ln": sympy.log,
    "abs": sympy.Abs,
    "min": sympy.Min,
    "max": sympy.Max,
    "heaviside": sympy.Heaviside,
    "mod": lambda a, b: a - b * sympy.floor(a / b),
    "where": lambda condition, a, b: sympy.Piecewise((a, sympy.Ne(condition, 0)), (b, True)),
}


def formula(
    text: str, names: Mapping[str, sympy.Expr], place: str, data: Mapping[str, int] | None = None
) -> sympy.Expr:
    """Return the expression of a text. An error names the place in the case where it stands.

    `data` has the case's own functions, with their numbers of arguments or 0 for any. They become
    data_0, data_1, ..., so that no name of a user's is printed as code.
    """
    own = {
        name: (sympy.Function(f"data_{k}", real=True), count)
        for k, (name, count) in enumerate((data or {}).items())
    }
    vocabulary = Vocabulary({**names, "pi": sympy.pi, "e": sympy.E}, _FUNCTIONS, True, own)
    try:
        return parse(text, vocabulary).value
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def is_reserved(name: str) -> bool:
    """Return whether a name means something in every formula."""
    return name in ("pi", "e") or name.lower() in _FUNCTIONS or name.startswith("sqrt")


class NumpyFormula:
    """A formula as a function of arrays.

    SymPy prints it from the parsed expression, so that none of the text itself is run.
    """

    def __init__(self, expression: sympy.Expr, symbols: Sequence[sympy.Symbol]) -> None:
        self._expression, self._symbols = expression, symbols
        #: The names of the variables that it really has.
        self.uses = {str(symbol) for symbol in expression.free_symbols}
        self.uses |= {call.name for call in expression.atoms(AppliedUndef)}
        # Doubles, because NumPy cannot mix its arrays with integers of any length.
        long = (x for x in expression.atoms(sympy.Rational) if max(abs(x.p), x.q) > 2**53)
        rounded = expression.xreplace({x: sympy.Float(x, 17) for x in long})
        self.evaluate: Callable[..., Any] = sympy.lambdify(
            symbols, rounded, ["scipy", "numpy"], cse=True
        )

    def listing(self) -> dict[str, Any]:
        """Return the function's source, and the module of each name in it, as plain data."""
        found = inspect.getclosurevars(self.evaluate).globals
        imports = {
            name: next(x for x in _MODULES if getattr(import_module(x), name, None) is value)
            for name, value in found.items()
        }
        source, name = inspect.getsource(self.evaluate), self.evaluate.__name__
        return {"source": source, "name": name, "imports": imports, "uses": sorted(self.uses)}

    def derivative(self) -> "NumpyFormula | None":
        """Return the derivative by the last variable, or None if it is unwieldy."""
        if sympy.count_ops(self._expression) > _LONGEST_TO_DERIVE:
            return None
        if any(x.has(self._symbols[-1]) for x in self._expression.atoms(AppliedUndef)):
            return None
        slope = smooth_derivative(self._expression, self._symbols[-1])
        return None if slope.has(sympy.Derivative) else NumpyFormula(slope, self._symbols)


def smooth_derivative(expression: sympy.Expr, symbol: sympy.Symbol) -> sympy.Expr:
    """Return the derivative away from kinks and jumps."""
    return expression.diff(symbol).replace(sympy.DiracDelta, lambda *_: sympy.S.Zero)
