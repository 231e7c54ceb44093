"""A steady state whose residuals are subtracted, so that it is kept to round-off."""

import warnings

import numpy as np

from ..arrays import Floats, place
from ..case.fields import Field
from ..checks import CaseError
from ..space.operators import Operators
from .forcing.forcing import Forcing
from .sweeping.sweeps import Sweeps

#: A residual above this share of its terms is more than the error of the elements.
_UNSTEADY = 0.05


def keep_steady(
    field: Field,
    state: Floats,
    speed: float,
    operators: Operators,
    sweeps: Sweeps,
    forcing: Forcing,
) -> None:
    """Make a state with this wave speed an equilibrium. Warn if it is far from one."""
    if field.depends_on_time:
        raise CaseError("[equilibrium] cannot depend on t")
    S = forcing.steady_source(state, operators.boundary.start)
    Phi = sweeps.keep_steady(state, S, operators.exteriors([]).of_state(field))
    part, team, volumes = operators.part, operators.team, 1 / operators.arrays.inverse_lumped
    # The entropy's second derivatives put the components into one unit.
    mean = np.divide(team.sum((state * volumes).sum(axis=0).tolist()), operators.totals.measure)
    units = np.nan_to_num(np.sqrt(np.abs(np.diagonal(operators.hessians(mean[None])[0]))), nan=1)
    widths = part.geometry.det ** (1 - 1 / part.mesh.dimension) / part.mesh.dimension
    terms = speed * widths @ np.ptp(state[part.unknowns], axis=1) @ units
    terms += 1e-10 * speed * widths @ np.abs(state[part.unknowns[:, 0]]) @ units
    terms += 0 if S is None else (np.abs(S) * volumes).sum(axis=0) @ units
    left = np.abs(operators.halo.add(Phi.copy())) @ units
    residual, terms = team.sum([left.sum(), terms])
    _, where = max(team.allgather((left.max(), place(operators.positions[left.argmax()]))))
    if residual > _UNSTEADY * terms and team.is_first:
        warnings.warn(
            f"[equilibrium] is kept, but its residual is {residual / terms:.0%} of its terms, and "
            f"largest at {where}. Check that it is steady under the equation and the boundary "
            "conditions; if it is, the mesh is coarse for it",
            stacklevel=1,
        )
