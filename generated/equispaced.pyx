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
#: The kernel that serves each order, with that many sweeps.
ORDERS = {
    2: "m1",
    3: "m2",
    4: "m3",
    5: "m4",
    6: "m5",
    7: "m6",
    8: "m7",
}


# DeC on 2 equispaced nodes

cdef void m1_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[1]
    for i in range(n):
        u[0] = y[i] + h * (1.0 * f0[i])
        f1[i] = u[0]

cdef void m1_sweep(
    Py_ssize_t n, real h, Input y, Input f0, Output f1,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[1]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.5 * f0[i]  # 1/2
            + 0.5 * f1[i]  # 1/2
        )
        f1[i] = u[0]

cdef void m1_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.5 * f0[i]  # 1/2
            + 0.5 * f1[i]  # 1/2
        )

cdef void m1_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Output f2,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[1]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.375 * f0[i]  # 3/8
            + 0.125 * f1[i]  # 1/8
        )
        f2[i] = u[0]

cdef void m1_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.5 * f0[i]  # 1/2
            + 0.5 * f1[i]  # 1/2
            - 1.0 * f2[i]
        )

cdef int m1_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m1_euler(s.n, h, s.y, s.f[0], s.f[1])
    if s.evaluate(s, 1, [1.0], [1]):
        return 1
    for _ in range(s.sweeps - 2):
        m1_sweep(s.n, h, s.y, s.f[0], s.f[1])
        if s.evaluate(s, 1, [1.0], [1]):
            return 1
    return 0

cdef int m1_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m1_increment(n, h, s.f[0] + i, s.f[1] + i, s.d + i)
    if s.produce(s, i, n, s.y, s.f[0], 0.5):  # 1/2
        return 1
    if s.produce(s, i, n, s.u[0], s.f[1], 0.5):  # 1/2
        return 1
    return 0

cdef int m1_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m1_check1(s.n, h, s.y, s.f[0], s.f[1], s.f[2])
    if s.evaluate(s, 1, [0.5], [2]):
        return 1
    m1_error(s.n, h, s.f[0], s.f[1], s.f[2], s.u[0])
    return 0

KERNELS["m1"] = {
    "functions": {
        "stages": <size_t>&m1_stages,
        "conclude": <size_t>&m1_conclude,
        "estimate": <size_t>&m1_estimate,
    },
    "order": 2,
    "error_order": 2,
    "looped": True,
    "rows": (1, 2),
    "rows_with_estimate": (1, 3),
    "seed_slots": (0, 1),
    "seed_nodes": (0.0, 1.0),
}


# DeC on 3 equispaced nodes

cdef void m2_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[2]
    for i in range(n):
        u[0] = y[i] + h * (0.5 * f0[i])  # 1/2
        u[1] = y[i] + h * (1.0 * f0[i])
        f1[i] = u[0]
        f2[i] = u[1]

cdef void m2_sweep(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[2]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.20833333333333334 * f0[i]  # 5/24
            + 0.3333333333333333 * f1[i]  # 1/3
            - 0.041666666666666664 * f2[i]  # -1/24
        )
        u[1] = y[i] + h * (
            + 0.16666666666666666 * f0[i]  # 1/6
            + 0.6666666666666666 * f1[i]  # 2/3
            + 0.16666666666666666 * f2[i]  # 1/6
        )
        f1[i] = u[0]
        f2[i] = u[1]

cdef void m2_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.16666666666666666 * f0[i]  # 1/6
            + 0.6666666666666666 * f1[i]  # 2/3
            + 0.16666666666666666 * f2[i]  # 1/6
        )

cdef void m2_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Output f3, Output f4,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[2]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.15062915918917708 * f0[i]  # 1/6 - sqrt(3)/108
            + 0.07673321369349966 * f1[i]  # 1/3 - 4*sqrt(3)/27
            - 0.016037507477489603 * f2[i]  # -sqrt(3)/108
        )
        u[1] = y[i] + h * (
            + 0.18270417414415627 * f0[i]  # sqrt(3)/108 + 1/6
            + 0.589933452973167 * f1[i]  # 4*sqrt(3)/27 + 1/3
            + 0.016037507477489603 * f2[i]  # sqrt(3)/108
        )
        f3[i] = u[0]
        f4[i] = u[1]

cdef void m2_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.16666666666666666 * f0[i]  # 1/6
            + 0.6666666666666666 * f1[i]  # 2/3
            + 0.16666666666666666 * f2[i]  # 1/6
            - 0.5 * f3[i]  # -1/2
            - 0.5 * f4[i]  # -1/2
        )

cdef int m2_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m2_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2])
    if s.evaluate(s, 2, [0.5, 1.0], [1, 2]):
        return 1
    for _ in range(s.sweeps - 2):
        m2_sweep(s.n, h, s.y, s.f[0], s.f[1], s.f[2])
        if s.evaluate(s, 2, [0.5, 1.0], [1, 2]):
            return 1
    return 0

cdef int m2_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m2_increment(n, h, s.f[0] + i, s.f[1] + i, s.f[2] + i, s.d + i)
    if s.produce(s, i, n, s.y, s.f[0], 0.16666666666666666):  # 1/6
        return 1
    if s.produce(s, i, n, s.u[0], s.f[1], 0.6666666666666666):  # 2/3
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.16666666666666666):  # 1/6
        return 1
    return 0

