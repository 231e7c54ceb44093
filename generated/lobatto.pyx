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
    4: "m2",
    5: "m3",
    6: "m3",
    7: "m4",
    8: "m4",
    9: "m5",
    10: "m5",
    11: "m6",
    12: "m6",
    13: "m7",
    14: "m7",
}


# DeC on 2 Lobatto nodes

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


# DeC on 3 Lobatto nodes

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


# DeC on 4 Lobatto nodes

cdef void m3_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[3]
    for i in range(n):
        u[0] = y[i] + h * (0.276393202250021 * f0[i])  # 1/2 - sqrt(5)/10
        u[1] = y[i] + h * (0.7236067977499789 * f0[i])  # sqrt(5)/10 + 1/2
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
            + 0.11030056647916492 * f0[i]  # sqrt(5)/120 + 11/120
            + 0.1896994335208351 * f1[i]  # 5/24 - sqrt(5)/120
            - 0.03390736422914389 * f2[i]  # 5/24 - 13*sqrt(5)/120
            + 0.010300566479164915 * f3[i]  # -1/120 + sqrt(5)/120
        )
        u[1] = y[i] + h * (
            + 0.07303276685416842 * f0[i]  # 11/120 - sqrt(5)/120
            + 0.45057403089581055 * f1[i]  # 5/24 + 13*sqrt(5)/120
            + 0.2269672331458316 * f2[i]  # sqrt(5)/120 + 5/24
            - 0.02696723314583158 * f3[i]  # -sqrt(5)/120 - 1/120
        )
        u[2] = y[i] + h * (
            + 0.08333333333333333 * f0[i]  # 1/12
            + 0.4166666666666667 * f1[i]  # 5/12
            + 0.4166666666666667 * f2[i]  # 5/12
            + 0.08333333333333333 * f3[i]  # 1/12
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
            + 0.08333333333333333 * f0[i]  # 1/12
            + 0.4166666666666667 * f1[i]  # 5/12
            + 0.4166666666666667 * f2[i]  # 5/12
            + 0.08333333333333333 * f3[i]  # 1/12
        )

cdef void m3_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Input f3, Output f4, Output f5,
    Output f6,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[3]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.07916666666666666 * f0[i]  # 19/240
            + 0.04263501574170986 * f1[i]  # -sqrt(15)/20 + sqrt(5)/80 + 5/24
            - 0.013266683695784882 * f2[i]  # -sqrt(15)/20 - sqrt(5)/80 + 5/24
            + 0.004166666666666667 * f3[i]  # 1/240
        )
        u[1] = y[i] + h * (
            + 0.08854166666666667 * f0[i]  # 17/192
            + 0.3830261440755044 * f1[i]  # 5*sqrt(5)/64 + 5/24
            + 0.033640522591162264 * f2[i]  # 5/24 - 5*sqrt(5)/64
            - 0.005208333333333333 * f3[i]  # -1/192
        )
        u[2] = y[i] + h * (
            + 0.07916666666666666 * f0[i]  # 19/240
            + 0.42993335036245156 * f1[i]  # sqrt(5)/80 + sqrt(15)/20 + 5/24
            + 0.3740316509249568 * f2[i]  # -sqrt(5)/80 + sqrt(15)/20 + 5/24
            + 0.004166666666666667 * f3[i]  # 1/240
        )
        f4[i] = u[0]
        f5[i] = u[1]
        f6[i] = u[2]

cdef void m3_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.08333333333333333 * f0[i]  # 1/12
            + 0.4166666666666667 * f1[i]  # 5/12
            + 0.4166666666666667 * f2[i]  # 5/12
            + 0.08333333333333333 * f3[i]  # 1/12
            - 0.2777777777777778 * f4[i]  # -5/18
            - 0.4444444444444444 * f5[i]  # -4/9
            - 0.2777777777777778 * f6[i]  # -5/18
        )

cdef int m3_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m3_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3])
    if s.evaluate(s, 3, [0.276393202250021, 0.7236067977499789, 1.0], [1, 2, 3]):
        return 1
    for _ in range(s.sweeps - 2):
        m3_sweep(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3])
        if s.evaluate(s, 3, [0.276393202250021, 0.7236067977499789, 1.0], [1, 2, 3]):
            return 1
    return 0

cdef int m3_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m3_increment(n, h, s.f[0] + i, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.d + i)
    if s.produce(s, i, n, s.y, s.f[0], 0.08333333333333333):  # 1/12
        return 1
    if s.produce(s, i, n, s.u[0], s.f[1], 0.4166666666666667):  # 5/12
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.4166666666666667):  # 5/12
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.08333333333333333):  # 1/12
        return 1
    return 0

cdef int m3_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m3_check1(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6])
    if s.evaluate(s, 3, [0.11270166537925831, 0.5, 0.8872983346207417], [4, 5, 6]):
        return 1
    m3_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.u[0])
    return 0

