# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False
# cython: binding=False
# Written by rdec from ode/methods/tableau/stages.pyx.j2; do not edit.
# Each constant is the double nearest to its exact value.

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

# What a stage kernel works on. Its functions return 0, or 1 if the user's function raised.
cdef struct Step:
    Py_ssize_t n
    int sweeps
    real* y    # the state at the start of the step
    real* d    # the increment over the step
    real** u   # the states of one pass
    real** f   # the slopes; f[0] is the one at y
    # For each m < count, moves the state in f[slots[m]] to u[m], and puts its slope at the
    # abscissa c[m] in its place.
    int (*evaluate)(Step* s, int count, const real* c, const int* slots) noexcept nogil
    # Adds n components, from i on, of a stage of weight b to the entropy production.
    int (*produce)(
        Step* s, Py_ssize_t i, Py_ssize_t n, const real* u, const real* f, real b
    ) noexcept nogil

KERNELS = {}


# An explicit Runge-Kutta method with 2 stages

cdef void ssprk22_pass1(
    Py_ssize_t n, real h, Input y, Input f0, Output f1,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[1]
    for i in range(n):
        u[0] = y[i] + h * (1.0 * f0[i])
        f1[i] = u[0]

cdef void ssprk22_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.5 * f0[i]  # 1/2
            + 0.5 * f1[i]  # 1/2
        )

cdef int ssprk22_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    ssprk22_pass1(s.n, h, s.y, s.f[0], s.f[1])
    if s.evaluate(s, 1, [1.0], [1]):
        return 1
    return 0

cdef int ssprk22_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    ssprk22_increment(n, h, s.f[0] + i, s.f[1] + i, s.d + i)
    if s.produce(s, i, n, s.y, s.f[0], 0.5):  # 1/2
        return 1
    if s.produce(s, i, n, s.u[0], s.f[1], 0.5):  # 1/2
        return 1
    return 0

KERNELS["ssprk22"] = {
    "functions": {
        "stages": <size_t>&ssprk22_stages,
        "conclude": <size_t>&ssprk22_conclude,
    },
    "order": 2,
    "error_order": 2,
    "looped": False,
    "rows": (1, 2),
    "rows_with_estimate": (1, 2),
    "seed_slots": (0,),
    "seed_nodes": (0.0,),
}


# An explicit Runge-Kutta method with 3 stages

cdef void ssprk33_pass1(
    Py_ssize_t n, real h, Input y, Input f0, Output f1,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[1]
    for i in range(n):
        u[0] = y[i] + h * (1.0 * f0[i])
        f1[i] = u[0]

cdef void ssprk33_pass2(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Output f2,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[1]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.25 * f0[i]  # 1/4
            + 0.25 * f1[i]  # 1/4
        )
        f2[i] = u[0]

cdef void ssprk33_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.16666666666666666 * f0[i]  # 1/6
            + 0.16666666666666666 * f1[i]  # 1/6
            + 0.6666666666666666 * f2[i]  # 2/3
        )

cdef int ssprk33_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    ssprk33_pass1(s.n, h, s.y, s.f[0], s.f[1])
    if s.evaluate(s, 1, [1.0], [1]):
        return 1
    if s.produce(s, 0, s.n, s.u[0], s.f[1], 0.16666666666666666):  # 1/6
        return 1
    ssprk33_pass2(s.n, h, s.y, s.f[0], s.f[1], s.f[2])
    if s.evaluate(s, 1, [0.5], [2]):
        return 1
    return 0

cdef int ssprk33_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    ssprk33_increment(n, h, s.f[0] + i, s.f[1] + i, s.f[2] + i, s.d + i)
    if s.produce(s, i, n, s.y, s.f[0], 0.16666666666666666):  # 1/6
        return 1
    if s.produce(s, i, n, s.u[0], s.f[2], 0.6666666666666666):  # 2/3
        return 1
    return 0

KERNELS["ssprk33"] = {
    "functions": {
        "stages": <size_t>&ssprk33_stages,
        "conclude": <size_t>&ssprk33_conclude,
    },
    "order": 3,
    "error_order": 3,
    "looped": False,
    "rows": (1, 3),
    "rows_with_estimate": (1, 3),
    "seed_slots": (0,),
    "seed_nodes": (0.0,),
}


# An explicit Runge-Kutta method with 4 stages

cdef void rk44_pass1(
    Py_ssize_t n, real h, Input y, Input f0, Output f1,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[1]
    for i in range(n):
        u[0] = y[i] + h * (0.5 * f0[i])  # 1/2
        f1[i] = u[0]

cdef void rk44_pass3(
    Py_ssize_t n, real h, Input y, Input f0, Output f1,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[1]
    for i in range(n):
        u[0] = y[i] + h * (1.0 * f0[i])
        f1[i] = u[0]

cdef void rk44_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.16666666666666666 * f0[i]  # 1/6
            + 0.3333333333333333 * f1[i]  # 1/3
            + 0.3333333333333333 * f2[i]  # 1/3
            + 0.16666666666666666 * f3[i]  # 1/6
        )

cdef int rk44_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    rk44_pass1(s.n, h, s.y, s.f[0], s.f[1])
    if s.evaluate(s, 1, [0.5], [1]):
        return 1
    if s.produce(s, 0, s.n, s.u[0], s.f[1], 0.3333333333333333):  # 1/3
        return 1
    rk44_pass1(s.n, h, s.y, s.f[1], s.f[2])
    if s.evaluate(s, 1, [0.5], [2]):
        return 1
    if s.produce(s, 0, s.n, s.u[0], s.f[2], 0.3333333333333333):  # 1/3
        return 1
    rk44_pass3(s.n, h, s.y, s.f[2], s.f[3])
    if s.evaluate(s, 1, [1.0], [3]):
        return 1
    return 0

cdef int rk44_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    rk44_increment(n, h, s.f[0] + i, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.d + i)
    if s.produce(s, i, n, s.y, s.f[0], 0.16666666666666666):  # 1/6
        return 1
    if s.produce(s, i, n, s.u[0], s.f[3], 0.16666666666666666):  # 1/6
        return 1
    return 0

KERNELS["rk44"] = {
    "functions": {
        "stages": <size_t>&rk44_stages,
        "conclude": <size_t>&rk44_conclude,
    },
    "order": 4,
    "error_order": 4,
    "looped": False,
    "rows": (1, 4),
    "rows_with_estimate": (1, 4),
    "seed_slots": (0,),
    "seed_nodes": (0.0,),
}
