# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False
# cython: binding=False
# Written by rdec from callback_loop.pyx.j2; do not edit.
# The step loop for a problem in Python, and any stage kernel.

include "run.pxi"

from libc.string cimport memcpy, memset

cdef inline int take_step(Run* run) noexcept nogil:
    """Conclude in blocks for the energy, whose sums then find their vectors in the cache."""
    cdef Py_ssize_t i = 0, n, block = 64 if run.relaxation.kind == ENERGY else run.step.n
    if run.stages(&run.step, run.h):
        return RAISED
    cdef int stage = run.relaxation.stage
    while i < run.step.n:
        run.relaxation.stage = stage
        n = min(block, run.step.n - i)
        if run.conclude(&run.step, run.h, i, n):
            return RAISED
        tally_increment(run, i, n)
        i += n
    return 0

cdef inline int estimate(Run* run) noexcept nogil:
    return run.estimate(&run.step, run.h)

cdef inline int evaluate(Run* run, int count, const double* c, const int* slots) noexcept nogil:
    return run.slopes(run, count, c, slots)

cdef inline int first_slope(Run* run) noexcept nogil:
    memcpy(run.step.u[0], run.step.y, run.step.n * sizeof(double))
    return evaluate(run, 1, [0.0], [0])

cdef inline int user_entropy(Run* run, const double* y, double* value) noexcept nogil:
    return run.entropy(run, y, value)

cdef inline int user_gradient(Run* run, const double* y) noexcept nogil:
    return run.gradient(run, y)

cdef inline void expose_seeds(Run* run) noexcept nogil:
    pass

from libc.float cimport DBL_EPSILON, DBL_MAX, DBL_MIN
from libc.math cimport INFINITY, NAN, exp2, fabs, frexp, isfinite, ldexp, log2, sqrt

# Relaxation for the energy <y, y> / 2, in closed form.

# A compiler may not reorder a sum by itself, so the sums run in explicit pairs of doubles.
cdef extern from *:
    """
    typedef double pair __attribute__((vector_size(16), aligned(8)));
    #define no_pair ((pair){0, 0})
    #define two(address) (*(const pair*)(address))
    #define both(x) ((x)[0] + (x)[1])
    """
    ctypedef double pair
    const pair no_pair
    pair two(const double* address) nogil
    double both(pair x) nogil

cdef inline void stage_products(
    Run* run, Py_ssize_t i, Py_ssize_t n, Input y, Input u, Input f, double unit, Sums* sums
) noexcept nogil:
    cdef const double* weights = run.relaxation.weights
    cdef pair even[2]
    cdef pair odd[2]
    cdef double rest[2]
    cdef double w, block, total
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
    Run* run, Py_ssize_t i, Py_ssize_t n, Input y, Input d, double unit, Sums* sums
) noexcept nogil:
    cdef const double* weights = run.relaxation.weights
    cdef pair even[3]
    cdef pair odd[3]
    cdef double rest[3]
    cdef double w, block, total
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
        step_products(run, i, n, run.step.y, run.step.d, relax.unit, &relax.products)

cdef double energy(Run* run, const double* y, double unit) noexcept nogil:
    cdef Sums sums
    memset(&sums, 0, sizeof(Sums))
    step_products(run, 0, run.step.n, y, y, unit, &sums)
    return sums.total[0] / 2

cdef inline double unit_for(double largest) noexcept nogil:
    """Return a power of two that brings a state of this size to where squares are safe."""
    cdef int exponent = 0
    if 1e-60 < largest < 1e60:
        return 1.0
    frexp(largest, &exponent)
    return ldexp(1.0, min(-exponent, 1000))