KERNELS["m3"] = {
    "functions": {
        "stages": <size_t>&m3_stages,
        "conclude": <size_t>&m3_conclude,
        "estimate": <size_t>&m3_estimate,
    },
    "order": 6,
    "error_order": 6,
    "looped": True,
    "rows": (3, 4),
    "rows_with_estimate": (3, 7),
    "seed_slots": (0, 1, 2, 3),
    "seed_nodes": (0.0, 0.276393202250021, 0.7236067977499789, 1.0),
}


# DeC on 5 Lobatto nodes

cdef void m4_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[4]
    for i in range(n):
        u[0] = y[i] + h * (0.17267316464601143 * f0[i])  # 1/2 - sqrt(21)/14
        u[1] = y[i] + h * (0.5 * f0[i])  # 1/2
        u[2] = y[i] + h * (0.8273268353539885 * f0[i])  # sqrt(21)/14 + 1/2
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
            + 0.0677284321861569 * f0[i]  # 3*sqrt(21)/1960 + 17/280
            + 0.11974476934341169 * f1[i]  # 49/360 - sqrt(21)/280
            - 0.021735721866558113 * f2[i]  # 8/45 - 32*sqrt(21)/735
            + 0.010635824225415492 * f3[i]  # 49/360 - 23*sqrt(21)/840
            - 0.0037001392424145306 * f4[i]  # -3/280 + 3*sqrt(21)/1960
        )
        u[1] = y[i] + h * (
            + 0.040625 * f0[i]  # 13/320
            + 0.30318418332304276 * f1[i]  # 49/360 + 7*sqrt(21)/192
            + 0.17777777777777778 * f2[i]  # 8/45
            - 0.030961961100820556 * f3[i]  # 49/360 - 7*sqrt(21)/192
            + 0.009375 * f4[i]  # 3/320
        )
        u[2] = y[i] + h * (
            + 0.053700139242414534 * f0[i]  # 17/280 - 3*sqrt(21)/1960
            + 0.2615863979968067 * f1[i]  # 23*sqrt(21)/840 + 49/360
            + 0.37729127742211366 * f2[i]  # 8/45 + 32*sqrt(21)/735
            + 0.15247745287881054 * f3[i]  # sqrt(21)/280 + 49/360
            - 0.017728432186156898 * f4[i]  # -3/280 - 3*sqrt(21)/1960
        )
        u[3] = y[i] + h * (
            + 0.05 * f0[i]  # 1/20
            + 0.2722222222222222 * f1[i]  # 49/180
            + 0.35555555555555557 * f2[i]  # 16/45
            + 0.2722222222222222 * f3[i]  # 49/180
            + 0.05 * f4[i]  # 1/20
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
            + 0.05 * f0[i]  # 1/20
            + 0.2722222222222222 * f1[i]  # 49/180
            + 0.35555555555555557 * f2[i]  # 16/45
            + 0.2722222222222222 * f3[i]  # 49/180
            + 0.05 * f4[i]  # 1/20
        )

cdef void m4_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Input f3, Input f4, Output f5,
    Output f6, Output f7, Output f8,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[4]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.04847626507522397 * f0[i]
            + 0.026657430168633076 * f1[i]
            - 0.008516778564784696 * f2[i]
            + 0.004338662448677393 * f3[i]
            - 0.001523734924776031 * f4[i]
        )
        u[1] = y[i] + h * (
            + 0.0520586399983645 * f0[i]
            + 0.254348696353559 * f1[i]
            + 0.028559295090559277 * f2[i]
            - 0.00701579323327541 * f3[i]
            + 0.002058639998364498 * f4[i]
        )
        u[2] = y[i] + h * (
            + 0.0479413600016355 * f0[i]
            + 0.27923801545549765 * f1[i]
            + 0.3269962604649963 * f2[i]
            + 0.01787352586866322 * f3[i]
            - 0.002058639998364498 * f4[i]
        )
        u[3] = y[i] + h * (
            + 0.05152373492477603 * f0[i]
            + 0.26788355977354483 * f1[i]
            + 0.36407233412034024 * f2[i]
            + 0.24556479205358914 * f3[i]
            + 0.001523734924776031 * f4[i]
        )
        f5[i] = u[0]
        f6[i] = u[1]
        f7[i] = u[2]
        f8[i] = u[3]

cdef void m4_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Input f7, Input f8, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.05 * f0[i]  # 1/20
            + 0.2722222222222222 * f1[i]  # 49/180
            + 0.35555555555555557 * f2[i]  # 16/45
            + 0.2722222222222222 * f3[i]  # 49/180
            + 0.05 * f4[i]  # 1/20
            - 0.17392742256872692 * f5[i]
            - 0.32607257743127305 * f6[i]
            - 0.32607257743127305 * f7[i]
            - 0.17392742256872692 * f8[i]
        )

