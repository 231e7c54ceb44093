"""Between the conserved variables of a law and its primitive ones, as functions of arrays."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import sympy

from ..errors import InputError
from ..formulas.functions import NumpyFormula, formula, is_reserved
from ..spatial.cell import AXES
from .law import Law


@dataclass(frozen=True)
class Scope:
    """What a case adds to the names of its law."""

    #: The functions of [data], with their numbers of arguments.
    data: Mapping[str, int] = field(default_factory=dict)
    bed: str | None = None


def state_formulas(
    law: Law, texts: Mapping[str, str], table: str, scope: Scope
) -> list[NumpyFormula]:
    """Return the conserved variables in x, y and t, from as many of the law's quantities."""
    names = _names(law, scope)
    values = {
        sympy.Dummy(): formula(text, names, f"{table} {key}", scope.data)
        for key, text in texts.items()
    }
    quantities, bed = law.quantities, sympy.Dummy()
    if scope.bed is not None:
        quantities["level"] = law.state[0] + bed
    equations = [quantities[key] - value for key, value in zip(texts, values, strict=True)]
    if (state := eliminated(equations, law.state)) is None:
        raise InputError(
            f"{table}: {', '.join(law.names)} do not follow from {', '.join(texts)}. Each of "
            "those in turn must be linear in one more conserved variable"
        )
    values[bed] = names.get("bed", sympy.S.Zero)
    symbols = list(_coordinates(law).values())
    return [NumpyFormula(state[u].xreplace(values), symbols) for u in law.state]


def field_formula(
    law: Law, text: str, place: str, scope: Scope, variables: Sequence[str] = ()
) -> NumpyFormula:
    """Return one formula in some variables, which it calls v0, v1, ..., and in x, y and t."""
    own = {name: sympy.Symbol(f"v{k}", real=True) for k, name in enumerate(variables)}
    expression = formula(text, _names(law, scope) | own, place, scope.data)
    return NumpyFormula(expression, [*own.values(), *_coordinates(law).values()])


def _names(law: Law, scope: Scope) -> dict[str, sympy.Expr]:
    for name in scope.data:
        if is_reserved(name) or name in (*AXES, "t"):
            raise InputError(f"[data] cannot have the name {name!r}, which is taken")
    names = _coordinates(law) | dict(law.parameters)
    if scope.bed is not None:
        names["bed"] = formula(scope.bed, names, "[equation] bed", scope.data)
    return names


def primitive_formulas(law: Law) -> dict[str, NumpyFormula]:
    """Return each primitive variable as a function of the conserved ones."""
    plain = {u: sympy.Symbol(f"u{c}", real=True) for c, u in enumerate(law.state)}
    arguments = list(plain.values())
    return {name: NumpyFormula(x.xreplace(plain), arguments) for name, x in law.primitive.items()}


def _coordinates(law: Law) -> dict[str, sympy.Symbol]:
    return {name: sympy.Symbol(name, real=True) for name in [*AXES[: len(law.flux)], "t"]}


def eliminated(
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
