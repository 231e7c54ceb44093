# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False, binding=False
"""All that a step sees of sources and of shallow water.

`Water` and `Sources` are in Python. A run calls them only if it has them.
"""

from .lakes import OpenLake
from .sources import Sources
from .water import Water

from libc.math cimport INFINITY
from numpy cimport import_array

import_array()


def forcing_of(case, operators):
    """Return the `Forcing` of a case. Any bed must have been laid."""
    water = Water(case, operators) if operators.reference.has_water else None
    has_sources = case.equation.source or (water and water.has_friction)
    sources = Sources(case, operators, water) if has_sources else None
    return WaterOrSources(water, sources) if water or sources else Forcing()


cdef class Forcing:
    """The form that does nothing. A source is its values at the nodes, and None stands for zero."""

    cpdef bint has_shore(self, ndarray U):
        """Return whether some land is dry, or nearly so."""
        return False

    cdef double longest_step(self, ndarray U, double t):
        """Return the longest step that follows the source."""
        return INFINITY

    def note_start(self, ndarray values):
        """Take the initial values at the nodes."""

    cdef note_step(self, ndarray U, double dt, progress):
        """Keep account in the `Progress` of a step that has ended in U."""

    cdef ndarray begin(self, ndarray U, double t, double dt):
        """Start a step, and return the source at its start."""
        return None

    cdef ndarray at_stage(self, ndarray state, double t):
        """Return the source at a later stage."""
        return None

    cdef ndarray brake(self, ndarray U, ndarray delta, double dt, ndarray out):
        """Return an increment after the implicit friction: `out`, or `delta` if nothing changes."""
        return delta

    cdef ndarray formulas(self, ndarray values, double t):
        """Return the source without the friction."""
        return None

    cdef ndarray roughness(self):
        """Return the square of Manning's coefficient at each node."""
        return None

    def steady_source(self, ndarray values, double t):
        """Return the source of an equilibrium, with all its friction."""
        return None


cdef class WaterOrSources(Forcing):
    """One of them may be None."""

    cdef object water, sources, lake

    def __init__(self, water, sources):
        self.water, self.sources = water, sources

    cpdef bint has_shore(self, ndarray U):
        return self.water is not None and self.water.has_shore(U)

    cdef double longest_step(self, ndarray U, double t):
        return INFINITY if self.sources is None else self.sources.longest_step(U, t)

    def note_start(self, ndarray values):
        if self.water is not None and self.water.operators.heights is not None:
            lake = OpenLake(self.water.operators, values, self.water.operators.heights)
            self.lake = lake if lake.depth else None

    cdef note_step(self, ndarray U, double dt, progress):
        if self.lake is not None:
            progress.lake_gain += dt * self.lake.gain(U)

    cdef ndarray begin(self, ndarray U, double t, double dt):
        if self.water is not None:
            self.is_braked = self.water.begin(U, dt)
        return None if self.sources is None else self.sources.begin(U, t, dt)

    cdef ndarray at_stage(self, ndarray state, double t):
        return None if self.sources is None else self.sources.at_stage(state, t)

    cdef ndarray brake(self, ndarray U, ndarray delta, double dt, ndarray out):
        return self.water.brake(U, delta, dt, out) if self.is_braked else delta

    cdef ndarray formulas(self, ndarray values, double t):
        return None if self.sources is None else self.sources.formulas(values, t)

    cdef ndarray roughness(self):
        return None if self.water is None else self.water.roughness

    def steady_source(self, ndarray values, double t):
        return None if self.sources is None else self.sources.steady(values, t)