cdef int m2_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m2_check1(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4])
    if s.evaluate(s, 2, [0.2113248654051871, 0.7886751345948129], [3, 4]):
        return 1
    m2_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.u[0])
    return 0

KERNELS["m2"] = {
    "functions": {
        "stages": <size_t>&m2_stages,
        "conclude": <size_t>&m2_conclude,
        "estimate": <size_t>&m2_estimate,
    },
    "order": 4,
    "error_order": 4,
    "looped": True,
    "rows": (2, 3),
    "rows_with_estimate": (2, 5),
    "seed_slots": (0, 1, 2),
    "seed_nodes": (0.0, 0.5, 1.0),
}


# DeC on 4 equispaced nodes

cdef void m3_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[3]
    for i in range(n):
        u[0] = y[i] + h * (0.3333333333333333 * f0[i])  # 1/3
        u[1] = y[i] + h * (0.6666666666666666 * f0[i])  # 2/3
        u[2] = y[i] + h * (1.0 * f0[i])
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]

cdef void m3_sweep(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[3]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.125 * f0[i]  # 1/8
            + 0.2638888888888889 * f1[i]  # 19/72
            - 0.06944444444444445 * f2[i]  # -5/72
            + 0.013888888888888888 * f3[i]  # 1/72
        )
        u[1] = y[i] + h * (
            + 0.1111111111111111 * f0[i]  # 1/9
            + 0.4444444444444444 * f1[i]  # 4/9
            + 0.1111111111111111 * f2[i]  # 1/9
        )
        u[2] = y[i] + h * (
            + 0.125 * f0[i]  # 1/8
            + 0.375 * f1[i]  # 3/8
            + 0.375 * f2[i]  # 3/8
            + 0.125 * f3[i]  # 1/8
        )
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]

cdef void m3_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.125 * f0[i]  # 1/8
            + 0.375 * f1[i]  # 3/8
            + 0.375 * f2[i]  # 3/8
            + 0.125 * f3[i]  # 1/8
        )

cdef void m3_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Input f3, Output f4, Output f5,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[2]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.11458333333333333 * f0[i]  # 11/96
            + 0.13691243270259357 * f1[i]  # 9/32 - sqrt(3)/12
            - 0.05058756729740644 * f2[i]  # 3/32 - sqrt(3)/12
            + 0.010416666666666666 * f3[i]  # 1/96
        )
        u[1] = y[i] + h * (
            + 0.11458333333333333 * f0[i]  # 11/96
            + 0.42558756729740643 * f1[i]  # sqrt(3)/12 + 9/32
            + 0.23808756729740643 * f2[i]  # 3/32 + sqrt(3)/12
            + 0.010416666666666666 * f3[i]  # 1/96
        )
        f4[i] = u[0]
        f5[i] = u[1]

cdef void m3_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.125 * f0[i]  # 1/8
            + 0.375 * f1[i]  # 3/8
            + 0.375 * f2[i]  # 3/8
            + 0.125 * f3[i]  # 1/8
            - 0.5 * f4[i]  # -1/2
            - 0.5 * f5[i]  # -1/2
        )

cdef int m3_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m3_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3])
    if s.evaluate(s, 3, [0.3333333333333333, 0.6666666666666666, 1.0], [1, 2, 3]):
        return 1
    for _ in range(s.sweeps - 2):
        m3_sweep(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3])
        if s.evaluate(s, 3, [0.3333333333333333, 0.6666666666666666, 1.0], [1, 2, 3]):
            return 1
    return 0

cdef int m3_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m3_increment(n, h, s.f[0] + i, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.d + i)
    if s.produce(s, i, n, s.y, s.f[0], 0.125):  # 1/8
        return 1
    if s.produce(s, i, n, s.u[0], s.f[1], 0.375):  # 3/8
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.375):  # 3/8
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.125):  # 1/8
        return 1
    return 0

cdef int m3_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m3_check1(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5])
    if s.evaluate(s, 2, [0.2113248654051871, 0.7886751345948129], [4, 5]):
        return 1
    m3_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.u[0])
    return 0

KERNELS["m3"] = {
    "functions": {
        "stages": <size_t>&m3_stages,
        "conclude": <size_t>&m3_conclude,
        "estimate": <size_t>&m3_estimate,
    },
    "order": 4,
    "error_order": 4,
    "looped": True,
    "rows": (3, 4),
    "rows_with_estimate": (3, 6),
    "seed_slots": (0, 1, 2, 3),
    "seed_nodes": (0.0, 0.3333333333333333, 0.6666666666666666, 1.0),
}


# DeC on 5 equispaced nodes

cdef void m4_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[4]
    for i in range(n):
        u[0] = y[i] + h * (0.25 * f0[i])  # 1/4
        u[1] = y[i] + h * (0.5 * f0[i])  # 1/2
        u[2] = y[i] + h * (0.75 * f0[i])  # 3/4
        u[3] = y[i] + h * (1.0 * f0[i])
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]
        f4[i] = u[3]

