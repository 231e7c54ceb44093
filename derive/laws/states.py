"""Between the conserved variables of a law and its primitive ones, as functions of arrays."""

from collections.abc import Mapping, Sequence

import sympy

from ..errors import InputError
from ..formulas.functions import NumpyFormula, formula
from .law import Law


def state_formulas(law: Law, texts: Mapping[str, str], table: str) -> list[NumpyFormula]:
    """Return the conserved variables in x, y and t, from as many of the law's quantities."""
    symbols = _coordinates(law)
    names = symbols | dict(law.parameters)
    values = {sympy.Dummy(): formula(text, names, f"{table} {key}") for key, text in texts.items()}
    equations = [law.quantities[key] - value for key, value in zip(texts, values, strict=True)]
    if (state := _eliminated(equations, law.state)) is None:
        raise InputError(
            f"{table}: {', '.join(law.names)} do not follow from {', '.join(texts)}. Each of "
            "those in turn must be linear in one more conserved variable"
        )
    return [NumpyFormula(state[u].xreplace(values), list(symbols.values())) for u in law.state]


def field_formula(law: Law, text: str, place: str) -> NumpyFormula:
    """Return one formula in x, y and t."""
    symbols = _coordinates(law)
    return NumpyFormula(
        formula(text, symbols | dict(law.parameters), place), list(symbols.values())
    )


def primitive_formulas(law: Law) -> dict[str, NumpyFormula]:
    """Return each primitive variable as a function of the conserved ones."""
    plain = {u: sympy.Symbol(f"u{c}", real=True) for c, u in enumerate(law.state)}
    arguments = list(plain.values())
    return {name: NumpyFormula(x.xreplace(plain), arguments) for name, x in law.primitive.items()}


def _coordinates(law: Law) -> dict[str, sympy.Symbol]:
    return {name: sympy.Symbol(name, real=True) for name in [*"xy"[: len(law.flux)], "t"]}


def _eliminated(
    equations: list[sympy.Expr], unknowns: Sequence[sympy.Symbol]
) -> dict[sympy.Symbol, sympy.Expr] | None:
    """Solve equations of which one at a time is linear in its only unknown."""
    solved: dict[sympy.Symbol, sympy.Expr] = {}
    for _ in unknowns:
        for equation in (x.xreplace(solved) for x in equations):
            u, *others = equation.free_symbols.intersection(unknowns) or [None]
            if u and not others and (slope := equation.diff(u)) != 0 and not slope.has(u):
                solved[u] = -equation.xreplace({u: 0}) / slope
                break
        else:
            return None
    return solved
