# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False, binding=False
"""All that a step sees of shock capturing.

`Capturing` states what each call means. `forms.pxi` has the forms that do something.
"""

import numpy as np

from ...edges.conversion import converted
from ...edges.operators import EdgeOperators
from ..base.breakdowns import bad_state
from .bounds import Bounds

from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, fabs, isfinite, sqrt
from numpy cimport import_array

from rdec.generated.rd_loops cimport Kernels
from rdec.runtime.rd.stepping.base.common cimport ExtremesFinder, fitted, numbers
from rdec.runtime.rd.stepping.forcing.forcing cimport Forcing

import_array()


def capturing_of(case, operators, Detector detector, Forcing forcing, bounds, double pace):
    """Return the `Capturing` of a case, whose CFL number is `pace` times the stable one."""
    if case.space.shock_capturing:
        return Switching(operators, case, detector, forcing, bounds, min(pace, 1))
    return Capturing(operators) if detector is None else Detecting(operators, detector)


cdef class Capturing(OnDomain):
    """The form that does nothing: it finds no shock, and lets every state stand."""

    def __init__(self, operators):
        self.bounds = Bounds(operators)

    cpdef note_data(self, Extremes data, progress):
        """Widen the range that a scalar is kept in, and note it in the `Progress`."""

    cdef bint finds_shock(self, ndarray U, Extremes met, bint had_shock):
        """Return whether a state has a discontinuity or a shore. It takes less if the run `had_shock`."""
        return False

    cdef bint keep_bounds(self, ndarray U, ndarray increment):
        """Change the increment of a smooth step so that it keeps the bounds. Return whether it does."""
        return True

    cdef bint admits(self, ndarray U, ndarray state):
        """Return whether a state keeps the bounds, and so may end the step from U."""
        return True

    cdef ndarray converted(self, ndarray state):
        """Return a state in the unknowns of the other scheme."""
        raise NotImplementedError

    cdef tuple take_up(self, ndarray values):
        """Let the edge scheme go on from a state. Return the integral of each component, and the entropy."""
        raise NotImplementedError

    cdef Outcome step(self, ndarray values, progress, double remaining, ndarray out):
        """Take a step of the edge scheme from that state, or from the last step's, into `out`."""
        raise NotImplementedError

    cdef bint is_smooth_again(self, ndarray values, long steps):
        """Return whether the smooth scheme should try the step after so many."""
        raise NotImplementedError

    def keep_steady(self, ndarray state, ndarray values, ndarray S, field):
        """Take an equilibrium in both kinds of unknowns, with its source and its field.

        If it is too rough to have a `state`, return what the edge scheme would do to it per time.
        """

    def resume(self, progress, Extremes present):
        """Take up the range of an earlier run, whose state has these extremes."""

    def fields(self, ndarray state):
        """Return what the frames show of a state: values at the nodes, by name."""
        return {}


include "detector.pxi"
include "edges.pxi"
include "forms.pxi"