cdef void m4_sweep(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[4]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.08715277777777777 * f0[i]  # 251/2880
            + 0.22430555555555556 * f1[i]  # 323/1440
            - 0.09166666666666666 * f2[i]  # -11/120
            + 0.03680555555555556 * f3[i]  # 53/1440
            - 0.006597222222222222 * f4[i]  # -19/2880
        )
        u[1] = y[i] + h * (
            + 0.08055555555555556 * f0[i]  # 29/360
            + 0.34444444444444444 * f1[i]  # 31/90
            + 0.06666666666666667 * f2[i]  # 1/15
            + 0.011111111111111112 * f3[i]  # 1/90
            - 0.002777777777777778 * f4[i]  # -1/360
        )
        u[2] = y[i] + h * (
            + 0.084375 * f0[i]  # 27/320
            + 0.31875 * f1[i]  # 51/160
            + 0.225 * f2[i]  # 9/40
            + 0.13125 * f3[i]  # 21/160
            - 0.009375 * f4[i]  # -3/320
        )
        u[3] = y[i] + h * (
            + 0.07777777777777778 * f0[i]  # 7/90
            + 0.35555555555555557 * f1[i]  # 16/45
            + 0.13333333333333333 * f2[i]  # 2/15
            + 0.35555555555555557 * f3[i]  # 16/45
            + 0.07777777777777778 * f4[i]  # 7/90
        )
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]
        f4[i] = u[3]

cdef void m4_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.07777777777777778 * f0[i]  # 7/90
            + 0.35555555555555557 * f1[i]  # 16/45
            + 0.13333333333333333 * f2[i]  # 2/15
            + 0.35555555555555557 * f3[i]  # 16/45
            + 0.07777777777777778 * f4[i]  # 7/90
        )

cdef void m4_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Input f3, Input f4, Output f5,
    Output f6, Output f7,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[3]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.06987517998111802 * f0[i]  # 17/225 - 11*sqrt(15)/7500
            + 0.07224661289389794 * f1[i]  # 46/225 - 64*sqrt(15)/1875
            - 0.044875253704106936 * f2[i]  # 1/15 - 18*sqrt(15)/625
            + 0.018913279560564614 * f3[i]  # 34/225 - 64*sqrt(15)/1875
            - 0.0034581533522153227 * f4[i]  # 1/450 - 11*sqrt(15)/7500
        )
        u[1] = y[i] + h * (
            + 0.08055555555555556 * f0[i]  # 29/360
            + 0.34444444444444444 * f1[i]  # 31/90
            + 0.06666666666666667 * f2[i]  # 1/15
            + 0.011111111111111112 * f3[i]  # 1/90
            - 0.002777777777777778 * f4[i]  # -1/360
        )
        u[2] = y[i] + h * (
            + 0.0812359311299931 * f0[i]  # 11*sqrt(15)/7500 + 17/225
            + 0.3366422759949909 * f1[i]  # 64*sqrt(15)/1875 + 46/225
            + 0.17820858703744027 * f2[i]  # 1/15 + 18*sqrt(15)/625
            + 0.2833089426616576 * f3[i]  # 64*sqrt(15)/1875 + 34/225
            + 0.007902597796659767 * f4[i]  # 1/450 + 11*sqrt(15)/7500
        )
        f5[i] = u[0]
        f6[i] = u[1]
        f7[i] = u[2]

cdef void m4_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Input f7, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.07777777777777778 * f0[i]  # 7/90
            + 0.35555555555555557 * f1[i]  # 16/45
            + 0.13333333333333333 * f2[i]  # 2/15
            + 0.35555555555555557 * f3[i]  # 16/45
            + 0.07777777777777778 * f4[i]  # 7/90
            - 0.2777777777777778 * f5[i]  # -5/18
            - 0.4444444444444444 * f6[i]  # -4/9
            - 0.2777777777777778 * f7[i]  # -5/18
        )

cdef int m4_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m4_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4])
    if s.evaluate(s, 4, [0.25, 0.5, 0.75, 1.0], [1, 2, 3, 4]):
        return 1
    for _ in range(s.sweeps - 2):
        m4_sweep(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4])
        if s.evaluate(s, 4, [0.25, 0.5, 0.75, 1.0], [1, 2, 3, 4]):
            return 1
    return 0

cdef int m4_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m4_increment(n, h, s.f[0] + i, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.f[4] + i, s.d + i)
    if s.produce(s, i, n, s.y, s.f[0], 0.07777777777777778):  # 7/90
        return 1
    if s.produce(s, i, n, s.u[0], s.f[1], 0.35555555555555557):  # 16/45
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.13333333333333333):  # 2/15
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.35555555555555557):  # 16/45
        return 1
    if s.produce(s, i, n, s.u[3], s.f[4], 0.07777777777777778):  # 7/90
        return 1
    return 0

cdef int m4_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m4_check1(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7])
    if s.evaluate(s, 3, [0.11270166537925831, 0.5, 0.8872983346207417], [5, 6, 7]):
        return 1
    m4_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.u[0])
    return 0

KERNELS["m4"] = {
    "functions": {
        "stages": <size_t>&m4_stages,
        "conclude": <size_t>&m4_conclude,
        "estimate": <size_t>&m4_estimate,
    },
    "order": 6,
    "error_order": 6,
    "looped": True,
    "rows": (4, 5),
    "rows_with_estimate": (4, 8),
    "seed_slots": (0, 1, 2, 3, 4),
    "seed_nodes": (0.0, 0.25, 0.5, 0.75, 1.0),
}


# DeC on 6 equispaced nodes

cdef void m5_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
    Output f5,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[5]
    for i in range(n):
        u[0] = y[i] + h * (0.2 * f0[i])  # 1/5
        u[1] = y[i] + h * (0.4 * f0[i])  # 2/5
        u[2] = y[i] + h * (0.6 * f0[i])  # 3/5
        u[3] = y[i] + h * (0.8 * f0[i])  # 4/5
        u[4] = y[i] + h * (1.0 * f0[i])
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]
        f4[i] = u[3]
        f5[i] = u[4]

