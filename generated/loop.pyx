# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False
# cython: binding=False
# Written by rdec from ode/driver/loop.pyx.j2; do not edit.
# The step loop. It reaches the system, the method and the controller through the functions of a
# `Run`, which loop.pxd declares.

from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcpy, memset

# A compiler may not reorder a sum by itself, so the sums run in explicit pairs of doubles.
cdef extern from *:
    """
    typedef double pair __attribute__((vector_size(16), aligned(8)));
    #define no_pair ((pair){0, 0})
    #define two(address) (*(const pair*)(address))
    #define set_two(address, x) (*(pair*)(address) = (x))
    #define both(x) ((x)[0] + (x)[1])
    """
    ctypedef double pair
    const pair no_pair
    pair two(const double* address) nogil
    void set_two(double* address, pair x) nogil
    double both(pair x) nogil

cdef inline real larger_root(real a, real b, real c) noexcept nogil:
    """Return that of a x^2 + b x + c, with a > 0; or NaN. It is gamma, where the entropy is an energy."""
    cdef real discriminant = (b / a) * (b / a) - 4 * c / a if 0 < a < INFINITY and fabs(b) < 1e100 * a else NAN
    return (sqrt(discriminant) - b / a) / 2 if discriminant >= 0 else NAN

# ---- ode/core/vectors ----
# Loops over the components.

cdef inline real largest(const real* v, Py_ssize_t n) noexcept nogil:
    """Return the largest absolute value, or NaN if a value is not finite."""
    cdef real size = 0
    cdef bint finite = True
    cdef Py_ssize_t i
    for i in range(n):
        size = max(size, fabs(v[i]))
        finite &= fabs(v[i]) <= HUGE
    return size if finite else NAN

cdef inline real inner(const real* a, const real* b, Py_ssize_t n) noexcept nogil:
    cdef real total = 0
    cdef Py_ssize_t i
    for i in range(n):
        total += a[i] * b[i]
    return total

cdef void combination(
    Py_ssize_t n, real* out, const real* base, real h, const real* weights,
    real** rows, int count,
) noexcept nogil:
    """Set out = base + h sum_j weights[j] rows[j], where a null base is zero."""
    cdef real sums[128]
    cdef Input row
    cdef Py_ssize_t first = 0, i, size
    cdef int j
    while first < n:
        size = min(n - first, 128)
        for i in range(size):
            sums[i] = 0
        for j in range(count):
            row = rows[j] + first
            for i in range(size):
                sums[i] += weights[j] * row[i]
        for i in range(size):
            out[first + i] = (base[first + i] if base else 0) + h * sums[i]
        first += size

cdef void combine(
    Step* s, const real* matrix, int columns, const int* slots, int rows, real h, const real* y
) noexcept nogil:
    """Set u[m] = y + h sum_r matrix[m, r] f[slots[r]], where a null y is zero."""
    cdef real sums[64]
    cdef real slope
    cdef Py_ssize_t i
    cdef int m, r
    for i in range(s.n):
        for m in range(rows):
            sums[m] = 0
        for r in range(columns):
            slope = s.f[slots[r]][i]
            for m in range(rows):
                sums[m] += matrix[r * rows + m] * slope
        for m in range(rows):
            s.u[m][i] = (y[i] if y else 0) + h * sums[m]

# ---- ode/core/norms ----
cdef inline real error_norm(Run* run, const real* v, real h, const real* w) noexcept nogil:
    """Return the mean square of v - h w in units of the tolerance, as SciPy scales it."""
    cdef Tolerance* tolerance = &run.tolerance
    cdef const real* y = run.step.y
    cdef const real* d = run.step.d
    cdef real total = 0, size, ratio
    cdef Py_ssize_t i, j
    for i in range(run.step.n):
        j = i ^ tolerance.partner
        size = max(fabs(y[i]), fabs(y[i] + d[i]), fabs(y[j]), fabs(y[j] + d[j]))
        size = allowed_error(tolerance, i, size) + (300 * fabs(run.h) * tolerance.noise[i] if tolerance.noise else 0)
        # The estimate is a difference of sums like d, and cannot see below their rounding.
        ratio = (v[i] - h * w[i]) / (size + 300 * EPSILON * fabs(d[i]) + TINY)
        total += ratio * ratio
    return total / run.step.n

# ---- ode/core/slopes ----
# Evaluations of f, which are counted here.

cdef inline int slopes(Run* run, int count, const real* c, const int* slots) noexcept nogil:
    run.evaluations += count
    return run.system.slopes(run, count, c, slots)

cdef inline int slope_at(Run* run, real t, const real* y, real* f) noexcept nogil:
    run.evaluations += 1
    return run.system.slope_at(&run.system, t, y, f)

cdef inline int first_slope(Run* run) noexcept nogil:
    """Set f[0]. Python works on the vectors of the step itself, which saves two more of them."""
    if run.system.is_compiled:
        return slope_at(run, run.t_stages, run.step.y, run.step.f[0])
    memcpy(run.step.u[0], run.step.y, run.step.n * sizeof(real))
    return slopes(run, 1, [0.0], [0])

# ---- ode/core/plain_method ----
# What a method does unless it says otherwise.

cdef Effort keep_nothing(Run* run) noexcept nogil:
    return Effort(0, 0, False)

cdef real no_limit(Run* run) noexcept nogil:
    return INFINITY

cdef void already_exposed(Run* run) noexcept nogil:
    pass

cdef const real* slope_at_start(Run* run) noexcept nogil:
    return run.step.f[0]

cdef Method plain_method() noexcept nogil:
    cdef Method method
    memset(&method, 0, sizeof(Method))
    method.accepted, method.longest_step = &keep_nothing, &no_limit
    method.expose_seeds, method.smooth_slope = &already_exposed, &slope_at_start
    return method

# ---- ode/holding/gamma ----
# Which roots gamma count.

# The paper's runs need gamma from 0.6 to above 2. Far outside that, a root is an accident.
cdef extern from *:
    const real SMALLEST_GAMMA "0.1"
    const real LARGEST_GAMMA "10.0"

cdef inline bint is_round_off(real r1, real noise, real gamma, bint incremental) noexcept nogil:
    """Return whether gamma = 1 is a root to round-off, given its residual r1.

    Where removing a few rounding errors would move the state by many, they are left for later.
    """
    cdef bint costly = not fabs(gamma - 1) < (1e-13 if incremental else 1e-7)
    return fabs(r1) <= (16 if costly else 0.5) * noise

# ---- ode/holding/energy ----
# Relaxation for the energy <y, y> / 2, in closed form.

cdef inline void stage_products(
    const real* weights, Py_ssize_t i, Py_ssize_t n, Input y, Input u, Input f, real unit, Sums* sums
) noexcept nogil:
    cdef pair even[2]
    cdef pair odd[2]
    cdef real rest[2]
    cdef real w, block, total
    cdef Py_ssize_t stop, paired, end = i + n
    cdef int k
    while i < end:
        stop = min(i + 256, end)
        paired = stop - 3 if weights == NULL and unit == 1 else i
        for k in range(2):
            even[k], odd[k], rest[k] = no_pair, no_pair, 0
        while i < paired:
            even[0] += (two(u + i) - two(y + i)) * two(f + i)
            odd[0] += (two(u + i + 2) - two(y + i + 2)) * two(f + i + 2)
            even[1] += two(u + i) * two(f + i)
            odd[1] += two(u + i + 2) * two(f + i + 2)
            i += 4
        while i < stop:
            w = unit * weights[i] if weights else unit
            rest[0] += (unit * (u[i] - y[i])) * (w * f[i])
            rest[1] += (unit * u[i]) * (w * f[i])
            i += 1
        for k in range(2):
            block = both(even[k] + odd[k]) + rest[k] + sums.carry[k]
            total = sums.total[k] + block
            sums.carry[k] = block - (total - sums.total[k])
            sums.total[k] = total

cdef inline void step_products(
    const real* weights, Py_ssize_t i, Py_ssize_t n, Input y, Input d, real unit, Sums* sums
) noexcept nogil:
    cdef pair even[3]
    cdef pair odd[3]
    cdef real rest[3]
    cdef real w, block, total
    cdef Py_ssize_t stop, paired, end = i + n
    cdef int k
    while i < end:
        stop = min(i + 256, end)
        paired = stop - 3 if weights == NULL and unit == 1 else i
        for k in range(3):
            even[k], odd[k], rest[k] = no_pair, no_pair, 0
        while i < paired:
            even[0] += two(y + i) * two(y + i)
            odd[0] += two(y + i + 2) * two(y + i + 2)
            even[1] += two(y + i) * two(d + i)
            odd[1] += two(y + i + 2) * two(d + i + 2)
            even[2] += two(d + i) * two(d + i)
            odd[2] += two(d + i + 2) * two(d + i + 2)
            i += 4
        while i < stop:
            w = unit * weights[i] if weights else unit
            rest[0] += (unit * y[i]) * (w * y[i])
            rest[1] += (unit * y[i]) * (w * d[i])
            rest[2] += (unit * d[i]) * (w * d[i])
            i += 1
        for k in range(3):
            block = both(even[k] + odd[k]) + rest[k] + sums.carry[k]
            total = sums.total[k] + block
            sums.carry[k] = block - (total - sums.total[k])
            sums.total[k] = total