cdef int m4_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m4_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4])
    if s.evaluate(s, 4, [0.17267316464601143, 0.5, 0.8273268353539885, 1.0], [1, 2, 3, 4]):
        return 1
    for _ in range(s.sweeps - 2):
        m4_sweep(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4])
        if s.evaluate(s, 4, [0.17267316464601143, 0.5, 0.8273268353539885, 1.0], [1, 2, 3, 4]):
            return 1
    return 0

cdef int m4_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m4_increment(n, h, s.f[0] + i, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.f[4] + i, s.d + i)
    if s.produce(s, i, n, s.y, s.f[0], 0.05):  # 1/20
        return 1
    if s.produce(s, i, n, s.u[0], s.f[1], 0.2722222222222222):  # 49/180
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.35555555555555557):  # 16/45
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.2722222222222222):  # 49/180
        return 1
    if s.produce(s, i, n, s.u[3], s.f[4], 0.05):  # 1/20
        return 1
    return 0

cdef int m4_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m4_check1(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7],
        s.f[8])
    if s.evaluate(s, 4, [0.06943184420297371, 0.33000947820757187, 0.6699905217924281,
            0.9305681557970263], [5, 6, 7, 8]):
        return 1
    m4_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.u[0])
    return 0

KERNELS["m4"] = {
    "functions": {
        "stages": <size_t>&m4_stages,
        "conclude": <size_t>&m4_conclude,
        "estimate": <size_t>&m4_estimate,
    },
    "order": 8,
    "error_order": 8,
    "looped": True,
    "rows": (4, 5),
    "rows_with_estimate": (4, 9),
    "seed_slots": (0, 1, 2, 3, 4),
    "seed_nodes": (0.0, 0.17267316464601143, 0.5, 0.8273268353539885, 1.0),
}


# DeC on 6 Lobatto nodes

cdef void m5_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
    Output f5,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[5]
    for i in range(n):
        u[0] = y[i] + h * (0.11747233803526766 * f0[i])
        u[1] = y[i] + h * (0.3573842417596775 * f0[i])
        u[2] = y[i] + h * (0.6426157582403226 * f0[i])
        u[3] = y[i] + h * (0.8825276619647323 * f0[i])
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
            + 0.04567980513375504 * f0[i]
            + 0.08186781700897067 * f1[i]
            - 0.014874605789089836 * f2[i]
            + 0.00762767611825096 * f3[i]
            - 0.004471780440573709 * f4[i]
            + 0.0016434260039545343 * f5[i]
        )
        u[1] = y[i] + h * (
            + 0.02590838538787982 * f0[i]
            + 0.21384080863282573 * f1[i]
            + 0.13396073565086083 * f2[i]
            - 0.024004074733154874 * f3[i]
            + 0.011807696377659695 * f4[i]
            - 0.004129309556393747 * f5[i]
        )
        u[2] = y[i] + h * (
            + 0.03746264288972708 * f0[i]
            + 0.17742978177126378 * f1[i]
            + 0.30143326325089803 * f2[i]
            + 0.14346845286688234 * f3[i]
            - 0.02460333048390223 * f4[i]
            + 0.007424947945453511 * f5[i]
        )
        u[3] = y[i] + h * (
            + 0.0316899073293788 * f0[i]
            + 0.1937092585894972 * f1[i]
            + 0.26980151239949224 * f2[i]
            + 0.292303794306833 * f3[i]
            + 0.10736966113995282 * f4[i]
            - 0.012346471800421706 * f5[i]
        )
        u[4] = y[i] + h * (
            + 0.03333333333333333 * f0[i]  # 1/30
            + 0.1892374781489235 * f1[i]
            + 0.2774291885177432 * f2[i]
            + 0.2774291885177432 * f3[i]
            + 0.1892374781489235 * f4[i]
            + 0.03333333333333333 * f5[i]  # 1/30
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
            + 0.03333333333333333 * f0[i]  # 1/30
            + 0.1892374781489235 * f1[i]
            + 0.2774291885177432 * f2[i]
            + 0.2774291885177432 * f3[i]
            + 0.1892374781489235 * f4[i]
            + 0.03333333333333333 * f5[i]  # 1/30
        )