cdef double energy_gamma(Run* run, bint incremental) noexcept nogil:
    """Return the root near 1 of |y + gamma d|^2 / 2 - level - gamma e, or NaN."""
    cdef Relaxation* relax = &run.relaxation
    cdef const double* products = relax.products.total
    cdef double yy = products[0], yd = products[1], dd = products[2]
    cdef double gamma, excess, noise
    if relax.conserve:
        excess = yy / 2 - relax.level
        gamma = (sqrt(yd * yd - 2 * dd * excess) - yd) / dd
        return 1.0 if is_round_off(excess + yd + dd / 2, DBL_EPSILON * yy, gamma, incremental) else gamma
    relax.level = relax.next_level = yy / 2
    gamma = 2 * run.h * relax.work / dd
    # Near rest, u_i - y is rounding alone, and so is the quotient. Subnormal numbers have the
    # spacing that DBL_MIN has.
    noise = 16 * DBL_EPSILON * sqrt(dd) * (sqrt(yy) + relax.unit * DBL_MIN * sqrt(run.step.n))
    if dd == 0 or (fabs(dd / 2 - run.h * relax.work) <= noise and fabs(gamma - 1) > 1e-6):
        return 1.0
    return gamma

# Relaxation for any entropy: the root near 1 of r = eta(y + gamma d) - level - gamma e.
# The search is on r / gamma, which lacks the root 0 and is linear for a quadratic entropy.

cdef struct Equation:
    double e
    bint integrated      # whether r comes from the gradient: see `residual`
    double noise         # the rounding error of r
    double entropy       # at the last gamma

cdef inline const double* trial_state(Run* run, double gamma) noexcept nogil:
    cdef Output trial = run.step.u[0]
    cdef Input y = run.step.y
    cdef Input d = run.step.d
    cdef Input carry = run.y_carry
    cdef Py_ssize_t i
    for i in range(run.step.n):
        trial[i] = y[i] + (gamma * d[i] + carry[i])
    return trial

cdef inline double along_gradient(Run* run, const double* v, double* size) noexcept nogil:
    """Return <g, v> for the last gradient g, and add the sizes of its terms to size[0]."""
    cdef const double* g = run.step.f[run.gradient_slot]
    cdef double total = 0, sizes = 0
    cdef Py_ssize_t i
    for i in range(run.step.n):
        total += g[i] * v[i]
        sizes += fabs(g[i] * v[i])
    size[0] += sizes
    return total

cdef inline int residual(Run* run, Equation* equation, double gamma, double* r) noexcept nogil:
    if equation.integrated:
        return integrated_residual(run, equation, gamma, r)
    if user_entropy(run, trial_state(run, gamma), &equation.entropy):
        return RAISED
    r[0] = equation.entropy - run.relaxation.level - gamma * equation.e
    return 0

cdef int integrated_residual(Run* run, Equation* equation, double gamma, double* r) noexcept nogil:
    """Get the change of the entropy from its gradient, by Gauss's rule with three points.

    Close to rest, two values of the entropy cancel to noise, but this keeps its digits.
    """
    cdef double mean = 0, size = 0
    cdef int k
    for k in range(-1, 2):
        if user_gradient(run, trial_state(run, gamma * (0.5 + k * sqrt(0.15)))):
            return RAISED
        mean += (5.0 if k else 8.0) / 18 * along_gradient(run, run.step.d, &size)
    r[0] = gamma * (mean - equation.e)
    equation.noise = DBL_EPSILON * size / 3 + DBL_MIN
    return 0

cdef int find_root(Run* run, Equation* equation, double r1, double guess, double* root) noexcept nogil:
    """Take secant steps from 1 and the guess, within a bracket once there is one.

    If they find no change of sign, look for the nearest on a ladder that goes out from 1.
    """
    cdef double a = 1, qa = r1, b = guess, qb, r = 0, following
    cdef double same = 1, opposite = NAN  # where r has the sign of r1, and where the other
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
            isfinite(r) and fabs(opposite - same) <= 4 * DBL_EPSILON * b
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