cdef inline void tally_increment(Run* run, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    cdef Relaxation* relax = &run.relaxation
    if relax.kind == ENERGY:
        step_products(relax.weights, i, n, run.step.y, run.step.d, relax.unit, &relax.products)

cdef real energy(Run* run, const real* y, real unit) noexcept nogil:
    cdef Sums sums
    memset(&sums, 0, sizeof(Sums))
    step_products(run.relaxation.weights, 0, run.step.n, y, y, unit, &sums)
    return sums.total[0] / 2

cdef inline real unit_for(real size) noexcept nogil:
    """Return a power of two that brings a state of this size to where squares are safe."""
    cdef int exponent = 0
    if 1e-60 < size < 1e60:
        return 1.0
    frexp(size, &exponent)
    return ldexp(1.0, min(-exponent, 1000))

cdef real energy_gamma(Run* run, bint incremental) noexcept nogil:
    """Return the root near 1 of |y + gamma d|^2 / 2 - level - gamma e, or NaN."""
    cdef Relaxation* relax = &run.relaxation
    cdef const real* products = relax.products.total
    cdef real yy = products[0], yd = products[1], dd = products[2]
    cdef real gamma, excess, noise
    if relax.conserve:
        excess = yy / 2 - relax.level
        gamma = larger_root(dd / 2, yd, excess)
        return 1.0 if is_round_off(excess + yd + dd / 2, EPSILON * yy, gamma, incremental) else gamma
    relax.level = relax.next_level = yy / 2
    gamma = 2 * run.h * relax.work / dd
    # Near rest, u_i - y is rounding alone, and so is the quotient. Subnormal numbers have the
    # spacing that TINY has.
    noise = 16 * EPSILON * sqrt(dd) * (sqrt(yy) + relax.unit * TINY * sqrt(run.step.n))
    if dd == 0 or (fabs(dd / 2 - run.h * relax.work) <= noise and fabs(gamma - 1) > 1e-6):
        return 1.0
    return gamma

# ---- ode/holding/entropy ----
# Relaxation for any entropy: the root near 1 of r = eta(y + gamma d) - level - gamma e.
# The search is on r / gamma, which lacks the root 0 and is linear for a quadratic entropy.

cdef struct Equation:
    real e
    bint integrated  # whether r comes from the gradient: see `residual`
    real noise       # the rounding error of r
    real entropy     # at the last gamma

cdef inline const real* trial_state(Run* run, real gamma) noexcept nogil:
    cdef Output trial = run.step.u[0]
    cdef Input y = run.step.y
    cdef Input d = run.step.d
    cdef Input carry = run.y_carry
    cdef Py_ssize_t i
    for i in range(run.step.n):
        trial[i] = y[i] + (gamma * d[i] + carry[i])
    return trial

cdef inline int user_gradient(Run* run, const real* y) noexcept nogil:
    return run.system.gradient(&run.system, y, run.relaxation.gradient)

cdef inline real along_gradient(Run* run, const real* v, real* size) noexcept nogil:
    """Return <g, v> for the last gradient g, and add the sizes of its terms to size[0]."""
    cdef const real* g = run.relaxation.gradient
    cdef real total = 0, sizes = 0
    cdef Py_ssize_t i
    for i in range(run.step.n):
        total += g[i] * v[i]
        sizes += fabs(g[i] * v[i])
    size[0] += sizes
    return total

cdef inline int residual(Run* run, Equation* equation, real gamma, real* r) noexcept nogil:
    if equation.integrated:
        return integrated_residual(run, equation, gamma, r)
    if run.system.entropy(&run.system, trial_state(run, gamma), &equation.entropy):
        return RAISED
    r[0] = equation.entropy - run.relaxation.level - gamma * equation.e
    return 0

cdef int integrated_residual(Run* run, Equation* equation, real gamma, real* r) noexcept nogil:
    """Get the change of the entropy from its gradient, by Gauss's rule with three points.

    Close to rest, two values of the entropy cancel to noise, but this keeps its digits.
    """
    cdef real mean = 0, size = 0
    cdef int k
    for k in range(-1, 2):
        if user_gradient(run, trial_state(run, gamma * (0.5 + k * sqrt(0.15)))):
            return RAISED
        mean += (5.0 if k else 8.0) / 18 * along_gradient(run, run.step.d, &size)
    r[0] = gamma * (mean - equation.e)
    equation.noise = EPSILON * size / 3 + TINY
    return 0

cdef int find_root(Run* run, Equation* equation, real r1, real guess, real* root) noexcept nogil:
    """Take secant steps from 1 and the guess, within a bracket once there is one.

    If they find no change of sign, look for the nearest on a ladder that goes out from 1.
    """
    cdef real a = 1, qa = r1, b = guess, qb, r = 0, following
    cdef real same = 1, opposite = NAN  # where r has the sign of r1, and where the other
    cdef int iteration, rung = 0
    for iteration in range(120):
        if opposite == opposite:
            if not min(same, opposite) < b < max(same, opposite) or iteration % 8 == 7:
                b = (same + opposite) / 2
        elif rung or iteration >= 8 or not SMALLEST_GAMMA <= b <= LARGEST_GAMMA:
            rung += 1
            b = exp2(((rung + 1) // 2) * (0.25 if rung % 2 else -0.25))
            if not SMALLEST_GAMMA <= b <= LARGEST_GAMMA:
                break
            same = exp2(((rung - 1) // 2) * (0.25 if rung % 2 else -0.25))
        if residual(run, equation, b, &r):
            return RAISED
        if fabs(r) <= 2 * equation.noise or (
            isfinite(r) and fabs(opposite - same) <= 4 * EPSILON * b
        ):
            root[0] = b
            return 0
        if isfinite(r) and (r > 0) != (r1 > 0):
            opposite = b
        elif isfinite(r):
            same = b
        qb = r / b
        following = b - qb * (b - a) / (qb - qa)
        a, qa, b = b, qb, following
    root[0] = NAN
    return 0

cdef inline int entropy_gamma(Run* run, bint incremental, real* gamma) noexcept nogil:
    """Set gamma[0] to the root, or to NaN."""
    cdef Relaxation* relax = &run.relaxation
    cdef Equation equation = Equation(run.h * relax.production, False, 0, 0)
    cdef real r1 = 0, size = 0, unused = 0
    if residual(run, &equation, 1, &r1):
        return RAISED
    if not isfinite(r1):
        return ENTROPY_NOT_FINITE
    if user_gradient(run, run.step.u[0]):
        return RAISED
    along_gradient(run, run.step.u[0], &size)
    cdef real slope = along_gradient(run, run.step.d, &unused) - equation.e
    size += fabs(equation.entropy) + fabs(equation.e)
    relax.magnitude = max(relax.magnitude, size)
    equation.noise = EPSILON * size + TINY
    cdef real noise = equation.noise, r = r1
    if not relax.conserve and fabs(slope) < 1e8 * EPSILON * relax.magnitude:
        if integrated_residual(run, &equation, 1, &r):
            return RAISED
        equation.integrated = fabs(r - r1) <= 32 * EPSILON * relax.magnitude
        if not equation.integrated:
            r, equation.noise = r1, noise
    gamma[0] = 1 - r / (slope - r)
    if is_round_off(r, equation.noise, gamma[0], incremental) or is_at_rest(run, &equation):
        gamma[0] = 1
    elif find_root(run, &equation, r, gamma[0], gamma):
        return RAISED
    if gamma[0] != gamma[0] and fabs(r1) <= 64 * noise:
        gamma[0] = 1
    relax.next_level = relax.level + gamma[0] * equation.e
    if equation.integrated and gamma[0] == gamma[0]:
        return run.system.entropy(&run.system, trial_state(run, gamma[0]), &relax.next_level)
    return 0

cdef inline bint is_at_rest(Run* run, Equation* equation) noexcept nogil:
    """Return whether the increment is too small for the state to resolve."""
    return equation.integrated and largest(run.step.d, run.step.n) <= 32 * EPSILON * (
        largest(run.step.y, run.step.n) + TINY
    )

# ---- ode/holding/relaxation ----
# Relaxation for the energy or any entropy: what a step produces, and its gamma.

cdef inline void clear_sums(Relaxation* relax) noexcept nogil:
    relax.production = relax.work = relax.stage = 0
    memset(relax.shares, 0, sizeof(relax.shares))
    memset(&relax.products, 0, sizeof(Sums))

cdef int produce(
    Step* s, Py_ssize_t i, Py_ssize_t n, const real* u, const real* f, real b
) noexcept nogil:
    """Account for a stage. Only the energy is a sum over components, and so comes in blocks."""
    cdef Run* run = <Run*>s
    cdef Relaxation* relax = &run.relaxation
    cdef Sums sums
    if relax.kind == PLAIN or relax.conserve:
        return 0
    memset(&sums, 0, sizeof(Sums))
    if relax.kind == ENERGY:
        stage_products(relax.weights, i, n, s.y, u, f, relax.unit, &sums)
        relax.work += b * sums.total[0]
    elif user_gradient(run, u):
        return RAISED
    else:
        sums.total[1] = along_gradient(run, f, &sums.total[2])
    relax.production += b * sums.total[1]
    relax.shares[relax.stage & 7] += b * sums.total[1]
    relax.stage += 1
    return 0

cdef inline real turnover(Relaxation* relax) noexcept nogil:
    """Return the production without the cancellation between stages."""
    cdef real total = 0
    cdef int k
    for k in range(min(relax.stage, 8)):
        total += fabs(relax.shares[k])
    return total

cdef inline int find_gamma(Run* run, bint incremental, real* gamma) noexcept nogil:
    cdef int status = 0
    if run.relaxation.kind == ENERGY:
        gamma[0] = energy_gamma(run, incremental)
    else:
        status = entropy_gamma(run, incremental, gamma)
    if status == 0 and not SMALLEST_GAMMA <= gamma[0] <= LARGEST_GAMMA:
        return NO_GAMMA
    return status

cdef int entropy_at(Run* run, const real* y, real unit, real* value) noexcept nogil:
    if run.relaxation.kind != ENERGY:
        return run.system.entropy(&run.system, y, value)
    value[0] = energy(run, y, unit)
    return 0

cdef int gradient_at(Run* run, const real* y, real unit, real* g) noexcept nogil:
    """Put the gradient, or that of each invariant, with respect to unit * y into g."""
    cdef const real* weights = run.relaxation.weights
    cdef Py_ssize_t i
    if run.relaxation.kind == ENERGY:
        for i in range(run.step.n):
            g[i] = unit * y[i] * (weights[i] if weights else 1)
        return 0
    return run.system.gradient(&run.system, y, g)

# ---- ode/holding/basis ----
# The directions in which a state may be projected: the span of the slopes. That keeps linear
# invariants (Najafian and Vermeire, Quasi-orthogonal Runge-Kutta projection methods).
# Any slope of the run will do, so well determined directions are kept from step to step.

cdef enum:
    MOST_DIRECTIONS = 32

cdef int reserve_projection(Projection* p) noexcept nogil:
    cdef Py_ssize_t n = p.n, m = p.count, room = min(n, <Py_ssize_t>MOST_DIRECTIONS)
    if p.scale:
        return 0
    p.capacity = room
    p.scale = <real*>calloc((3 + room + m) * n + (2 + room) * room + m * (5 + room), sizeof(real))
    if not p.scale:
        return NO_MEMORY
    p.state, p.start, p.basis = p.scale + n, p.scale + 2 * n, p.scale + 3 * n
    p.gradients = p.basis + room * n
    p.metric = p.gradients + m * n
    p.doubts = p.metric + room * room
    p.levels = p.doubts + room
    p.values, p.noise, p.work = p.levels + m, p.levels + 2 * m, p.levels + 3 * m
    return 0

cdef void learn(Projection* p, const real* v, real doubt, real worst) noexcept nogil:
    """Add what is new in v to the basis, unless its relative error grows beyond the worst."""
    cdef Py_ssize_t n = p.n, i
    cdef real* w = p.basis + p.rank * n
    cdef real size, share
    cdef int k
    if p.rank == p.capacity:
        return
    for i in range(n):
        w[i] = v[i] / p.scale[i] if p.scale[i] else 0
    size = sqrt(inner(w, w, n))
    doubt *= size
    for _ in range(2):
        for k in range(p.rank):
            share = inner(w, p.basis + k * n, n)
            doubt += fabs(share) * p.doubts[k]
            for i in range(n):
                w[i] -= share * p.basis[k * n + i]
        size = sqrt(inner(w, w, n))
        if not doubt < worst * size:
            return
    for i in range(n):
        w[i] /= size
    p.doubts[p.rank] = doubt / size
    p.rank += 1

cdef int explore(Run* run, real t, const real* y) noexcept nogil:
    """Learn from slopes beside the solution, since a scheme of low order has too few."""
    cdef Projection* p = &run.projection
    cdef Py_ssize_t n = run.step.n, i
    cdef int k
    for k in range(min(2 * p.count + 2, p.capacity)):
        if k >= p.rank or p.rank == p.capacity:
            break
        for i in range(n):
            p.start[i] = y[i] + 1e-2 * p.scale[i] * p.basis[k * n + i]
        if slope_at(run, t, p.start, p.state):
            return RAISED
        learn(p, p.state, EPSILON, 1e-7)
    return 0

# ---- ode/holding/least_change ----
# One step of Newton's method towards several levels, within the basis.

cdef void least_change(Projection* p, real least, real* v, int dilations, bint is_slow) noexcept nogil:
    """Add to v the least change that removes the excess, by Gram and Schmidt with pivoting."""
    cdef Py_ssize_t n = p.n, i
    cdef int width = p.rank + 2, k, j
    # A row has a gradient in the basis, its excess, and the rounding error of that.
    cdef real* row
    cdef real* best
    cdef real* change = p.work + p.count * width
    cdef real weakest[MOST_DIRECTIONS]
    cdef real size, share
    for k in range(p.count):
        row, size = p.work + k * width, sqrt(inner(p.gradients + k * n, p.gradients + k * n, n))
        size = 1 / size if size > 0 else 0
        for j in range(p.rank):
            row[j] = size * inner(p.gradients + k * n, p.basis + j * n, n)
        if dilations:
            transform(p, row, 1, p.rank)
        row[p.rank], row[p.rank + 1] = size * (p.values[k] - p.levels[k]), size * p.noise[k]
    memset(change, 0, p.rank * sizeof(real))
    memset(weakest, 0, sizeof(weakest))
    for _ in range(p.count):
        size, best = ldexp(least * least, -2 * dilations), NULL
        for k in range(p.count):
            row = p.work + k * width
            if inner(row, row, p.rank) > size:
                size, best = inner(row, row, p.rank), row
        if not best:
            break
        # A small pivot would blow up what is only rounding, or of second order in the other changes.
        if fabs(best[p.rank]) <= 0.5 * best[p.rank + 1] + 4 * inner(change, change, p.rank):
            best[p.rank] = 0
        for j in range(p.rank):
            change[j] -= best[p.rank] / size * best[j]
            weakest[j] = best[j] / sqrt(size)
        for k in range(p.count):
            row = p.work + k * width
            if row != best:
                share = inner(row, best, p.rank) / size
                for j in range(p.rank + 1):
                    row[j] -= share * best[j]
                row[p.rank + 1] += fabs(share) * best[p.rank + 1]
        memset(best, 0, p.rank * sizeof(real))
    if dilations:
        transform(p, change, p.rank, 1)
    if is_slow:
        dilate(p, weakest, dilations == 0)
    for j in range(p.rank):
        for i in range(n):
            v[i] += change[j] * p.basis[j * n + i] * p.scale[i]

cdef void transform(Projection* p, real* x, int down, int across) noexcept nogil:
    """Multiply x by the metric, or with the strides exchanged by its transpose."""
    cdef real old[MOST_DIRECTIONS]
    cdef int j, k
    memcpy(old, x, p.rank * sizeof(real))
    for j in range(p.rank):
        x[j] = 0
        for k in range(p.rank):
            x[j] += p.metric[down * j + across * k] * old[k]

cdef void dilate(Projection* p, const real* steep, bint is_first) noexcept nogil:
    """Move less along a unit vector from now on, which ends a zigzag (Shor's space dilation)."""
    cdef real along
    cdef int j, k
    for j in range(p.rank):
        for k in range(p.rank if is_first else 0):
            p.metric[p.rank * j + k] = j == k
        along = inner(p.metric + p.rank * j, steep, p.rank)
        for k in range(p.rank):
            p.metric[p.rank * j + k] -= along / 2 * steep[k]

# ---- ode/holding/projection ----
# Holds several quantities at once, by moving a state within the span of the slopes.

cdef int project_step(Run* run) noexcept nogil:
    """Change d so that the new state has the levels. Further directions are tried in turn."""
    cdef Projection* p = &run.projection
    cdef Step* s = &run.step
    cdef Py_ssize_t i
    cdef int k, status
    for i in range(s.n):
        if max(fabs(s.y[i]), fabs(s.d[i])) > 4 * p.scale[i]:
            p.scale[i], p.solid = 2 * max(fabs(s.y[i]), fabs(s.d[i])), 0
    p.rank = 0 if p.capacity < s.n and p.solid > p.capacity // 2 else p.solid
    learn(p, s.d, EPSILON, 1e-13)
    p.solid = p.rank
    status = onto_levels(run, s.y, s.d, run.relaxation.unit, 0.03)
    if status != NO_GAMMA:
        return status
    run.method.expose_seeds(run)
    learn(p, s.f[0], EPSILON, 1e-9)
    for k in range(run.method.seeds):
        learn(p, s.f[run.method.seed_slots[k]], EPSILON, 1e-9)
    status = onto_levels(run, s.y, s.d, run.relaxation.unit, 1e-9 if p.rank == s.n else 1e-5)
    if status != NO_GAMMA or p.rank == s.n:
        return status
    return explore(run, stage_time(run, 1), s.y) or onto_levels(run, s.y, s.d, run.relaxation.unit, 1e-9)

cdef int project_within(Run* run, real most) noexcept nogil:
    """Project the step, unless it is adaptive and the squared change is more than the most."""
    cdef Step* s = &run.step
    cdef int status = project_step(run)
    if status or not run.tolerance.adaptive or error_norm(run, s.d, 1, run.projection.start) <= most:
        return status
    memcpy(s.d, run.projection.start, s.n * sizeof(real))
    return NO_GAMMA

cdef int onto_levels(Run* run, const real* base, real* v, real unit, real least) noexcept nogil:
    """Change v by Newton's method until base + v has the levels, or else leave it.

    A quantity is skipped if less than the `least` of its gradient is new and within the basis.
    """
    cdef Projection* p = &run.projection
    cdef Py_ssize_t n = run.step.n, i
    cdef real excess, last = INFINITY, best = INFINITY
    cdef int k, iteration, setbacks = 0, dilations = 0
    memcpy(p.start, v, n * sizeof(real))
    for iteration in range(400):
        for i in range(n):
            p.state[i] = base[i] + (v[i] + run.y_carry[i]) if base else v[i]
        if entropy_at(run, p.state, unit, p.values):
            return RAISED
        excess = largest_excess(p) if iteration else INFINITY
        if excess > 16 and not excess < 1e-3 * last:
            if take_gradients(run, unit):
                return RAISED
            excess = largest_excess(p)
        if excess <= 1 or (excess <= 16 and not excess < last / 2):
            return 0
        # Where the levels only touch, as on a circular orbit, the way is slow and not monotone.
        setbacks, best = (0, excess) if excess < 0.7 * best else (setbacks + 1, best)
        if setbacks > (60 if least < 1e-4 else 0) or not isfinite(excess):
            break
        last = excess
        least_change(p, least, v, dilations, setbacks > 0)
        dilations += setbacks > 0
    memcpy(v, p.start, n * sizeof(real))
    return NO_GAMMA

cdef inline real largest_excess(Projection* p) noexcept nogil:
    """Return how far the values are from their levels, in units of their rounding errors."""
    cdef real most = 0, excess
    cdef int k
    for k in range(p.count):
        excess = fabs(p.values[k] - p.levels[k]) / p.noise[k]
        if not excess <= most:
            most = excess if excess == excess else INFINITY
    return most

cdef int take_gradients(Run* run, real unit) noexcept nogil:
    """Set the gradients with respect to the scaled state, and the rounding error of each value."""
    cdef Projection* p = &run.projection
    cdef Py_ssize_t n = run.step.n, i
    cdef real size
    cdef int k
    if gradient_at(run, p.state, unit, p.gradients):
        return RAISED
    for k in range(p.count):
        size = fabs(p.values[k])
        for i in range(n):
            size += fabs(p.gradients[k * n + i] * (unit * p.state[i]))
            p.gradients[k * n + i] *= unit * p.scale[i]
        p.noise[k] = EPSILON * size + TINY
    return 0

# ---- ode/holding/inside_a_step ----
# Gives a state of the dense output the entropy or the invariants.

cdef inline int hold_output(Run* run, Piece* piece, real* y) noexcept nogil:
    if run.relaxation.kind == INVARIANTS:
        return project_output(run, piece, y)
    return relax_output(run, piece, y)

cdef int relax_output(Run* run, Piece* piece, real* y) noexcept nogil:
    """Move y until its entropy is one that the step allows, if it is not.

    The direction is the gradient as seen by the chord and the first two bends of the piece.
    Those are combinations of slopes, so that linear invariants such as mass are kept.
    """
    cdef real* v = run.relaxation.scratch[0]
    cdef real* trial = run.relaxation.scratch[1]
    cdef real value = 0, slope = 0, size = 0, best = 0, shift = 0, change, r
    cdef Py_ssize_t i
    cdef int k
    if entropy_at(run, y, piece.unit, &value):
        return RAISED
    cdef real target = min(max(value, piece.level - piece.spread), piece.level + piece.spread)
    cdef real last = value - target, least = fabs(last)
    if not least > EPSILON * fabs(value) + TINY:
        return 0
    if gradient_at(run, y, piece.unit, trial):
        return RAISED
    for i in range(run.step.n):
        size += fabs(trial[i] * piece.unit * y[i])
        v[i] = 0
    slope = add_direction(run.step.n, piece, trial, piece.y1, piece.y0, v)
    for k in range(min(piece.terms, 2)):
        slope += add_direction(run.step.n, piece, trial, piece.coefficients[k], NULL, v)
    for k in range(12):
        change = -last / slope
        if least <= EPSILON * (size + fabs(value)) or not isfinite(change):
            break
        shift += change
        for i in range(run.step.n):
            trial[i] = y[i] + shift * v[i]
        if entropy_at(run, trial, piece.unit, &value):
            return RAISED
        r = value - target
        if not fabs(r) < least:
            break
        best, least, slope, last = shift, fabs(r), (r - last) / change, r
    if best:
        for i in range(run.step.n):
            y[i] += best * v[i]
    return 0

cdef real add_direction(
    Py_ssize_t n, Piece* piece, const real* g, const real* head, const real* tail, real* v
) noexcept nogil:
    """Add to v the projection of g on head - tail, and return what that adds to <g, v>."""
    cdef real along = 0, square = 0, w
    cdef Py_ssize_t i
    for i in range(n):
        w = piece.unit * (head[i] - (tail[i] if tail else 0))
        along += g[i] * w
        square += w * w
    # A bend that is only rounding would point anywhere.
    if not sqrt(square) > 1e-10 * piece.unit * largest(piece.y1, n):
        return 0
    for i in range(n):
        v[i] += along / square * (head[i] - (tail[i] if tail else 0))
    return along / square * along

cdef int project_output(Run* run, Piece* piece, real* y) noexcept nogil:
    """Give a state inside a step the levels too. If it cannot have them, it stays as it is."""
    cdef Projection* p = &run.projection
    cdef real chord = 0
    cdef Py_ssize_t i
    cdef int k, status = onto_levels(run, NULL, y, 1, 0.03)
    if status == NO_GAMMA:
        p.rank = p.solid if p.capacity < run.step.n else p.rank
        for i in range(run.step.n):
            p.state[i] = piece.y1[i] - piece.y0[i]
        chord = largest(p.state, run.step.n)
        learn(p, p.state, EPSILON * (1 + largest(piece.y1, run.step.n) / chord), 1e-7)
        for k in range(piece.terms):
            learn(p, piece.coefficients[k], EPSILON * chord / largest(piece.coefficients[k], run.step.n), 1e-7)
        status = onto_levels(run, NULL, y, 1, 1e-9)
    if status == NO_GAMMA and p.rank < run.step.n:
        status = explore(run, piece.t1, y) or onto_levels(run, NULL, y, 1, 1e-9)
    run.watch.notices |= UNHELD_OUTPUT if status == NO_GAMMA else 0
    return status == RAISED

# ---- ode/holding/holding ----
# What the loop asks of this folder: the levels at the start, and a step that keeps them.

cdef extern from *:
    # The squared error, in units of the tolerance, that relaxation may add without notice.
    const real HARMLESS "1e-3"

cdef int start_levels(Run* run) noexcept nogil:
    cdef Relaxation* relax = &run.relaxation
    cdef real* levels = &relax.level
    cdef int k
    relax.unit = unit_for(largest(run.step.y, run.step.n)) if relax.kind == ENERGY else 1
    if relax.kind == PLAIN:
        return 0
    if relax.kind == INVARIANTS:
        if reserve_projection(&run.projection):
            return NO_MEMORY
        levels = run.projection.levels
    if entropy_at(run, run.step.y, relax.unit, levels):
        return RAISED
    for k in range(run.projection.count):
        if not isfinite(levels[k]):
            return ENTROPY_NOT_FINITE
    relax.next_level = relax.level
    return 0

cdef inline int hold_step(Run* run, bint incremental, real* gamma) noexcept nogil:
    """Find gamma for an attempt, or project it. Return 0 if it is usable."""
    cdef Step* s = &run.step
    if run.relaxation.kind != ENERGY and not largest(s.d, s.n) >= 0:
        return STEP_NOT_FINITE
    if run.relaxation.kind == INVARIANTS:
        return project_within(run, 100)
    cdef int status = find_gamma(run, incremental, gamma)
    if status == NO_GAMMA and not largest(s.d, s.n) >= 0:
        return STEP_NOT_FINITE
    return settle_gamma(run, incremental, status, gamma) if run.tolerance.adaptive else status

cdef inline int settle_gamma(Run* run, bint incremental, int status, real* gamma) noexcept nogil:
    """Refuse a gamma that spoils an adaptive step, or project in its place.

    Gamma is ill-conditioned where the entropy hardly curves along the step, as in a close encounter
    or a short last step. Projection moves the state by no more than its error.
    """
    cdef Relaxation* relax = &run.relaxation
    if status not in (GOING, NO_GAMMA):
        return status
    cdef bint is_near = status == 0 and 0.5 < gamma[0] < 1.5
    cdef real spoilt = relaxation_error(run, gamma[0], incremental) if is_near else INFINITY
    if spoilt <= HARMLESS:
        return 0
    if (is_near or run.method.projects_first) and not run.watch.notices & UNCONSERVED:
        if reserve_projection(&run.projection):
            return NO_MEMORY
        run.projection.levels[0] = relax.level + run.h * relax.production
        status = project_within(run, min(spoilt, 1.0))
        if status != NO_GAMMA:
            gamma[0], relax.next_level = 1, run.projection.levels[0]
            return status
    return 0 if spoilt <= 1 else NO_GAMMA

cdef inline real relaxation_error(Run* run, real gamma, bint incremental) noexcept nogil:
    """Return how far the relaxed state is from the solution at the time that it is given."""
    if gamma == 1:
        return 0
    cdef const real* slope = run.method.smooth_slope(run)
    return (gamma - 1) * (gamma - 1) * error_norm(run, run.step.d, 0 if incremental else run.h, slope)

cdef inline bint is_hopeless(Run* run) noexcept nogil:
    """Ever shorter steps would hide a false invariant in ever smaller corrections."""
    return run.relaxation.kind == INVARIANTS and run.watch.notices & UNCONSERVED

# ---- ode/control/fixed ----
# Steps of a given size.

cdef int keep_first_step(Run* run) noexcept nogil:
    return 0

cdef void keep_step(
    Controller* controller, real taken, real error, Effort effort, bint was_rejected
) noexcept nogil:
    pass

cdef real give_up(Controller* controller, int status, real error) noexcept nogil:
    return 0

cdef void use_fixed_steps(Controller* controller) noexcept nogil:
    controller.first = &keep_first_step
    controller.after_accept, controller.after_reject = &keep_step, &give_up

# ---- ode/control/adaptive ----
# What the adaptive rules share.

cdef extern from *:
    """
    /* Good to 1%, continuous, and monotone. The next step waits for these. */
    static inline double rough_log2(double x) {
        union { double x; long long bits; } u = {x};
        double whole = (u.bits >> 52) - 1023;
        u.bits = (u.bits & 0xfffffffffffff) | 0x3ff0000000000000;
        return whole + (u.x - 1) * (5.0 / 3 - u.x * (1.0 / 3));
    }
    static inline double rough_exp2(double x) {
        long long whole = (long long)(x + 1023);
        union { long long bits; double x; } u = {whole << 52};
        x -= whole - 1023;
        return u.x * (1 + x * (2.0 / 3 + x * (1.0 / 3)));
    }
    """
    double rough_log2(double x) nogil
    double rough_exp2(double x) nogil

cdef inline real log_factor(Controller* controller, real error) noexcept nogil:
    """Return log2 of the factor on h that would bring this squared error to 1."""
    return -0.5 * controller.exponent * rough_log2(error + 1e-60)

cdef real shorten(Controller* controller, int status, real error) noexcept nogil:
    if status != INACCURATE:
        return 0.4
    return max(0.2, controller.safety * exp2(log_factor(controller, error)))

# ---- ode/control/first_step ----
cdef int choose_first_step(Run* run) noexcept nogil:
    """Guess a step from y, f and the change of f (Hairer, Norsett and Wanner, section II.4)."""
    cdef Controller* controller = run.controller
    if controller.h:
        return 0
    cdef Step* s = &run.step
    cdef real span = fabs(run.t_end - run.t) if isfinite(run.t_end) else 1
    cdef Py_ssize_t i
    cdef real state = sqrt(error_norm(run, s.y, 0, s.y))
    cdef real slope = sqrt(error_norm(run, s.f[0], 0, s.f[0]))
    cdef real h = 0.01 * state / slope if state > 1e-5 and 0 < slope < INFINITY else 1e-6 * span
    h = min(h, span, controller.max_step)
    run.h = run.direction * h
    for i in range(run.step.n):
        s.d[i] = run.h * s.f[0][i]
        s.u[0][i] = s.y[i] + s.d[i]
    if slopes(run, 1, [1.0], [1]):
        return RAISED
    # Every bound is a time of the problem itself, so that its units do not matter.
    slope = sqrt(error_norm(run, s.f[0], 0, s.f[0]))
    cdef real bend = sqrt(error_norm(run, s.f[1], 1, s.f[0])) / h
    cdef real time = min(100 * h, sqrt((state + 1) / bend)) if bend > 0 else 100 * h
    cdef real reach = max(state, slope * time, 1.0)
    controller.h = time * exp2(log_factor(controller, reach * reach)) if isfinite(bend) else h
    controller.h = max(controller.h, 100 * EPSILON * fabs(run.t))
    return 0

# ---- ode/control/trend ----
# The step size of explicit methods.

cdef extern from *:
    const real LOG_MOST_GROWTH "2.0"
    # Where a sweep gains less than this factor, shorter steps take fewer evaluations.
    const real SLOWEST_CONTRACTION "0.15"

cdef void follow_trend(
    Controller* controller, real taken, real error, Effort effort, bint was_rejected
) noexcept nogil:
    """Aim at the size that the last step should have had, continued along its trend.

    Gustafsson's predictive control follows the trend in full. That suits an eccentric orbit, but
    steps of high order are long, and on a pendulum the trend turns at every other one. So the
    share of it that carries over is learnt from the last steps, by least squares.
    """
    cdef Trend* rule = <Trend*>controller
    cdef real growth = min(log_factor(controller, error), LOG_MOST_GROWTH)
    if effort.contraction * 4 * controller.safety > SLOWEST_CONTRACTION:
        growth = min(growth, log2(SLOWEST_CONTRACTION / effort.contraction / controller.safety))
    cdef real ideal = log2(fabs(taken)) + growth
    cdef real trend = ideal - rule.ideal if rule.has_begun else 0
    rule.covariance += 0.1 * (trend * rule.trend - rule.covariance)
    rule.variance += 0.1 * (rule.trend * rule.trend - rule.variance)
    rule.ideal, rule.trend, rule.has_begun = ideal, trend, True
    trend *= min(max(rule.covariance / (rule.variance + 1e-3), -1.0), 1.0)
    # A step that is too long costs more than one that is too short. The bounds keep a trend from
    # feeding on itself where the estimate is only noise.
    controller.h = controller.safety * fabs(taken) * rough_exp2(growth + max(min(1.3 * trend, 0.7 * trend, 0.5), -0.8))

cdef void use_trend(Trend* rule) noexcept nogil:
    rule.controller.first = &choose_first_step
    rule.controller.after_accept, rule.controller.after_reject = &follow_trend, &shorten

# ---- ode/control/predictive ----
# The step size of implicit methods (Hairer and Wanner, section IV.8).

cdef void predict_step(
    Controller* controller, real taken, real error, Effort effort, bint was_rejected
) noexcept nogil:
    """Follow an error that grows, shorten after many sweeps, and keep a size that has factors."""
    cdef Predictive* rule = <Predictive*>controller
    cdef real growth = log_factor(controller, error)
    if rule.last_h:
        growth += min(0.0, rough_log2(taken / rule.last_h) + growth - rule.last_growth)
    rule.last_h, rule.last_growth = taken, log_factor(controller, max(error, 1e-4))
    cdef real factor = controller.safety * 25 / (24 + effort.sweeps) * rough_exp2(max(growth, -3.0))
    factor = min(max(factor, 0.2), 1.0 if was_rejected else 4.0)
    controller.h = fabs(taken) * (1 if effort.keeps_factors and 0.95 < factor < 1.3 else factor)

cdef void use_predictive(Predictive* rule) noexcept nogil:
    rule.controller.first = &choose_first_step
    rule.controller.after_accept, rule.controller.after_reject = &predict_step, &shorten

# ---- ode/methods/tableau/method ----
# A step of a tableau, and its error.

cdef inline int take_step(Run* run) noexcept nogil:
    """Conclude in blocks for the energy, whose sums then find their vectors in the cache."""
    cdef Tableau* tableau = <Tableau*>run.method
    cdef Py_ssize_t i = 0, n, block = 64 if run.relaxation.kind == ENERGY else run.step.n
    if tableau.step_in_lanes:
        tableau.step_in_lanes(run)
        tally_increment(run, 0, run.step.n)
        return 0
    if tableau.stages(&run.step, run.h):
        return RAISED
    cdef int stage = run.relaxation.stage
    while i < run.step.n:
        run.relaxation.stage = stage
        n = min(block, run.step.n - i)
        if tableau.conclude(&run.step, run.h, i, n):
            return RAISED
        tally_increment(run, i, n)
        i += n
    return 0

cdef int two_half_steps(Run* run) noexcept nogil:
    """Put the increment over two steps of half the size into the first spare vector."""
    cdef Step* s = &run.step
    cdef real** spare = (<Tableau*>run.method).spare
    cdef real* y = s.y
    cdef int kind = run.relaxation.kind
    cdef Py_ssize_t i
    run.relaxation.kind = PLAIN
    run.h /= 2
    cdef int status = take_step(run)
    for i in range(run.step.n):
        spare[0][i] = s.d[i]
        spare[1][i] = y[i] + s.d[i]
        spare[2][i] = s.f[0][i]
    s.y = spare[1]
    run.t_stages += run.h
    status = status or first_slope(run) or take_step(run)
    for i in range(run.step.n):
        spare[0][i] += s.d[i]
        s.f[0][i] = spare[2][i]
    s.y, run.t_stages, run.h, run.relaxation.kind = y, run.t, 2 * run.h, kind
    return status

cdef int tableau_step(Run* run, real* error) noexcept nogil:
    cdef Tableau* tableau = <Tableau*>run.method
    cdef Step* s = &run.step
    if not run.tolerance.adaptive:
        return take_step(run)
    if tableau.estimate:
        if take_step(run) or tableau.estimate(s, run.h):
            return RAISED
        error[0] = error_norm(run, s.u[0], 0, s.u[0])
    else:
        if two_half_steps(run) or take_step(run):
            return RAISED
        error[0] = error_norm(run, s.d, 1, tableau.spare[0])
    # The estimate is of the solution that is kept, with no higher order in reserve as in SciPy's
    # pairs. Aiming at a tenth of the tolerance makes up for that.
    error[0] *= 100
    return 0

cdef real without_margin(Run* run, real error) noexcept nogil:
    return error / 100

cdef Method tableau_method() noexcept nogil:
    cdef Method method = plain_method()
    method.attempt, method.without_noise = &tableau_step, &without_margin
    return method

# ---- ode/methods/gauss/nodes ----
# The states and the slopes at the nodes.
# The slopes are f[1], f[2], ..., and row `nodes` of each table gives the end of the step.

cdef void node_state(Run* run, int m, const real* base, real* out) noexcept nogil:
    """Integrate the slopes up to node m. A position integrates its acceleration twice."""
    cdef Collocation* co = <Collocation*>run.method
    cdef Step* s = &run.step
    cdef real total
    cdef Py_ssize_t i
    cdef int j, v
    combination(s.n, out, base, run.h, co.theta + m * co.nodes, s.f + 1, co.nodes)
    for i in range(s.n if co.partitioned else 0):
        v, total = co.velocity[i], 0
        if v >= 0:
            for j in range(co.nodes):
                total += co.twice[m * co.nodes + j] * s.f[1 + j][v]
            out[i] = (base[i] if base else 0) + run.h * (co.c[m] * s.y[v] + run.h * total)

cdef int evaluate_nodes(Run* run, int first, int count) noexcept nogil:
    cdef Collocation* co = <Collocation*>run.method
    cdef Step* s = &run.step
    cdef Py_ssize_t i
    cdef int m
    for m in range(count):
        memcpy(s.u[m], co.states + (first + m) * s.n, s.n * sizeof(real))
    if slopes(run, count, co.c + first, run.method.seed_slots + first):
        return RAISED
    for m in range(first, first + count if co.partitioned else first):
        for i in range(s.n):
            if co.velocity[i] >= 0 and s.f[1 + m][i] != co.states[m * s.n + co.velocity[i]]:
                co.velocity[i] = -1
    return 0

cdef void find_velocities(Run* run) noexcept nogil:
    """Look for slopes that are copies of a component, as they are in a system of second order.

    Every later evaluation checks such a guess, so that a wrong one costs a sweep at most.
    """
    cdef Collocation* co = <Collocation*>run.method
    cdef Py_ssize_t n = run.step.n, i, j, k
    cdef Py_ssize_t[4] offsets = [n // 2, 1 + run.tolerance.partner, 2, 3]
    cdef const real* state = co.states + (co.nodes - 1) * n
    cdef const real* slope = run.step.f[co.nodes]
    co.partitioned = False
    for i in range(n):
        co.velocity[i] = -1
        for k in range(8):
            j = i + offsets[k // 2] * (-1 if k % 2 else 1)
            if 0 <= j < n and j != i and slope[i] != 0 and slope[i] == state[j]:
                co.velocity[i], co.partitioned = j, True
                break

# ---- ode/methods/gauss/predictor ----
# The first guess of the states at the nodes.

cdef int predict(Run* run) noexcept nogil:
    """Make the first sweep with Adams's formulas, on the last slopes of this step and the last."""
    cdef Collocation* co = <Collocation*>run.method
    cdef Step* s = &run.step
    cdef real times[REMEMBERED + MOST_NODES + 2]
    cdef real* rows[REMEMBERED + MOST_NODES + 2]
    cdef real* state
    cdef real reached = 0
    cdef int known = min(co.nodes, <int>REMEMBERED) if co.last_h else 0, m, k
    cdef int points = 3 if co.together or co.nodes < 5 else 4 if co.nodes < 6 else 5
    for m in range(known):
        times[known - 1 - m] = (co.c[co.nodes - 1 - m] - run.gamma) * co.last_h / run.h
        rows[known - 1 - m] = co.history + m * s.n
    known = known if run.gamma > 0.99 else 0  # or else the last node is too near the start
    times[known], rows[known] = 0, s.f[0]
    known += 1
    memcpy(s.d, s.y, s.n * sizeof(real))
    for m in range(co.nodes):
        k, state, times[known] = min(known, points), co.states + m * s.n, co.c[m]
        adams(run, state, times + known - k, rows + known - k, k, reached, co.c[m])
        if co.together:
            continue
        if co.partitioned:
            correct_positions(run, state, times + known - k, rows + known - k, k, reached)
        if evaluate_nodes(run, m, 1):
            return RAISED
        rows[known] = s.f[1 + m]
        known += 1
        adams(run, s.d, times + known - k - 1, rows + known - k - 1, k + 1, reached, co.c[m])
        reached = co.c[m]
    return evaluate_nodes(run, 0, co.nodes) if co.together else 0

cdef inline void adams(
    Run* run, real* out, const real* times, real** rows, int count, real a, real b
) noexcept nogil:
    """Set out to d, which holds the state at a, plus the integral of some slopes from a to b."""
    cdef real weights[6]
    lagrange_integrals(times, count, a, b, weights)
    combination(run.step.n, out, run.step.d, run.h, weights, rows, count)

cdef void correct_positions(
    Run* run, real* state, const real* times, real** rows, int count, real a
) noexcept nogil:
    """Integrate once more, now that the velocities at the next node, times[count], are known."""
    cdef const int* velocity = (<Collocation*>run.method).velocity
    cdef real weights[6]
    cdef real total
    cdef Py_ssize_t i
    cdef int j
    lagrange_integrals(times, count + 1, a, times[count], weights)
    for i in range(run.step.n):
        if velocity[i] >= 0:
            total = weights[count] * state[velocity[i]]
            for j in range(count):
                total += weights[j] * rows[j][i]
            state[i] = run.step.d[i] + run.h * total

cdef void lagrange_integrals(
    const real* x, int count, real a, real b, real* weights
) noexcept nogil:
    """Integrate the Lagrange polynomials of up to six points, by Gauss's rule with three."""
    cdef real middle = (a + b) / 2, spread = sqrt(0.15) * (b - a), left, centre, right, below
    cdef int j, k
    for j in range(count):
        left = centre = right = below = 1
        for k in range(count):
            if k != j:
                left *= middle - spread - x[k]
                centre *= middle - x[k]
                right *= middle + spread - x[k]
                below *= x[j] - x[k]
        weights[j] = (b - a) * (5 * (left + right) + 8 * centre) / (18 * below)

# ---- ode/methods/gauss/sweeps ----
# Sweeps on vectors, until they have converged.

cdef int converge(Run* run) noexcept nogil:
    """Sweep from node to node with the newest slopes, unless all must be evaluated together."""
    cdef Collocation* co = <Collocation*>run.method
    cdef Step* s = &run.step
    cdef real now = 0, last = 0, before, change, left
    cdef real converged = 0.12 if co.nodes < 5 else 0.04  # the sweeps' share of the tolerance
    cdef int m, sweep
    if run.accepted == 0 and run.t + run.h == run.t_end:
        converged /= 1000  # a run of one step can afford it
    if predict(run):
        return RAISED
    for sweep in range(1, 30):
        change = new_increment(run)
        before, last, now = last, now, distance_to_go(run)
        if not now <= HUGE:
            return STEP_NOT_FINITE
        # An oscillation passes its error between two components, so two sweeps tell the rate.
        co.contraction = 0 if sweep == 1 else now / last if sweep == 2 else sqrt(now / before)
        left = now if sweep == 1 else min(co.contraction, 1.0) * max(change, 0.05 * now)
        if left <= converged and (sweep == 1 or co.contraction < 1 or now <= converged):
            co.unsettled = max(left, now) if co.together else left
            take_probes(run)
            return 0
        if sweep >= 3 and co.contraction > 0.8:
            break
        for m in range(co.nodes):
            node_state(run, m, s.y, co.states + m * s.n)
            if not co.together and evaluate_nodes(run, m, 1):
                return RAISED
        if co.together and evaluate_nodes(run, 0, co.nodes):
            return RAISED
    return DIVERGED

cdef real new_increment(Run* run) noexcept nogil:
    """Set d and the scale of the sweeps, and return by how much d has changed."""
    cdef Collocation* co = <Collocation*>run.method
    cdef Step* s = &run.step
    cdef real* scale = co.scale
    cdef real* d = s.u[0]
    cdef real total = 0, size
    cdef Py_ssize_t i, j
    node_state(run, co.nodes, NULL, d)
    for i in range(s.n):
        j = i ^ run.tolerance.partner
        size = max(fabs(s.y[i]), fabs(s.y[i] + d[i]), fabs(s.y[j]), fabs(s.y[j] + d[j]))
        scale[i] = sweep_scale(&run.tolerance, run.h, i, size)
        size = (d[i] - s.d[i]) * scale[i]
        total += size * size
        s.d[i] = d[i]
    return sqrt(total / s.n)

cdef real distance_to_go(Run* run) noexcept nogil:
    """Return by how much one more sweep would move the states."""
    cdef Collocation* co = <Collocation*>run.method
    cdef Step* s = &run.step
    cdef real total = 0, gap
    cdef Py_ssize_t i
    cdef int m
    for m in range(co.nodes):
        node_state(run, m, s.y, s.u[0])
        for i in range(s.n):
            gap = (s.u[0][i] - co.states[m * s.n + i]) * co.scale[i]
            total += co.theta[co.nodes * co.nodes + m] * gap * gap
    return min(sqrt(total / s.n), 1e150) if total == total else NAN

cdef void take_probes(Run* run) noexcept nogil:
    cdef Collocation* co = <Collocation*>run.method
    cdef real sums[PROBES]
    cdef Py_ssize_t i
    cdef int j, k
    for i in range(run.step.n):
        memset(sums, 0, sizeof(sums))
        for j in range(co.nodes):
            for k in range(<int>MOMENT + 1):
                sums[k] += co.probe_weights[PROBES * j + k] * run.step.f[1 + j][i]
        memcpy(co.probes + PROBES * i, sums, sizeof(sums))

# ---- ode/methods/gauss/pulses ----
# Finds out whether f depends on time, and so may have a pulse.
#
# Steps of a high order are so long that a pulse fits between their nodes. So a run looks into the
# wide gaps, and once something has stirred in an f that was still, it keeps them narrow.

cdef extern from *:
    # The widest gap, as a share of the run: while nothing has stirred, and after that.
    const real STILL_GAP "(1.0 / 64)"
    const real STIRRED_GAP "(1.0 / 100)"

cdef real longest_step(Run* run) noexcept nogil:
    """Return the limit of the step. Gauss and Lobatto nodes together leave gaps of 0.7 / nodes."""
    cdef Collocation* co = <Collocation*>run.method
    if not (co.is_wary and (co.was_still or co.step_in_lanes) and run.accepted > 1):
        return INFINITY
    cdef real gap = STIRRED_GAP * fabs(run.t_end - run.t_start)
    return max(gap * co.nodes / 0.7, 100 * EPSILON * fabs(run.t))

cdef int look_for_time(Run* run) noexcept nogil:
    """Turn wary if the new state has another slope at an earlier time of the step.

    One look is due if a rough f could hide a large error, and more in a large share of the run.
    """
    cdef Collocation* co = <Collocation*>run.method
    cdef real share = min(fabs(run.h / (run.t_end - run.t_start)), 1.0) if run.accepted > 1 else 0
    cdef bint is_long = 6 * share > 1, may_hide = co.raw_error > 1e4
    # At a loose tolerance a whole run takes few evaluations, and can afford about 12 looks. A
    # vectorized one has a node more there.
    if co.nodes < 4 + co.together:
        return look_evenly(run, <int>(12 * share) if is_long else may_hide)
    if (is_long or may_hide or run.accepted == 1) and look_at(run, 0):
        return RAISED
    return look_into_gaps(run, share)

cdef int look_evenly(Run* run, int looks) noexcept nogil:
    cdef int k
    for k in range(looks):
        if look_at(run, <real>k / looks):
            return RAISED
    return 0

cdef int look_into_gaps(Run* run, real share) noexcept nogil:
    cdef Collocation* co = <Collocation*>run.method
    cdef real gap
    cdef int parts, m, k
    for m in range(1, co.nodes):
        gap = co.c[m] - co.c[m - 1]
        parts = 1 + <int>(gap * share / STILL_GAP)
        for k in range(1, parts):
            if look_at(run, co.c[m - 1] + gap * k / parts):
                return RAISED
    return 0

cdef int look_at(Run* run, real c) noexcept nogil:
    cdef Collocation* co = <Collocation*>run.method
    cdef Py_ssize_t i
    if co.is_wary:
        return 0
    if slope_at(run, stage_time(run, c), co.end_state, run.step.u[0]):
        return RAISED
    for i in range(run.step.n):
        co.is_wary |= run.step.u[0][i] != co.method.end_slope[i]
    co.was_still |= not co.is_wary
    return 0

# ---- ode/methods/gauss/estimate ----
# The error of a step on Gauss nodes.
#
# For a smooth f it follows from the slopes that the step has anyway. But those can hide a small jump
# or kink, and miss a pulse. So a wary run also takes slopes between them, at the Lobatto nodes. A run
# turns wary once f is seen to depend on time, or an error falls too slowly with the step.

cdef inline int judge_step(Run* run, real* error) noexcept nogil:
    """Set the squared error. The state and the slope at the end of the step are known."""
    cdef Collocation* co = <Collocation*>run.method
    cdef real shrunk = run.h / co.refused_h if co.refused_h else 0
    error[0] = collocation_error(run)
    # The estimate is too low where the solution is smoother than its neighbours, as a circular orbit
    # is. The safety factor covers that, except in a step that has grown by a leap.
    if co.nodes > 4 and fabs(run.h) > 2 * fabs(co.last_h) and error[0] * 4.0 ** co.nodes > 1:
        error[0] *= 4.0 ** co.nodes
    if not (co.is_wary or co.step_in_lanes):
        co.is_wary = shrunk and run.accepted and error[0] > max(1.0, co.refused_error * shrunk ** 4)
        if not co.is_wary and error[0] <= 1 and look_for_time(run):
            return RAISED
        if error[0] <= 1 and fabs(run.h) > 1.01 * longest_step(run):
            error[0] = 2  # the limit has just come into force, so this step is refused
    if co.is_wary and error[0] <= 1 and check_between(run, error):
        return RAISED
    co.refused_h, co.refused_error = run.h if error[0] > 1 else 0, error[0]
    return 0

cdef inline real collocation_error(Run* run) noexcept nogil:
    """Return the squared error, from how the polynomial of the slopes misses f at both ends.

    That miss is of order s, and the error of order 2 s. So it is multiplied by the decay of the
    Legendre coefficients over s more terms: as fast as they have decayed so far, or as their last
    ones do if that is slower. The second tells a kink or a pulse from a smooth slope.
    """
    cdef Collocation* co = <Collocation*>run.method
    cdef Step* s = &run.step
    cdef const real* p
    cdef real total = 0, raw = 0, miss, size, allowed, ratio, tail, per_h = 1 / fabs(run.h)
    # Shorter steps would not mend what the sweeps have left, since they would take fewer sweeps.
    cdef real unsettled = min(4 * co.unsettled * sqrt(s.n), 20.0)
    cdef Py_ssize_t i, j
    for i in range(s.n):
        p, j = co.probes + PROBES * i, i ^ run.tolerance.partner
        size = max(fabs(s.f[0][i]), fabs(co.method.end_slope[i]), fabs(p[<int>MEAN])) + TINY
        miss = max(fabs(p[<int>AT_START] - s.f[0][i]), fabs(p[<int>AT_END] - co.method.end_slope[i]))
        miss += 0 * co.method.end_slope[i]  # which keeps a NaN
        miss -= 64 * EPSILON * size + (10 * run.tolerance.noise[i] if run.tolerance.noise else 0)
        allowed = max(fabs(s.y[i]), fabs(s.y[i] + s.d[i]), fabs(s.y[j]), fabs(s.y[j] + s.d[j]))
        allowed = allowed_error(&run.tolerance, i, allowed) * per_h + TINY
        miss -= unsettled * allowed
        miss = 0 if miss <= 0 else miss
        ratio = min(miss / (fabs(p[<int>HIGHEST]) + fabs(p[<int>NEXT_HIGHEST]) + TINY), 1.0)
        tail = (ratio * ratio) * (ratio * ratio) if co.nodes == 8 else half_power(ratio, co.nodes)
        tail = max(min(miss * (2 / size), 1.0), tail)
        miss *= 1 / allowed
        raw += miss * miss
        total += (miss * tail) * (miss * tail)
    co.raw_error = raw / s.n
    return total / s.n

cdef real half_power(real x, int k) noexcept nogil:
    cdef real power = sqrt(x) if k % 2 else 1
    for _ in range(k // 2):
        power *= x
    return power

cdef int check_between(Run* run, real* error) noexcept nogil:
    """Refuse a step from which Lobatto's rule differs by more than the tolerance.

    A smaller difference is not used, since it holds what the sweeps have left.
    """
    cdef Collocation* co = <Collocation*>run.method
    cdef Step* s = &run.step
    cdef int inner = co.nodes - 1, m
    cdef const real* b = co.lobatto + inner
    cdef int slots[MOST_NODES]
    cdef real* rows[MOST_NODES + 1]
    run.method.expose_seeds(run)
    for m in range(inner):
        slots[m] = co.nodes + 1 + m
        combination(s.n, s.u[m], s.y, run.h, b + inner + 2 + m * co.nodes, s.f + 1, co.nodes)
    if slopes(run, inner, co.lobatto, slots):
        return RAISED
    rows[0], rows[co.nodes] = s.f[0], co.method.end_slope
    memcpy(rows + 1, s.f + co.nodes + 1, inner * sizeof(real*))
    combination(s.n, s.u[0], NULL, run.h, b, rows, co.nodes + 1)
    cdef real difference = error_norm(run, s.d, 1, s.u[0])
    error[0] = error[0] if difference <= 1 else 100 * difference
    return 0

# ---- ode/methods/gauss/method ----
# An adaptive step of DeC on Gauss nodes: a predictor, and sweeps until they have converged.

cdef int collocation_step(Run* run, real* error) noexcept nogil:
    cdef Collocation* co = <Collocation*>run.method
    cdef Step* s = &run.step
    cdef int status = co.step_in_lanes(run) if co.step_in_lanes else converge(run)
    cdef Py_ssize_t i
    if status:
        return status
    for i in range(s.n):
        co.end_state[i] = s.y[i] + (s.d[i] + run.y_carry[i])
    if slope_at(run, stage_time(run, 1), co.end_state, co.method.end_slope):
        return RAISED
    if judge_step(run, error):
        return RAISED
    return account(run) if error[0] <= 1 and run.relaxation.kind != PLAIN else 0

cdef int account(Run* run) noexcept nogil:
    """Give relaxation its sums. Those are of the slopes as they were evaluated."""
    cdef Collocation* co = <Collocation*>run.method
    cdef Relaxation* relax = &run.relaxation
    cdef Step* s = &run.step
    cdef const real* b = co.theta + co.nodes * co.nodes
    cdef real gap
    cdef Py_ssize_t i
    cdef int m
    tally_increment(run, 0, s.n)
    if relax.conserve:
        return 0
    run.method.expose_seeds(run)
    for m in range(co.nodes):
        if produce(s, 0, s.n, co.states + m * s.n, s.f[1 + m], b[m]):
            return RAISED
    # A position's increment is half a sweep ahead of its slopes.
    for i in range(s.n if relax.kind == ENERGY else 0):
        if co.velocity[i] >= 0:
            gap = relax.unit * (co.probes[PROBES * i + <int>MEAN] - s.d[i] / run.h)
            relax.work += relax.unit * s.y[i] * gap * (relax.weights[i] if relax.weights else 1)
    return 0

cdef Effort remember_step(Run* run) noexcept nogil:
    """Keep the last slopes of an accepted step, before dense output overwrites them."""
    cdef Collocation* co = <Collocation*>run.method
    cdef Py_ssize_t n = run.step.n
    cdef int k
    co.last_h = run.h
    if not co.step_in_lanes:
        for k in range(min(co.nodes, <int>REMEMBERED)):
            memcpy(co.history + k * n, run.step.f[co.nodes - k], n * sizeof(real))
        if run.accepted & (run.accepted - 1) == 0:
            find_velocities(run)
    return Effort(co.contraction, 0, False)

cdef void sample_polynomial(Run* run, real* states) noexcept nogil:
    cdef Collocation* co = <Collocation*>run.method
    cdef Py_ssize_t n = run.step.n, i
    cdef real sums[SAMPLES + 1]
    cdef int m, j
    run.method.expose_seeds(run)
    for i in range(n):
        memset(sums, 0, sizeof(sums))
        for j in range(co.nodes):
            for m in range(SAMPLES + 1):
                sums[m] += co.to_samples[(SAMPLES + 1) * j + m] * run.step.f[1 + j][i]
        for m in range(SAMPLES - 1):
            states[m * n + i] = run.piece.y0[i] + run.gamma * run.h * sums[m]
        states[(SAMPLES - 1) * n + i] = run.piece.y1[i]

cdef real estimate_again(Run* run, real error) noexcept nogil:
    return collocation_error(run)

cdef Method gauss_method() noexcept nogil:
    cdef Method method = plain_method()
    method.attempt, method.accepted = &collocation_step, &remember_step
    method.longest_step, method.screen = &longest_step, &sample_polynomial
    method.without_noise, method.projects_first = &estimate_again, True
    return method

# ---- ode/methods/radau/polynomial ----
# The polynomial through y and the states at the nodes.

cdef inline real weighted(const real* weights, const real* z) noexcept nogil:
    return both(
        (two(weights) * two(z) + two(weights + 2) * two(z + 2))
        + (two(weights + 4) * two(z + 4) + two(weights + 6) * two(z + 6))
    )

cdef void expose_radau_slopes(Run* run) noexcept nogil:
    """Set the slopes of the polynomial. Those of f would magnify what the sweeps have left."""
    cdef Implicit* im = <Implicit*>run.method
    cdef Py_ssize_t i
    cdef int m
    for i in range(run.step.n):
        for m in range(im.nodes):
            run.step.f[1 + m][i] = weighted(im.to_slopes + MOST_NODES * m, im.Z + MOST_NODES * i) / run.h

cdef const real* last_radau_slope(Run* run) noexcept nogil:
    expose_radau_slopes(run)
    return run.step.f[(<Implicit*>run.method).nodes]

cdef void extrapolate(Run* run) noexcept nogil:
    """Start from the polynomial of the last step, without the terms that grow."""
    cdef Implicit* im = <Implicit*>run.method
    cdef Py_ssize_t n = run.step.n, i
    cdef real basis[MOST_NODES][MOST_NODES]
    cdef real sizes[MOST_NODES]
    cdef real sums[MOST_NODES]
    cdef real ratio = run.h / im.last_h if im.last_h and not im.sweeps else 0, term, node
    cdef int terms = 0, k, m
    memset(sizes, 0, sizeof(sizes))
    for i in range(n if ratio else 0):
        for k in range(MOST_NODES):
            term = im.series[MOST_NODES * i + k] * im.scale[i]
            sizes[k] += term * term
    for k in range(im.nodes if ratio else 0):
        node = im.c[im.nodes - 1 - k]
        for m in range(MOST_NODES):
            basis[k][m] = (1 - node + ratio * im.c[m]) * (basis[k - 1][m] if k else 1)
        sizes[k] *= basis[k][MOST_NODES - 1] * basis[k][MOST_NODES - 1]
        if k > 1 and sizes[k] > max(sizes[k - 1], sizes[k - 2]):
            break
        terms = k + 1
    for i in range(n):
        memset(sums, 0, sizeof(sums))
        for k in range(terms):
            for m in range(MOST_NODES):
                sums[m] += im.series[MOST_NODES * i + k] * basis[k][m]
        memcpy(im.Z + MOST_NODES * i, sums, sizeof(sums))

# ---- ode/methods/radau/sweeps ----
# One implicit sweep. With Z the states at the nodes less y, and F their slopes,
#
#     Z <- Z + (I - h theta x J)^-1 (h theta F - Z).
#
# If J is the Jacobian, this is Newton's method for Radau IIA. If it is that of a stiff part only, each
# sweep still gains an order.

cdef inline int implicit_sweep(Run* run, real* change) noexcept nogil:
    """Sweep once, and tell by how many tolerances the states have moved."""
    cdef Implicit* im = <Implicit*>run.method
    cdef int status = im.sweep_in_lanes(run, change) if im.sweep_in_lanes else sweep_in_rows(run, change)
    im.taken += 1
    change[0] = sqrt(change[0] / (MOST_NODES * run.step.n))
    return status

cdef int evaluate_radau_nodes(Run* run) noexcept nogil:
    cdef Implicit* im = <Implicit*>run.method
    cdef Py_ssize_t i
    cdef int m
    for i in range(run.step.n):
        for m in range(im.nodes):
            run.step.u[m][i] = run.step.y[i] + im.Z[MOST_NODES * i + m]
    return slopes(run, im.nodes, im.c, run.method.seed_slots)

cdef int sweep_in_rows(Run* run, real* squares) noexcept nogil:
    cdef Implicit* im = <Implicit*>run.method
    cdef Step* s = &run.step
    cdef Py_ssize_t n = s.n, i
    cdef real weights[MOST_NODES]
    cdef real change
    cdef int j, m
    # With a set number of sweeps, the first is Euler's, on the slope that is known.
    cdef bint is_euler = im.sweeps and im.taken == 0
    if not is_euler and evaluate_radau_nodes(run):
        return RAISED
    for m in range(im.nodes):
        for j in range(im.nodes):
            weights[j] = im.c[m] if is_euler else im.theta[MOST_NODES * j + m]
        combination(n, im.linear.rows + m * n, NULL, run.h, weights, s.f + (not is_euler), 1 if is_euler else im.nodes)
    for i in range(n):
        for m in range(im.nodes):
            im.linear.rows[m * n + i] -= im.Z[MOST_NODES * i + m]
    if im.linear.solve(&im.linear):
        return RAISED
    squares[0] = 0
    for i in range(n):
        for m in range(MOST_NODES):
            change = im.linear.rows[min(m, im.nodes - 1) * n + i]
            im.Z[MOST_NODES * i + m] += change
            squares[0] += (change * im.scale[i]) * (change * im.scale[i])
    return 0

# ---- ode/methods/radau/newton ----
# Sweeps until they have converged, and the Jacobians that they need.

cdef void set_newton_scale(Run* run) noexcept nogil:
    """Converge also in components far below atol, whose wrong sign can make a problem unstable."""
    cdef Implicit* im = <Implicit*>run.method
    cdef const real* y = run.step.y
    cdef real most = 0, size, allowed
    cdef Py_ssize_t i, j
    for i in range(run.step.n):
        im.scale[i] = max(fabs(y[i]), fabs(y[i] + im.Z[MOST_NODES * i + MOST_NODES - 1]))
        most = max(most, im.scale[i])
    for i in range(run.step.n):
        j = i ^ run.tolerance.partner
        size = max(im.scale[i], fabs(y[j]))
        if not run.tolerance.adaptive:
            allowed = 1e-11 * size + 1e-12 * most
        else:
            allowed = allowed_error(&run.tolerance, i, size) + 16 * EPSILON * size
            allowed = min(allowed, 0.3 * size + 1e-9 * most) if size else allowed
        im.scale[i] = 1 / (allowed + 1e-140)

cdef int linearize(Run* run) noexcept nogil:
    """Take the Jacobian if it is due, in the middle of the step, and factor if need be."""
    cdef Implicit* im = <Implicit*>run.method
    cdef Linear* linear = &im.linear
    cdef int middle = im.nodes // 2, status = 0
    cdef real* state = run.step.u[0]
    cdef Py_ssize_t i
    if not run.jacobians or linear.renewal == EACH_STEP or (im.age < 0 and linear.renewal == WHEN_SLOW):
        for i in range(run.step.n):
            state[i] = run.step.y[i] + im.Z[MOST_NODES * i + middle]
        im.age, im.factored_h = 0, 0
        run.jacobians += 1
        status = take_jacobian(run, linear, stage_time(run, im.c[middle]), state)
        if status == JACOBIAN_NOT_FINITE:
            status = take_jacobian(run, linear, run.t_stages, run.step.y)
    if not status and run.h != im.factored_h:
        run.factorisations += 1
        status = linear.factor(linear, run.h)
        im.factored_h = 0 if status else run.h
    return status

cdef inline int take_jacobian(Run* run, Linear* linear, real t, const real* y) noexcept nogil:
    run.evaluations += linear.evaluations
    return linear.jacobian(linear, t, y, run.h, run.step.f[0])

cdef int newton(Run* run) noexcept nogil:
    """Sweep until what is left is far below the tolerance, which the end of a step is too."""
    cdef Implicit* im = <Implicit*>run.method
    cdef bint is_adaptive = run.tolerance.adaptive
    cdef real enough = max(1e-4, min(10 * EPSILON / run.tolerance.rtol[0], 0.1)) if is_adaptive else 1e-4
    cdef real now = 0, last = 0, rate
    cdef int most = 14 if is_adaptive else 200, status
    im.taken = 0
    while im.taken < most:
        last = now
        status = implicit_sweep(run, &now)
        if status or not now <= HUGE:
            return status or STEP_NOT_FINITE
        if now and im.taken == 1 and not im.last_h:
            set_newton_scale(run)  # only now is the size known of what starts from 0
            now = 0
            continue
        if now <= 0.01 * enough:
            return 0
        if not last:
            continue
        rate = now / last
        if rate < 1 and rate * now <= enough * (1 - rate):
            return 0
        if rate >= 1 and im.taken > 2 and now <= (0.01 if is_adaptive else 100):
            return 0  # it is rounding
        if is_adaptive and im.taken > 2 and now > 1 and now * rate ** (most - im.taken) > 1:
            break
        if not is_adaptive and rate > 0.5 and now > 100 and im.linear.renewal != NEVER:
            im.age, now = -1, 0
            set_newton_scale(run)
            status = linearize(run)
            if status:
                return status
    return DIVERGED

# ---- ode/methods/radau/estimate ----
cdef int implicit_error(Run* run, real* error) noexcept nogil:
    """Measure the defect f(u) - u' of the polynomial, as damped by the stiffness.

    At the start of the step that is Hairer and Wanner's estimate. It cannot see by how much the
    polynomial misses a forced stiff component between the nodes, so there is a second one inside.
    """
    cdef Implicit* im = <Implicit*>run.method
    cdef Step* s = &run.step
    cdef Py_ssize_t n = s.n, i
    cdef real* at_start = im.linear.rows
    cdef real* inside = at_start + n
    cdef const real* start = s.f[0]
    cdef real shift = im.linear.shifts[0], first, second
    cdef int status
    for i in range(n):
        s.u[0][i] = s.y[i] + weighted(im.probes + MOST_NODES, im.Z + MOST_NODES * i)
    if slope_at(run, stage_time(run, im.between), s.u[0], s.f[1]):
        return RAISED
    while True:
        for i in range(n):
            at_start[i] = shift * (run.h * start[i] - weighted(im.probes, im.Z + MOST_NODES * i))
            inside[i] = shift * (run.h * s.f[1][i] - weighted(im.probes + 2 * MOST_NODES, im.Z + MOST_NODES * i))
        status = im.linear.damp(&im.linear, run.h)
        if status:
            return status
        first, second = error_norm(run, at_start, 0, at_start), error_norm(run, inside, 0, inside)
        error[0] = max(first, second) if first + second == first + second else NAN
        if not (first > 1 and second <= 1 and start == s.f[0]):
            return 0
        # That may be only the distance of y from the slow solution, which no step size changes.
        for i in range(n):
            s.u[0][i] = s.y[i] + at_start[i]
        if slope_at(run, run.t_stages, s.u[0], s.f[2]):
            return RAISED
        start = s.f[2]

# ---- ode/methods/radau/method ----
# A step of implicit DeC on Radau nodes.

cdef int implicit_step(Run* run, real* error) noexcept nogil:
    cdef Implicit* im = <Implicit*>run.method
    cdef Step* s = &run.step
    cdef real change = 0
    cdef Py_ssize_t i
    extrapolate(run)
    set_newton_scale(run)
    cdef int status = linearize(run)
    if im.sweeps:
        im.taken = 0
        while im.taken < im.sweeps and not status:
            status = implicit_sweep(run, &change)
    else:
        status = status or newton(run)
    if status:
        im.age = -1 if im.age else 0
        return status
    for i in range(s.n):
        s.d[i] = im.Z[MOST_NODES * i + MOST_NODES - 1]
    if run.tolerance.adaptive:
        status = implicit_error(run, error)
    if status or not error[0] <= 1 or run.relaxation.kind == PLAIN:
        return status
    return account_implicit(run)

cdef int account_implicit(Run* run) noexcept nogil:
    """Give relaxation its sums: with the slopes of f, unless stiffness has spoilt them."""
    cdef Implicit* im = <Implicit*>run.method
    cdef Relaxation* relax = &run.relaxation
    cdef Step* s = &run.step
    cdef const real* last = im.to_slopes + MOST_NODES * (im.nodes - 1)
    cdef real spoilt = 0, gap
    cdef Py_ssize_t i
    cdef int m
    tally_increment(run, 0, s.n)
    if relax.conserve:
        return 0
    if evaluate_radau_nodes(run):
        return RAISED
    for i in range(0 if im.sweeps else s.n):
        gap = (run.h * s.f[im.nodes][i] - weighted(last, im.Z + MOST_NODES * i)) * im.scale[i]
        spoilt += gap * gap
    if spoilt > s.n:
        expose_radau_slopes(run)
    for m in range(im.nodes):
        for i in range(s.n):
            im.linear.rows[i] = s.y[i] + im.Z[MOST_NODES * i + m]
        if produce(s, 0, s.n, im.linear.rows, s.f[1 + m], im.theta[MOST_NODES * m + MOST_NODES - 1]):
            return RAISED
    relax.work = relax.production - relax.products.total[1] / run.h
    return 0

cdef Effort keep_polynomial(Run* run) noexcept nogil:
    """Keep it for the next step to start from, and age the Jacobian."""
    cdef Implicit* im = <Implicit*>run.method
    cdef int renewal = im.linear.renewal, k
    cdef Py_ssize_t i
    for i in range(run.step.n):
        for k in range(MOST_NODES):
            im.series[MOST_NODES * i + k] = weighted(im.to_series + MOST_NODES * k, im.Z + MOST_NODES * i)
    im.age = -1 if im.taken > 4 or im.age >= 10 else im.age + 1
    im.last_h = run.h
    return Effort(0, im.taken, renewal == NEVER or (renewal == WHEN_SLOW and im.age > 0))

cdef Method radau_method() noexcept nogil:
    cdef Method method = plain_method()
    method.attempt, method.accepted = &implicit_step, &keep_polynomial
    method.expose_seeds, method.smooth_slope = &expose_radau_slopes, &last_radau_slope
    method.projects_first = True
    return method

# ---- ode/output/refinement ----
# The polynomial of the last step, to the order of the scheme.

cdef int refine(Run* run) noexcept nogil:
    """Complete run.piece. Each sweep on Chebyshev nodes raises its order by one."""
    if run.piece.is_refined:
        return 0
    if run.method.refine(run) if run.method.refine else refine_in_vectors(run):
        return RAISED
    run.piece.coefficients = run.step.u
    # A slope that is not finite spoils every coefficient of its component.
    if run.piece.terms and not largest(run.step.u[run.piece.terms - 1], run.step.n) >= 0:
        run.piece.terms = 0  # the refinement left the domain of f, but the chord is safe
    run.piece.is_refined = True
    return 0

cdef int refine_in_vectors(Run* run) noexcept nogil:
    cdef Refinement* table = &run.refinement
    cdef const real* matrix = table.first
    cdef const int* slots = run.method.seed_slots
    cdef int columns = run.method.seeds, sweep
    cdef real now = 0, last
    run.method.expose_seeds(run)
    for sweep in range(table.sweeps):
        combine(&run.step, matrix, columns, slots, table.nodes - 1, run.h, run.piece.y0)
        if table.states:
            last, now = now, refinement_change(run)
            if sweep and now * (min(now / last, 1.0) if sweep > 1 else 0.3) <= 0.3:
                break
        if slopes(run, table.nodes - 1, table.c + 1, table.slots + 1):
            return RAISED
        matrix, slots, columns = table.again, table.slots, table.nodes
    # A relaxed step is the plain one, stretched by gamma in both time and state.
    combine(&run.step, table.last, columns, slots, columns - 1, run.gamma * run.h, NULL)
    run.piece.terms = columns - 1
    return 0

cdef real refinement_change(Run* run) noexcept nogil:
    """Return how far every other state has moved in the last sweep, and keep them for the next."""
    cdef Refinement* table = &run.refinement
    cdef Py_ssize_t n = run.step.n, i, j
    cdef real total = 0, gap
    cdef int count = table.nodes // 2, m
    for i in range(n):
        j = i ^ run.tolerance.partner
        gap = max(fabs(run.piece.y0[i]), fabs(run.piece.y1[i]), fabs(run.piece.y1[j]))
        table.scale[i] = sweep_scale(&run.tolerance, run.h, i, gap)
    for m in range(count):
        for i in range(n):
            gap = (run.step.u[2 * m][i] - table.states[m * n + i]) * table.scale[i]
            table.states[m * n + i] = run.step.u[2 * m][i]
            total += gap * gap
    return sqrt(total / (n * count))

# ---- ode/output/dense ----
# The solution inside a step.

cdef int interpolate(
    Run* run, Piece* piece, Py_ssize_t count, const real* t, real* y
) noexcept nogil:
    """Put the solution at some times into the rows of y, with the entropy or the invariants."""
    cdef Py_ssize_t k
    evaluate_piece(piece, run.step.n, count, t, y)
    for k in range(count if run.relaxation.kind != PLAIN else 0):
        if min(piece.t0, piece.t1) < t[k] < max(piece.t0, piece.t1):
            if hold_output(run, piece, y + k * run.step.n):
                return RAISED
    return 0

cdef void evaluate_piece(
    Piece* piece, Py_ssize_t n, Py_ssize_t count, const real* t, real* y
) noexcept nogil:
    """Sum the series, for four times at once."""
    cdef Py_ssize_t first, i
    cdef real speed = 1 / (piece.t1 - piece.t0), chord
    cdef real factors[65][4]
    cdef real sigma[4]
    cdef real sums[4]
    cdef pair x, before, now, low, high
    cdef int k, m, size
    cdef bint is_outside
    for first in range(0, count, 4):
        size, is_outside = min(count - first, 4), False
        for m in range(4):
            sigma[m] = (t[first + min(m, size - 1)] - piece.t0) * speed
            is_outside |= not -1e-9 <= sigma[m] <= 1 + 1e-9
        for m in range(0, 4, 2):
            x = 2 * two(sigma + m) - 1
            before, now = no_pair + 1, x
            for k in range(piece.terms):
                before, now = now, 2 * x * now - before
                set_two(&factors[k][m], now - (x if k % 2 else no_pair + 1))
        for i in range(n):
            chord = piece.y1[i] - piece.y0[i]
            low = two(sigma) * chord
            high = two(sigma + 2) * chord
            for k in range(significant_terms(piece, i) if is_outside else piece.terms):
                low += two(&factors[k][0]) * piece.coefficients[k][i]
                high += two(&factors[k][2]) * piece.coefficients[k][i]
            set_two(sums, low + piece.y0[i])
            set_two(sums + 2, high + piece.y0[i])
            for m in range(size):
                y[(first + m) * n + i] = sums[m]
        for m in range(size):
            if t[first + m] == piece.t0 or t[first + m] == piece.t1:
                memcpy(y + (first + m) * n, piece.y1 if t[first + m] == piece.t1 else piece.y0, n * sizeof(real))

cdef int significant_terms(Piece* piece, Py_ssize_t i) noexcept nogil:
    """Return the terms that are more than rounding, which would grow fast outside the step."""
    cdef real noise = 64 * EPSILON * (fabs(piece.y1[i] - piece.y0[i]) + fabs(piece.coefficients[0][i]) if piece.terms else 0)
    cdef int terms = piece.terms
    while terms and fabs(piece.coefficients[terms - 1][i]) <= noise:
        terms -= 1
    return terms

# ---- ode/output/samples ----
# An event function is sampled at Chebyshev points. Its series tells whether it stays away from zero,
# or is monotone and so has one zero at most.

cdef enum Shape:
    AWAY, MONOTONE, UNCLEAR

cdef inline int sign(real x) noexcept nogil:
    return (x > 0) - (x < 0)

cdef inline void sample_times(Events* events, real a, real b, real* times) noexcept nogil:
    cdef int m
    for m in range(SAMPLES):
        times[m] = (a + b) / 2 + (b - a) / 2 * events.points[m]
    times[0], times[SAMPLES - 1] = a, b

cdef int shape(Events* events, const real* values, int trusted) noexcept nogil:
    """Judge samples by their Chebyshev series, whose terms from a degree on stand for its error."""
    cdef real series[SAMPLES + 1]
    cdef real variation = 0, doubt = 0, bend = 0, above = 0, here = 0
    cdef int j, m
    memset(series, 0, sizeof(series))
    for j in range(SAMPLES):
        for m in range(SAMPLES + 1):
            series[m] += events.to_series[(SAMPLES + 1) * j + m] * (values[j] - values[0])
    for m in range(SAMPLES - 1, 0, -1):
        variation += fabs(series[m])
        doubt += fabs(series[m]) if m >= trusted else 0
        above, here = here, above + 2 * m * series[m]  # term m - 1 of the derivative
        bend += fabs(here) if m > 1 else 0
    cdef real level = fabs(series[0] + values[0])
    cdef bint is_resolved = fabs(series[SAMPLES - 1]) + fabs(series[SAMPLES - 2]) + fabs(series[SAMPLES - 3]) <= 1e-3 * variation
    # Far from zero, it is enough to know the function roughly.
    if not isfinite(variation) or variation == 0 or level > (1.01 * variation + 2 * doubt if is_resolved else 2 * variation):
        return AWAY
    return MONOTONE if is_resolved and fabs(here) / 2 > bend + 2 * trusted * doubt else UNCLEAR

# ---- ode/output/zeros ----
# All zeros of one event function in an interval, which is halved until its shape is clear.

cdef enum:
    MOST_INTERVALS = 20000  # that one step is cut into

cdef int search(Run* run, int k, real a, real b) noexcept nogil:
    cdef Events* events = &run.events
    cdef real times[SAMPLES]
    cdef real values[SAMPLES]
    cdef real shortest = max(1e-9 * fabs(run.h), 1000 * EPSILON * max(fabs(a), fabs(b)))
    cdef int m, status
    sample_times(events, a, b, times)
    evaluate_piece(&run.piece, run.step.n, SAMPLES, times, events.scratch)
    if run.system.event(&run.system, k, SAMPLES, times, events.scratch, values):
        return RAISED
    events.intervals += 1
    if shape(events, values, SAMPLES - 3) == UNCLEAR and fabs(b - a) > shortest:
        if events.intervals < (100 if run.watch.notices & RESTLESS_EVENT else MOST_INTERVALS):
            return search(run, k, a, (a + b) / 2) or search(run, k, (a + b) / 2, b)
        run.watch.notices |= RESTLESS_EVENT
    for m in range(SAMPLES):
        status = pass_to(run, k, times[m], values[m])
        if status:
            return status
    return 0

cdef int pass_to(Run* run, int k, real t, real value) noexcept nogil:
    """Go on to the next sample. An event is where a function reaches zero, or leaves it."""
    cdef Event* event = &run.events.each[k]
    cdef real a = event.t, at_a = event.value, root = t
    event.t, event.value = t, value
    if sign(value) == sign(at_a) or value != value or at_a != at_a or (value - at_a) * event.direction < 0:
        return 0
    if a != t and locate(run, k, a, at_a, &root, value):
        return RAISED
    if at_a == 0 and not fabs(root - event.last_found) > 1e-6 * fabs(run.h) and event.last_found == event.last_found:
        return 0  # it has only passed through
    event.last_found = root
    return note_event(run, k, root)

cdef int locate(Run* run, int k, real a, real at_a, real* root, real at_b) noexcept nogil:
    """Narrow a bracket by secants, with Anderson and Bjoerck's factor and some bisections."""
    cdef real b = root[0], t, value = 0, start = a, weight = 1, outer = fabs(at_b)
    # The tolerance is relative to the bracket, so that the unit of time does not matter.
    cdef real least = EPSILON * max(fabs(b - a) / 16, fabs(a), fabs(b)), width = fabs(b - a)
    cdef int side = sign(at_a), iteration
    cdef bint is_leaving = at_a == 0, is_swapped = False
    for iteration in range(400):
        if fabs(b - a) <= 2 * least:
            break
        t = b - at_b * (b - a) / (at_b - weight * at_a)
        if is_leaving or iteration % 4 == 3 and fabs(b - a) > width / 4 and iteration > 4 or not min(a, b) <= t <= max(a, b):
            t, width = (a + b) / 2, fabs(b - a)
        t = min(max(t, min(a, b) + least), max(a, b) - least)
        if interpolate(run, &run.piece, 1, &t, run.events.scratch) or run.system.event(&run.system, k, 1, &t, run.events.scratch, &value):
            return RAISED
        # b is always the newest end. `is_swapped` says whether it lies before the event.
        if (sign(value) == side) != is_swapped:
            a, at_a, weight, is_swapped = b, at_b, 1, not is_swapped
        else:
            weight *= 1 - value / at_b if fabs(value) < fabs(at_b) else 0.5
        b, at_b = t, value
    root[0] = a if fabs(at_a) < fabs(at_b) or (fabs(at_a) == fabs(at_b) and is_swapped) else b
    # A smooth function that starts from zero stays there for a while in floating point.
    if is_leaving and fabs(at_a) + fabs(at_b) < 1e-6 * outer and fabs(root[0] - start) < 1e-2 * fabs(run.h):
        root[0] = start
    return 0

cdef int note_event(Run* run, int k, real t) noexcept nogil:
    """Insert a row for the event at its place in time."""
    cdef Events* events = &run.events
    cdef Py_ssize_t width = run.step.n + 2, place = events.size
    cdef real* grown
    if events.size == events.capacity:
        grown = <real*>realloc(events.found, (2 * events.size + 8) * width * sizeof(real))
        if not grown:
            return NO_MEMORY
        events.found, events.capacity = grown, 2 * events.size + 8
    while place and run.direction * (events.found[(place - 1) * width] - t) > 0:
        memcpy(events.found + place * width, events.found + (place - 1) * width, width * sizeof(real))
        place -= 1
    events.size += 1
    events.found[place * width], events.found[place * width + 1] = t, k
    return interpolate(run, &run.piece, 1, &t, events.found + place * width + 2)

# ---- ode/output/events ----
# The events of the last step, however many there are.

cdef int start_events(Run* run) noexcept nogil:
    cdef Event* event
    cdef int k
    for k in range(run.events.count):
        event = &run.events.each[k]
        event.t, event.last_found = run.t, NAN
        if run.system.event(&run.system, k, 1, &run.t, run.step.y, &event.value):
            return RAISED
    return 0

cdef int find_events(Run* run) noexcept nogil:
    """Record the events of the last step, up to one that ends the run."""
    cdef Events* events = &run.events
    cdef Py_ssize_t first = events.size
    cdef bint is_quiet = False
    cdef int k, status
    for k in range(events.count):
        # The polynomial of the step itself costs no evaluation, and mostly shows that all is quiet.
        status = screen(run, k, &is_quiet) if run.method.screen and not run.piece.is_refined else 0
        if not (status or is_quiet):
            events.intervals = 0
            status = refine(run) or search(run, k, run.piece.t0, run.piece.t1)
        if status:
            return status
        is_quiet = False
    return count_events(run, first) if events.size > first else 0

cdef int screen(Run* run, int k, bint* is_quiet) noexcept nogil:
    cdef Events* events = &run.events
    cdef Event* event = &events.each[k]
    cdef real times[SAMPLES]
    cdef real values[SAMPLES]
    if k == 0:
        run.method.screen(run, events.scratch)
    sample_times(events, run.piece.t0, run.piece.t1, times)
    if run.system.event(&run.system, k, SAMPLES, times, events.scratch, values):
        return RAISED
    cdef real last = values[SAMPLES - 1]
    cdef int found = shape(events, values, run.method.seeds)
    cdef bint is_wanted = sign(last) != sign(event.value) and (last - event.value) * event.direction >= 0
    is_quiet[0] = found != UNCLEAR and not is_wanted and sign(values[0]) == sign(event.value)
    if is_quiet[0]:
        event.t, event.value = run.piece.t1, last
    return 0

cdef int count_events(Run* run, Py_ssize_t first) noexcept nogil:
    """Count the new events, and drop those after one that is terminal."""
    cdef Events* events = &run.events
    cdef Py_ssize_t width = run.step.n + 2, row
    cdef Event* event
    for row in range(first, events.size):
        event = &events.each[<int>events.found[row * width + 1]]
        event.occurrences += 1
        if event.occurrences >= event.limit:
            while events.found[(events.size - 1) * width] != events.found[row * width]:
                events.size -= 1
            return STOPPED
    return 0

# ---- ode/output/record ----
cdef inline int record(Run* run) noexcept nogil:
    """Store the end of the last step, or the times asked for that it has passed."""
    cdef Record* out = &run.record
    cdef Py_ssize_t n = run.step.n, first = out.count, k
    if out.every_step and first < out.capacity:
        out.t[first] = run.t
        out.count += 1
    while out.count < out.capacity and not out.every_step and run.direction * (out.t[out.count] - run.t) <= 0:
        out.count += 1
    for k in range(first, out.count):
        out.gamma[k] = run.gamma
    if out.count > first and out.t[first] != run.t:
        return refine(run) or interpolate(run, &run.piece, out.count - first, out.t + first, out.y + first * n)
    for k in range(first, out.count):
        memcpy(out.y + k * n, run.step.y, n * sizeof(real))
    return 0

# ---- ode/driver/watch ----
# Looks now and then for what makes a run slow: stiffness, and noise in f. Each function works on a
# step that is about to be accepted.

cdef enum:
    FIRST_LOOK = 600      # evaluations
    WORTH_A_LOOK = 20000  # evaluations that lie ahead at the present step size
    WINDOW = 9            # values of f from which its noise is measured

cdef inline bint is_examined(Run* run) noexcept nogil:
    return run.evaluations >= run.watch.next_look and run.tolerance.adaptive and run.method.without_noise

cdef int examine(Run* run, real* error) noexcept nogil:
    cdef Watch* watch = &run.watch
    cdef real ahead = fabs((run.t_end - run.t) / run.h) * run.evaluations / (run.accepted + 1)
    cdef int status = 0
    watch.next_look = run.evaluations + max(<long long>FIRST_LOOK, run.evaluations // 2)
    if ahead < WORTH_A_LOOK or run.evaluations < FIRST_LOOK:
        return 0
    cdef real* room = <real*>calloc((2 * WINDOW + 2) * run.step.n, sizeof(real))
    if not room:
        return NO_MEMORY
    # In both cases the step is far shorter than the solution's bends call for.
    cdef real bend = error_norm(run, run.step.d, run.h, run.step.f[0])
    if bend <= max(1e3, 1e-4 * error_norm(run, run.step.d, 0, run.step.d)):
        status = look_for_stiffness(run, room) or look_for_noise(run, room, error)
    else:
        watch.suspicions = 0
    free(room)
    return status

cdef int look_for_stiffness(Run* run, real* room) noexcept nogil:
    """Find the spectral radius of the Jacobian by the power method, with differences of f."""
    cdef Watch* watch = &run.watch
    cdef Py_ssize_t n = run.step.n, i
    cdef const real* y = run.step.y
    cdef real* v = room
    cdef real* size = room + n
    cdef real* base = room + 2 * n
    cdef real* state = room + 3 * n
    cdef real growth = 0, scale = largest(y, n), length
    cdef int k
    if watch.notices & STIFF:
        return 0
    if slope_at(run, run.t, y, base):
        return RAISED
    for i in range(n):
        size[i] = 1e-7 * fabs(y[i]) + 1e-3 * min(allowed_error(&run.tolerance, i, 0), scale) + 1e-200
        v[i] = 1 - (i * 7919 % 13) / 5.5
    for k in range(10):
        length = sqrt(inner(v, v, n))
        growth += log2(length) if k > 5 else 0
        if not 0 < length < INFINITY:
            return 0
        for i in range(n):
            state[i] = y[i] + size[i] * v[i] / length
        if slope_at(run, run.t, state, v):
            return RAISED
        for i in range(n):
            v[i] = (v[i] - base[i]) / size[i]
    watch.stiffness = exp2(growth / 4)
    watch.suspicions = watch.suspicions + 1 if 0.5 < fabs(run.h) * watch.stiffness < 100 else 0
    watch.notices |= STIFF if watch.suspicions > 2 else 0
    return 0

cdef int look_for_noise(Run* run, real* room, real* error) noexcept nogil:
    """Measure the noise of f, which then does not count as an error (after More and Wild).

    Differences of a smooth function fall with their order, and those of noise do not. Of two
    windows the quieter counts, since the other may hold a jump.
    """
    cdef Tolerance* tolerance = &run.tolerance
    cdef Step* s = &run.step
    cdef Py_ssize_t n = s.n, i
    cdef real* state = room + 2 * WINDOW * n
    cdef real* noise = state + n
    cdef real share, level
    cdef int m, attempt
    memset(noise, 0, n * sizeof(real))
    for attempt in range(2):
        for m in range(2 * WINDOW):
            share = m * (0.0537 if attempt else 0.00107)
            for i in range(n):
                state[i] = s.y[i] + share * s.d[i]
            if slope_at(run, run.t + share * run.h, state, room + m * n):
                return RAISED
        for i in range(n):
            level = min(noise_of(room + i, n), noise_of(room + WINDOW * n + i, n))
            noise[i] = max(noise[i], level) if level < 1e-4 * largest_of(room + i, n) + 1e-7 * fabs(s.y[i] / run.h) else noise[i]
    if not tolerance.noise:
        tolerance.noise = <real*>calloc(n, sizeof(real))
        if not tolerance.noise:
            return NO_MEMORY
    memcpy(tolerance.noise, noise, n * sizeof(real))
    # The squared error that the noise alone would be taken for, beside the one that steps aim at.
    level = 1000 * error_norm(run, noise, 0, noise) * run.h * run.h
    if level > exp2(2 * log2(run.controller.safety) / run.controller.exponent) and largest(noise, n) > 100 * EPSILON * largest(s.f[0], n):
        run.watch.notices |= NOISY
        run.watch.noise = largest(noise, n)
        error[0] = run.method.without_noise(run, error[0])
    return 0

cdef real largest_of(const real* values, Py_ssize_t stride) noexcept nogil:
    return max(fabs(values[0]), fabs(values[(2 * WINDOW - 1) * stride]))

cdef real noise_of(const real* values, Py_ssize_t stride) noexcept nogil:
    """Return the standard deviation that the differences of order 4 and 6 agree on, or 0."""
    cdef real table[WINDOW]
    cdef real fourth = 0, sixth
    cdef int m, order
    for m in range(WINDOW):
        table[m] = values[m * stride]
    for order in range(1, 7):
        for m in range(WINDOW - order):
            table[m] = table[m + 1] - table[m]
        if order == 4:
            fourth = sqrt(inner(table, table, WINDOW - 4) / (70 * (WINDOW - 4)))
    sixth = sqrt(inner(table, table, WINDOW - 6) / (924 * (WINDOW - 6)))
    return sixth if sixth > 0.2 * fourth else 0

# ---- ode/driver/audit ----
# Looks now and then for a quantity that is held although the problem changes it.

cdef inline bint is_audited(Run* run) noexcept nogil:
    """Return whether this is step 1, 2, 4, ..., 64, or one of every 64 after those."""
    return not run.watch.notices & UNCONSERVED and run.accepted & (run.accepted - 1) & 63 == 0 and (
        run.accepted < 64 or run.accepted & 63 == 0
    )

cdef int audit(Run* run) noexcept nogil:
    """Add up what the problem itself does to each quantity that is held."""
    cdef Watch* watch = &run.watch
    cdef Step* s = &run.step
    cdef Py_ssize_t n = s.n, i
    cdef int count = run.projection.count, k
    cdef real* room = <real*>calloc((count + 1) * n, sizeof(real))
    cdef const real* g
    cdef const real* f = room if run.method.end_slope else s.f[0]
    cdef real unit = run.relaxation.unit, rate, terms, size, allowed = 1e-6
    cdef real span = run.t + run.h - watch.audited_at if run.accepted else run.h
    if not room:
        return NO_MEMORY
    if run.tolerance.adaptive:
        allowed = min(allowed, 1000 * run.tolerance.rtol[0])
    # A method with an end slope starts from the slope that the step before had without relaxation.
    cdef int status = (f == room and slope_at(run, run.t, s.y, room)) or gradient_at(run, s.y, unit, room + n)
    for k in range(0 if status else count):
        g, rate, terms, size = room + (k + 1) * n, 0, 0, 0
        for i in range(n):
            rate += g[i] * (unit * f[i])
            terms += fabs(g[i] * (unit * f[i]))
            size += fabs(g[i] * (unit * s.y[i])) + fabs(g[i] * (unit * s.d[i]))
        if fabs(rate) > 1e-9 * terms:
            watch.drift[k] += span * rate / size
        watch.notices |= UNCONSERVED if fabs(watch.drift[k]) > allowed else 0
    watch.audited_at = run.t + run.h
    free(room)
    return status

# ---- ode/driver/step ----
# From one state to the next.

cdef inline int one_step(Run* run) noexcept nogil:
    cdef Controller* controller = run.controller
    cdef Method* method = run.method
    cdef real remaining = run.direction * ((run.t_end - run.t) - run.t_carry)
    cdef real resolution = 4 * EPSILON * fabs(run.t) + TINY
    cdef real h = min(controller.h, controller.max_step, HUGE / 4)
    cdef real gamma = 1, error = 0, reach, factor
    cdef bint landing, incremental, was_rejected = False
    cdef int status = INACCURATE
    run.t_stages = run.t
    if method.end_slope and run.accepted:
        memcpy(run.step.f[0], method.end_slope, run.step.n * sizeof(real))
    elif not run.slope_known and first_slope(run):
        return RAISED
    run.slope_known = False
    while True:
        h = min(h, method.longest_step(run))
        # Advancing time by h and not by gamma h loses an order over a run, but not when it is
        # done once. So the last step is relaxed too, and still ends where it should.
        landing = h * (1 + 1e-12) + (0 if was_rejected else resolution) >= remaining
        incremental = landing or run.relaxation.incremental
        if landing:
            h = remaining
        elif h < resolution:
            return status
        run.h = run.direction * h
        status = attempt(run, incremental, &gamma, &error)
        reach = h if incremental else gamma * h
        if status in (RAISED, NO_MEMORY, JACOBIAN_NOT_FINITE):
            return status
        elif status:
            if not largest(run.step.f[0], run.step.n) >= 0:
                return SLOPE_NOT_FINITE
            factor = controller.after_reject(controller, status, error)
            if not factor or (status == NO_GAMMA and is_hopeless(run)):
                run.gamma = gamma
                return status
            run.rejected += 1
            was_rejected = True
            h *= factor
        elif not landing and reach >= remaining:
            h /= 2
        elif not incremental and reach > controller.max_step * (1 + 1e-12):
            h *= 0.999 * controller.max_step / reach
        else:
            break
    if run.relaxation.conserve and is_audited(run):
        status = audit(run)
    if is_examined(run):
        status = status or examine(run, &error)
    controller.after_accept(controller, run.h, error, method.accepted(run), was_rejected)
    return status or accept(run, gamma, run.direction * reach, landing)

cdef inline int attempt(Run* run, bint incremental, real* gamma, real* error) noexcept nogil:
    """Compute a step of size run.h, and return 0 if it is usable."""
    cdef bint is_held = run.relaxation.kind != PLAIN
    if is_held:
        clear_sums(&run.relaxation)
    gamma[0] = 1
    cdef int status = run.method.attempt(run, error)
    if status:
        return status
    if not error[0] <= 1:
        return INACCURATE if error[0] == error[0] else STEP_NOT_FINITE
    return hold_step(run, incremental, gamma) if is_held else 0

cdef inline int accept(Run* run, real gamma, real elapsed, bint landing) noexcept nogil:
    """Add the step to the state and the time, with Kahan's compensation."""
    cdef Relaxation* relax = &run.relaxation
    cdef Input y = run.step.y
    cdef Output d = run.step.d
    cdef Output carry = run.y_carry
    cdef real increment, size = 0
    cdef bint finite = True
    cdef Py_ssize_t i
    for i in range(run.step.n):
        increment = gamma * d[i] + carry[i]
        d[i] = y[i] + increment
        carry[i] = increment - (d[i] - y[i])
        size = max(size, fabs(d[i]))
        finite &= fabs(d[i]) <= HUGE
    if not finite:
        return STEP_NOT_FINITE if largest(run.step.f[0], run.step.n) >= 0 else SLOPE_NOT_FINITE
    run.step.y, run.step.d = run.step.d, run.step.y
    increment = elapsed + run.t_carry
    cdef real t = run.t_end if landing else run.t + increment
    run.t_carry = increment - (t - run.t)
    run.piece = Piece(
        run.t, t, run.step.d, run.step.y, 0, NULL, relax.level,
        2 * fabs(gamma * run.h) * turnover(relax), relax.unit, False,
    )
    run.t, run.gamma = t, gamma
    run.accepted += 1
    relax.level = relax.next_level
    if relax.kind == ENERGY and not relax.conserve:
        relax.unit = unit_for(size)
    return 0

# ---- ode/driver/entries ----
# What Python calls.

cdef int start(Run* run) noexcept nogil:
    """Evaluate what the first step needs, and record the outputs at the initial time."""
    run.step.produce = &produce
    run.t_start = run.t_stages = run.piece.t0 = run.piece.t1 = run.t
    run.piece.y0 = run.piece.y1 = run.step.y
    run.gamma, run.piece.is_refined = 1, True
    record(run)
    if run.t == run.t_end:
        return FINISHED
    if first_slope(run):
        return RAISED
    if not largest(run.step.f[0], run.step.n) >= 0:
        return SLOPE_NOT_FINITE
    run.slope_known = True
    return start_levels(run) or start_events(run) or run.controller.first(run)

cdef int advance(Run* run, long long steps) noexcept nogil:
    """Take so many steps, or as many as there are or as the record has room for.

    It also returns as soon as there is a new notice.
    """
    cdef int status, notices = run.watch.notices
    while steps > 0 and not (run.record.every_step and run.record.count == run.record.capacity):
        status = one_step(run) or (run.events.count and find_events(run))
        if status in (GOING, STOPPED):
            status = record(run) or status
        if status:
            return status
        if run.t == run.t_end:
            return FINISHED
        steps = steps - 1 if run.watch.notices == notices else 0
    return GOING

cdef void release(Run* run) noexcept nogil:
    """Free what the loop has allocated as it went."""
    free(run.projection.scale)
    free(run.events.found)
    free(run.tolerance.noise)
