"""The errors of a state, over the whole domain."""

import numpy as np

from ..arrays import Floats
from ..case.fields import Field, fixed
from ..mesh.mapping import mapped
from .operators import Operators

_CHUNK = 1 << 15


def errors(
    operators: Operators, state: Floats, exact: Field, t: float
) -> dict[str, tuple[float, float]]:
    """Return each variable's L1 and L2 distance to a field, by a rule of a high degree."""
    part, reference, variables = operators.part, operators.reference, operators.variables
    basis = operators.basis(reference.fine_points, operators.holds_values)
    own_bed = operators.bed_of(operators.holds_values)
    totals = {name: np.zeros(2) for name in variables.names}
    with operators.team.together():
        for start in range(0, len(part.unknowns), _CHUNK):
            cells = slice(start, start + _CHUNK)
            points = mapped(reference.fine_points, part.mesh.points[part.mesh.cells[cells]])
            own = bed = None
            if own_bed is not None:
                own = own_bed[part.unknowns[cells]] @ basis.T
                bed = fixed(variables.bed, variables, "[equation] bed", points)
            ours = variables(basis @ state[part.unknowns[cells]], own)
            for name, true in variables(exact(points, t), bed).items():
                distance = np.abs(ours[name] - true)
                totals[name] += (
                    part.geometry.det[cells]
                    @ np.array([distance, distance**2])
                    @ reference.fine_weights
                )
    sums = {name: operators.team.sum(x.tolist()) for name, x in totals.items()}
    return {name: (l1, squared**0.5) for name, (l1, squared) in sums.items()}