cdef void m5_sweep(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
    Output f5,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[5]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.06597222222222222 * f0[i]  # 19/288
            + 0.19819444444444445 * f1[i]  # 1427/7200
            - 0.11083333333333334 * f2[i]  # -133/1200
            + 0.06694444444444445 * f3[i]  # 241/3600
            - 0.024027777777777776 * f4[i]  # -173/7200
            + 0.00375 * f5[i]  # 3/800
        )
        u[1] = y[i] + h * (
            + 0.06222222222222222 * f0[i]  # 14/225
            + 0.2866666666666667 * f1[i]  # 43/150
            + 0.03111111111111111 * f2[i]  # 7/225
            + 0.03111111111111111 * f3[i]  # 7/225
            - 0.013333333333333334 * f4[i]  # -1/75
            + 0.0022222222222222222 * f5[i]  # 1/450
        )
        u[2] = y[i] + h * (
            + 0.06375 * f0[i]  # 51/800
            + 0.27375 * f1[i]  # 219/800
            + 0.1425 * f2[i]  # 57/400
            + 0.1425 * f3[i]  # 57/400
            - 0.02625 * f4[i]  # -21/800
            + 0.00375 * f5[i]  # 3/800
        )
        u[3] = y[i] + h * (
            + 0.06222222222222222 * f0[i]  # 14/225
            + 0.28444444444444444 * f1[i]  # 64/225
            + 0.10666666666666667 * f2[i]  # 8/75
            + 0.28444444444444444 * f3[i]  # 64/225
            + 0.06222222222222222 * f4[i]  # 14/225
        )
        u[4] = y[i] + h * (
            + 0.06597222222222222 * f0[i]  # 19/288
            + 0.2604166666666667 * f1[i]  # 25/96
            + 0.1736111111111111 * f2[i]  # 25/144
            + 0.1736111111111111 * f3[i]  # 25/144
            + 0.2604166666666667 * f4[i]  # 25/96
            + 0.06597222222222222 * f5[i]  # 19/288
        )
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]
        f4[i] = u[3]
        f5[i] = u[4]

cdef void m5_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.06597222222222222 * f0[i]  # 19/288
            + 0.2604166666666667 * f1[i]  # 25/96
            + 0.1736111111111111 * f2[i]  # 25/144
            + 0.1736111111111111 * f3[i]  # 25/144
            + 0.2604166666666667 * f4[i]  # 25/96
            + 0.06597222222222222 * f5[i]  # 19/288
        )

cdef void m5_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5,
    Output f6, Output f7, Output f8,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[3]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.05926754339607253 * f0[i]  # 353/5760 - sqrt(15)/1920
            + 0.09585889726770812 * f1[i]  # 215/1152 - 3*sqrt(15)/128
            - 0.07481727464081815 * f2[i]  # 5/192 - 5*sqrt(15)/192
            + 0.04671050313695963 * f3[i]  # 85/576 - 5*sqrt(15)/192
            - 0.016988324954514113 * f4[i]  # 85/1152 - 3*sqrt(15)/128
            + 0.0026703211738503038 * f5[i]  # 3/640 - sqrt(15)/1920
        )
        u[1] = y[i] + h * (
            + 0.06304253472222222 * f0[i]  # 581/9216
            + 0.2794053819444444 * f1[i]  # 2575/9216
            + 0.11393229166666667 * f2[i]  # 175/1536
            + 0.05967881944444445 * f3[i]  # 275/4608
            - 0.018988715277777776 * f4[i]  # -175/9216
            + 0.0029296875 * f5[i]  # 3/1024
        )
        u[2] = y[i] + h * (
            + 0.06330190104837193 * f0[i]  # sqrt(15)/1920 + 353/5760
            + 0.27740499162118076 * f1[i]  # 3*sqrt(15)/128 + 215/1152
            + 0.12690060797415148 * f2[i]  # 5/192 + 5*sqrt(15)/192
            + 0.24842838575192927 * f3[i]  # 5*sqrt(15)/192 + 85/576
            + 0.16455776939895855 * f4[i]  # 85/1152 + 3*sqrt(15)/128
            + 0.006704678826149696 * f5[i]  # sqrt(15)/1920 + 3/640
        )
        f6[i] = u[0]
        f7[i] = u[1]
        f8[i] = u[2]

cdef void m5_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Input f7, Input f8, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.06597222222222222 * f0[i]  # 19/288
            + 0.2604166666666667 * f1[i]  # 25/96
            + 0.1736111111111111 * f2[i]  # 25/144
            + 0.1736111111111111 * f3[i]  # 25/144
            + 0.2604166666666667 * f4[i]  # 25/96
            + 0.06597222222222222 * f5[i]  # 19/288
            - 0.2777777777777778 * f6[i]  # -5/18
            - 0.4444444444444444 * f7[i]  # -4/9
            - 0.2777777777777778 * f8[i]  # -5/18
        )

cdef int m5_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m5_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5])
    if s.evaluate(s, 5, [0.2, 0.4, 0.6, 0.8, 1.0], [1, 2, 3, 4, 5]):
        return 1
    for _ in range(s.sweeps - 2):
        m5_sweep(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5])
        if s.evaluate(s, 5, [0.2, 0.4, 0.6, 0.8, 1.0], [1, 2, 3, 4, 5]):
            return 1
    return 0

