# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False, binding=False
"""All that a step sees of shock capturing.

`Capturing` states what each call means. `forms.pxi` has the forms that do something.
"""

import numpy as np

from ..base.breakdowns import Unphysical
from ..base.cfl import monotone_cfl
from .fronts import Fronts
from .graph import bend_widths, room_for_edges

from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, fabs, sqrt
from numpy cimport import_array

from rdec.generated.rd_loops cimport Kernels
from rdec.runtime.rd.stepping.base.common cimport numbers

import_array()


def capturing_of(case, operators, Detector detector, bounds):
    """Return the `Capturing` of a case that has its CFL number. The `bounds` are those of the initial data."""
    if case.space.shock_capturing:
        return Limiting(operators, detector, bounds, case.time.cfl)
    return Capturing(operators) if detector is None else Detecting(operators, detector)


cdef class Capturing(OnDomain):
    """The form that does nothing: it finds no shock, and lets every state stand."""

    def __init__(self, operators):
        self.low, self.high = -INFINITY, INFINITY

    cpdef note_data(self, Extremes data, progress):
        """Widen the range that a scalar is kept in, and note it in the `Progress`."""

    cdef bint finds_shock(self, ndarray U, Extremes met, bint had_shock):
        """Return whether a state has a discontinuity. It takes less if the run `had_shock` before."""
        return False

    cdef bint shock_remains(self, ndarray U, Extremes met):
        """Return whether a discontinuity is left after the step from U."""
        return False

    cdef bint admits(self, ndarray state):
        """Return whether a state keeps the strict bounds, and so may end the present step."""
        return True

    cdef begin(self, ndarray U, ndarray S, ndarray outside, ndarray later, bint smooth):
        """Start a step from U and its source. The states outside are those of its start and maybe its last stage."""

    cdef Residuals low_order(self):
        """Return the monotone residual of U, which a shore takes."""
        return None

    cdef bint accepts(self, ndarray delta, bint is_final):
        """Return whether an increment to a stage, or to the end, may stand as the sweep has made it."""
        return True

    cdef correct(self, ndarray delta, ndarray weights, Residuals high, double step, bint is_final, ndarray out):
        """Put delta - D^-1 (M delta + sum_r weights_r Phi_r), limited, into `out`; or raise `Unphysical`.

        The weights add up to the `step`. None stands for a delta of zero. Only a form that
        `keeps_bounds` is asked to.
        """
        raise NotImplementedError

    cdef finish(self, double dt, ndarray increment):
        """Make any last change to the increment of the step."""

    cdef Residuals keep_steady(self, ndarray U, ndarray S, ndarray outside):
        """From now on, subtract the monotone residual of an equilibrium. Return that, if there is one."""
        return None

    def resume(self, progress, Extremes present):
        """Take up the range of an earlier run, whose state has these extremes."""

    def fields(self):
        """Return what the frames show of the last step: values at the nodes, by name."""
        return {}


include "detector.pxi"
include "limiter.pxi"
include "forms.pxi"
