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
    2: "m0",
    3: "m1",
    4: "m1",
    5: "m2",
    6: "m2",
    7: "m3",
    8: "m3",
    9: "m4",
    10: "m4",
    11: "m5",
    12: "m5",
    13: "m6",
    14: "m6",
    15: "m7",
    16: "m7",
}


# DeC on 1 Legendre node

cdef void m0_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[1]
    for i in range(n):
        u[0] = y[i] + h * (0.5 * f0[i])  # 1/2
        f1[i] = u[0]

cdef void m0_sweep(
    Py_ssize_t n, real h, Input y, Output f0,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[1]
    for i in range(n):
        u[0] = y[i] + h * (0.5 * f0[i])  # 1/2
        f0[i] = u[0]

cdef void m0_increment(
    Py_ssize_t n, real h, Input f0, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (1.0 * f0[i])

cdef void m0_check1(
    Py_ssize_t n, real h, Input y, Input f0, Output f1,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[1]
    for i in range(n):
        u[0] = y[i] + h * (1.0 * f0[i])
        f1[i] = u[0]

cdef void m0_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            - 0.5 * f0[i]  # -1/2
            + 1.0 * f1[i]
            - 0.5 * f2[i]  # -1/2
        )

cdef int m0_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m0_euler(s.n, h, s.y, s.f[0], s.f[1])
    if s.evaluate(s, 1, [0.5], [1]):
        return 1
    for _ in range(s.sweeps - 2):
        m0_sweep(s.n, h, s.y, s.f[1])
        if s.evaluate(s, 1, [0.5], [1]):
            return 1
    return 0

cdef int m0_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m0_increment(n, h, s.f[1] + i, s.d + i)
    if s.produce(s, i, n, s.u[0], s.f[1], 1.0):
        return 1
    return 0

cdef int m0_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m0_check1(s.n, h, s.y, s.f[1], s.f[2])
    if s.evaluate(s, 1, [1.0], [2]):
        return 1
    m0_error(s.n, h, s.f[0], s.f[1], s.f[2], s.u[0])
    return 0

KERNELS["m0"] = {
    "functions": {
        "stages": <size_t>&m0_stages,
        "conclude": <size_t>&m0_conclude,
        "estimate": <size_t>&m0_estimate,
    },
    "order": 2,
    "error_order": 2,
    "looped": True,
    "rows": (1, 2),
    "rows_with_estimate": (1, 3),
    "seed_slots": (1,),
    "seed_nodes": (0.5,),
}


# DeC on 2 Legendre nodes

cdef void m1_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[2]
    for i in range(n):
        u[0] = y[i] + h * (0.2113248654051871 * f0[i])  # 1/2 - sqrt(3)/6
        u[1] = y[i] + h * (0.7886751345948129 * f0[i])  # sqrt(3)/6 + 1/2
        f1[i] = u[0]
        f2[i] = u[1]

cdef void m1_sweep(
    Py_ssize_t n, real h, Input y, Output f0, Output f1,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[2]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.25 * f0[i]  # 1/4
            - 0.03867513459481288 * f1[i]  # 1/4 - sqrt(3)/6
        )
        u[1] = y[i] + h * (
            + 0.5386751345948129 * f0[i]  # 1/4 + sqrt(3)/6
            + 0.25 * f1[i]  # 1/4
        )
        f0[i] = u[0]
        f1[i] = u[1]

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
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Output f2, Output f3,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[2]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.46650635094610965 * f0[i]  # sqrt(3)/8 + 1/4
            + 0.03349364905389034 * f1[i]  # 1/4 - sqrt(3)/8
        )
        u[1] = y[i] + h * (
            + 0.5 * f0[i]  # 1/2
            + 0.5 * f1[i]  # 1/2
        )
        f2[i] = u[0]
        f3[i] = u[1]

cdef void m1_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            - 0.16666666666666666 * f0[i]  # -1/6
            + 0.5 * f1[i]  # 1/2
            + 0.5 * f2[i]  # 1/2
            - 0.6666666666666666 * f3[i]  # -2/3
            - 0.16666666666666666 * f4[i]  # -1/6
        )

cdef int m1_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m1_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2])
    if s.evaluate(s, 2, [0.2113248654051871, 0.7886751345948129], [1, 2]):
        return 1
    for _ in range(s.sweeps - 2):
        m1_sweep(s.n, h, s.y, s.f[1], s.f[2])
        if s.evaluate(s, 2, [0.2113248654051871, 0.7886751345948129], [1, 2]):
            return 1
    return 0

cdef int m1_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m1_increment(n, h, s.f[1] + i, s.f[2] + i, s.d + i)
    if s.produce(s, i, n, s.u[0], s.f[1], 0.5):  # 1/2
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.5):  # 1/2
        return 1
    return 0

cdef int m1_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m1_check1(s.n, h, s.y, s.f[1], s.f[2], s.f[3], s.f[4])
    if s.evaluate(s, 2, [0.5, 1.0], [3, 4]):
        return 1
    m1_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.u[0])
    return 0

KERNELS["m1"] = {
    "functions": {
        "stages": <size_t>&m1_stages,
        "conclude": <size_t>&m1_conclude,
        "estimate": <size_t>&m1_estimate,
    },
    "order": 4,
    "error_order": 4,
    "looped": True,
    "rows": (2, 3),
    "rows_with_estimate": (2, 5),
    "seed_slots": (1, 2),
    "seed_nodes": (0.2113248654051871, 0.7886751345948129),
}


# DeC on 3 Legendre nodes

cdef void m2_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[3]
    for i in range(n):
        u[0] = y[i] + h * (0.11270166537925831 * f0[i])  # 1/2 - sqrt(15)/10
        u[1] = y[i] + h * (0.5 * f0[i])  # 1/2
        u[2] = y[i] + h * (0.8872983346207417 * f0[i])  # sqrt(15)/10 + 1/2
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]

cdef void m2_sweep(
    Py_ssize_t n, real h, Input y, Output f0, Output f1, Output f2,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[3]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.1388888888888889 * f0[i]  # 5/36
            - 0.0359766675249389 * f1[i]  # 2/9 - sqrt(15)/15
            + 0.009789444015308325 * f2[i]  # 5/36 - sqrt(15)/30
        )
        u[1] = y[i] + h * (
            + 0.30026319498086457 * f0[i]  # 5/36 + sqrt(15)/24
            + 0.2222222222222222 * f1[i]  # 2/9
            - 0.022485417203086815 * f2[i]  # 5/36 - sqrt(15)/24
        )
        u[2] = y[i] + h * (
            + 0.26798833376246944 * f0[i]  # sqrt(15)/30 + 5/36
            + 0.48042111196938336 * f1[i]  # 2/9 + sqrt(15)/15
            + 0.1388888888888889 * f2[i]  # 5/36
        )
        f0[i] = u[0]
        f1[i] = u[1]
        f2[i] = u[2]

