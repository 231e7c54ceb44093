# Written by rdec from ode/driver/loop.pxd.j2; do not edit.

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

cdef struct Run

# What the step loop and the functions that it calls return.
cdef enum Status:
    GOING = 0
    RAISED = 1  # the user's function raised
    FINISHED = 2
    SLOPE_NOT_FINITE = 3  # at an accepted state, so that no step size helps
    STEP_NOT_FINITE = 4
    NO_GAMMA = 5
    INACCURATE = 6
    ENTROPY_NOT_FINITE = 7
    STOPPED = 8  # by a terminal event
    NO_MEMORY = 9
    DIVERGED = 10  # the sweeps of a step
    SINGULAR = 11  # the matrix of an implicit sweep
    JACOBIAN_NOT_FINITE = 12

# What a run has found out that its user should be told. Each is one bit.
cdef enum Notice:
    STIFF = 1
    NOISY = 2
    UNCONSERVED = 4
    RESTLESS_EVENT = 8
    UNHELD_OUTPUT = 16

# What a run keeps in balance.
cdef enum Kind:
    PLAIN = 0  # nothing
    ENERGY = 1
    ENTROPY = 2
    INVARIANTS = 3

# When a new Jacobian is taken.
cdef enum Renewal:
    EACH_STEP = 0
    WHEN_SLOW = 1
    NEVER = 2

cdef enum:
    MOST_NODES = 8  # of a step on Gauss or Radau nodes
    SAMPLES = 13    # of an event function, on one interval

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

# The problem: calls into Python, or the functions of a symbolic kernel. Each returns 0 or RAISED.
cdef struct System:
    # Puts the slope at u[m] and the abscissa c[m] into f[slots[m]], for each m < count.
    int (*slopes)(Run* run, int count, const real* c, const int* slots) noexcept nogil
    # Puts the slope at any time and state into f, and leaves the vectors of the step as they are.
    int (*slope_at)(System* system, real t, const real* y, real* f) noexcept nogil
    # The entropy or each invariant, and their gradients.
    int (*entropy)(System* system, const real* y, real* values) noexcept nogil
    int (*gradient)(System* system, const real* y, real* rows) noexcept nogil
    # Event function k, at some times and the states in the rows of y.
    int (*event)(
        System* system, int k, int count, const real* t, const real* y, real* values
    ) noexcept nogil
    bint is_compiled
    const real* parameters  # of a symbolic kernel
    void* owner             # of the calls into Python

cdef struct Tolerance:
    bint adaptive       # or else steps are fixed, and nothing estimates their error
    const real* rtol    # one value, or one per component
    const real* atol
    Py_ssize_t rtol_stride
    Py_ssize_t atol_stride
    Py_ssize_t partner  # i ^ partner is the other half of a complex component
    real* noise         # of each component of f, once it has been measured

cdef inline real allowed_error(Tolerance* tolerance, Py_ssize_t i, real size) noexcept nogil:
    """Return the error that component i may have, if it has this size."""
    return tolerance.atol[i * tolerance.atol_stride] + tolerance.rtol[i * tolerance.rtol_stride] * size

cdef inline real sweep_scale(Tolerance* tolerance, real h, Py_ssize_t i, real size) noexcept nogil:
    """Return 1 / the tolerance of the sweeps, which cannot converge beyond their rounding."""
    cdef real noise = 30 * fabs(h) * tolerance.noise[i] if tolerance.noise else 0
    return 1 / (allowed_error(tolerance, i, size) + 16 * EPSILON * size + noise + TINY)

# How hard a method has found a step, which a controller may take into account.
cdef struct Effort:
    real contraction    # by what factor the last sweep has brought the states nearer, or 0
    int sweeps
    bint keeps_factors  # a next step of the same size would need no factorisation

# What the loop knows of a method. This is the first field of the method's own state, to which its
# functions cast `run.method`.
cdef struct Method:
    # Puts the increment over run.h into step.d, and returns a status. In an adaptive run it sets
    # the squared error in units of the tolerance. Unless that is above 1, it has given each stage
    # to `produce` and the increment to `tally_increment`.
    int (*attempt)(Run* run, real* error) noexcept nogil
    # Keeps what the next step needs of an attempt that is about to be accepted.
    Effort (*accepted)(Run* run) noexcept nogil
    real (*longest_step)(Run* run) noexcept nogil
    # The seeds are the slopes of a step from which dense output and projection start.
    # After this call they are in f[seed_slots[k]].
    void (*expose_seeds)(Run* run) noexcept nogil
    int seeds
    const int* seed_slots
    # Returns a slope of the solution in the step, which stiffness has not magnified.
    const real* (*smooth_slope)(Run* run) noexcept nogil
    # Where no gamma is near 1, an adaptive step is projected before it is shortened.
    bint projects_first

    # A method may leave each of the rest null.
    # The slope at the end of the last attempt, before relaxation. The next step starts from it.
    real* end_slope
    # Puts the coefficients of run.piece into step.u, in place of the loop's own sweeps.
    int (*refine)(Run* run) noexcept nogil
    # Puts the states at the SAMPLES of the last step into rows, without evaluating f.
    void (*screen)(Run* run, real* states) noexcept nogil
    # Returns the error of the last attempt anew, now that the noise of f is known. Only a method
    # that has this is watched for noise and stiffness.
    real (*without_noise)(Run* run, real error) noexcept nogil

