"""A steady state whose residuals are subtracted, so that it is kept to round-off."""

import warnings
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, place
from ..case.case import Case
from ..case.fields import Field
from ..checks import CaseError
from ..space.operators import Operators
from .base.common import ExtremesFinder
from .forcing.forcing import Forcing
from .shocks.capturing import Capturing
from .start import starting_point
from .sweeping.sweeps import Sweeps

#: A residual above this share of its terms is more than the error of the elements.
_UNSTEADY = 0.05


class Equilibrium(NamedTuple):
    """Its field, and for each scheme its unknowns and their source."""

    field: Field
    #: None if only the edge scheme can take it.
    state: Floats | None
    source: Floats | None
    values: Floats
    source_of_values: Floats | None


def equilibrium_of(case: Case, operators: Operators, forcing: Forcing) -> Equilibrium | None:
    """Return that of a case, if it has one. The operators must hold the element's unknowns."""
    if not case.equilibrium:
        return None
    with operators.team.together():
        field = Field(case.equilibrium, operators.variables, "[equilibrium]")
    if field.depends_on_time:
        raise CaseError("[equilibrium] cannot depend on t")
    captures, t = bool(case.space.shock_capturing), case.time.start
    state, values, *_ = starting_point(field, operators, captures, forcing)
    source = None if state is None else forcing.steady_source(operators.values(state), t)
    return Equilibrium(field, state, source, values, forcing.steady_source(values, t))


def keep_steady(
    steady: Equilibrium, operators: Operators, sweeps: Sweeps, capturing: Capturing
) -> None:
    """Make both schemes keep it. Warn if it is far from steady."""
    field, state, S, values, source_of_values = steady
    changes = capturing.keep_steady(state, values, source_of_values, field)
    if state is None:
        assert changes is not None
        _check(values, source_of_values, changes / operators.arrays.inverse_lumped, operators)
    else:
        Phi = sweeps.keep_steady(state, S, operators.exteriors([]).of_state(field))
        _check(values, S, operators.halo.add(Phi.copy()), operators)


def _check(state: Floats, S: Floats | None, Phi: Floats, operators: Operators) -> None:
    speed = ExtremesFinder(operators).points(state, operators.positions).speed()
    part, team, volumes = operators.part, operators.team, 1 / operators.arrays.inverse_lumped
    # The entropy's second derivatives put the components into one unit.
    mean = np.divide(team.sum((state * volumes).sum(axis=0).tolist()), operators.totals.measure)
    units = np.nan_to_num(np.sqrt(np.abs(np.diagonal(operators.hessians(mean[None])[0]))), nan=1)
    widths = part.geometry.det ** (1 - 1 / part.mesh.dimension) / part.mesh.dimension
    terms = speed * widths @ np.ptp(state[part.unknowns], axis=1) @ units
    terms += 1e-10 * speed * widths @ np.abs(state[part.unknowns[:, 0]]) @ units
    terms += 0 if S is None else (np.abs(S) * volumes).sum(axis=0) @ units
    left = np.abs(Phi) @ units
    residual, terms = team.sum([left.sum(), terms])
    _, where = max(team.allgather((left.max(), place(operators.positions[left.argmax()]))))
    if residual > _UNSTEADY * terms and team.is_first:
        warnings.warn(
            f"[equilibrium] is kept, but its residual is {residual / terms:.0%} of its terms, and "
            f"largest at {where}. Check that it is steady under the equation and the boundary "
            "conditions; if it is, the mesh is coarse for it",
            stacklevel=1,
        )