cdef void m2_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.2777777777777778 * f0[i]  # 5/18
            + 0.4444444444444444 * f1[i]  # 4/9
            + 0.2777777777777778 * f2[i]  # 5/18
        )

cdef void m2_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Output f3, Output f4,
    Output f5,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[3]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.2555657338874706 * f0[i]  # -sqrt(5)/180 + sqrt(15)/30 + 5/36
            + 0.023460624222240916 * f1[i]  # 2/9 - 4*sqrt(5)/45
            - 0.0026331558596905057 * f2[i]  # -sqrt(15)/30 - sqrt(5)/180 + 5/36
        )
        u[1] = y[i] + h * (
            + 0.2804109336374683 * f0[i]  # sqrt(5)/180 + sqrt(15)/30 + 5/36
            + 0.42098382022220354 * f1[i]  # 4*sqrt(5)/45 + 2/9
            + 0.02221204389030716 * f2[i]  # -sqrt(15)/30 + sqrt(5)/180 + 5/36
        )
        u[2] = y[i] + h * (
            + 0.2777777777777778 * f0[i]  # 5/18
            + 0.4444444444444444 * f1[i]  # 4/9
            + 0.2777777777777778 * f2[i]  # 5/18
        )
        f3[i] = u[0]
        f4[i] = u[1]
        f5[i] = u[2]

cdef void m2_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            - 0.08333333333333333 * f0[i]  # -1/12
            + 0.2777777777777778 * f1[i]  # 5/18
            + 0.4444444444444444 * f2[i]  # 4/9
            + 0.2777777777777778 * f3[i]  # 5/18
            - 0.4166666666666667 * f4[i]  # -5/12
            - 0.4166666666666667 * f5[i]  # -5/12
            - 0.08333333333333333 * f6[i]  # -1/12
        )

cdef int m2_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m2_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3])
    if s.evaluate(s, 3, [0.11270166537925831, 0.5, 0.8872983346207417], [1, 2, 3]):
        return 1
    for _ in range(s.sweeps - 2):
        m2_sweep(s.n, h, s.y, s.f[1], s.f[2], s.f[3])
        if s.evaluate(s, 3, [0.11270166537925831, 0.5, 0.8872983346207417], [1, 2, 3]):
            return 1
    return 0

cdef int m2_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m2_increment(n, h, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.d + i)
    if s.produce(s, i, n, s.u[0], s.f[1], 0.2777777777777778):  # 5/18
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.4444444444444444):  # 4/9
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.2777777777777778):  # 5/18
        return 1
    return 0

cdef int m2_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m2_check1(s.n, h, s.y, s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6])
    if s.evaluate(s, 3, [0.276393202250021, 0.7236067977499789, 1.0], [4, 5, 6]):
        return 1
    m2_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.u[0])
    return 0

KERNELS["m2"] = {
    "functions": {
        "stages": <size_t>&m2_stages,
        "conclude": <size_t>&m2_conclude,
        "estimate": <size_t>&m2_estimate,
    },
    "order": 6,
    "error_order": 6,
    "looped": True,
    "rows": (3, 4),
    "rows_with_estimate": (3, 7),
    "seed_slots": (1, 2, 3),
    "seed_nodes": (0.11270166537925831, 0.5, 0.8872983346207417),
}


# DeC on 4 Legendre nodes

cdef void m3_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[4]
    for i in range(n):
        u[0] = y[i] + h * (0.06943184420297371 * f0[i])
        u[1] = y[i] + h * (0.33000947820757187 * f0[i])
        u[2] = y[i] + h * (0.6699905217924281 * f0[i])
        u[3] = y[i] + h * (0.9305681557970263 * f0[i])
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]
        f4[i] = u[3]

cdef void m3_sweep(
    Py_ssize_t n, real h, Input y, Output f0, Output f1, Output f2, Output f3,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[4]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.08696371128436346 * f0[i]
            - 0.026604180084998794 * f1[i]
            + 0.012627462689404725 * f2[i]
            - 0.0035551496857956833 * f3[i]
        )
        u[1] = y[i] + h * (
            + 0.18811811749986806 * f0[i]
            + 0.16303628871563652 * f1[i]
            - 0.027880428602470895 * f2[i]
            + 0.006735500594538156 * f3[i]
        )
        u[2] = y[i] + h * (
            + 0.16719192197418878 * f0[i]
            + 0.35395300603374397 * f1[i]
            + 0.16303628871563652 * f2[i]
            - 0.014190694931141144 * f3[i]
        )
        u[3] = y[i] + h * (
            + 0.1774825722545226 * f0[i]
            + 0.31344511474186837 * f1[i]
            + 0.35267675751627187 * f2[i]
            + 0.08696371128436346 * f3[i]
        )
        f0[i] = u[0]
        f1[i] = u[1]
        f2[i] = u[2]
        f3[i] = u[3]

cdef void m3_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.17392742256872692 * f0[i]
            + 0.32607257743127305 * f1[i]
            + 0.32607257743127305 * f2[i]
            + 0.17392742256872692 * f3[i]
        )

cdef void m3_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Input f3, Output f4, Output f5,
    Output f6, Output f7,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[4]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.15916712949003453 * f0[i]
            + 0.0156555154181019 * f1[i]
            - 0.0026499318306223195 * f2[i]
            + 0.0005004515684973119 * f3[i]
        )
        u[1] = y[i] + h * (
            + 0.17610593793866203 * f0[i]
            + 0.30491593948386214 * f1[i]
            + 0.02115663794741092 * f2[i]
            - 0.0021785153699350923 * f3[i]
        )
        u[2] = y[i] + h * (
            + 0.1734269710002296 * f0[i]
            + 0.3287225092618954 * f1[i]
            + 0.31041706201317115 * f2[i]
            + 0.014760293078692394 * f3[i]
        )
        u[3] = y[i] + h * (
            + 0.17392742256872692 * f0[i]
            + 0.32607257743127305 * f1[i]
            + 0.32607257743127305 * f2[i]
            + 0.17392742256872692 * f3[i]
        )
        f4[i] = u[0]
        f5[i] = u[1]
        f6[i] = u[2]
        f7[i] = u[3]

cdef void m3_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Input f7, Input f8, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            - 0.05 * f0[i]  # -1/20
            + 0.17392742256872692 * f1[i]
            + 0.32607257743127305 * f2[i]
            + 0.32607257743127305 * f3[i]
            + 0.17392742256872692 * f4[i]
            - 0.2722222222222222 * f5[i]  # -49/180
            - 0.35555555555555557 * f6[i]  # -16/45
            - 0.2722222222222222 * f7[i]  # -49/180
            - 0.05 * f8[i]  # -1/20
        )

cdef int m3_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m3_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4])
    if s.evaluate(s, 4, [0.06943184420297371, 0.33000947820757187, 0.6699905217924281,
            0.9305681557970263], [1, 2, 3, 4]):
        return 1
    for _ in range(s.sweeps - 2):
        m3_sweep(s.n, h, s.y, s.f[1], s.f[2], s.f[3], s.f[4])
        if s.evaluate(s, 4, [0.06943184420297371, 0.33000947820757187, 0.6699905217924281,
                0.9305681557970263], [1, 2, 3, 4]):
            return 1
    return 0