# The linear algebra of implicit sweeps: calls into Python, or the functions of a symbolic kernel.
# The eigenvectors of theta split I - h theta x J into a few I - h lambda J. Each function returns
# a status.
cdef struct Linear:
    # Takes J at t and y. Differences size their increments by the step h and its first slope f.
    int (*jacobian)(Linear* linear, real t, const real* y, real h, const real* f) noexcept nogil
    int (*factor)(Linear* linear, real h) noexcept nogil
    # Solves with the whole matrix, in the rows of all nodes. A sweep in lanes needs none.
    int (*solve)(Linear* linear) noexcept nogil
    # Solves with the real lambda alone, in the first two rows.
    int (*damp)(Linear* linear, real h) noexcept nogil
    real* rows              # right-hand sides, which become the solutions
    const real* shifts      # the real parts of four lambda, and then the imaginary ones
    const real* scale       # 1 / the error that each component may have
    int renewal
    int evaluations         # of f, for one Jacobian
    const real* parameters  # of a symbolic kernel
    void* owner             # of the calls into Python, or the factors of a symbolic kernel

# What the loop knows of a rule for the step size. This is the first field of the rule's own state.
# An error is squared, and in units of the tolerance.
cdef struct Controller:
    # Sets h before the first step, and returns a status.
    int (*first)(Run* run) noexcept nogil
    # Sets h after a step that has been taken.
    void (*after_accept)(
        Controller* controller, real taken, real error, Effort effort, bint was_rejected
    ) noexcept nogil
    # Returns the factor by which to shorten an attempt that has failed, or 0 to give up.
    real (*after_reject)(Controller* controller, int status, real error) noexcept nogil
    real h         # the size to try next
    real max_step
    real exponent  # 1 / (the order of the estimate + 1)
    real safety    # the share of the ideal step that is taken

cdef struct Sums:
    real total[3]
    real carry[3]

cdef struct Relaxation:
    int kind
    bint conserve     # hold the initial entropy, and ignore the production
    bint incremental  # advance time by h, and not by gamma h
    const real* weights
    real unit         # a power of two that keeps squares of the state in range
    real level        # the entropy that the state has, but for round-off
    real next_level
    real magnitude    # the largest size that the terms of the entropy have had
    real production   # sum b_i <eta'(u_i), f_i>
    real shares[8]    # its terms, several to an entry if there are more
    int stage         # which term comes next
    real work         # sum b_i <u_i - y, f_i>
    Sums products     # <y, y>, <y, d> and <d, d>
    real* gradient    # the last one of the entropy
    real* scratch[2]  # for a state inside a step

# The span of the slopes seen so far, within which a state may move and keep its linear invariants.
cdef struct Projection:
    Py_ssize_t n
    int count          # of the quantities to hold
    int capacity
    int rank
    int solid          # the first so many directions are accurate, and are kept for later steps
    real* scale        # of each component; it owns the memory of all the rest
    real* basis
    real* doubts       # the rounding error of each direction
    real* state
    real* start
    real* levels
    real* values
    real* noise
    real* gradients
    real* metric       # of the least change, in the basis, once it has been adapted
    real* work

# Matrices, stored by columns, that take slopes to states and to Chebyshev coefficients.
cdef struct Refinement:
    int sweeps
    int nodes
    const real* c
    const int* slots
    const real* first
    const real* again
    const real* last
    const real* in_lanes
    # If there is room for these, the sweeps stop once every other state has settled.
    real* states
    real* scale

# The solution over one step: its chord, plus Chebyshev polynomials that vanish at both ends.
cdef struct Piece:
    real t0
    real t1
    const real* y0
    const real* y1
    int terms
    real** coefficients
    real level  # inside the step, the entropy is within `spread` of this
    real spread
    real unit
    bint is_refined

cdef struct Record:
    bint every_step
    Py_ssize_t count
    Py_ssize_t capacity
    real* t  # given in advance, unless every step is recorded
    real* y
    real* gamma

cdef struct Event:
    real direction
    real limit  # how many occurrences end the run
    real occurrences
    real t      # the last sample
    real value
    real last_found

cdef struct Events:
    int count
    Event* each
    const real* points
    const real* to_series
    real* scratch  # the states at the samples
    # Rows of a time, the number of an event, and the state. They are in the order of time.
    real* found
    Py_ssize_t size
    Py_ssize_t capacity
    int intervals

cdef struct Watch:
    int notices
    long long next_look  # the count of evaluations at which the step size is examined again
    int suspicions
    real stiffness       # the spectral radius of the Jacobian
    real noise           # the largest of any component of f
    real audited_at
    real* drift          # of each conserved quantity, by what the problem itself produces

