"""The runtime's only door to `derive`. Imports wait for a call, because SymPy is slow to load."""

import json
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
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
    from rdec.derive.codegen.ode.stages import stage_module

    return stage_module(scheme)


def ode_system(rhs: Any, state: Any, time: Any, parameters: Any) -> Any:
    """Return a checked symbolic system."""
    from rdec.derive.codegen.ode.system import ode_system

    return ode_system(rhs, state, time, parameters)


def symbolic_source(*arguments: Any) -> str:
    """Return the Cython source of the kernel of a symbolic system: see `symbolic_module`."""
    from rdec.derive.codegen.ode.symbolic import symbolic_module

    return symbolic_module(*arguments)


def refinement_tables(name: str, *arguments: Any) -> dict[str, Any]:
    """Return what a function of `codegen/ode/refinement.py` gives, as doubles."""
    from rdec.derive.codegen.ode import refinement
    from rdec.derive.exact.rounding import rounded_tables

    return rounded_tables(getattr(refinement, name), *arguments)


def tableau(A: Any, b: Any, c: Any, b_hat: Any) -> Any:
    """Return the tableau of some arrays."""
    from rdec.derive import tableau

    return tableau(A, b, c, b_hat=b_hat)


@lru_cache(maxsize=64)
def _law(key: str) -> Any:
    """Return the `Law` of a JSON list: a name, a dimension and parameters; or a `Description`."""
    from rdec.derive.laws import descriptions, entropy_pairs, equations

    if len(given := json.loads(key)) > 1:
        return descriptions.described_law(equations.built_in(*given))
    law = descriptions.described_law(descriptions.Description(**given[0]))
    entropy_pairs.check_entropy(law)
    return law


def law_facts(key: str) -> dict[str, Any]:
    """Return the fields of the runtime's `Law`, if the entropy fits the flux."""
    from rdec.derive.laws.states import primitive_formulas

    law = _law(key)
    return {
        "names": law.names,
        "positive": law.positive,
        "parameters": {name: float(x) for name, x in law.parameters.items()},
        "primitive": {name: x.listing() for name, x in primitive_formulas(law).items()},
        "has_momentum": bool(law.momentum),
        "has_pressure": law.pressure_carrier is not None,
        "is_water": law.is_water,
    }


def residual_source(
    vector_function: Callable[[str, int], str | None],
    key: str,
    element: str,
    degree: int,
    request: Mapping[str, Any],
    lanes: int,
) -> str:
    """Return the Cython source of the kernels for a conservation law and an element."""
    from rdec.derive.codegen.rd.analysis import Request
    from rdec.derive.codegen.rd.module import residual_module
    from rdec.derive.spatial import elements

    law = _law(key)
    reference = elements.element(element, len(law.flux), degree)
    return residual_module(law, reference, Request(**request), lanes, vector_function)


def edge_source(vector_function: Callable[[str, int], str | None], key: str, lanes: int) -> str:
    """Return the Cython source of the edge scheme for a conservation law."""
    from rdec.derive.codegen.rd.module import edge_module

    return edge_module(_law(key), lanes, vector_function)


def planned_sweeps(
    order: int | None, nodes: Any, iterations: int | None, variant: str
) -> tuple[int, list[dict[str, Any]]]:
    """Return the order of a DeC scheme, and its sweeps for residual distribution."""
    from rdec.derive import dec
    from rdec.derive.codegen.rd.sweeps import planned_sweeps

    scheme = dec(order, nodes, iterations=iterations, variant=variant)
    return scheme.design_order, planned_sweeps(scheme)


def field_listings(
    key: str,
    scope: Mapping[str, Any],
    texts: Mapping[str, str] | str,
    place: str,
    order: int,
    variables: Sequence[str] = (),
) -> Any:
    """Return a derivative in t of the conserved variables, or of one formula, in x, y and t.

    It is a `NumpyFormula`'s listing for each; or None, if one is too unwieldy to derive. A single
    formula may have some `variables` too.
    """
    from rdec.derive.laws.states import Scope, field_formula, state_formulas

    law = _law(key)
    formulas: list[Any] = (
        [field_formula(law, texts, place, Scope(**scope), variables)]
        if isinstance(texts, str)
        else state_formulas(law, texts, place, Scope(**scope))
    )
    for _ in range(order):
        if not all(formulas := [x.derivative() for x in formulas]):
            return None
    return [x.listing() for x in formulas]


def constant(text: str, place: str) -> float | None:
    """Return the value of a formula without variables, if it is real."""
    from rdec.derive.formulas.functions import formula

    value = formula(text, {}, place).evalf(30)
    return float(value) if value.is_real else None


def read_text(path: Any, max_bytes: int) -> str:
    """Return the text of a user's file, however it was saved."""
    from rdec.derive.reading.unpacking.decoding import read_text

    return read_text(path, max_bytes)


def decode(data: bytes) -> str:
    """Return the text of a file's content, however it was saved."""
    from rdec.derive.reading.unpacking.decoding import decode

    return decode(data)


def input_error() -> type[ValueError]:
    """Return the class of what `derive` raises for bad input."""
    from rdec.derive import InputError

    return InputError