cdef int m3_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m3_increment(n, h, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.f[4] + i, s.d + i)
    if s.produce(s, i, n, s.u[0], s.f[1], 0.17392742256872692):
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.32607257743127305):
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.32607257743127305):
        return 1
    if s.produce(s, i, n, s.u[3], s.f[4], 0.17392742256872692):
        return 1
    return 0

cdef int m3_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m3_check1(s.n, h, s.y, s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8])
    if s.evaluate(s, 4, [0.17267316464601143, 0.5, 0.8273268353539885, 1.0], [5, 6, 7, 8]):
        return 1
    m3_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.u[0])
    return 0

KERNELS["m3"] = {
    "functions": {
        "stages": <size_t>&m3_stages,
        "conclude": <size_t>&m3_conclude,
        "estimate": <size_t>&m3_estimate,
    },
    "order": 8,
    "error_order": 8,
    "looped": True,
    "rows": (4, 5),
    "rows_with_estimate": (4, 9),
    "seed_slots": (1, 2, 3, 4),
    "seed_nodes": (0.06943184420297371, 0.33000947820757187, 0.6699905217924281,
        0.9305681557970263),
}


# DeC on 5 Legendre nodes

cdef void m4_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
    Output f5,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[5]
    for i in range(n):
        u[0] = y[i] + h * (0.046910077030668004 * f0[i])
        u[1] = y[i] + h * (0.23076534494715845 * f0[i])
        u[2] = y[i] + h * (0.5 * f0[i])  # 1/2
        u[3] = y[i] + h * (0.7692346550528415 * f0[i])
        u[4] = y[i] + h * (0.953089922969332 * f0[i])
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]
        f4[i] = u[3]
        f5[i] = u[4]

cdef void m4_sweep(
    Py_ssize_t n, real h, Input y, Output f0, Output f1, Output f2, Output f3, Output f4,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[5]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.05923172126404727 * f0[i]
            - 0.019570364359076036 * f1[i]
            + 0.011254400818642955 * f2[i]
            - 0.005593793660812185 * f3[i]
            + 0.0015881129678659985 * f4[i]
        )
        u[1] = y[i] + h * (
            + 0.12815100567004528 * f0[i]
            + 0.11965716762484162 * f1[i]
            - 0.0245921146196422 * f2[i]
            + 0.010318280670683357 * f3[i]
            - 0.002768994398769603 * f4[i]
        )
        u[2] = y[i] + h * (
            + 0.1137762880042246 * f0[i]
            + 0.2600046516806415 * f1[i]
            + 0.14222222222222222 * f2[i]  # 32/225
            - 0.020690316430958283 * f3[i]
            + 0.004687154523869941 * f4[i]
        )
        u[3] = y[i] + h * (
            + 0.12123243692686414 * f0[i]
            + 0.22899605457899988 * f1[i]
            + 0.30903655906408667 * f2[i]
            + 0.11965716762484162 * f3[i]
            - 0.009687563141950739 * f4[i]
        )
        u[4] = y[i] + h * (
            + 0.11687532956022854 * f0[i]
            + 0.24490812891049543 * f1[i]
            + 0.2731900436258015 * f2[i]
            + 0.25888469960875926 * f3[i]
            + 0.05923172126404727 * f4[i]
        )
        f0[i] = u[0]
        f1[i] = u[1]
        f2[i] = u[2]
        f3[i] = u[3]
        f4[i] = u[4]

cdef void m4_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.11846344252809454 * f0[i]
            + 0.23931433524968324 * f1[i]
            + 0.28444444444444444 * f2[i]  # 64/225
            + 0.23931433524968324 * f3[i]
            + 0.11846344252809454 * f4[i]
        )

cdef void m4_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Input f3, Input f4, Output f5,
    Output f6, Output f7, Output f8, Output f9,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[5]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.10812651271029539 * f0[i]
            + 0.010960182657152307 * f1[i]
            - 0.0021023001936297404 * f2[i]
            + 0.0006281114424912206 * f3[i]
            - 0.00014016858104152406 * f4[i]
        )
        u[1] = y[i] + h * (
            + 0.12011143148548685 * f0[i]
            + 0.22255924673552388 * f1[i]
            + 0.016862319152835228 * f2[i]
            - 0.0026387496729732315 * f3[i]
            + 0.0004899940588047315 * f4[i]
        )
        u[2] = y[i] + h * (
            + 0.11797344846928981 * f0[i]
            + 0.24195308492265646 * f1[i]
            + 0.26758212529160924 * f2[i]
            + 0.01675508851415936 * f3[i]
            - 0.001647988957392304 * f4[i]
        )
        u[3] = y[i] + h * (
            + 0.11860361110913607 * f0[i]
            + 0.238686223807192 * f1[i]
            + 0.28654674463807417 * f2[i]
            + 0.22835415259253092 * f3[i]
            + 0.010336929817799155 * f4[i]
        )
        u[4] = y[i] + h * (
            + 0.11846344252809454 * f0[i]
            + 0.23931433524968324 * f1[i]
            + 0.28444444444444444 * f2[i]  # 64/225
            + 0.23931433524968324 * f3[i]
            + 0.11846344252809454 * f4[i]
        )
        f5[i] = u[0]
        f6[i] = u[1]
        f7[i] = u[2]
        f8[i] = u[3]
        f9[i] = u[4]

cdef void m4_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Input f7, Input f8, Input f9, Input f10, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            - 0.03333333333333333 * f0[i]  # -1/30
            + 0.11846344252809454 * f1[i]
            + 0.23931433524968324 * f2[i]
            + 0.28444444444444444 * f3[i]  # 64/225
            + 0.23931433524968324 * f4[i]
            + 0.11846344252809454 * f5[i]
            - 0.1892374781489235 * f6[i]
            - 0.2774291885177432 * f7[i]
            - 0.2774291885177432 * f8[i]
            - 0.1892374781489235 * f9[i]
            - 0.03333333333333333 * f10[i]  # -1/30
        )

cdef int m4_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m4_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5])
    if s.evaluate(s, 5, [0.046910077030668004, 0.23076534494715845, 0.5, 0.7692346550528415,
            0.953089922969332], [1, 2, 3, 4, 5]):
        return 1
    for _ in range(s.sweeps - 2):
        m4_sweep(s.n, h, s.y, s.f[1], s.f[2], s.f[3], s.f[4], s.f[5])
        if s.evaluate(s, 5, [0.046910077030668004, 0.23076534494715845, 0.5, 0.7692346550528415,
                0.953089922969332], [1, 2, 3, 4, 5]):
            return 1
    return 0

