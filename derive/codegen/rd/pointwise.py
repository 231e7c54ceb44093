"""In: a method. Out: straight-line code for each function of its law at one point."""

import sympy

from ...laws.law import Law, array_symbols, dot
from ...laws.waves import Waves
from ..common.lowering import Program, lower
from .analysis import Method

#: A function's name, and a letter for each argument, as `templates/rd/core/law.pyx.j2` has them.
Signature = tuple[str, str]
Functions = dict[Signature, list[sympy.Expr]]


def lowered(law: Law, functions: Functions) -> dict[Signature, Program]:
    """Return the code of each function."""
    return {key: lower(x, "lanes_", not law.is_scalar) for key, x in functions.items()}


def shared_functions(law: Law, waves: Waves) -> Functions:
    """Return those that both schemes have. In these, w is the state outside the domain."""
    return {
        ("flux", "ux"): [f for component in zip(*law.flux, strict=True) for f in component],
        ("normal_speed", "uxn"): [sympy.Abs(waves.mean, evaluate=False) + waves.spread],
        ("upwinding", "uxwn"): list(waves.upwinding),
        ("mirrored", "un"): list(waves.mirrored),
        ("at_pressure", "uw"): list(waves.at_pressure),
        ("positive_quantities", "u"): [law.quantities[x] for x in law.positive],
        ("square_root", "u"): [sympy.sqrt(law.state[0])],
    }


def smooth_functions(method: Method) -> Functions:
    """Return those of the smooth scheme."""
    law, waves = method.law, Waves(method.law)
    functions = shared_functions(law, waves) | {
        ("velocity", "ux"): list(waves.velocity),
        ("speed", "ux"): [waves.speed],
        ("squared_speed", "ux"): [waves.speed**2],
        ("entropy", "u"): [law.entropy],
        ("entropy_variable", "u"): list(law.variables),
        ("hessian", "u"): list(law.hessian),
    }
    if method.entropy == "general":
        functions["entropy_along", "uw"] = _entropy_along(law)
    if method.entropy_flux:
        functions["entropy_flux", "ux"] = list(method.entropy_flux)
        functions["entropy_source", "ux"] = [method.entropy_source]
    if "water" in method.terms:
        h, *q = law.state
        drag = law.parameters["gravity"] * sympy.sqrt(dot(tuple(q), tuple(q)))
        functions["drag", "u"] = [drag * h ** sympy.Rational(-7, 3)]
        if "detection" in method.terms:
            functions["positive_quantities", "u"] = [h + sympy.Float(1e-290)]
        functions = for_dry_land(law, functions)
    return functions


def for_dry_land(law: Law, functions: Functions) -> Functions:
    """Keep the depth off zero, so that all is finite where it is dry."""
    h, [outer] = law.state[0], array_symbols("w", 1)
    for key, results in functions.items():
        depths = (h, outer) if key[0] == "upwinding" else (h,)
        floored = {x: sympy.Symbol(f"floored({x})", real=True) for x in depths}
        if key[0] not in ("positive_quantities", "square_root", "mirrored"):
            functions[key] = [sympy.S(x).xreplace(floored) for x in results]
    return functions


def _entropy_along(law: Law) -> list[sympy.Expr]:
    """Return eta, its first two derivatives in a direction w, and v . u, the size of its terms."""
    w = array_symbols("w", len(law.names))
    curvature = dot(tuple(law.hessian * sympy.Matrix(w)), w)
    return [law.entropy, dot(law.variables, w), curvature, dot(law.variables, law.state)]
