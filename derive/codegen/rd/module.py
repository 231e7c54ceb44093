"""The kernels of the residual distribution solver, for one law."""

from ...laws.law import Law
from ...laws.variables import Variables
from ...rendering import render
from ...spatial.elements import Element
from ..common.lanes import VectorFunction, prelude
from .analysis import Request, analyse, given_conditions
from .assembly import edge_templates, templates
from .edge_functions import edge_functions
from .loops import EDGE_LOOPS, EDGE_TILINGS, LOOPS, TILINGS, loops
from .pointwise import lowered, smooth_functions
from .tables import element_tables


def residual_module(
    law: Law, element: Element, request: Request, lanes: int, vector_function: VectorFunction
) -> str:
    """Return the Cython module. Its `REFERENCE` holds what the runtime needs of the element."""
    method = analyse(law, element, request)
    tables = element_tables(method, lanes)
    programs = lowered(law, smooth_functions(method))
    return render(
        "rd/module.pyx.j2",
        description=f"Residual distribution, {element.name} elements of degree {element.degree}",
        element=element,
        terms=method.terms,
        conditions=method.conditions,
        still=law.still,
        momentum=law.momentum,
        gravity=float(law.parameters["gravity"]) if law.is_water else None,
        templates=templates(method),
        loops={LOOPS.index(x): x for x in loops(method)},
        tilings=TILINGS,
        programs=programs,
        **vars(tables),
        **prelude(programs.values(), [], lanes, vector_function),
    )


def edge_module(law: Law, lanes: int, vector_function: VectorFunction) -> str:
    """Return the Cython module of the edge scheme, which serves every element."""
    variables, dimension, components = Variables(law), len(law.flux), len(law.names)
    count, conditions = components + law.is_water, given_conditions(law.is_water)
    programs = lowered(law, edge_functions(law, variables))
    sizes = {
        "LANES": lanes,
        "DIMENSION": dimension,
        "COMPONENTS": components,
        "POSITIVE": len(law.positive),
        "VARIABLES": count,
        "ROW_WIDTH": count * (1 + dimension),
        "NEEDS_POSITIONS": int(law.depends_on_position),
        "FINDINGS": 4 + components,
    }
    if law.is_water:
        sizes["LEVEL"] = components
    if law.is_scalar:
        sizes["SAMPLES"] = 8 if law.may_be_inflected else 1
    return render(
        "rd/module.pyx.j2",
        description="The edge scheme for shocks",
        sizes=sizes,
        dimension=dimension,
        terms={"water"} if law.is_water else set(),
        conditions=conditions,
        gravity=float(law.parameters["gravity"]) if law.is_water else None,
        needs_positions=law.depends_on_position,
        still=law.still,
        positive_mask=sum(2**v for v in variables.positive),
        templates=edge_templates(law),
        loops={LOOPS.index(x): x for x in EDGE_LOOPS},
        tilings=EDGE_TILINGS,
        programs=programs,
        reference={"variables": count, "conditions": list(conditions)},
        **prelude(programs.values(), [], lanes, vector_function),
    )