cdef int m5_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m5_increment(n, h, s.f[0] + i, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.f[4] + i,
        s.f[5] + i, s.d + i)
    if s.produce(s, i, n, s.y, s.f[0], 0.06597222222222222):  # 19/288
        return 1
    if s.produce(s, i, n, s.u[0], s.f[1], 0.2604166666666667):  # 25/96
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.1736111111111111):  # 25/144
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.1736111111111111):  # 25/144
        return 1
    if s.produce(s, i, n, s.u[3], s.f[4], 0.2604166666666667):  # 25/96
        return 1
    if s.produce(s, i, n, s.u[4], s.f[5], 0.06597222222222222):  # 19/288
        return 1
    return 0

cdef int m5_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m5_check1(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7],
        s.f[8])
    if s.evaluate(s, 3, [0.11270166537925831, 0.5, 0.8872983346207417], [6, 7, 8]):
        return 1
    m5_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.u[0])
    return 0

KERNELS["m5"] = {
    "functions": {
        "stages": <size_t>&m5_stages,
        "conclude": <size_t>&m5_conclude,
        "estimate": <size_t>&m5_estimate,
    },
    "order": 6,
    "error_order": 6,
    "looped": True,
    "rows": (5, 6),
    "rows_with_estimate": (5, 9),
    "seed_slots": (0, 1, 2, 3, 4, 5),
    "seed_nodes": (0.0, 0.2, 0.4, 0.6, 0.8, 1.0),
}


# DeC on 7 equispaced nodes

cdef void m6_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
    Output f5, Output f6,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[6]
    for i in range(n):
        u[0] = y[i] + h * (0.16666666666666666 * f0[i])  # 1/6
        u[1] = y[i] + h * (0.3333333333333333 * f0[i])  # 1/3
        u[2] = y[i] + h * (0.5 * f0[i])  # 1/2
        u[3] = y[i] + h * (0.6666666666666666 * f0[i])  # 2/3
        u[4] = y[i] + h * (0.8333333333333334 * f0[i])  # 5/6
        u[5] = y[i] + h * (1.0 * f0[i])
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]
        f4[i] = u[3]
        f5[i] = u[4]
        f6[i] = u[5]

cdef void m6_sweep(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
    Output f5, Output f6,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[6]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.05259865520282187 * f0[i]  # 19087/362880
            + 0.17943121693121694 * f1[i]  # 2713/15120
            - 0.12803406084656085 * f2[i]  # -15487/120960
            + 0.10335097001763668 * f3[i]  # 293/2835
            - 0.05569609788359788 * f4[i]  # -6737/120960
            + 0.017394179894179893 * f5[i]  # 263/15120
            - 0.0023781966490299825 * f6[i]  # -863/362880
        )
        u[1] = y[i] + h * (
            + 0.05022045855379189 * f0[i]  # 1139/22680
            + 0.24867724867724866 * f1[i]  # 47/189
            + 0.001455026455026455 * f2[i]  # 11/7560
            + 0.05855379188712522 * f3[i]  # 166/2835
            - 0.03558201058201058 * f4[i]  # -269/7560
            + 0.01164021164021164 * f5[i]  # 11/945
            - 0.0016313932980599648 * f6[i]  # -37/22680
        )
        u[2] = y[i] + h * (
            + 0.050967261904761904 * f0[i]  # 137/2688
            + 0.24107142857142858 * f1[i]  # 27/112
            + 0.08638392857142857 * f2[i]  # 387/4480
            + 0.1619047619047619 * f3[i]  # 17/105
            - 0.05424107142857143 * f4[i]  # -243/4480
            + 0.01607142857142857 * f5[i]  # 9/560
            - 0.0021577380952380954 * f6[i]  # -29/13440
        )
        u[3] = y[i] + h * (
            + 0.05044091710758378 * f0[i]  # 143/2835
            + 0.2455026455026455 * f1[i]  # 232/945
            + 0.06772486772486773 * f2[i]  # 64/945
            + 0.2652557319223986 * f3[i]  # 752/2835
            + 0.030687830687830688 * f4[i]  # 29/945
            + 0.008465608465608466 * f5[i]  # 8/945
            - 0.0014109347442680777 * f6[i]  # -4/2835
        )
        u[4] = y[i] + h * (
            + 0.05118772045855379 * f0[i]  # 3715/72576
            + 0.23974867724867724 * f1[i]  # 725/3024
            + 0.08783895502645503 * f2[i]  # 2125/24192
            + 0.2204585537918871 * f3[i]  # 125/567
            + 0.160176917989418 * f4[i]  # 3875/24192
            + 0.07771164021164022 * f5[i]  # 235/3024
            - 0.0037891313932980598 * f6[i]  # -275/72576
        )
        u[5] = y[i] + h * (
            + 0.04880952380952381 * f0[i]  # 41/840
            + 0.2571428571428571 * f1[i]  # 9/35
            + 0.03214285714285714 * f2[i]  # 9/280
            + 0.3238095238095238 * f3[i]  # 34/105
            + 0.03214285714285714 * f4[i]  # 9/280
            + 0.2571428571428571 * f5[i]  # 9/35
            + 0.04880952380952381 * f6[i]  # 41/840
        )
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]
        f4[i] = u[3]
        f5[i] = u[4]
        f6[i] = u[5]

