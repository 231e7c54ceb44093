"""From a case, which the first rank has, to the operators of each rank."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from ..case.case import Case
from ..case.defaults import with_defaults
from ..case.fields import Field
from ..case.size import check_run
from ..case.variables import Variables
from ..data.entries import Data
from ..parallel.team import Team
from .assignment import boundary_conditions
from .domain import description, prepared
from .kernel import load_kernel
from .operators import Operators
from .part import whole


def distribute(
    given: Case | None,
    team: Team,
    threads: int,
    say: Callable[[str], None] | None,
    data: Mapping[str, Data],
) -> tuple[Case, Operators, Field, Field | None]:
    """Return the case on this rank's part, its operators, and its initial and exact fields.

    The case has its defaults, but for the CFL number. What is quick to check comes before the
    kernel, which may have to be compiled. The first rank can `say` what the mesh is. The others
    prefer their own `data` to its, since not every Python function can be sent.
    """
    settings = None
    with team.together():
        if given:
            check_run(
                len(given.mesh.cells), given.mesh.dimension, given.equation, given.space, team.size
            )
            given, joined = prepared(with_defaults(given))
            conditions = boundary_conditions(given, joined)
            if say:
                say(description(given, joined, conditions))
            settings = replace(given, mesh=given.mesh._piece(np.arange(1)))
    case: Case = team.broadcast(settings)
    case = replace(case, data={**case.data, **(given.data if given else data)})
    with team.together():
        variables = Variables(case)
        initial = Field(case.initial, variables, "[initial]")
        exact = Field(case.exact, variables, "[exact]") if case.exact else None
    modules, reference = load_kernel(case, threads, team)
    with team.together():
        if given:
            part = whole(given.mesh, joined, conditions, reference)
            if team.size > 1:
                from .partition import Partition

                partition = Partition(part, team.size)
    if team.size > 1:
        part = team.scatter(lambda rank: partition.part(rank))
    operators = Operators(part, team, modules, reference, threads, variables, case)
    return replace(case, mesh=part.mesh), operators, initial, exact