cdef inline int entropy_gamma(Run* run, bint incremental, double* gamma) noexcept nogil:
    """Set gamma[0] to the root, or to NaN."""
    cdef Relaxation* relax = &run.relaxation
    cdef Equation equation = Equation(run.h * relax.production, False, 0, 0)
    cdef double r1 = 0, size = 0, unused = 0
    if residual(run, &equation, 1, &r1):
        return RAISED
    if not isfinite(r1):
        return ENTROPY_NOT_FINITE
    if user_gradient(run, run.step.u[0]):
        return RAISED
    along_gradient(run, run.step.u[0], &size)
    cdef double slope = along_gradient(run, run.step.d, &unused) - equation.e
    size += fabs(equation.entropy) + fabs(equation.e)
    relax.magnitude = max(relax.magnitude, size)
    equation.noise = DBL_EPSILON * size + DBL_MIN
    cdef double noise = equation.noise, r = r1
    if not relax.conserve and fabs(slope) < 1e8 * DBL_EPSILON * relax.magnitude:
        if integrated_residual(run, &equation, 1, &r):
            return RAISED
        equation.integrated = fabs(r - r1) <= 32 * DBL_EPSILON * relax.magnitude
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
        return user_entropy(run, trial_state(run, gamma[0]), &relax.next_level)
    return 0

cdef inline bint is_at_rest(Run* run, Equation* equation) noexcept nogil:
    """Return whether the increment is too small for the state to resolve."""
    return equation.integrated and largest(run, run.step.d) <= 32 * DBL_EPSILON * (
        largest(run, run.step.y) + DBL_MIN
    )

# What both kinds of relaxation share.

# The paper's runs need gamma from 0.6 to above 2. Far outside that, a root is an accident.
cdef extern from *:
    const double SMALLEST_GAMMA "0.1"
    const double LARGEST_GAMMA "10.0"

cdef inline double largest(Run* run, const double* v) noexcept nogil:
    """Return the largest absolute value, or NaN if a value is not finite."""
    cdef double size = 0
    cdef bint finite = True
    cdef Py_ssize_t i
    for i in range(run.step.n):
        size = max(size, fabs(v[i]))
        finite &= fabs(v[i]) <= DBL_MAX
    return size if finite else NAN

cdef inline bint is_round_off(double r1, double noise, double gamma, bint incremental) noexcept nogil:
    """Return whether gamma = 1 is a root to round-off, given its residual r1.

    Where removing a few rounding errors would move the state by many, they are left for later.
    """
    cdef bint costly = not fabs(gamma - 1) < (1e-13 if incremental else 1e-7)
    return fabs(r1) <= (16 if costly else 0.5) * noise

cdef int produce(
    Step* s, Py_ssize_t i, Py_ssize_t n, const double* u, const double* f, double b
) noexcept nogil:
    """Account for a stage. Only the energy is a sum over components, and so comes in blocks."""
    cdef Run* run = <Run*>s
    cdef Relaxation* relax = &run.relaxation
    cdef Sums sums
    if relax.kind == PLAIN or relax.conserve:
        return 0
    memset(&sums, 0, sizeof(Sums))
    if relax.kind == ENERGY:
        stage_products(run, i, n, s.y, u, f, relax.unit, &sums)
        relax.work += b * sums.total[0]
    elif user_gradient(run, u):
        return RAISED
    else:
        sums.total[1] = along_gradient(run, f, &sums.total[2])
    relax.production += b * sums.total[1]
    relax.shares[relax.stage & 7] += b * sums.total[1]
    relax.stage += 1
    return 0

cdef inline double turnover(Relaxation* relax) noexcept nogil:
    """Return the production without the cancellation between stages."""
    cdef double total = 0
    cdef int k
    for k in range(min(relax.stage, 8)):
        total += fabs(relax.shares[k])
    return total

cdef inline int find_gamma(Run* run, bint incremental, double* gamma) noexcept nogil:
    cdef int status = 0
    if run.relaxation.kind == ENERGY:
        gamma[0] = energy_gamma(run, incremental)
    else:
        status = entropy_gamma(run, incremental, gamma)
    if status == 0 and not SMALLEST_GAMMA <= gamma[0] <= LARGEST_GAMMA:
        return NO_GAMMA
    return status

cdef int entropy_at(Run* run, const double* y, double unit, double* value) noexcept nogil:
    if run.relaxation.kind == ENTROPY:
        return user_entropy(run, y, value)
    value[0] = energy(run, y, unit)
    return 0

cdef int gradient_at(Run* run, const double* y, double unit, double* g) noexcept nogil:
    """Put the gradient with respect to unit * y into g."""
    cdef const double* weights = run.relaxation.weights
    cdef Py_ssize_t i
    if run.relaxation.kind == ENERGY:
        for i in range(run.step.n):
            g[i] = unit * y[i] * (weights[i] if weights else 1)
    elif user_gradient(run, y):
        return RAISED
    else:
        memcpy(g, run.step.f[run.gradient_slot], run.step.n * sizeof(double))
    return 0

