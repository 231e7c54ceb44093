# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False, binding=False
"""All that a step sees of sources and of shallow water.

`Water` and `Sources` are in Python. A run calls them only if it has them.
"""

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

    cpdef find_shore(self, ndarray U):
        """Look at the state from which a step starts, before its length is chosen."""

    cdef double longest_step(self, ndarray U, double t):
        """Return the longest step that follows the source."""
        return INFINITY

    cdef leave_out_shore(self, MassSolver mass):
        """Tell the solver which nodes keep the lumped mass."""

    cdef ndarray begin(self, ndarray U, double t, double dt):
        """Start a step, and return the source at its start."""
        return None

    cdef ndarray at_stage(self, ndarray state, double t):
        """Return the source at a later stage."""
        return None

    cdef ndarray brake(self, ndarray U, ndarray delta, double dt, ndarray out):
        """Return an increment after the implicit friction: `out`, or `delta` if nothing changes."""
        return delta

    def steady_source(self, ndarray U, double t):
        """Return the source of an equilibrium."""
        return None


cdef class WaterOrSources(Forcing):
    """One of them may be None."""

    cdef object water, sources

    def __init__(self, water, sources):
        self.water, self.sources = water, sources

    cpdef find_shore(self, ndarray U):
        if self.water is not None:
            self.has_shore = self.water.find_shore(U)

    cdef double longest_step(self, ndarray U, double t):
        return INFINITY if self.sources is None else self.sources.longest_step(U, t)

    cdef leave_out_shore(self, MassSolver mass):
        if self.water is not None:
            mass.leave_out_shore(self.water.is_wet)

    cdef ndarray begin(self, ndarray U, double t, double dt):
        if self.water is not None:
            self.is_braked = self.water.split_friction(U, dt)
        return None if self.sources is None else self.sources.begin(U, t, dt)

    cdef ndarray at_stage(self, ndarray state, double t):
        return None if self.sources is None else self.sources.at_stage(state, t)

    cdef ndarray brake(self, ndarray U, ndarray delta, double dt, ndarray out):
        return self.water.brake(U, delta, dt, out) if self.has_shore or self.is_braked else delta

    def steady_source(self, ndarray U, double t):
        # So short a step caps neither a sink nor the friction.
        return None if self.sources is None else self.sources.begin(U, t, 1e-100)
