# cython: cdivision=True
# Written by rdec from common/roots.pxd.j2; do not edit.

# The type of states, slopes and times, with its limits and functions.
ctypedef double real

cdef extern from "<float.h>":
    const real EPSILON "DBL_EPSILON"
    const real TINY "DBL_MIN"  # the least normal number
    const real HUGE "DBL_MAX"

cdef extern from "<math.h>" nogil:
    const real INFINITY, NAN
    bint isfinite(real x)
    real fabs(real x)
    real sqrt(real x)
    real log2(real x)
    real exp2(real x)
    real frexp(real x, int* exponent)
    real ldexp(real x, int exponent)

cdef extern from *:
    # The vectors of one loop never overlap, which lets the compiler vectorise it.
    ctypedef const real* Input "const double *__restrict"
    ctypedef real* Output "double *__restrict"

cdef inline real larger_root(real a, real b, real c) noexcept nogil:
    """Return that of a x^2 + b x + c, with a > 0; or NaN. It is gamma, where the entropy is an energy."""
    cdef real discriminant = (b / a) * (b / a) - 4 * c / a if 0 < a < INFINITY and fabs(b) < 1e100 * a else NAN
    return (sqrt(discriminant) - b / a) / 2 if discriminant >= 0 else NAN