cdef int m4_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m4_increment(n, h, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.f[4] + i, s.f[5] + i, s.d + i)
    if s.produce(s, i, n, s.u[0], s.f[1], 0.11846344252809454):
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.23931433524968324):
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.28444444444444444):  # 64/225
        return 1
    if s.produce(s, i, n, s.u[3], s.f[4], 0.23931433524968324):
        return 1
    if s.produce(s, i, n, s.u[4], s.f[5], 0.11846344252809454):
        return 1
    return 0

cdef int m4_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m4_check1(s.n, h, s.y, s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.f[9], s.f[10])
    if s.evaluate(s, 5, [0.11747233803526766, 0.3573842417596775, 0.6426157582403226,
            0.8825276619647323, 1.0], [6, 7, 8, 9, 10]):
        return 1
    m4_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.f[9], s.f[10], s.u[0])
    return 0

KERNELS["m4"] = {
    "functions": {
        "stages": <size_t>&m4_stages,
        "conclude": <size_t>&m4_conclude,
        "estimate": <size_t>&m4_estimate,
    },
    "order": 10,
    "error_order": 10,
    "looped": True,
    "rows": (5, 6),
    "rows_with_estimate": (5, 11),
    "seed_slots": (1, 2, 3, 4, 5),
    "seed_nodes": (0.046910077030668004, 0.23076534494715845, 0.5, 0.7692346550528415,
        0.953089922969332),
}


# DeC on 6 Legendre nodes

cdef void m5_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
    Output f5, Output f6,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[6]
    for i in range(n):
        u[0] = y[i] + h * (0.03376524289842399 * f0[i])
        u[1] = y[i] + h * (0.16939530676686773 * f0[i])
        u[2] = y[i] + h * (0.38069040695840156 * f0[i])
        u[3] = y[i] + h * (0.6193095930415985 * f0[i])
        u[4] = y[i] + h * (0.8306046932331322 * f0[i])
        u[5] = y[i] + h * (0.966234757101576 * f0[i])
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]
        f4[i] = u[3]
        f5[i] = u[4]
        f6[i] = u[5]

cdef void m5_sweep(
    Py_ssize_t n, real h, Input y, Output f0, Output f1, Output f2, Output f3, Output f4,
    Output f5,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[6]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.04283112309479259 * f0[i]
            - 0.014763725997197413 * f1[i]
            + 0.009325050706477751 * f2[i]
            - 0.005668858049483512 * f3[i]
            + 0.002854433315099335 * f4[i]
            - 0.0008127801712647621 * f5[i]
        )
        u[1] = y[i] + h * (
            + 0.09267349143037887 * f0[i]
            + 0.09019039326203465 * f1[i]
            - 0.020300102293239586 * f2[i]
            + 0.010363156240246424 * f3[i]
            - 0.004887192928037671 * f4[i]
            + 0.0013555610554850618 * f5[i]
        )
        u[2] = y[i] + h * (
            + 0.08224792261284387 * f0[i]
            + 0.196032162333245 * f1[i]
            + 0.11697848364317276 * f2[i]
            - 0.020482527745656096 * f3[i]
            + 0.007989991899662336 * f4[i]
            - 0.002075625784866334 * f5[i]
        )
        u[3] = y[i] + h * (
            + 0.0877378719744515 * f0[i]
            + 0.17239079462440696 * f1[i]
            + 0.25443949503200164 * f2[i]
            + 0.11697848364317276 * f3[i]
            - 0.0156513758091757 * f4[i]
            + 0.0034143235767412987 * f5[i]
        )
        u[4] = y[i] + h * (
            + 0.08430668513410011 * f0[i]
            + 0.18526797945210696 * f1[i]
            + 0.2235938110460991 * f2[i]
            + 0.2542570695795851 * f3[i]
            + 0.09019039326203465 * f4[i]
            - 0.007011245240793691 * f5[i]
        )
        u[5] = y[i] + h * (
            + 0.08647502636084993 * f0[i]
            + 0.17752635320896998 * f1[i]
            + 0.23962582533582905 * f2[i]
            + 0.22463191657986778 * f3[i]
            + 0.19514451252126672 * f4[i]
            + 0.04283112309479259 * f5[i]
        )
        f0[i] = u[0]
        f1[i] = u[1]
        f2[i] = u[2]
        f3[i] = u[3]
        f4[i] = u[4]
        f5[i] = u[5]

cdef void m5_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.08566224618958518 * f0[i]
            + 0.1803807865240693 * f1[i]
            + 0.23395696728634552 * f2[i]
            + 0.23395696728634552 * f3[i]
            + 0.1803807865240693 * f4[i]
            + 0.08566224618958518 * f5[i]
        )

cdef void m5_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5,
    Output f6, Output f7, Output f8, Output f9, Output f10, Output f11,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[6]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.07807173192673787 * f0[i]
            + 0.008041715693781579 * f1[i]
            - 0.001633024350236913 * f2[i]
            + 0.0005630652466489279 * f3[i]
            - 0.00020499939425656918 * f4[i]
            + 4.956273804163483e-05 * f5[i]
        )
        u[1] = y[i] + h * (
            + 0.08691845124793034 * f0[i]
            + 0.16726165500921625 * f1[i]
            + 0.013216572767996957 * f2[i]
            - 0.0023631200092856693 * f3[i]
            + 0.0006976552205392898 * f4[i]
            - 0.00015561097175427368 * f5[i]
        )
        u[2] = y[i] + h * (
            + 0.08525161569315047 * f0[i]
            + 0.18262592522459087 * f1[i]
            + 0.21891891390440546 * f2[i]
            + 0.015038053381940072 * f3[i]
            - 0.0022451387005215672 * f4[i]
            + 0.00041063049643470594 * f5[i]
        )
        u[3] = y[i] + h * (
            + 0.08581785716133945 * f0[i]
            + 0.17968313130353 * f1[i]
            + 0.2363200872956312 * f2[i]
            + 0.22074039451834856 * f3[i]
            + 0.013119131514853057 * f4[i]
            - 0.0012562050583451694 * f5[i]
        )
        u[4] = y[i] + h * (
            + 0.08561268345154353 * f0[i]
            + 0.1805857859183259 * f1[i]
            + 0.2333939020396966 * f2[i]
            + 0.23558999163658242 * f3[i]
            + 0.17233907083028774 * f4[i]
            + 0.0075905142628472965 * f5[i]
        )
        u[5] = y[i] + h * (
            + 0.08566224618958518 * f0[i]
            + 0.1803807865240693 * f1[i]
            + 0.23395696728634552 * f2[i]
            + 0.23395696728634552 * f3[i]
            + 0.1803807865240693 * f4[i]
            + 0.08566224618958518 * f5[i]
        )
        f6[i] = u[0]
        f7[i] = u[1]
        f8[i] = u[2]
        f9[i] = u[3]
        f10[i] = u[4]
        f11[i] = u[5]

