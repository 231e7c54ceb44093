"""The runtime's only door to `derive`. Imports wait for a call, because SymPy is slow to load."""

from collections.abc import Callable, Mapping
from typing import Any


def scheme(order: int | None, nodes: Any, given: Any) -> Any:
    """Return the scheme that a solver's arguments describe."""
    from rdec.derive import dec, method
    from rdec.derive.schemes.arrays import as_scheme

    if given is None:
        return dec(order, nodes)
    return method(given) if isinstance(given, str) else as_scheme(given)


def dec(order: int, nodes: str, subintervals: int | None = None) -> Any:
    """Return a DeC scheme."""
    from rdec.derive import dec

    return dec(order, nodes, subintervals=subintervals)


def proof(scheme: Any) -> Any:
    """Return the result of `verify`."""
    from rdec.derive import verify

    return verify(scheme)


def tableau_text(scheme: Any) -> str:
    """Return the Butcher tableau as aligned text."""
    from rdec.derive import export

    return export(scheme)


def prebuilt_name(scheme: Any) -> tuple[str | None, str | None]:
    """Return the module of `generated` that would hold the scheme's kernel, and its name there."""
    from rdec.derive.codegen.prebuilt import location

    return location(scheme)


def stage_source(scheme: Any) -> str:
    """Return the Cython source of a stage kernel."""
    from rdec.derive.codegen.stages import stage_module

    return stage_module(scheme)


def ode_system(rhs: Any, state: Any, time: Any, parameters: Any) -> Any:
    """Return a checked symbolic system."""
    from rdec.derive.codegen.system import ode_system

    return ode_system(rhs, state, time, parameters)


def symbolic_source(
    system: Any,
    entropy: Any,
    scheme: Any,
    lanes: int,
    vector_function: Callable[[str, int], str | None],
) -> str:
    """Return the Cython source of the kernel that solves a symbolic system."""
    from rdec.derive.codegen.symbolic import symbolic_module

    return symbolic_module(system, entropy, scheme, lanes, vector_function)


def built_in_law(name: str, dimension: int, parameters: Mapping[str, float]) -> Any:
    """Return the `Law` of this name."""
    from rdec.derive.laws import descriptions, equations

    return descriptions.described_law(equations.built_in(name, dimension, parameters))


def described_law(formulas: Mapping[str, Any]) -> Any:
    """Return the `Law` of the fields of a `Description`, if its entropy fits its flux."""
    from rdec.derive.laws import descriptions, entropy_pairs

    law = descriptions.described_law(descriptions.Description(**formulas))
    entropy_pairs.check_entropy(law)
    return law


def residual_source(
    law: Any,
    element: str,
    degree: int,
    request: Mapping[str, Any],
    lanes: int,
    vector_function: Callable[[str, int], str | None],
) -> str:
    """Return the Cython source of the kernels for a conservation law and an element."""
    from rdec.derive.codegen.rd.analysis import Request
    from rdec.derive.codegen.rd.module import residual_module
    from rdec.derive.spatial import elements

    reference = elements.element(element, len(law.flux), degree)
    return residual_module(law, reference, Request(**request), lanes, vector_function)


def sweep_weights(
    order: int | None, nodes: Any, iterations: int | None
) -> tuple[list[float], list[list[float]], list[float], int, int]:
    """Return a DeC scheme's beta, theta and quadrature weights, its order and its sweeps."""
    from rdec.derive import dec
    from rdec.derive.exact.rounding import to_double

    scheme = dec(order, nodes, iterations=iterations)
    beta, b = ([to_double(x) for x in column] for column in (scheme.beta, scheme.quadrature))
    theta = [[to_double(x) for x in row] for row in scheme.theta.tolist()]
    return beta, theta, b, scheme.design_order, scheme.iterations


def state_formulas(law: Any, texts: Mapping[str, str], table: str) -> list[Any]:
    """Return a `NumpyFormula` in x, y and t for each conserved variable."""
    from rdec.derive.laws.states import state_formulas

    return state_formulas(law, texts, table)


def field_formula(law: Any, text: str, place: str) -> Any:
    """Return a `NumpyFormula` in x, y and t, which may use the law's parameters."""
    from rdec.derive.laws.states import field_formula

    return field_formula(law, text, place)


def primitive_formulas(law: Any) -> dict[str, Any]:
    """Return a `NumpyFormula` in the conserved variables for each primitive one."""
    from rdec.derive.laws.states import primitive_formulas

    return primitive_formulas(law)


def constant(text: str, place: str) -> Any:
    """Return the value of a formula without variables."""
    from rdec.derive.formulas.functions import formula

    return formula(text, {}, place).evalf(30)


def read_text(path: Any, max_bytes: int) -> str:
    """Return the text of a user's file, however it was saved."""
    from rdec.derive.reading.decoding import read_text

    return read_text(path, max_bytes)


def decode(data: bytes) -> str:
    """Return the text of a file's content, however it was saved."""
    from rdec.derive.reading.decoding import decode

    return decode(data)


def input_error() -> type[ValueError]:
    """Return the class of what `derive` raises for bad input."""
    from rdec.derive import InputError

    return InputError