# The solution inside the last step, to the order of the scheme and with its invariant.

cdef void combine(
    Run* run, const double* matrix, int columns, const int* slots, int rows, double h, const double* y
) noexcept nogil:
    """Set u[m] = y + h sum_r matrix[m, r] f[slots[r]], where a null y is zero."""
    cdef double sums[64]
    cdef double slope
    cdef Py_ssize_t i
    cdef int m, r
    for i in range(run.step.n):
        for m in range(rows):
            sums[m] = 0
        for r in range(columns):
            slope = run.step.f[slots[r]][i]
            for m in range(rows):
                sums[m] += matrix[r * rows + m] * slope
        for m in range(rows):
            run.step.u[m][i] = (y[i] if y else 0) + h * sums[m]

cdef int refine(Run* run) noexcept nogil:
    """Complete run.piece. Each sweep on Chebyshev nodes raises its order by one."""
    cdef Refinement* table = &run.refinement
    cdef const double* matrix = table.first
    cdef const int* slots = table.seed_slots
    cdef int columns = table.seeds
    if run.piece_ready:
        return 0
    expose_seeds(run)
    for _ in range(table.sweeps):
        combine(run, matrix, columns, slots, table.nodes - 1, run.h, run.piece.y0)
        if evaluate(run, table.nodes - 1, table.c + 1, table.slots + 1):
            return RAISED
        matrix, slots, columns = table.again, table.slots, table.nodes
    # A relaxed step is the plain one, stretched by gamma in both time and state.
    combine(run, table.last, columns, slots, columns - 1, run.gamma * run.h, NULL)
    run.piece.terms = columns - 1
    run.piece.coefficients = run.step.u
    for m in range(columns - 1):
        if not largest(run, run.step.u[m]) >= 0:
            run.piece.terms = 0  # the refinement left the domain of f, but the chord is safe
    run.piece_ready = True
    return 0

cdef int interpolate(Run* run, Piece* piece, double t, double* y, double* a, double* b) noexcept nogil:
    """Put the solution at t into y. The vectors a and b are for scratch."""
    cdef double sigma = (t - piece.t0) / (piece.t1 - piece.t0)
    cdef double x = 2 * sigma - 1, before = 1, chebyshev = x, factor
    cdef Py_ssize_t i
    cdef int k
    if t == piece.t0 or t == piece.t1:
        memcpy(y, piece.y1 if t == piece.t1 else piece.y0, run.step.n * sizeof(double))
        return 0
    for i in range(run.step.n):
        y[i] = sigma * (piece.y1[i] - piece.y0[i])
    for k in range(piece.terms):
        before, chebyshev = chebyshev, 2 * x * chebyshev - before
        factor = chebyshev - (x if k % 2 else 1)
        for i in range(run.step.n):
            y[i] += factor * piece.coefficients[k][i]
    for i in range(run.step.n):
        y[i] += piece.y0[i]
    return project(run, piece, y, a, b) if run.relaxation.kind != PLAIN else 0

cdef int project(Run* run, Piece* piece, double* y, double* v, double* trial) noexcept nogil:
    """Move y until its entropy is one that the step allows, if it is not.

    The direction is the gradient as seen by the chord and the first two bends of the piece.
    Those are combinations of slopes, so that linear invariants such as mass are kept.
    """
    cdef double value = 0, slope = 0, size = 0, best = 0, shift = 0, change, r
    cdef Py_ssize_t i
    cdef int k
    if entropy_at(run, y, piece.unit, &value):
        return RAISED
    cdef double target = min(max(value, piece.level - piece.spread), piece.level + piece.spread)
    cdef double last = value - target, least = fabs(last)
    if not least > DBL_EPSILON * fabs(value) + DBL_MIN:
        return 0
    if gradient_at(run, y, piece.unit, trial):
        return RAISED
    for i in range(run.step.n):
        size += fabs(trial[i] * piece.unit * y[i])
        v[i] = 0
    slope = add_direction(run, piece, trial, piece.y1, piece.y0, v)
    for k in range(min(piece.terms, 2)):
        slope += add_direction(run, piece, trial, piece.coefficients[k], NULL, v)
    for k in range(12):
        change = -last / slope
        if least <= DBL_EPSILON * (size + fabs(value)) or not isfinite(change):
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