cdef void m5_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Input f7, Input f8, Input f9, Input f10, Input f11, Input f12, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            - 0.023809523809523808 * f0[i]  # -1/42
            + 0.08566224618958518 * f1[i]
            + 0.1803807865240693 * f2[i]
            + 0.23395696728634552 * f3[i]
            + 0.23395696728634552 * f4[i]
            + 0.1803807865240693 * f5[i]
            + 0.08566224618958518 * f6[i]
            - 0.13841302368078298 * f7[i]
            - 0.2158726906049313 * f8[i]
            - 0.2438095238095238 * f9[i]  # -128/525
            - 0.2158726906049313 * f10[i]
            - 0.13841302368078298 * f11[i]
            - 0.023809523809523808 * f12[i]  # -1/42
        )

cdef int m5_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m5_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6])
    if s.evaluate(s, 6, [0.03376524289842399, 0.16939530676686773, 0.38069040695840156,
            0.6193095930415985, 0.8306046932331322, 0.966234757101576], [1, 2, 3, 4, 5, 6]):
        return 1
    for _ in range(s.sweeps - 2):
        m5_sweep(s.n, h, s.y, s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6])
        if s.evaluate(s, 6, [0.03376524289842399, 0.16939530676686773, 0.38069040695840156,
                0.6193095930415985, 0.8306046932331322, 0.966234757101576], [1, 2, 3, 4, 5, 6]):
            return 1
    return 0

cdef int m5_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m5_increment(n, h, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.f[4] + i, s.f[5] + i,
        s.f[6] + i, s.d + i)
    if s.produce(s, i, n, s.u[0], s.f[1], 0.08566224618958518):
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.1803807865240693):
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.23395696728634552):
        return 1
    if s.produce(s, i, n, s.u[3], s.f[4], 0.23395696728634552):
        return 1
    if s.produce(s, i, n, s.u[4], s.f[5], 0.1803807865240693):
        return 1
    if s.produce(s, i, n, s.u[5], s.f[6], 0.08566224618958518):
        return 1
    return 0

cdef int m5_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m5_check1(s.n, h, s.y, s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.f[9], s.f[10], s.f[11], s.f[12])
    if s.evaluate(s, 6, [0.08488805186071653, 0.2655756032646429, 0.5, 0.7344243967353571,
            0.9151119481392834, 1.0], [7, 8, 9, 10, 11, 12]):
        return 1
    m5_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.f[9], s.f[10], s.f[11], s.f[12], s.u[0])
    return 0

KERNELS["m5"] = {
    "functions": {
        "stages": <size_t>&m5_stages,
        "conclude": <size_t>&m5_conclude,
        "estimate": <size_t>&m5_estimate,
    },
    "order": 12,
    "error_order": 12,
    "looped": True,
    "rows": (6, 7),
    "rows_with_estimate": (6, 13),
    "seed_slots": (1, 2, 3, 4, 5, 6),
    "seed_nodes": (0.03376524289842399, 0.16939530676686773, 0.38069040695840156,
        0.6193095930415985, 0.8306046932331322, 0.966234757101576),
}


# DeC on 7 Legendre nodes

cdef void m6_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
    Output f5, Output f6, Output f7,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[7]
    for i in range(n):
        u[0] = y[i] + h * (0.025446043828620736 * f0[i])
        u[1] = y[i] + h * (0.12923440720030277 * f0[i])
        u[2] = y[i] + h * (0.2970774243113014 * f0[i])
        u[3] = y[i] + h * (0.5 * f0[i])  # 1/2
        u[4] = y[i] + h * (0.7029225756886985 * f0[i])
        u[5] = y[i] + h * (0.8707655927996972 * f0[i])
        u[6] = y[i] + h * (0.9745539561713793 * f0[i])
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]
        f4[i] = u[3]
        f5[i] = u[4]
        f6[i] = u[5]
        f7[i] = u[6]

cdef void m6_sweep(
    Py_ssize_t n, real h, Input y, Output f0, Output f1, Output f2, Output f3, Output f4,
    Output f5, Output f6,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[7]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.032371241542217426 * f0[i]
            - 0.01145101728318387 * f1[i]
            + 0.007633203872423545 * f2[i]
            - 0.005133733563225345 * f3[i]
            + 0.003175058773685638 * f4[i]
            - 0.0016068190370461058 * f5[i]
            + 0.000458109523749453 * f6[i]
        )
        u[1] = y[i] + h * (
            + 0.07004354137872608 * f0[i]
            + 0.06992634787231916 * f1[i]
            - 0.016590006578847773 * f2[i]
            + 0.009349622783443333 * f3[i]
            - 0.005397091931896138 * f4[i]
            + 0.0026458438667300373 * f5[i]
            - 0.0007438501901719236 * f6[i]
        )
        u[2] = y[i] + h * (
            + 0.062153935787349866 * f0[i]
            + 0.152005522057831 * f1[i]
            + 0.09545751262627973 * f2[i]
            - 0.018375244215451836 * f3[i]
            + 0.008712562598475183 * f4[i]
            - 0.003953580158810438 * f5[i]
            + 0.0010767156156279167 * f6[i]
        )
        u[3] = y[i] + h * (
            + 0.0663329286176847 * f0[i]
            + 0.13359576922388228 * f1[i]
            + 0.2077018807659708 * f2[i]
            + 0.10448979591836735 * f3[i]  # 128/1225
            - 0.01678685551341131 * f4[i]
            + 0.006256926520756045 * f5[i]
            - 0.001590445533249854 * f6[i]
        )
        u[4] = y[i] + h * (
            + 0.06366576746880694 * f0[i]
            + 0.14380627590344877 * f1[i]
            + 0.1822024626540843 * f2[i]
            + 0.22735483605218654 * f3[i]
            + 0.09545751262627973 * f4[i]
            - 0.012152826313192658 * f5[i]
            + 0.002588547297084982 * f6[i]
        )
        u[5] = y[i] + h * (
            + 0.06548633327460678 * f0[i]
            + 0.1372068518779083 * f1[i]
            + 0.1963121171844556 * f2[i]
            + 0.19962996905329136 * f3[i]
            + 0.20750503183140726 * f4[i]
            + 0.06992634787231916 * f5[i]
            - 0.005301058294291229 * f6[i]
        )
        u[6] = y[i] + h * (
            + 0.06428437356068539 * f0[i]
            + 0.14145951478168445 * f1[i]
            + 0.18773996647887384 * f2[i]
            + 0.21411332539996003 * f3[i]
            + 0.18328182138013593 * f4[i]
            + 0.1513037130278222 * f5[i]
            + 0.032371241542217426 * f6[i]
        )
        f0[i] = u[0]
        f1[i] = u[1]
        f2[i] = u[2]
        f3[i] = u[3]
        f4[i] = u[4]
        f5[i] = u[5]
        f6[i] = u[6]

