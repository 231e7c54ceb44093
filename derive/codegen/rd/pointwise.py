"""In: a method. Out: straight-line code for each function of its law at one point."""

import sympy

from ...laws.law import Law, array_symbols, dot
from ...laws.waves import Waves
from ..common.lowering import Program, lower
from .analysis import Method

#: A function's name, and a letter for each argument, as `templates/rd/core/law.pyx.j2` has them.
Signature = tuple[str, str]
_Functions = dict[Signature, list[sympy.Expr]]


def lowered_functions(method: Method) -> dict[Signature, Program]:
    """Return the code of each function."""
    shares_divisions = not method.law.is_scalar
    return {key: lower(x, "lanes_", shares_divisions) for key, x in _functions(method).items()}


def _functions(method: Method) -> _Functions:
    law, waves = method.law, Waves(method.law)
    functions = {
        ("flux", "ux"): [f for component in zip(*law.flux, strict=True) for f in component],
        ("velocity", "ux"): list(waves.velocity),
        ("speed", "ux"): [waves.speed],
        ("squared_speed", "ux"): [waves.speed**2],
        ("normal_speed", "uxn"): [sympy.Abs(waves.mean, evaluate=False) + waves.spread],
        ("upwinding", "uxwn"): list(waves.upwinding),
        ("mirrored", "un"): list(waves.mirrored),
        ("entropy", "u"): [law.entropy],
        ("entropy_variable", "u"): list(law.variables),
        ("hessian", "u"): list(law.hessian),
        ("positive_quantities", "u"): [law.quantities[x] for x in law.positive],
        ("times_speeds", "uxw"): list(waves.damped),
        ("at_pressure", "uw"): list(waves.at_pressure),
        ("square_root", "u"): [sympy.sqrt(law.state[0])],
    }
    if "limiting" in method.terms and law.eigenvectors:
        functions["left_eigenvectors", "un"] = list(law.eigenvectors[0])
        functions["right_eigenvectors", "un"] = list(law.eigenvectors[1].T)
    elif "limiting" in method.terms and method.waves == "jacobi":
        functions["normal_jacobian", "uxn"] = list(waves.normal_jacobian)
    if method.entropy == "general":
        functions["entropy_along", "uw"] = _entropy_along(law)
    if "fronts" in method.terms:
        functions["flow", "u"] = list(waves.flow)
        functions["accelerated", "uwn"] = list(waves.accelerated)
    if method.entropy_flux:
        functions["entropy_flux", "ux"] = list(method.entropy_flux)
        functions["entropy_source", "ux"] = [method.entropy_source]
    if "water" in method.terms:
        functions = _for_dry_land(method, functions)
    return functions


def _for_dry_land(method: Method, functions: _Functions) -> _Functions:
    """Add the friction, and keep the depth off zero, so that all is finite where it is dry."""
    law = method.law
    (h, *q), [outer] = law.state, array_symbols("w", 1)
    drag = law.parameters["gravity"] * sympy.sqrt(dot(tuple(q), tuple(q)))
    functions["drag", "u"] = [drag * h ** sympy.Rational(-7, 3)]
    for key, results in functions.items():
        depths = (h, outer) if key[0] == "upwinding" else (h,)
        floored = {x: sympy.Symbol(f"floored({x})", real=True) for x in depths}
        if key[0] not in ("positive_quantities", "square_root", "mirrored"):
            functions[key] = [sympy.S(x).xreplace(floored) for x in results]
    if "limiting" in method.terms:
        functions["positive_quantities", "u"] = [h + sympy.Float(1e-290)]
    return functions


def _entropy_along(law: Law) -> list[sympy.Expr]:
    """Return eta, its first two derivatives in a direction w, and v . u, the size of its terms."""
    w = array_symbols("w", len(law.names))
    curvature = dot(tuple(law.hessian * sympy.Matrix(w)), w)
    return [law.entropy, dot(law.variables, w), curvature, dot(law.variables, law.state)]
