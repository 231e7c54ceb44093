"""The kernels of the residual distribution solver, for one law and one element."""

from ...laws.law import Law
from ...rendering import render
from ...spatial.elements import Element
from ..common.lanes import VectorFunction, prelude
from .analysis import Request, analyse
from .assembly import templates
from .loops import LOOPS, loops
from .pointwise import lowered_functions
from .tables import element_tables


def residual_module(
    law: Law, element: Element, request: Request, lanes: int, vector_function: VectorFunction
) -> str:
    """Return the Cython module. Its `REFERENCE` holds what the runtime needs of the element."""
    method = analyse(law, element, request)
    tables = element_tables(method, lanes)
    programs = lowered_functions(method)
    return render(
        "rd/module.pyx.j2",
        element=element,
        terms=method.terms,
        conditions=method.conditions,
        still=law.still,
        momentum=law.momentum,
        gravity=float(law.parameters["gravity"]) if law.is_water else None,
        templates=templates(method),
        loops={LOOPS.index(x): x for x in loops(method)},
        programs=programs,
        **vars(tables),
        **prelude(programs.values(), [], lanes, vector_function),
    )
