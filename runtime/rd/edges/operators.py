"""The graph of a part and its boundary conditions, joined to the kernel of the edge scheme."""

from dataclasses import replace

import numpy as np

from rdec.generated.rd_loops import Kernels

from ..arrays import Floats
from ..case.case import Case
from ..space.exteriors import Exteriors
from ..space.operators import Operators
from ..space.water_boundary import WaterBoundary
from .dual import directions, lengths
from .facets import boundary_facets
from .layout import FASTEST, FILM, HIGH, LOW, SHARE, Arrays

_SAMPLES = 65


class EdgeOperators:
    """`kernels` has the loops, each named after its function in `templates/rd/shocks/`."""

    def __init__(self, operators: Operators, case: Case, roughness: Floats | None) -> None:
        """The `roughness` of a bed is the square of Manning's coefficient."""
        self._operators, module, team = operators, operators.edge_module, operators.team
        assert module is not None
        facets, d = boundary_facets(operators), operators.positions.shape[1]
        self.arrays = Arrays(operators, facets, **module.REFERENCE)
        self.kernels = Kernels(module, self.arrays, operators.threads)
        given = facets[facets.kinds != "outflow"]
        part = replace(operators.part, conditions=given.conditions.repeat(d))
        points = (given.places + given.offsets).reshape(-1, 1, d)
        with team.together():
            self.boundary = type(operators.boundary)(case, operators.variables, part, points, team)
        if isinstance(self.boundary, WaterBoundary):
            bed = np.zeros(len(part.positions)) if operators.heights is None else operators.heights
            self.arrays.ground[:, 0] = bed + team.max([-bed.min()])[0]
            self.arrays.ground[:, 1] = 0 if roughness is None else roughness
            self.arrays.limits[FILM], widths = operators.film, lengths(given.normals).ravel()
            self.boundary.lay(bed, given.nodes.reshape(-1, 1), np.ones((1, 1)), np.ones(1), widths)

    def exteriors(self) -> Exteriors:
        """Return what gives the states outside at one time."""
        return Exteriors(self.boundary, [], self._operators.reference.lanes)

    def keep_range(self, low: float, high: float) -> None:
        """Keep a scalar between these values."""
        if self.arrays.limits[[LOW, HIGH]].tolist() != [low, high]:
            self.arrays.limits[[LOW, HIGH]] = low, high
            if self._operators.reference.is_inflected:
                self.survey(low, high)

    def survey(self, low: float, high: float) -> None:
        """Look at the speeds of a scalar between two values, since a shock may skip the fastest.

        Unless the flux is convex or concave there in each direction, the limiter's full range
        would let the scheme converge to a wrong shock. It then gets half, as minmod has.
        """
        box, states = self._operators.totals.box, np.linspace(low, high, _SAMPLES)[:, None]
        found = np.empty((_SAMPLES, 1 + box.shape[1]))
        self.kernels.wave_velocities(states, np.tile(box.mean(axis=0), (_SAMPLES, 1)), found)
        velocities = np.nan_to_num(found[:, :-1], posinf=0, neginf=0)
        bends = np.diff(velocities, axis=0)
        turns = directions(bends[lengths(bends) > 1e-12 * np.abs(velocities).max()])
        self.arrays.limits[FASTEST] = lengths(velocities).max()
        self.arrays.limits[SHARE] = 1 if np.allclose(turns, turns[:1], atol=1e-3) else 0.5