cdef void m5_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5,
    Output f6, Output f7, Output f8, Output f9, Output f10,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[5]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.03265073483584747 * f0[i]
            + 0.018138966658003564 * f1[i]
            - 0.0058286758414842574 * f2[i]
            + 0.0031167709857170714 * f3[i]
            - 0.0018503181049017094 * f4[i]
            + 0.0006825984974858667 * f5[i]
        )
        u[1] = y[i] + h * (
            + 0.03429028025331577 * f0[i]
            + 0.17829063861093242 * f1[i]
            + 0.022184353513977677 * f2[i]
            - 0.005819749089149559 * f3[i]
            + 0.0027767685780645925 * f4[i]
            - 0.0009569469199824373 * f5[i]
        )
        u[2] = y[i] + h * (
            + 0.03229166666666667 * f0[i]  # 31/960
            + 0.19311806292811784 * f1[i]
            + 0.25797759963091715 * f2[i]
            + 0.019451588886826 * f3[i]
            - 0.003880584779194352 * f4[i]
            + 0.0010416666666666667 * f5[i]  # 1/960
        )
        u[3] = y[i] + h * (
            + 0.03429028025331577 * f0[i]
            + 0.1864607095708589 * f1[i]
            + 0.28324893760689274 * f2[i]
            + 0.2552448350037655 * f3[i]
            + 0.01094683953799108 * f4[i]
            - 0.0009569469199824373 * f5[i]
        )
        u[4] = y[i] + h * (
            + 0.03265073483584747 * f0[i]
            + 0.1910877962538252 * f1[i]
            + 0.2743124175320261 * f2[i]
            + 0.28325786435922745 * f3[i]
            + 0.17109851149091992 * f4[i]
            + 0.0006825984974858667 * f5[i]
        )
        f6[i] = u[0]
        f7[i] = u[1]
        f8[i] = u[2]
        f9[i] = u[3]
        f10[i] = u[4]

cdef void m5_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Input f7, Input f8, Input f9, Input f10, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.03333333333333333 * f0[i]  # 1/30
            + 0.1892374781489235 * f1[i]
            + 0.2774291885177432 * f2[i]
            + 0.2774291885177432 * f3[i]
            + 0.1892374781489235 * f4[i]
            + 0.03333333333333333 * f5[i]  # 1/30
            - 0.11846344252809454 * f6[i]
            - 0.23931433524968324 * f7[i]
            - 0.28444444444444444 * f8[i]  # -64/225
            - 0.23931433524968324 * f9[i]
            - 0.11846344252809454 * f10[i]
        )

cdef int m5_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m5_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5])
    if s.evaluate(s, 5, [0.11747233803526766, 0.3573842417596775, 0.6426157582403226,
            0.8825276619647323, 1.0], [1, 2, 3, 4, 5]):
        return 1
    for _ in range(s.sweeps - 2):
        m5_sweep(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5])
        if s.evaluate(s, 5, [0.11747233803526766, 0.3573842417596775, 0.6426157582403226,
                0.8825276619647323, 1.0], [1, 2, 3, 4, 5]):
            return 1
    return 0

cdef int m5_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m5_increment(n, h, s.f[0] + i, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.f[4] + i,
        s.f[5] + i, s.d + i)
    if s.produce(s, i, n, s.y, s.f[0], 0.03333333333333333):  # 1/30
        return 1
    if s.produce(s, i, n, s.u[0], s.f[1], 0.1892374781489235):
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.2774291885177432):
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.2774291885177432):
        return 1
    if s.produce(s, i, n, s.u[3], s.f[4], 0.1892374781489235):
        return 1
    if s.produce(s, i, n, s.u[4], s.f[5], 0.03333333333333333):  # 1/30
        return 1
    return 0

cdef int m5_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m5_check1(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7],
        s.f[8], s.f[9], s.f[10])
    if s.evaluate(s, 5, [0.046910077030668004, 0.23076534494715845, 0.5, 0.7692346550528415,
            0.953089922969332], [6, 7, 8, 9, 10]):
        return 1
    m5_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.f[9], s.f[10], s.u[0])
    return 0

KERNELS["m5"] = {
    "functions": {
        "stages": <size_t>&m5_stages,
        "conclude": <size_t>&m5_conclude,
        "estimate": <size_t>&m5_estimate,
    },
    "order": 10,
    "error_order": 10,
    "looped": True,
    "rows": (5, 6),
    "rows_with_estimate": (5, 11),
    "seed_slots": (0, 1, 2, 3, 4, 5),
    "seed_nodes": (0.0, 0.11747233803526766, 0.3573842417596775, 0.6426157582403226,
        0.8825276619647323, 1.0),
}


# DeC on 7 Lobatto nodes

