# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False
"""The steps of a run, for one rank or many. The loops over the mesh are in the kernels.

On one rank, a step calls Python only for its accounts, and for boundary data that depend on time.
"""

import numpy as np

from .breakdowns import Unphysical, bad_gamma, bad_state
from .graph import bend_widths, room_for_edges
from .plan import planned_sweeps

from cpython.exc cimport PyErr_CheckSignals
from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, NAN, ceil, fabs, isfinite, isnan, log, sqrt
from numpy cimport PyArray_DATA, import_array, ndarray

from rdec.generated.rd_loops cimport Kernels

import_array()

include "domain.pxi"
include "extremes.pxi"
include "residuals.pxi"
include "mass.pxi"
include "detector.pxi"
include "limiter.pxi"
include "sweeps.pxi"
include "line_search.pxi"
include "relaxation.pxi"
include "step_size.pxi"
include "step.pxi"