cdef double add_direction(
    Run* run, Piece* piece, const double* g, const double* head, const double* tail, double* v
) noexcept nogil:
    """Add to v the projection of g on head - tail, and return what that adds to <g, v>."""
    cdef double along = 0, square = 0, w
    cdef Py_ssize_t i
    for i in range(run.step.n):
        w = piece.unit * (head[i] - (tail[i] if tail else 0))
        along += g[i] * w
        square += w * w
    # A bend that is only rounding would point anywhere.
    if not sqrt(square) > 1e-10 * piece.unit * largest(run, piece.y1):
        return 0
    for i in range(run.step.n):
        v[i] += along / square * (head[i] - (tail[i] if tail else 0))
    return along / square * along

# The error of a step, and the size of the next.

cdef extern from *:
    const double LOG_MOST_GROWTH "2.0"

cdef inline double error_norm(Run* run, const double* v, double h, const double* w) noexcept nogil:
    """Return the mean square of v - h w in units of the tolerance, as SciPy scales it."""
    cdef Control* control = &run.control
    cdef const double* y = run.step.y
    cdef const double* d = run.step.d
    cdef double total = 0, size, ratio
    cdef Py_ssize_t i, j
    for i in range(run.step.n):
        j = i ^ control.partner
        size = max(fabs(y[i]), fabs(y[i] + d[i]), fabs(y[j]), fabs(y[j] + d[j]))
        size = control.atol[i * control.atol_stride] + control.rtol[i * control.rtol_stride] * size
        # The estimate is a difference of sums like d, and cannot see below their rounding.
        ratio = (v[i] - h * w[i]) / (size + 300 * DBL_EPSILON * fabs(d[i]) + DBL_MIN)
        total += ratio * ratio
    return total / run.step.n

cdef int two_half_steps(Run* run) noexcept nogil:
    """Put the increment over two steps of half the size into the first spare vector."""
    cdef Step* s = &run.step
    cdef double** spare = run.control.spare
    cdef double* y = s.y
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

cdef inline int step_with_error(Run* run, double* error) noexcept nogil:
    cdef Step* s = &run.step
    if run.control.spare[0]:
        if two_half_steps(run) or take_step(run):
            return RAISED
        error[0] = error_norm(run, s.d, 1, run.control.spare[0])
    else:
        if take_step(run) or estimate(run):
            return RAISED
        error[0] = error_norm(run, s.u[0], 0, s.u[0])
    # The estimate is of the solution that is kept, with no higher order in reserve as in SciPy's
    # pairs. Aiming at a tenth of the tolerance makes up for that.
    error[0] *= 100
    return 0

cdef inline double relaxation_error(Run* run, double gamma, bint incremental) noexcept nogil:
    """Return how far the relaxed state is from the solution at the time that it is given."""
    if gamma == 1:
        return 0
    return (gamma - 1) * (gamma - 1) * error_norm(run, run.step.d, 0 if incremental else run.h, run.step.f[0])

cdef inline double log_factor(Run* run, double error) noexcept nogil:
    """Return log2 of the factor on h that would bring this squared error to 1."""
    return -0.5 * run.control.exponent * log2(error + 1e-60)

cdef inline void choose_next_step(Run* run, double error) noexcept nogil:
    """Aim at the size that the last step should have had, continued along its trend.

    Gustafsson's predictive control follows the trend in full. That suits an eccentric orbit, but
    steps of high order are long, and on a pendulum the trend turns at every other one. So the
    share of it that carries over is learnt from the last steps, by least squares.
    """
    cdef Control* control = &run.control
    cdef double ideal = log2(fabs(run.h)) + min(log_factor(run, error), LOG_MOST_GROWTH)
    cdef double trend = ideal - control.ideal if run.accepted else 0
    control.covariance += 0.1 * (trend * control.trend - control.covariance)
    control.variance += 0.1 * (control.trend * control.trend - control.variance)
    control.ideal, control.trend = ideal, trend
    trend *= min(max(control.covariance / (control.variance + 1e-3), -1.0), 1.0)
    # A step that is too long costs more than one that is too short. The bounds keep a trend from
    # feeding on itself where the estimate is only noise.
    control.h = control.safety * exp2(ideal + max(min(1.3 * trend, 0.7 * trend, 0.5), -0.8))