cdef void m6_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.04880952380952381 * f0[i]  # 41/840
            + 0.2571428571428571 * f1[i]  # 9/35
            + 0.03214285714285714 * f2[i]  # 9/280
            + 0.3238095238095238 * f3[i]  # 34/105
            + 0.03214285714285714 * f4[i]  # 9/280
            + 0.2571428571428571 * f5[i]  # 9/35
            + 0.04880952380952381 * f6[i]  # 41/840
        )

cdef void m6_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5,
    Input f6, Output f7, Output f8, Output f9, Output f10,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[4]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.04187513484403384 * f0[i]
            + 0.057378895868136215 * f1[i]
            - 0.060640431590306874 * f2[i]
            + 0.05137037032360274 * f3[i]
            - 0.028241431764193352 * f4[i]
            + 0.008916912763486093 * f5[i]
            - 0.0012276062417849532 * f6[i]
        )
        u[1] = y[i] + h * (
            + 0.05022157912695664 * f0[i]
            + 0.24866371088934985 * f1[i]
            - 0.0018876437949188873 * f2[i]
            + 0.05859773253746749 * f3[i]
            - 0.03559859697380209 * f4[i]
            + 0.011644644431317769 * f5[i]
            - 0.0016319480087989122 * f6[i]
        )
        u[2] = y[i] + h * (
            + 0.050441471818322724 * f0[i]
            + 0.24549821271153938 * f1[i]
            + 0.06774145411665923 * f2[i]
            + 0.2652117912720563 * f3[i]
            + 0.03403050093777603 * f4[i]
            + 0.008479146253507283 * f5[i]
            - 0.0014120553174328328 * f6[i]
        )
        u[3] = y[i] + h * (
            + 0.05003713005130876 * f0[i]
            + 0.24822594437937104 * f1[i]
            + 0.06038428890705049 * f2[i]
            + 0.27243915348592107 * f3[i]
            + 0.09278328873316402 * f4[i]
            + 0.19976396127472093 * f5[i]
            + 0.006934388965489973 * f6[i]
        )
        f7[i] = u[0]
        f8[i] = u[1]
        f9[i] = u[2]
        f10[i] = u[3]

cdef void m6_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Input f7, Input f8, Input f9, Input f10, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.04880952380952381 * f0[i]  # 41/840
            + 0.2571428571428571 * f1[i]  # 9/35
            + 0.03214285714285714 * f2[i]  # 9/280
            + 0.3238095238095238 * f3[i]  # 34/105
            + 0.03214285714285714 * f4[i]  # 9/280
            + 0.2571428571428571 * f5[i]  # 9/35
            + 0.04880952380952381 * f6[i]  # 41/840
            - 0.17392742256872692 * f7[i]
            - 0.32607257743127305 * f8[i]
            - 0.32607257743127305 * f9[i]
            - 0.17392742256872692 * f10[i]
        )

cdef int m6_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m6_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6])
    if s.evaluate(s, 6, [0.16666666666666666, 0.3333333333333333, 0.5, 0.6666666666666666,
            0.8333333333333334, 1.0], [1, 2, 3, 4, 5, 6]):
        return 1
    for _ in range(s.sweeps - 2):
        m6_sweep(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6])
        if s.evaluate(s, 6, [0.16666666666666666, 0.3333333333333333, 0.5, 0.6666666666666666,
                0.8333333333333334, 1.0], [1, 2, 3, 4, 5, 6]):
            return 1
    return 0

cdef int m6_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m6_increment(n, h, s.f[0] + i, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.f[4] + i,
        s.f[5] + i, s.f[6] + i, s.d + i)
    if s.produce(s, i, n, s.y, s.f[0], 0.04880952380952381):  # 41/840
        return 1
    if s.produce(s, i, n, s.u[0], s.f[1], 0.2571428571428571):  # 9/35
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.03214285714285714):  # 9/280
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.3238095238095238):  # 34/105
        return 1
    if s.produce(s, i, n, s.u[3], s.f[4], 0.03214285714285714):  # 9/280
        return 1
    if s.produce(s, i, n, s.u[4], s.f[5], 0.2571428571428571):  # 9/35
        return 1
    if s.produce(s, i, n, s.u[5], s.f[6], 0.04880952380952381):  # 41/840
        return 1
    return 0

cdef int m6_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m6_check1(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7],
        s.f[8], s.f[9], s.f[10])
    if s.evaluate(s, 4, [0.06943184420297371, 0.33000947820757187, 0.6699905217924281,
            0.9305681557970263], [7, 8, 9, 10]):
        return 1
    m6_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.f[9], s.f[10], s.u[0])
    return 0

KERNELS["m6"] = {
    "functions": {
        "stages": <size_t>&m6_stages,
        "conclude": <size_t>&m6_conclude,
        "estimate": <size_t>&m6_estimate,
    },
    "order": 8,
    "error_order": 8,
    "looped": True,
    "rows": (6, 7),
    "rows_with_estimate": (6, 11),
    "seed_slots": (0, 1, 2, 3, 4, 5, 6),
    "seed_nodes": (0.0, 0.16666666666666666, 0.3333333333333333, 0.5, 0.6666666666666666,
        0.8333333333333334, 1.0),
}


# DeC on 8 equispaced nodes