cdef void m6_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
    Output f5, Output f6,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[6]
    for i in range(n):
        u[0] = y[i] + h * (0.08488805186071653 * f0[i])
        u[1] = y[i] + h * (0.2655756032646429 * f0[i])
        u[2] = y[i] + h * (0.5 * f0[i])  # 1/2
        u[3] = y[i] + h * (0.7344243967353571 * f0[i])
        u[4] = y[i] + h * (0.9151119481392834 * f0[i])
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
            + 0.03284626432829265 * f0[i]
            + 0.05932289402755141 * f1[i]
            - 0.010768594451189268 * f2[i]
            + 0.005597591780569777 * f3[i]
            - 0.0034889299708074626 * f4[i]
            + 0.0022170965889145395 * f5[i]
            - 0.0008382704426151044 * f6[i]
        )
        u[1] = y[i] + h * (
            + 0.018002223201815166 * f0[i]
            + 0.15770113064168903 * f1[i]
            + 0.10235481204686192 * f2[i]
            - 0.018478259273459044 * f3[i]
            + 0.009577580100741405 * f4[i]
            - 0.005681864566224377 * f5[i]
            + 0.002099981113218786 * f6[i]
        )
        u[2] = y[i] + h * (
            + 0.027529761904761904 * f0[i]  # 37/1344
            + 0.12778825555983747 * f1[i]
            + 0.23748565272164546 * f2[i]
            + 0.1219047619047619 * f3[i]  # 64/525
            - 0.02161296211671413 * f4[i]
            + 0.010624768120945505 * f5[i]
            - 0.003720238095238095 * f6[i]  # -5/1344
        )
        u[3] = y[i] + h * (
            + 0.021709542696305022 * f0[i]
            + 0.14409488824700736 * f1[i]
            + 0.20629511050418992 * f2[i]
            + 0.26228778308298284 * f3[i]
            + 0.1135178785580694 * f4[i]
            - 0.01928810696090607 * f5[i]
            + 0.0058073006077086434 * f6[i]
        )
        u[4] = y[i] + h * (
            + 0.024647794252138915 * f0[i]
            + 0.13619592709186842 * f1[i]
            + 0.21936162057573877 * f2[i]
            + 0.23821193202895402 * f3[i]
            + 0.22664128505612058 * f4[i]
            + 0.07909012965323158 * f5[i]
            - 0.009036740518768838 * f6[i]
        )
        u[5] = y[i] + h * (
            + 0.023809523809523808 * f0[i]  # 1/42
            + 0.13841302368078298 * f1[i]
            + 0.2158726906049313 * f2[i]
            + 0.2438095238095238 * f3[i]  # 128/525
            + 0.2158726906049313 * f4[i]
            + 0.13841302368078298 * f5[i]
            + 0.023809523809523808 * f6[i]  # 1/42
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
            + 0.023809523809523808 * f0[i]  # 1/42
            + 0.13841302368078298 * f1[i]
            + 0.2158726906049313 * f2[i]
            + 0.2438095238095238 * f3[i]  # 128/525
            + 0.2158726906049313 * f4[i]
            + 0.13841302368078298 * f5[i]
            + 0.023809523809523808 * f6[i]  # 1/42
        )

cdef void m6_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5,
    Input f6, Output f7, Output f8, Output f9, Output f10, Output f11, Output f12,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[6]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.023459672940374793 * f0[i]
            + 0.013108271310828807 * f1[i]
            - 0.004219124789250948 * f2[i]
            + 0.0022882479811255872 * f3[i]
            - 0.0014455784802920376 * f4[i]
            + 0.0009236048047868047 * f5[i]
            - 0.00034985086914901797 * f6[i]
        )
        u[1] = y[i] + h * (
            + 0.02431019679409088 * f0[i]
            + 0.13103514321687146 * f1[i]
            + 0.01720803554844817 * f2[i]
            - 0.00463676831202357 * f3[i]
            + 0.0023424971471002983 * f4[i]
            - 0.0013644706121865647 * f5[i]
            + 0.0005006729845670704 * f6[i]
        )
        u[2] = y[i] + h * (
            + 0.02324044384227714 * f0[i]
            + 0.14075125145255865 * f1[i]
            + 0.2019641751374791 * f2[i]
            + 0.01749240211154539 * f3[i]
            - 0.003894006916788227 * f4[i]
            + 0.001705221298576136 * f5[i]
            - 0.0005690799672466681 * f6[i]
        )
        u[3] = y[i] + h * (
            + 0.024378603776770476 * f0[i]
            + 0.13670780238220684 * f1[i]
            + 0.21976669752171954 * f2[i]
            + 0.2263171216979784 * f3[i]
            + 0.013908515467452207 * f4[i]
            - 0.0023382277717756907 * f5[i]
            + 0.0005690799672466681 * f6[i]
        )
        u[4] = y[i] + h * (
            + 0.02330885082495674 * f0[i]
            + 0.13977749429296954 * f1[i]
            + 0.213530193457831 * f2[i]
            + 0.24844629212154737 * f3[i]
            + 0.19866465505648315 * f4[i]
            + 0.007377880463911512 * f5[i]
            - 0.0005006729845670704 * f6[i]
        )
        u[5] = y[i] + h * (
            + 0.024159374678672827 * f0[i]
            + 0.13748941887599617 * f1[i]
            + 0.21731826908522334 * f2[i]
            + 0.24152127582839822 * f3[i]
            + 0.22009181539418227 * f4[i]
            + 0.12530475236995417 * f5[i]
            + 0.00034985086914901797 * f6[i]
        )
        f7[i] = u[0]
        f8[i] = u[1]
        f9[i] = u[2]
        f10[i] = u[3]
        f11[i] = u[4]
        f12[i] = u[5]