cdef void m6_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.06474248308443485 * f0[i]
            + 0.13985269574463832 * f1[i]
            + 0.19091502525255946 * f2[i]
            + 0.2089795918367347 * f3[i]  # 256/1225
            + 0.19091502525255946 * f4[i]
            + 0.13985269574463832 * f5[i]
            + 0.06474248308443485 * f6[i]
        )

cdef void m6_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5,
    Input f6, Output f7, Output f8, Output f9, Output f10, Output f11, Output f12, Output f13,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[7]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.05895136730873252 * f0[i]
            + 0.0061310157501750255 * f1[i]
            - 0.0012847493650233511 * f2[i]
            + 0.00047328209189271105 * f3[i]
            - 0.0002015913006744016 * f4[i]
            + 8.11334638667985e-05 * f5[i]
            - 2.053220377261051e-05 * f6[i]
        )
        u[1] = y[i] + h * (
            + 0.06572149055308112 * f0[i]
            + 0.12945341746633565 * f1[i]
            + 0.010476452757593967 * f2[i]
            - 0.001995509629526495 * f3[i]
            + 0.0006831091102932976 * f4[i]
            - 0.00024964174467359616 * f5[i]
            + 6.0590770324889015e-05 * f6[i]
        )
        u[2] = y[i] + h * (
            + 0.06440702894818603 * f0[i]
            + 0.14170738917431472 * f1[i]
            + 0.17811734530069018 * f2[i]
            + 0.012813235204708142 * f3[i]
            - 0.0021901969710713927 * f4[i]
            + 0.0006369513864934773 * f5[i]
            - 0.00014136199456058084 * f6[i]
        )
        u[3] = y[i] + h * (
            + 0.06488384507899543 * f0[i]
            + 0.13921574435814485 * f1[i]
            + 0.19310522222363086 * f2[i]
            + 0.19616635663202656 * f3[i]
            + 0.012797679951869294 * f4[i]
            - 0.0018546934296763727 * f5[i]
            + 0.00033545413624881204 * f6[i]
        )
        u[4] = y[i] + h * (
            + 0.06468189231410995 * f0[i]
            + 0.14010233748931192 * f1[i]
            + 0.19023191614226617 * f2[i]
            + 0.2109751014662612 * f3[i]
            + 0.1804385724949655 * f4[i]
            + 0.01039927827830267 * f5[i]
            - 0.0009790074686462755 * f6[i]
        )
        u[5] = y[i] + h * (
            + 0.06476301528820745 * f0[i]
            + 0.13977156228077153 * f1[i]
            + 0.19111661655323386 * f2[i]
            + 0.208506309744842 * f3[i]
            + 0.19219977461758284 * f4[i]
            + 0.1337216799944633 * f5[i]
            + 0.0057911157757023265 * f6[i]
        )
        u[6] = y[i] + h * (
            + 0.06474248308443485 * f0[i]
            + 0.13985269574463832 * f1[i]
            + 0.19091502525255946 * f2[i]
            + 0.2089795918367347 * f3[i]  # 256/1225
            + 0.19091502525255946 * f4[i]
            + 0.13985269574463832 * f5[i]
            + 0.06474248308443485 * f6[i]
        )
        f7[i] = u[0]
        f8[i] = u[1]
        f9[i] = u[2]
        f10[i] = u[3]
        f11[i] = u[4]
        f12[i] = u[5]
        f13[i] = u[6]

cdef void m6_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Input f7, Input f8, Input f9, Input f10, Input f11, Input f12, Input f13, Input f14,
    Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            - 0.017857142857142856 * f0[i]  # -1/56
            + 0.06474248308443485 * f1[i]
            + 0.13985269574463832 * f2[i]
            + 0.19091502525255946 * f3[i]
            + 0.2089795918367347 * f4[i]  # 256/1225
            + 0.19091502525255946 * f5[i]
            + 0.13985269574463832 * f6[i]
            + 0.06474248308443485 * f7[i]
            - 0.10535211357175302 * f8[i]
            - 0.17056134624175218 * f9[i]
            - 0.20622939732935194 * f10[i]
            - 0.20622939732935194 * f11[i]
            - 0.17056134624175218 * f12[i]
            - 0.10535211357175302 * f13[i]
            - 0.017857142857142856 * f14[i]  # -1/56
        )

cdef int m6_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m6_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7])
    if s.evaluate(s, 7, [0.025446043828620736, 0.12923440720030277, 0.2970774243113014, 0.5,
            0.7029225756886985, 0.8707655927996972, 0.9745539561713793], [1, 2, 3, 4, 5, 6, 7]):
        return 1
    for _ in range(s.sweeps - 2):
        m6_sweep(s.n, h, s.y, s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7])
        if s.evaluate(s, 7, [0.025446043828620736, 0.12923440720030277, 0.2970774243113014, 0.5,
                0.7029225756886985, 0.8707655927996972, 0.9745539561713793], [1, 2, 3, 4, 5, 6, 7]):
            return 1
    return 0

cdef int m6_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m6_increment(n, h, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.f[4] + i, s.f[5] + i,
        s.f[6] + i, s.f[7] + i, s.d + i)
    if s.produce(s, i, n, s.u[0], s.f[1], 0.06474248308443485):
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.13985269574463832):
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.19091502525255946):
        return 1
    if s.produce(s, i, n, s.u[3], s.f[4], 0.2089795918367347):  # 256/1225
        return 1
    if s.produce(s, i, n, s.u[4], s.f[5], 0.19091502525255946):
        return 1
    if s.produce(s, i, n, s.u[5], s.f[6], 0.13985269574463832):
        return 1
    if s.produce(s, i, n, s.u[6], s.f[7], 0.06474248308443485):
        return 1
    return 0

cdef int m6_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m6_check1(s.n, h, s.y, s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.f[9], s.f[10], s.f[11], s.f[12], s.f[13], s.f[14])
    if s.evaluate(s, 7, [0.06412992574519669, 0.20414990928342885, 0.3953503910487606,
            0.6046496089512394, 0.7958500907165712, 0.9358700742548033, 1.0], [8, 9, 10, 11, 12, 13,
            14]):
        return 1
    m6_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.f[9], s.f[10], s.f[11], s.f[12], s.f[13], s.f[14], s.u[0])
    return 0

KERNELS["m6"] = {
    "functions": {
        "stages": <size_t>&m6_stages,
        "conclude": <size_t>&m6_conclude,
        "estimate": <size_t>&m6_estimate,
    },
    "order": 14,
    "error_order": 14,
    "looped": True,
    "rows": (7, 8),
    "rows_with_estimate": (7, 15),
    "seed_slots": (1, 2, 3, 4, 5, 6, 7),
    "seed_nodes": (0.025446043828620736, 0.12923440720030277, 0.2970774243113014, 0.5,
        0.7029225756886985, 0.8707655927996972, 0.9745539561713793),
}


# DeC on 8 Legendre nodes