cdef void m7_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
    Output f5, Output f6, Output f7,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[7]
    for i in range(n):
        u[0] = y[i] + h * (0.14285714285714285 * f0[i])  # 1/7
        u[1] = y[i] + h * (0.2857142857142857 * f0[i])  # 2/7
        u[2] = y[i] + h * (0.42857142857142855 * f0[i])  # 3/7
        u[3] = y[i] + h * (0.5714285714285714 * f0[i])  # 4/7
        u[4] = y[i] + h * (0.7142857142857143 * f0[i])  # 5/7
        u[5] = y[i] + h * (0.8571428571428571 * f0[i])  # 6/7
        u[6] = y[i] + h * (1.0 * f0[i])
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]
        f4[i] = u[3]
        f5[i] = u[4]
        f6[i] = u[5]
        f7[i] = u[6]

cdef void m7_sweep(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
    Output f5, Output f6, Output f7,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[7]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.04346064814814815 * f0[i]  # 751/17280
            + 0.16516558012093727 * f1[i]  # 139849/846720
            - 0.14384566326530612 * f2[i]  # -4511/31360
            + 0.14542351662887376 * f3[i]  # 123133/846720
            - 0.10457648337112622 * f4[i]  # -88547/846720
            + 0.049011479591836736 * f5[i]  # 1537/31360
            - 0.013405848450491307 * f6[i]  # -11351/846720
            + 0.001623913454270597 * f7[i]  # 275/169344
        )
        u[1] = y[i] + h * (
            + 0.04183673469387755 * f0[i]  # 41/980
            + 0.2216175359032502 * f1[i]  # 1466/6615
            - 0.02414965986394558 * f2[i]  # -71/2940
            + 0.09251700680272108 * f3[i]  # 68/735
            - 0.07282690854119425 * f4[i]  # -1927/26460
            + 0.03537414965986395 * f5[i]  # 26/735
            - 0.009863945578231292 * f6[i]  # -29/2940
            + 0.0012093726379440665 * f7[i]  # 8/6615
        )
        u[2] = y[i] + h * (
            + 0.04225127551020408 * f0[i]  # 265/6272
            + 0.21667729591836735 * f1[i]  # 1359/6272
            + 0.04390943877551021 * f2[i]  # 1377/31360
            + 0.1889987244897959 * f3[i]  # 5927/31360
            - 0.0967155612244898 * f4[i]  # -3033/31360
            + 0.04390943877551021 * f5[i]  # 1377/31360
            - 0.011894132653061225 * f6[i]  # -373/31360
            + 0.0014349489795918368 * f7[i]  # 9/6272
        )
        u[3] = y[i] + h * (
            + 0.042025699168556314 * f0[i]  # 278/6615
            + 0.21889644746787604 * f1[i]  # 1448/6615
            + 0.0326530612244898 * f2[i]  # 8/245
            + 0.26969009826152684 * f3[i]  # 1784/6615
            - 0.01602418745275888 * f4[i]  # -106/6615
            + 0.0326530612244898 * f5[i]  # 8/245
            - 0.009674981103552532 * f6[i]  # -64/6615
            + 0.0012093726379440665 * f7[i]  # 8/6615
        )
        u[4] = y[i] + h * (
            + 0.04225127551020408 * f0[i]  # 265/6272
            + 0.2168662603930461 * f1[i]  # 36725/169344
            + 0.04118835034013606 * f2[i]  # 775/18816
            + 0.2458014455782313 * f3[i]  # 4625/18816
            + 0.08045753023431595 * f4[i]  # 13625/169344
            + 0.10071215986394558 * f5[i]  # 1895/18816
            - 0.014615221088435375 * f6[i]  # -275/18816
            + 0.001623913454270597 * f7[i]  # 275/169344
        )
        u[5] = y[i] + h * (
            + 0.04183673469387755 * f0[i]  # 41/980
            + 0.22040816326530613 * f1[i]  # 54/245
            + 0.027551020408163266 * f2[i]  # 27/980
            + 0.27755102040816326 * f3[i]  # 68/245
            + 0.027551020408163266 * f4[i]  # 27/980
            + 0.22040816326530613 * f5[i]  # 54/245
            + 0.04183673469387755 * f6[i]  # 41/980
        )
        u[6] = y[i] + h * (
            + 0.04346064814814815 * f0[i]  # 751/17280
            + 0.20700231481481482 * f1[i]  # 3577/17280
            + 0.0765625 * f2[i]  # 49/640
            + 0.17297453703703702 * f3[i]  # 2989/17280
            + 0.17297453703703702 * f4[i]  # 2989/17280
            + 0.0765625 * f5[i]  # 49/640
            + 0.20700231481481482 * f6[i]  # 3577/17280
            + 0.04346064814814815 * f7[i]  # 751/17280
        )
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]
        f4[i] = u[3]
        f5[i] = u[4]
        f6[i] = u[5]
        f7[i] = u[6]

cdef void m7_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Input f7, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.04346064814814815 * f0[i]  # 751/17280
            + 0.20700231481481482 * f1[i]  # 3577/17280
            + 0.0765625 * f2[i]  # 49/640
            + 0.17297453703703702 * f3[i]  # 2989/17280
            + 0.17297453703703702 * f4[i]  # 2989/17280
            + 0.0765625 * f5[i]  # 49/640
            + 0.20700231481481482 * f6[i]  # 3577/17280
            + 0.04346064814814815 * f7[i]  # 751/17280
        )