cdef void m6_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Input f7, Input f8, Input f9, Input f10, Input f11, Input f12, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.023809523809523808 * f0[i]  # 1/42
            + 0.13841302368078298 * f1[i]
            + 0.2158726906049313 * f2[i]
            + 0.2438095238095238 * f3[i]  # 128/525
            + 0.2158726906049313 * f4[i]
            + 0.13841302368078298 * f5[i]
            + 0.023809523809523808 * f6[i]  # 1/42
            - 0.08566224618958518 * f7[i]
            - 0.1803807865240693 * f8[i]
            - 0.23395696728634552 * f9[i]
            - 0.23395696728634552 * f10[i]
            - 0.1803807865240693 * f11[i]
            - 0.08566224618958518 * f12[i]
        )

cdef int m6_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m6_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6])
    if s.evaluate(s, 6, [0.08488805186071653, 0.2655756032646429, 0.5, 0.7344243967353571,
            0.9151119481392834, 1.0], [1, 2, 3, 4, 5, 6]):
        return 1
    for _ in range(s.sweeps - 2):
        m6_sweep(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6])
        if s.evaluate(s, 6, [0.08488805186071653, 0.2655756032646429, 0.5, 0.7344243967353571,
                0.9151119481392834, 1.0], [1, 2, 3, 4, 5, 6]):
            return 1
    return 0

cdef int m6_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m6_increment(n, h, s.f[0] + i, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.f[4] + i,
        s.f[5] + i, s.f[6] + i, s.d + i)
    if s.produce(s, i, n, s.y, s.f[0], 0.023809523809523808):  # 1/42
        return 1
    if s.produce(s, i, n, s.u[0], s.f[1], 0.13841302368078298):
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.2158726906049313):
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.2438095238095238):  # 128/525
        return 1
    if s.produce(s, i, n, s.u[3], s.f[4], 0.2158726906049313):
        return 1
    if s.produce(s, i, n, s.u[4], s.f[5], 0.13841302368078298):
        return 1
    if s.produce(s, i, n, s.u[5], s.f[6], 0.023809523809523808):  # 1/42
        return 1
    return 0

cdef int m6_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m6_check1(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7],
        s.f[8], s.f[9], s.f[10], s.f[11], s.f[12])
    if s.evaluate(s, 6, [0.03376524289842399, 0.16939530676686773, 0.38069040695840156,
            0.6193095930415985, 0.8306046932331322, 0.966234757101576], [7, 8, 9, 10, 11, 12]):
        return 1
    m6_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.f[9], s.f[10], s.f[11], s.f[12], s.u[0])
    return 0

KERNELS["m6"] = {
    "functions": {
        "stages": <size_t>&m6_stages,
        "conclude": <size_t>&m6_conclude,
        "estimate": <size_t>&m6_estimate,
    },
    "order": 12,
    "error_order": 12,
    "looped": True,
    "rows": (6, 7),
    "rows_with_estimate": (6, 13),
    "seed_slots": (0, 1, 2, 3, 4, 5, 6),
    "seed_nodes": (0.0, 0.08488805186071653, 0.2655756032646429, 0.5, 0.7344243967353571,
        0.9151119481392834, 1.0),
}


# DeC on 8 Lobatto nodes