cdef int choose_first_step(Run* run) noexcept nogil:
    """Guess a step from y, f and the change of f (Hairer, Norsett and Wanner, section II.4)."""
    cdef Step* s = &run.step
    cdef double span = fabs(run.t_end - run.t) if isfinite(run.t_end) else 1
    cdef Py_ssize_t i
    cdef double state = sqrt(error_norm(run, s.y, 0, s.y))
    cdef double slope = sqrt(error_norm(run, s.f[0], 0, s.f[0]))
    cdef double h = 0.01 * state / slope if state > 1e-5 and 0 < slope < INFINITY else 1e-6 * span
    h = min(h, span, run.control.max_step)
    run.h = run.direction * h
    for i in range(run.step.n):
        s.d[i] = run.h * s.f[0][i]
        s.u[0][i] = s.y[i] + s.d[i]
    if evaluate(run, 1, [1.0], [1]):
        return RAISED
    # Every bound is a time of the problem itself, so that its units do not matter.
    slope = sqrt(error_norm(run, s.f[0], 0, s.f[0]))
    cdef double bend = sqrt(error_norm(run, s.f[1], 1, s.f[0])) / h
    cdef double time = min(100 * h, sqrt((state + 1) / bend)) if bend > 0 else 100 * h
    cdef double reach = max(state, slope * time, 1.0)
    run.control.h = time * exp2(log_factor(run, reach * reach)) if isfinite(bend) else h
    run.control.h = max(run.control.h, 100 * DBL_EPSILON * fabs(run.t))
    return 0

# The step loop.

cdef int start(Run* run) noexcept nogil:
    """Evaluate what the first step needs, and record the outputs at the initial time."""
    cdef Relaxation* relax = &run.relaxation
    run.step.produce = &produce
    run.t_stages = run.piece.t0 = run.piece.t1 = run.t
    run.piece.y0 = run.piece.y1 = run.step.y
    run.gamma, run.piece_ready = 1, True
    record(run)
    if run.t == run.t_end:
        return FINISHED
    if first_slope(run):
        return RAISED
    if not largest(run, run.step.f[0]) >= 0:
        return SLOPE_NOT_FINITE
    run.slope_known = True
    relax.unit = unit_for(largest(run, run.step.y)) if relax.kind == ENERGY else 1
    if relax.kind != PLAIN and entropy_at(run, run.step.y, relax.unit, &relax.level):
        return RAISED
    if not isfinite(relax.level):
        return ENTROPY_NOT_FINITE
    relax.next_level = relax.level
    return choose_first_step(run) if run.control.h == 0 else 0

cdef int advance(Run* run, long long steps) noexcept nogil:
    """Take so many steps, or as many as there are or as the record has room for."""
    cdef int status
    while steps > 0 and not (run.record.every_step and run.record.count == run.record.capacity):
        status = one_step(run) or record(run)
        if status:
            return status
        if run.t == run.t_end:
            return FINISHED
        steps -= 1
    return GOING

cdef inline int one_step(Run* run) noexcept nogil:
    cdef Control* control = &run.control
    cdef double remaining = run.direction * ((run.t_end - run.t) - run.t_carry)
    cdef double resolution = 4 * DBL_EPSILON * fabs(run.t) + DBL_MIN
    cdef double h = min(control.h, control.max_step, DBL_MAX / 4)
    cdef double gamma = 1, error = 0, reach
    cdef bint landing, incremental, was_rejected = False
    cdef int status = INACCURATE
    run.t_stages = run.t
    if not run.slope_known and first_slope(run):
        return RAISED
    run.slope_known = False
    while True:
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
        if status == RAISED:
            return RAISED
        elif status:
            if not largest(run, run.step.f[0]) >= 0:
                return SLOPE_NOT_FINITE
            if not control.adaptive:
                run.gamma = gamma
                return status
            run.rejected += 1
            was_rejected = True
            h *= max(0.2, control.safety * exp2(log_factor(run, error))) if status == INACCURATE else 0.4
        elif not landing and reach >= remaining:
            h /= 2
        elif not incremental and reach > control.max_step * (1 + 1e-12):
            h *= 0.999 * control.max_step / reach
        else:
            break
    if control.adaptive:
        choose_next_step(run, error)
    return accept(run, gamma, run.direction * reach, landing)

