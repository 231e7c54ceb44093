# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False, binding=False
"""The compiled classes that all parts of a step use. `common.pxd` has their fields."""

import numpy as np

from libc.math cimport ceil, log, sqrt
from numpy cimport import_array

import_array()

include "domain.pxi"
include "extremes.pxi"
include "residuals.pxi"
include "mass.pxi"


cdef class PlainStep:
    """A step before its relaxation. The next step overwrites it."""


cdef class Outcome:
    """A step that is complete."""