cdef void m7_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
    Output f5, Output f6, Output f7,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[7]
    for i in range(n):
        u[0] = y[i] + h * (0.06412992574519669 * f0[i])
        u[1] = y[i] + h * (0.20414990928342885 * f0[i])
        u[2] = y[i] + h * (0.3953503910487606 * f0[i])
        u[3] = y[i] + h * (0.6046496089512394 * f0[i])
        u[4] = y[i] + h * (0.7958500907165712 * f0[i])
        u[5] = y[i] + h * (0.9358700742548033 * f0[i])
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
            + 0.02473751443887554 * f0[i]
            + 0.04489266260275502 * f1[i]
            - 0.008140767742389754 * f2[i]
            + 0.004254082548545939 * f3[i]
            - 0.0027042050750158203 * f4[i]
            + 0.0018453866944819887 * f5[i]
            - 0.0012262209861064897 * f6[i]
            + 0.00047147326405026763 * f7[i]
        )
        u[1] = y[i] + h * (
            + 0.013258719822130255 * f0[i]
            + 0.1206497328240974 * f1[i]
            + 0.0799976357866516 * f2[i]
            - 0.014480830962625474 * f3[i]
            + 0.007631949206834005 * f4[i]
            - 0.004832668923134717 * f5[i]
            + 0.003104950015920876 * f6[i]
            - 0.0011795784864451048 * f7[i]
        )
        u[2] = y[i] + h * (
            + 0.021034356725214087 * f0[i]
            + 0.0962801783120814 * f1[i]
            + 0.1890416498443269 * f2[i]
            + 0.10124595564768955 * f3[i]
            - 0.01813732021145422 * f4[i]
            + 0.009417009802430584 * f5[i]
            - 0.005608861642537465 * f6[i]
            + 0.0020774225710097206 * f7[i]
        )
        u[3] = y[i] + h * (
            + 0.015779720286133135 * f0[i]
            + 0.11096097521429048 * f1[i]
            + 0.1611443364393216 * f2[i]
            + 0.22436671754080617 * f3[i]
            + 0.10498344168166239 * f4[i]
            - 0.018480303602574723 * f5[i]
            + 0.009071935259671617 * f6[i]
            - 0.00317721386807123 * f7[i]
        )
        u[4] = y[i] + h * (
            + 0.019036721343587963 * f0[i]
            + 0.10224716355583215 * f1[i]
            + 0.1753940151648869 * f2[i]
            + 0.19859744812251795 * f3[i]
            + 0.22071022829197742 * f4[i]
            + 0.09056371045510057 * f5[i]
            - 0.015297619252344383 * f6[i]
            + 0.004598423035012602 * f7[i]
        )
        u[5] = y[i] + h * (
            + 0.01738566959309259 * f0[i]
            + 0.1065783345578595 * f1[i]
            + 0.1687159595472702 * f2[i]
            + 0.20893360240436776 * f3[i]
            + 0.201975314780806 * f4[i]
            + 0.17870211398414193 * f5[i]
            + 0.060459450968998 * f6[i]
            - 0.006880371581732683 * f7[i]
        )
        u[6] = y[i] + h * (
            + 0.017857142857142856 * f0[i]  # 1/56
            + 0.10535211357175302 * f1[i]
            + 0.17056134624175218 * f2[i]
            + 0.20622939732935194 * f3[i]
            + 0.20622939732935194 * f4[i]
            + 0.17056134624175218 * f5[i]
            + 0.10535211357175302 * f6[i]
            + 0.017857142857142856 * f7[i]  # 1/56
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
            + 0.017857142857142856 * f0[i]  # 1/56
            + 0.10535211357175302 * f1[i]
            + 0.17056134624175218 * f2[i]
            + 0.20622939732935194 * f3[i]
            + 0.20622939732935194 * f4[i]
            + 0.17056134624175218 * f5[i]
            + 0.10535211357175302 * f6[i]
            + 0.017857142857142856 * f7[i]  # 1/56
        )

cdef void m7_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5,
    Input f6, Input f7, Output f8, Output f9, Output f10, Output f11, Output f12, Output f13,
    Output f14,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[7]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.01765979048548334 * f0[i]
            + 0.009902940717892543 * f1[i]
            - 0.003189079294768433 * f2[i]
            + 0.0017392231037520127 * f3[i]
            - 0.0011209659177475052 * f4[i]
            + 0.0007695491653430879 * f5[i]
            - 0.0005127668029938242 * f6[i]
            + 0.00019735237165951634 * f7[i]
        )
        u[1] = y[i] + h * (
            + 0.018143183820829335 * f0[i]
            + 0.10003879765105259 * f1[i]
            + 0.013566757543784027 * f2[i]
            - 0.0037070355561033106 * f3[i]
            + 0.0019113303941035984 * f4[i]
            - 0.001188478656681387 * f5[i]
            + 0.0007558929670044142 * f6[i]
            - 0.0002860409636864769 * f7[i]
        )
        u[2] = y[i] + h * (
            + 0.017523645449670985 * f0[i]
            + 0.10687111633565556 * f1[i]
            + 0.16017111366911563 * f2[i]
            + 0.014957598148016274 * f3[i]
            - 0.0034992290677545745 * f4[i]
            + 0.0016409689959117583 * f5[i]
            - 0.0009212866267860775 * f6[i]
            + 0.0003334974074718707 * f7[i]
        )
        u[3] = y[i] + h * (
            + 0.018205915178571428 * f0[i]  # 261/14336
            + 0.10426637480520366 * f1[i]
            + 0.17326790144451018 * f2[i]
            + 0.19239953203652102 * f3[i]
            + 0.013829865292830914 * f4[i]
            - 0.0027065552027579873 * f5[i]
            + 0.0010857387665493606 * f6[i]
            - 0.00034877232142857144 * f7[i]  # -5/14336
        )
        u[4] = y[i] + h * (
            + 0.017523645449670985 * f0[i]
            + 0.10627340019853909 * f1[i]
            + 0.16892037724584041 * f2[i]
            + 0.20972862639710652 * f3[i]
            + 0.19127179918133566 * f4[i]
            + 0.010390232572636557 * f5[i]
            - 0.0015190027639025345 * f6[i]
            + 0.0003334974074718707 * f7[i]
        )
        u[5] = y[i] + h * (
            + 0.018143183820829335 * f0[i]
            + 0.1045962206047486 * f1[i]
            + 0.17174982489843357 * f2[i]
            + 0.20431806693524834 * f3[i]
            + 0.20993643288545524 * f4[i]
            + 0.15699458869796815 * f5[i]
            + 0.005313315920700439 * f6[i]
            - 0.0002860409636864769 * f7[i]
        )
        u[6] = y[i] + h * (
            + 0.01765979048548334 * f0[i]
            + 0.10586488037474684 * f1[i]
            + 0.1697917970764091 * f2[i]
            + 0.20735036324709943 * f3[i]
            + 0.20449017422559992 * f4[i]
            + 0.17375042553652062 * f5[i]
            + 0.09544917285386048 * f6[i]
            + 0.00019735237165951634 * f7[i]
        )
        f8[i] = u[0]
        f9[i] = u[1]
        f10[i] = u[2]
        f11[i] = u[3]
        f12[i] = u[4]
        f13[i] = u[5]
        f14[i] = u[6]