cdef inline int attempt(Run* run, bint incremental, double* gamma, double* error) noexcept nogil:
    """Compute a step of size run.h, and return 0 if it is usable."""
    cdef Relaxation* relax = &run.relaxation
    cdef int status
    relax.production = relax.work = relax.stage = 0
    memset(relax.shares, 0, sizeof(relax.shares))
    memset(&relax.products, 0, sizeof(Sums))
    gamma[0] = 1
    if step_with_error(run, error) if run.control.adaptive else take_step(run):
        return RAISED
    if not error[0] <= 1:
        return INACCURATE if error[0] == error[0] else STEP_NOT_FINITE
    if relax.kind == PLAIN:
        return 0
    if relax.kind == ENTROPY and not largest(run, run.step.d) >= 0:
        return STEP_NOT_FINITE
    status = find_gamma(run, incremental, gamma)
    if status == NO_GAMMA and not largest(run, run.step.d) >= 0:
        return STEP_NOT_FINITE
    if status == 0 and run.control.adaptive:
        if not (0.5 < gamma[0] < 1.5 and relaxation_error(run, gamma[0], incremental) <= 1):
            return NO_GAMMA
    return status

cdef inline int accept(Run* run, double gamma, double elapsed, bint landing) noexcept nogil:
    """Add the step to the state and the time, with Kahan's compensation."""
    cdef Relaxation* relax = &run.relaxation
    cdef Input y = run.step.y
    cdef Output d = run.step.d
    cdef Output carry = run.y_carry
    cdef double increment, size = 0
    cdef bint finite = True
    cdef Py_ssize_t i
    for i in range(run.step.n):
        increment = gamma * d[i] + carry[i]
        d[i] = y[i] + increment
        carry[i] = increment - (d[i] - y[i])
        size = max(size, fabs(d[i]))
        finite &= fabs(d[i]) <= DBL_MAX
    if not finite:
        return STEP_NOT_FINITE if largest(run, run.step.f[0]) >= 0 else SLOPE_NOT_FINITE
    run.step.y, run.step.d = run.step.d, run.step.y
    increment = elapsed + run.t_carry
    cdef double t = run.t_end if landing else run.t + increment
    run.t_carry = increment - (t - run.t)
    run.piece = Piece(
        run.t, t, run.step.d, run.step.y, 0, NULL, relax.level,
        2 * fabs(gamma * run.h) * turnover(relax), relax.unit,
    )
    run.t, run.gamma, run.piece_ready = t, gamma, False
    run.accepted += 1
    relax.level = relax.next_level
    if relax.kind == ENERGY and not relax.conserve:
        relax.unit = unit_for(size)
    return 0

cdef inline int record(Run* run) noexcept nogil:
    """Store the end of the last step, or the times asked for that it has passed."""
    cdef Record* out = &run.record
    cdef double t
    while out.count < out.capacity:
        if out.every_step:
            out.t[out.count] = run.t
        t = out.t[out.count]
        if t == run.t:
            memcpy(out.y + out.count * run.step.n, run.step.y, run.step.n * sizeof(double))
        elif run.direction * (t - run.t) > 0:
            break
        elif refine(run) or interpolate(
            run, &run.piece, t, out.y + out.count * run.step.n, run.step.f[0], run.step.f[1]
        ):
            return RAISED
        out.gamma[out.count] = run.gamma
        out.count += 1
        if out.every_step:
            break
    return 0

cdef Loop loop = Loop(&start, &advance, &refine, &interpolate)
LOOP = <size_t>&loop
