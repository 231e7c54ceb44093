"""The runtime's only door to `derive`. Imports wait for a call, because SymPy is slow to load."""

from collections.abc import Callable
from typing import Any


def scheme(order: int | None, nodes: Any, given: Any) -> Any:
    """Return the scheme that a solver's arguments describe."""
    from rdec.derive import dec, method
    from rdec.derive.schemes.arrays import as_scheme

    if given is None:
        return dec(order, nodes)
    return method(given) if isinstance(given, str) else as_scheme(given)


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