cdef void m7_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5,
    Input f6, Input f7, Output f8, Output f9, Output f10, Output f11,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[4]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.037533410865089406 * f0[i]
            + 0.06961065574975792 * f1[i]
            - 0.08540466828620782 * f2[i]
            + 0.08975558650804365 * f3[i]
            - 0.06557175873777986 * f4[i]
            + 0.03099644803610414 * f5[i]
            - 0.00852425905635255 * f6[i]
            + 0.0010364291243188418 * f7[i]
        )
        u[1] = y[i] + h * (
            + 0.041955652127702275 * f0[i]
            + 0.22008686075588227 * f1[i]
            + 0.013590004674945666 * f2[i]
            + 0.10403826463016524 * f3[i]
            - 0.07791448271660384 * f4[i]
            + 0.037334721685967034 * f5[i]
            - 0.010345354067636885 * f6[i]
            + 0.0012638111171500866 * f7[i]
        )
        u[2] = y[i] + h * (
            + 0.04219683703099806 * f0[i]
            + 0.2173476688824517 * f1[i]
            + 0.03922777831403297 * f2[i]
            + 0.25088901975364086 * f3[i]
            + 0.06893627240687179 * f4[i]
            + 0.06297249532505433 * f5[i]
            - 0.01308454594106746 * f6[i]
            + 0.001504996020445871 * f7[i]
        )
        u[3] = y[i] + h * (
            + 0.042424219023829306 * f0[i]
            + 0.21552657387116736 * f1[i]
            + 0.04556605196389586 * f2[i]
            + 0.2385462957748169 * f3[i]
            + 0.08321895052899339 * f4[i]
            + 0.16196716828620783 * f5[i]
            + 0.1373916590650569 * f6[i]
            + 0.005927237283058745 * f7[i]
        )
        f8[i] = u[0]
        f9[i] = u[1]
        f10[i] = u[2]
        f11[i] = u[3]

cdef void m7_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Input f7, Input f8, Input f9, Input f10, Input f11, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.04346064814814815 * f0[i]  # 751/17280
            + 0.20700231481481482 * f1[i]  # 3577/17280
            + 0.0765625 * f2[i]  # 49/640
            + 0.17297453703703702 * f3[i]  # 2989/17280
            + 0.17297453703703702 * f4[i]  # 2989/17280
            + 0.0765625 * f5[i]  # 49/640
            + 0.20700231481481482 * f6[i]  # 3577/17280
            + 0.04346064814814815 * f7[i]  # 751/17280
            - 0.17392742256872692 * f8[i]
            - 0.32607257743127305 * f9[i]
            - 0.32607257743127305 * f10[i]
            - 0.17392742256872692 * f11[i]
        )

cdef int m7_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m7_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7])
    if s.evaluate(s, 7, [0.14285714285714285, 0.2857142857142857, 0.42857142857142855,
            0.5714285714285714, 0.7142857142857143, 0.8571428571428571, 1.0], [1, 2, 3, 4, 5, 6,
            7]):
        return 1
    for _ in range(s.sweeps - 2):
        m7_sweep(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7])
        if s.evaluate(s, 7, [0.14285714285714285, 0.2857142857142857, 0.42857142857142855,
                0.5714285714285714, 0.7142857142857143, 0.8571428571428571, 1.0], [1, 2, 3, 4, 5, 6,
                7]):
            return 1
    return 0

cdef int m7_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m7_increment(n, h, s.f[0] + i, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.f[4] + i,
        s.f[5] + i, s.f[6] + i, s.f[7] + i, s.d + i)
    if s.produce(s, i, n, s.y, s.f[0], 0.04346064814814815):  # 751/17280
        return 1
    if s.produce(s, i, n, s.u[0], s.f[1], 0.20700231481481482):  # 3577/17280
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.0765625):  # 49/640
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.17297453703703702):  # 2989/17280
        return 1
    if s.produce(s, i, n, s.u[3], s.f[4], 0.17297453703703702):  # 2989/17280
        return 1
    if s.produce(s, i, n, s.u[4], s.f[5], 0.0765625):  # 49/640
        return 1
    if s.produce(s, i, n, s.u[5], s.f[6], 0.20700231481481482):  # 3577/17280
        return 1
    if s.produce(s, i, n, s.u[6], s.f[7], 0.04346064814814815):  # 751/17280
        return 1
    return 0

cdef int m7_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m7_check1(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7],
        s.f[8], s.f[9], s.f[10], s.f[11])
    if s.evaluate(s, 4, [0.06943184420297371, 0.33000947820757187, 0.6699905217924281,
            0.9305681557970263], [8, 9, 10, 11]):
        return 1
    m7_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.f[9], s.f[10], s.f[11], s.u[0])
    return 0

KERNELS["m7"] = {
    "functions": {
        "stages": <size_t>&m7_stages,
        "conclude": <size_t>&m7_conclude,
        "estimate": <size_t>&m7_estimate,
    },
    "order": 8,
    "error_order": 8,
    "looped": True,
    "rows": (7, 8),
    "rows_with_estimate": (7, 12),
    "seed_slots": (0, 1, 2, 3, 4, 5, 6, 7),
    "seed_nodes": (0.0, 0.14285714285714285, 0.2857142857142857, 0.42857142857142855,
        0.5714285714285714, 0.7142857142857143, 0.8571428571428571, 1.0),
}