cdef void m7_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Input f7, Input f8, Input f9, Input f10, Input f11, Input f12, Input f13, Input f14,
    Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.017857142857142856 * f0[i]  # 1/56
            + 0.10535211357175302 * f1[i]
            + 0.17056134624175218 * f2[i]
            + 0.20622939732935194 * f3[i]
            + 0.20622939732935194 * f4[i]
            + 0.17056134624175218 * f5[i]
            + 0.10535211357175302 * f6[i]
            + 0.017857142857142856 * f7[i]  # 1/56
            - 0.06474248308443485 * f8[i]
            - 0.13985269574463832 * f9[i]
            - 0.19091502525255946 * f10[i]
            - 0.2089795918367347 * f11[i]  # -256/1225
            - 0.19091502525255946 * f12[i]
            - 0.13985269574463832 * f13[i]
            - 0.06474248308443485 * f14[i]
        )

cdef int m7_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m7_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7])
    if s.evaluate(s, 7, [0.06412992574519669, 0.20414990928342885, 0.3953503910487606,
            0.6046496089512394, 0.7958500907165712, 0.9358700742548033, 1.0], [1, 2, 3, 4, 5, 6,
            7]):
        return 1
    for _ in range(s.sweeps - 2):
        m7_sweep(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7])
        if s.evaluate(s, 7, [0.06412992574519669, 0.20414990928342885, 0.3953503910487606,
                0.6046496089512394, 0.7958500907165712, 0.9358700742548033, 1.0], [1, 2, 3, 4, 5, 6,
                7]):
            return 1
    return 0

cdef int m7_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m7_increment(n, h, s.f[0] + i, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.f[4] + i,
        s.f[5] + i, s.f[6] + i, s.f[7] + i, s.d + i)
    if s.produce(s, i, n, s.y, s.f[0], 0.017857142857142856):  # 1/56
        return 1
    if s.produce(s, i, n, s.u[0], s.f[1], 0.10535211357175302):
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.17056134624175218):
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.20622939732935194):
        return 1
    if s.produce(s, i, n, s.u[3], s.f[4], 0.20622939732935194):
        return 1
    if s.produce(s, i, n, s.u[4], s.f[5], 0.17056134624175218):
        return 1
    if s.produce(s, i, n, s.u[5], s.f[6], 0.10535211357175302):
        return 1
    if s.produce(s, i, n, s.u[6], s.f[7], 0.017857142857142856):  # 1/56
        return 1
    return 0

cdef int m7_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m7_check1(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7],
        s.f[8], s.f[9], s.f[10], s.f[11], s.f[12], s.f[13], s.f[14])
    if s.evaluate(s, 7, [0.025446043828620736, 0.12923440720030277, 0.2970774243113014, 0.5,
            0.7029225756886985, 0.8707655927996972, 0.9745539561713793], [8, 9, 10, 11, 12, 13,
            14]):
        return 1
    m7_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.f[9], s.f[10], s.f[11], s.f[12], s.f[13], s.f[14], s.u[0])
    return 0

KERNELS["m7"] = {
    "functions": {
        "stages": <size_t>&m7_stages,
        "conclude": <size_t>&m7_conclude,
        "estimate": <size_t>&m7_estimate,
    },
    "order": 14,
    "error_order": 14,
    "looped": True,
    "rows": (7, 8),
    "rows_with_estimate": (7, 15),
    "seed_slots": (0, 1, 2, 3, 4, 5, 6, 7),
    "seed_nodes": (0.0, 0.06412992574519669, 0.20414990928342885, 0.3953503910487606,
        0.6046496089512394, 0.7958500907165712, 0.9358700742548033, 1.0),
}