# One run: its clock, its counters and its parts.
cdef struct Run:
    Step step         # first, so that a Step* is a Run*
    real* y_carry     # what rounding has dropped from y
    bint slope_known  # whether f[0] is that of y

    real t
    real t_carry      # what rounding has dropped from t
    real t_start
    real t_end
    real direction
    real h            # the signed size of the step under way
    real t_stages     # and the time at which it starts
    real gamma        # of the last step

    long long evaluations
    long long jacobians
    long long factorisations
    long long accepted
    long long rejected

    System system
    Tolerance tolerance
    Method* method
    Controller* controller
    Relaxation relaxation
    Projection projection
    Refinement refinement
    Piece piece
    Record record
    Events events
    Watch watch

cdef inline real stage_time(Run* run, real c) noexcept nogil:
    """Return the time of a stage, which rounding must not push past the end."""
    cdef real t = run.t_stages + c * run.h
    return run.t_end if c <= 1 and run.direction * (t - run.t_end) > 0 else t

# The rules for the step size, and the state of each.

cdef struct Trend:
    Controller controller
    bint has_begun
    real ideal       # log2 of the size that the last step should have had
    real trend       # how that differs from the step before
    real covariance  # running means of the products of successive trends
    real variance

cdef struct Predictive:
    Controller controller
    real last_h       # 0 if there is no step before
    real last_growth  # log2 of the factor that its error called for

cdef void use_fixed_steps(Controller* controller) noexcept nogil
cdef void use_trend(Trend* rule) noexcept nogil
cdef void use_predictive(Predictive* rule) noexcept nogil

# An explicit tableau, which runs as `derive` has planned it.
cdef struct Tableau:
    Method method
    # The functions of a stage kernel.
    int (*stages)(Step* s, real h) noexcept nogil
    int (*conclude)(Step* s, real h, Py_ssize_t i, Py_ssize_t n) noexcept nogil
    # Or that of a symbolic kernel, which keeps the slopes in the vector lanes of its workspace.
    int (*step_in_lanes)(Run* run) noexcept nogil
    void* workspace
    # Without an estimate of the error, steps are doubled, in three spare vectors.
    int (*estimate)(Step* s, real h) noexcept nogil
    real* spare[3]

cdef Method tableau_method() noexcept nogil

cdef enum:
    REMEMBERED = 4  # how many slopes of a step the next one starts from

# What is kept of each component's slopes at the nodes: their polynomial at both ends, its last two
# Legendre coefficients, its mean, and the mean of its integral.
cdef enum Probe:
    AT_START, AT_END, HIGHEST, NEXT_HIGHEST, MEAN, MOMENT
    PROBES = 8

# Sweeps on Gauss nodes until they converge. Each table is described in runtime/ode/tables/gauss.py.
cdef struct Collocation:
    Method method
    int nodes
    bint together        # all nodes of a sweep are evaluated in one call
    const real* c
    const real* theta
    const real* twice
    const real* columns
    const real* probe_weights
    const real* to_samples
    const real* lobatto
    # The sweeps of a symbolic kernel, which keeps the slopes in the vector lanes of its workspace.
    int (*step_in_lanes)(Run* run) noexcept nogil
    void* workspace

    int* velocity        # for each component, the one that is its slope, or -1
    bint partitioned     # some component has one
    real* states         # one vector for each node
    real* history        # the last slopes of the step before
    real* scale          # 1 / the tolerance of the sweeps
    real last_h          # 0 if there is no step before
    real unsettled       # by how many tolerances one more sweep would move the states
    real contraction     # by what factor the last sweep has brought the states nearer

    real* probes         # PROBES numbers for each component
    real* end_state
    real raw_error       # the squared error if the slopes had stopped decaying
    real refused_h       # the last attempt, if its error was too large
    real refused_error
    bint is_wary         # f may be rough, so that each step is checked between its nodes
    bint was_still       # f has had the same value at two times

cdef Method gauss_method() noexcept nogil

# Implicit sweeps on Radau nodes. Each table is described in runtime/ode/tables/radau.py.
# A component has MOST_NODES numbers side by side, of which the spare ones repeat the last node.
cdef struct Implicit:
    Method method
    int nodes
    int sweeps       # 0 to sweep until they have converged
    const real* c
    const real* theta
    const real* to_modes
    const real* from_modes
    const real* to_slopes
    const real* to_series
    const real* probes
    real between     # where in a step the defect is measured
    # The sweep of a symbolic kernel. It adds up the squared changes of Z, times the scale.
    int (*sweep_in_lanes)(Run* run, real* squares) noexcept nogil

    real* Z          # the states at the nodes, less y
    real* series     # those of the step before, in Newton's form
    real* scale      # 1 / the tolerance of the sweeps
    real last_h      # 0 if there is no step before
    int taken        # the sweeps of the last attempt

    Linear linear
    int age          # of the Jacobian in steps, or -1 if a new one is due
    real factored_h  # 0 if there are no factors

cdef Method radau_method() noexcept nogil

cdef int start(Run* run) noexcept nogil
cdef int advance(Run* run, long long steps) noexcept nogil
cdef int refine(Run* run) noexcept nogil
cdef int interpolate(Run* run, Piece* piece, Py_ssize_t count, const real* t, real* y) noexcept nogil
cdef void release(Run* run) noexcept nogil