cdef void m7_euler(
    Py_ssize_t n, real h, Input y, Input f0, Output f1, Output f2, Output f3, Output f4,
    Output f5, Output f6, Output f7, Output f8,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[8]
    for i in range(n):
        u[0] = y[i] + h * (0.019855071751231884 * f0[i])
        u[1] = y[i] + h * (0.10166676129318664 * f0[i])
        u[2] = y[i] + h * (0.2372337950418355 * f0[i])
        u[3] = y[i] + h * (0.4082826787521751 * f0[i])
        u[4] = y[i] + h * (0.591717321247825 * f0[i])
        u[5] = y[i] + h * (0.7627662049581645 * f0[i])
        u[6] = y[i] + h * (0.8983332387068134 * f0[i])
        u[7] = y[i] + h * (0.9801449282487681 * f0[i])
        f1[i] = u[0]
        f2[i] = u[1]
        f3[i] = u[2]
        f4[i] = u[3]
        f5[i] = u[4]
        f6[i] = u[5]
        f7[i] = u[6]
        f8[i] = u[7]

cdef void m7_sweep(
    Py_ssize_t n, real h, Input y, Output f0, Output f1, Output f2, Output f3, Output f4,
    Output f5, Output f6, Output f7,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[8]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.025307134072594065 * f0[i]
            - 0.009105943305970076 * f1[i]
            + 0.006280831147030474 * f2[i]
            - 0.004483015613054752 * f3[i]
            + 0.0030784913683267797 * f4[i]
            - 0.0019176752546369523 * f5[i]
            + 0.0009727576640592635 * f6[i]
            - 0.0002775083271169192 * f7[i]
        )
        u[1] = y[i] + h * (
            + 0.05475932176755432 * f0[i]
            + 0.05559525861334362 * f1[i]
            - 0.01363979623578167 * f2[i]
            + 0.008149708858360551 * f3[i]
            - 0.0052153520891471536 * f4[i]
            + 0.003139752985463669 * f5[i]
            - 0.0015649349109489424 * f6[i]
            + 0.00044280230434223783 * f7[i]
        )
        u[2] = y[i] + h * (
            + 0.048587535998912884 * f0[i]
            + 0.12085952499717317 * f1[i]
            + 0.07842666146947182 * f2[i]
            - 0.01597510336187843 * f3[i]
            + 0.008371732720226163 * f4[i]
            - 0.00464346586210448 * f5[i]
            + 0.0022257147752849 * f6[i]
            - 0.0006188056952505154 * f7[i]
        )
        u[3] = y[i] + h * (
            + 0.05186552097058123 * f0[i]
            + 0.1061934901483484 * f1[i]
            + 0.17067113427455363 * f2[i]
            + 0.0906709458445905 * f3[i]
            - 0.016021041321025012 * f4[i]
            + 0.00724120656122227 * f5[i]
            - 0.0031978143103607703 * f6[i]
            + 0.0008592365842648527 * f7[i]
        )
        u[4] = y[i] + h * (
            + 0.04975503156092328 * f0[i]
            + 0.114388331537048 * f1[i]
            + 0.14961211637772137 * f2[i]
            + 0.197362933010206 * f3[i]
            + 0.0906709458445905 * f4[i]
            - 0.013817811335609978 * f5[i]
            + 0.004997027078338829 * f6[i]
            - 0.001251252825393105 * f7[i]
        )
        u[5] = y[i] + h * (
            + 0.051233073840438646 * f0[i]
            + 0.10896480245140233 * f1[i]
            + 0.16149678880104812 * f2[i]
            + 0.17297015896895482 * f3[i]
            + 0.19731699505105943 * f4[i]
            + 0.07842666146947182 * f5[i]
            - 0.009669007770485932 * f6[i]
            + 0.0020267321462752487 * f7[i]
        )
        u[6] = y[i] + h * (
            + 0.05017146584084589 * f0[i]
            + 0.11275545213763617 * f1[i]
            + 0.15371356995347998 * f2[i]
            + 0.18655724377832814 * f3[i]
            + 0.17319218283082044 * f4[i]
            + 0.17049311917472532 * f5[i]
            + 0.05559525861334362 * f6[i]
            - 0.004145053622366191 * f7[i]
        )
        u[7] = y[i] + h * (
            + 0.05089177647230505 * f0[i]
            + 0.11021775956262797 * f1[i]
            + 0.1587709981935806 * f2[i]
            + 0.17826340032085422 * f3[i]
            + 0.18582490730223575 * f4[i]
            + 0.15057249179191318 * f5[i]
            + 0.12029646053265731 * f6[i]
            + 0.025307134072594065 * f7[i]
        )
        f0[i] = u[0]
        f1[i] = u[1]
        f2[i] = u[2]
        f3[i] = u[3]
        f4[i] = u[4]
        f5[i] = u[5]
        f6[i] = u[6]
        f7[i] = u[7]

cdef void m7_increment(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Input f7, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            + 0.05061426814518813 * f0[i]
            + 0.11119051722668724 * f1[i]
            + 0.15685332293894363 * f2[i]
            + 0.181341891689181 * f3[i]
            + 0.181341891689181 * f4[i]
            + 0.15685332293894363 * f5[i]
            + 0.11119051722668724 * f6[i]
            + 0.05061426814518813 * f7[i]
        )

cdef void m7_check1(
    Py_ssize_t n, real h, Input y, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5,
    Input f6, Input f7, Output f8, Output f9, Output f10, Output f11, Output f12, Output f13,
    Output f14, Output f15,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef real u[8]
    for i in range(n):
        u[0] = y[i] + h * (
            + 0.046058727882739146 * f0[i]
            + 0.004820243766420736 * f1[i]
            - 0.0010298162558439962 * f2[i]
            + 0.0003935813738161323 * f3[i]
            - 0.0001804331532065678 * f4[i]
            + 8.580482499393931e-05 * f5[i]
            - 3.665281533143976e-05 * f6[i]
            + 9.54667068197372e-06 * f7[i]
        )
        u[1] = y[i] + h * (
            + 0.05139475919409024 * f0[i]
            + 0.10280488235574368 * f1[i]
            + 0.008445988197280877 * f2[i]
            - 0.0016677168039980613 * f3[i]
            + 0.000612174354156463 * f4[i]
            - 0.0002626587190165297 * f5[i]
            + 0.00010651616049489436 * f6[i]
            - 2.7084494120449696e-05 * f7[i]
        )
        u[2] = y[i] + h * (
            + 0.050339428096331774 * f0[i]
            + 0.11272241820077064 * f1[i]
            + 0.14607071370454058 * f2[i]
            + 0.010797394445542896 * f3[i]
            - 0.001970758022348404 * f4[i]
            + 0.0006655647626985082 * f5[i]
            - 0.00024222415313205668 * f6[i]
            + 5.873105250698666e-05 * f7[i]
        )
        u[3] = y[i] + h * (
            + 0.05073647053793456 * f0[i]
            + 0.11063712362793209 * f1[i]
            + 0.15877992180563374 * f2[i]
            + 0.16973024825890223 * f3[i]
            + 0.011611643430278772 * f4[i]
            - 0.001926598866690093 * f5[i]
            + 0.0005533935987551491 * f6[i]
            - 0.00012220239274642796 * f7[i]
        )
        u[4] = y[i] + h * (
            + 0.050555537092681145 * f0[i]
            + 0.11143274137981929 * f1[i]
            + 0.15618775817624514 * f2[i]
            + 0.18331264971152939 * f3[i]
            + 0.1705444972436381 * f4[i]
            + 0.010782609234403065 * f5[i]
            - 0.0015319009740833991 * f6[i]
            + 0.00027484004885635255 * f7[i]
        )
        u[5] = y[i] + h * (
            + 0.05064135263930858 * f0[i]
            + 0.11108400106619234 * f1[i]
            + 0.15711598165796017 * f2[i]
            + 0.18072971733502452 * f3[i]
            + 0.18300960849317904 * f4[i]
            + 0.14840733474166276 * f5[i]
            + 0.008385634870943551 * f6[i]
            - 0.0007804910489021154 * f7[i]
        )
        u[6] = y[i] + h * (
            + 0.050604721474506155 * f0[i]
            + 0.11122717004201868 * f1[i]
            + 0.1567675181139497 * f2[i]
            + 0.18152232484238756 * f3[i]
            + 0.18094831031536485 * f4[i]
            + 0.15788313919478764 * f5[i]
            + 0.10637027346026649 * f6[i]
            + 0.004555540262448986 * f7[i]
        )
        u[7] = y[i] + h * (
            + 0.05061426814518813 * f0[i]
            + 0.11119051722668724 * f1[i]
            + 0.15685332293894363 * f2[i]
            + 0.181341891689181 * f3[i]
            + 0.181341891689181 * f4[i]
            + 0.15685332293894363 * f5[i]
            + 0.11119051722668724 * f6[i]
            + 0.05061426814518813 * f7[i]
        )
        f8[i] = u[0]
        f9[i] = u[1]
        f10[i] = u[2]
        f11[i] = u[3]
        f12[i] = u[4]
        f13[i] = u[5]
        f14[i] = u[6]
        f15[i] = u[7]

cdef void m7_error(
    Py_ssize_t n, real h, Input f0, Input f1, Input f2, Input f3, Input f4, Input f5, Input f6,
    Input f7, Input f8, Input f9, Input f10, Input f11, Input f12, Input f13, Input f14,
    Input f15, Input f16, Output d,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        d[i] = h * (
            - 0.013888888888888888 * f0[i]  # -1/72
            + 0.05061426814518813 * f1[i]
            + 0.11119051722668724 * f2[i]
            + 0.15685332293894363 * f3[i]
            + 0.181341891689181 * f4[i]
            + 0.181341891689181 * f5[i]
            + 0.15685332293894363 * f6[i]
            + 0.11119051722668724 * f7[i]
            + 0.05061426814518813 * f8[i]
            - 0.08274768078040276 * f9[i]
            - 0.13726935625008085 * f10[i]
            - 0.17321425548652317 * f11[i]
            - 0.18575963718820862 * f12[i]  # -2048/11025
            - 0.17321425548652317 * f13[i]
            - 0.13726935625008085 * f14[i]
            - 0.08274768078040276 * f15[i]
            - 0.013888888888888888 * f16[i]  # -1/72
        )

cdef int m7_stages(Step* s, real h) noexcept nogil:
    """Evaluate the stages of a step of size h."""
    m7_euler(s.n, h, s.y, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7],
        s.f[8])
    if s.evaluate(s, 8, [0.019855071751231884, 0.10166676129318664, 0.2372337950418355,
            0.4082826787521751, 0.591717321247825, 0.7627662049581645, 0.8983332387068134,
            0.9801449282487681], [1, 2, 3, 4, 5, 6, 7, 8]):
        return 1
    for _ in range(s.sweeps - 2):
        m7_sweep(s.n, h, s.y, s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8])
        if s.evaluate(s, 8, [0.019855071751231884, 0.10166676129318664, 0.2372337950418355,
                0.4082826787521751, 0.591717321247825, 0.7627662049581645, 0.8983332387068134,
                0.9801449282487681], [1, 2, 3, 4, 5, 6, 7, 8]):
            return 1
    return 0

cdef int m7_conclude(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Put n components of the increment, from i on, into s.d."""
    m7_increment(n, h, s.f[1] + i, s.f[2] + i, s.f[3] + i, s.f[4] + i, s.f[5] + i,
        s.f[6] + i, s.f[7] + i, s.f[8] + i, s.d + i)
    if s.produce(s, i, n, s.u[0], s.f[1], 0.05061426814518813):
        return 1
    if s.produce(s, i, n, s.u[1], s.f[2], 0.11119051722668724):
        return 1
    if s.produce(s, i, n, s.u[2], s.f[3], 0.15685332293894363):
        return 1
    if s.produce(s, i, n, s.u[3], s.f[4], 0.181341891689181):
        return 1
    if s.produce(s, i, n, s.u[4], s.f[5], 0.181341891689181):
        return 1
    if s.produce(s, i, n, s.u[5], s.f[6], 0.15685332293894363):
        return 1
    if s.produce(s, i, n, s.u[6], s.f[7], 0.11119051722668724):
        return 1
    if s.produce(s, i, n, s.u[7], s.f[8], 0.05061426814518813):
        return 1
    return 0

cdef int m7_estimate(Step* s, real h) noexcept nogil:
    """Put an estimate of the error of the step just taken into s.u[0]."""
    m7_check1(s.n, h, s.y, s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.f[9], s.f[10], s.f[11], s.f[12], s.f[13], s.f[14], s.f[15], s.f[16])
    if s.evaluate(s, 8, [0.05012100229426992, 0.16140686024463113, 0.3184412680869109, 0.5,
            0.6815587319130891, 0.8385931397553689, 0.94987899770573, 1.0], [9, 10, 11, 12, 13, 14,
            15, 16]):
        return 1
    m7_error(s.n, h, s.f[0], s.f[1], s.f[2], s.f[3], s.f[4], s.f[5], s.f[6], s.f[7], s.f[8],
        s.f[9], s.f[10], s.f[11], s.f[12], s.f[13], s.f[14], s.f[15], s.f[16], s.u[0])
    return 0

KERNELS["m7"] = {
    "functions": {
        "stages": <size_t>&m7_stages,
        "conclude": <size_t>&m7_conclude,
        "estimate": <size_t>&m7_estimate,
    },
    "order": 16,
    "error_order": 16,
    "looped": True,
    "rows": (8, 9),
    "rows_with_estimate": (8, 17),
    "seed_slots": (1, 2, 3, 4, 5, 6, 7, 8),
    "seed_nodes": (0.019855071751231884, 0.10166676129318664, 0.2372337950418355,
        0.4082826787521751, 0.591717321247825, 0.7627662049581645, 0.8983332387068134,
        0.9801449282487681),
}
