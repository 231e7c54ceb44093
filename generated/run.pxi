# Written by rdec from run.pxi.j2; do not edit.

from libc.float cimport DBL_EPSILON, DBL_MIN
from libc.math cimport fabs

cdef extern from *:
    # The vectors of one loop never overlap, which lets the compiler vectorise it.
    ctypedef const double* Input "const double *__restrict"
    ctypedef double* Output "double *__restrict"

# What a stage kernel works on. Its functions return 0, or 1 if the user's function raised.
cdef struct Step:
    Py_ssize_t n
    int sweeps
    double* y    # the state at the start of the step
    double* d    # the increment over the step
    double** u   # the states of one pass
    double** f   # the slopes; f[0] is the one at y
    # For each m < count, moves the state in f[slots[m]] to u[m], and puts its slope at the
    # abscissa c[m] in its place.
    int (*evaluate)(Step* s, int count, const double* c, const int* slots) noexcept nogil
    # Adds n components, from i on, of a stage of weight b to the entropy production.
    int (*produce)(
        Step* s, Py_ssize_t i, Py_ssize_t n, const double* u, const double* f, double b
    ) noexcept nogil

cdef enum Status:
    GOING = 0
    RAISED = 1            # the user's function raised
    FINISHED = 2
    SLOPE_NOT_FINITE = 3  # at an accepted state, so that no step size helps
    STEP_NOT_FINITE = 4
    NO_GAMMA = 5
    INACCURATE = 6
    ENTROPY_NOT_FINITE = 7
    STOPPED = 8           # by a terminal event
    NO_MEMORY = 9
    DIVERGED = 10         # the sweeps of a step
    SINGULAR = 11         # the matrix of an implicit sweep
    JACOBIAN_NOT_FINITE = 12

# What a run has found out that its user should be told. Each is one bit.
cdef enum Notice:
    STIFF = 1
    NOISY = 2
    UNCONSERVED = 4
    RESTLESS_EVENT = 8
    UNHELD_OUTPUT = 16

cdef enum Kind:
    PLAIN = 0
    ENERGY = 1
    ENTROPY = 2
    INVARIANTS = 3

cdef enum:
    MOST_NODES = 8        # of a collocation step
    REMEMBERED = 4        # how many of its slopes the next step starts from
    SAMPLES = 13          # of an event function, on one interval

# What is kept of each component's slopes at the nodes: their polynomial at both ends, its last two
# Legendre coefficients, its mean, and the mean of its integral.
cdef enum Probe:
    AT_START, AT_END, HIGHEST, NEXT_HIGHEST, MEAN, MOMENT
    PROBES = 8

cdef struct Sums:
    double total[3]
    double carry[3]

cdef struct Relaxation:
    int kind
    bint conserve        # hold the initial entropy, and ignore the production
    bint incremental     # advance time by h, and not by gamma h
    const double* weights
    double unit          # a power of two that keeps squares of the state in range
    double level         # the entropy that the state has, but for round-off
    double next_level
    double magnitude     # the largest size that the terms of the entropy have had
    double production    # sum b_i <eta'(u_i), f_i>
    double shares[8]     # its terms, several to an entry if there are more
    int stage            # which term comes next
    double work          # sum b_i <u_i - y, f_i>
    Sums products        # <y, y>, <y, d> and <d, d>

cdef struct Control:
    bint adaptive
    double h             # the size to try next
    double max_step
    const double* rtol   # one value, or one per component
    const double* atol
    Py_ssize_t rtol_stride
    Py_ssize_t atol_stride
    Py_ssize_t partner   # i ^ partner is the other half of a complex component
    double exponent      # 1 / (the order of the estimate + 1)
    double safety        # the share of the ideal step that is taken
    double ideal         # log2 of the size that the last step should have had
    double trend         # how that differs from the step before
    double covariance    # running means of the products of successive trends
    double variance
    double* spare[3]     # for step doubling
    double* noise        # of each component of f, once it has been measured

# Sweeps on Gauss nodes until they converge. Each table is described in collocation.py.
cdef struct Collocation:
    int nodes            # 0 if the run has a fixed tableau
    bint together        # all nodes of a sweep are evaluated in one call
    const double* c
    const double* theta
    const double* twice
    const double* columns
    const double* probe_weights
    const double* to_samples
    const double* lobatto
    bint is_wary         # f may be rough, so that each step is checked between its nodes
    bint was_still       # f has had the same value at two times
    double refused_h     # the last attempt, if its error was too large
    double refused_error
    double raw_error     # the squared error if the slopes had stopped decaying
    int* velocity        # for each component, the one that is its slope, or -1
    bint partitioned
    double* states       # one vector for each node
    double* history      # the last slopes of the step before
    double* end_slope
    double* probes       # PROBES numbers for each component
    double* scale        # 1 / the tolerance of the sweeps
    double last_h        # 0 if there is no step before
    double unsettled     # by how many tolerances one more sweep would move the states
    double contraction   # by what factor the last sweep has brought the states nearer

# When a new Jacobian is taken.
cdef enum Renewal:
    EACH_STEP, WHEN_SLOW, NEVER

# Implicit sweeps on Radau nodes. Each table is described in radau.py. A component has MOST_NODES
# numbers side by side, of which the spare ones repeat the last node.
cdef struct Implicit:
    int nodes            # 0 if the run is explicit
    int sweeps           # 0 to sweep until they have converged
    int taken            # by the last attempt
    int renewal
    int age              # of the Jacobian in steps, or -1 if a new one is due
    const double* c
    const double* theta
    const double* to_modes
    const double* from_modes
    const double* to_slopes
    const double* to_series
    const double* probes
    const double* shifts
    double between       # where in a step the defect is measured
    double* Z            # the states at the nodes, less y
    double* series       # those of the step before, in Newton's form
    double* scale        # 1 / the tolerance of the sweeps
    double* rows         # right-hand sides
    double last_h
    double last_error
    double factored_h
    long long jacobians
    long long factorisations

# The span of the slopes seen so far, within which a state may move and keep its linear invariants.
cdef struct Projection:
    int count            # of the quantities to hold
    int capacity
    int rank
    int solid            # the first so many directions are accurate, and are kept for later steps
    double* scale        # of each component; it owns the memory of all the rest
    double* basis
    double* doubts       # the rounding error of each direction
    double* state
    double* start
    double* levels
    double* values
    double* noise
    double* gradients
    double* metric       # of the least change, in the basis, once it has been adapted
    double* work

cdef struct Event:
    double direction
    double limit         # how many occurrences end the run
    double occurrences
    double t             # the last sample
    double value
    double last_found

cdef struct Events:
    int count
    Event* each
    const double* points
    const double* to_series
    double* scratch      # the states at the samples
    # Rows of a time, the number of an event, and the state. They are in the order of time.
    double* found
    Py_ssize_t size
    Py_ssize_t capacity
    int intervals

cdef struct Watch:
    int notices
    long long next_look  # the count of evaluations at which the step size is examined again
    int suspicions
    double stiffness     # the spectral radius of the Jacobian
    double noise         # relative to f
    double audited_at
    double* drift        # of each conserved quantity, by what the problem itself produces

# Matrices, stored by columns, that take slopes to states and to Chebyshev coefficients.
cdef struct Refinement:
    int sweeps
    int nodes
    const double* c
    const int* slots
    const double* first
    const double* again
    const double* last
    const double* in_lanes

# The solution over one step: its chord, plus Chebyshev polynomials that vanish at both ends.
cdef struct Piece:
    double t0
    double t1
    const double* y0
    const double* y1
    int terms
    double** coefficients
    double level         # inside the step, the entropy is within `spread` of this
    double spread
    double unit

cdef struct Record:
    bint every_step
    Py_ssize_t count
    Py_ssize_t capacity
    double* t            # given in advance, unless every step is recorded
    double* y
    double* gamma

cdef struct Run:
    Step step            # first, so that a Step* is a Run*
    double t
    double t_carry       # what rounding has dropped from t, and from y
    double* y_carry
    double t_start
    double t_end
    double direction
    double h             # the signed size of the step under way
    double t_stages      # and the time at which it starts
    double gamma
    bint slope_known
    bint piece_ready
    long long evaluations
    long long accepted
    long long rejected
    Relaxation relaxation
    Control control
    Refinement refinement
    Piece piece
    Record record
    Collocation collocation
    Implicit implicit
    Projection projection
    Events events
    Watch watch
    int seeds            # the slopes of a step from which its dense output starts
    const int* seed_slots
    int gradient_slot
    double* scratch[2]
    # The problem: callbacks into Python with their owner, or the functions of a symbolic kernel.
    int (*slopes)(Run* run, int count, const double* c, const int* slots) noexcept nogil
    int (*slope_at)(Run* run, double t, const double* y, double* f) noexcept nogil
    int (*entropy)(Run* run, const double* y, double* values) noexcept nogil
    int (*gradient)(Run* run, const double* y, double* rows) noexcept nogil
    int (*event)(
        Run* run, int k, int count, const double* t, const double* y, double* values
    ) noexcept nogil
    void* owner
    const double* parameters
    # A stage kernel.
    int (*stages)(Step* s, double h) noexcept nogil
    int (*conclude)(Step* s, double h, Py_ssize_t i, Py_ssize_t n) noexcept nogil
    int (*estimate)(Step* s, double h) noexcept nogil
    # Or a kernel that keeps the slopes in the vector lanes of its workspace.
    int (*step_in_lanes)(Run* run) noexcept nogil
    int (*refine_in_lanes)(Run* run) noexcept nogil
    void (*expose_seeds)(Run* run) noexcept nogil
    void* workspace
    # An implicit kernel: see implicit.pyx.j2.
    int (*jacobian)(Run* run, double t, const double* y) noexcept nogil
    int (*factor)(Run* run) noexcept nogil
    int (*solve)(Run* run) noexcept nogil
    int (*damp)(Run* run) noexcept nogil
    int (*sweep_in_lanes)(Run* run, double* change) noexcept nogil

# The entry points of the step loop.
cdef struct Loop:
    int (*start)(Run* run) noexcept nogil
    int (*advance)(Run* run, long long steps) noexcept nogil
    int (*refine)(Run* run) noexcept nogil
    int (*interpolate)(
        Run* run, Piece* piece, Py_ssize_t count, const double* t, double* y
    ) noexcept nogil
    void (*release)(Run* run) noexcept nogil

cdef inline double stage_time(Run* run, double c) noexcept nogil:
    """Return the time of a stage, which rounding must not push past the end."""
    cdef double t = run.t_stages + c * run.h
    return run.t_end if c <= 1 and run.direction * (t - run.t_end) > 0 else t

cdef inline double tolerance(Control* control, Py_ssize_t i, double size) noexcept nogil:
    """Return the error that component i may have, if it has this size."""
    return control.atol[i * control.atol_stride] + control.rtol[i * control.rtol_stride] * size

cdef inline double sweep_scale(Run* run, Py_ssize_t i, double size) noexcept nogil:
    """Return 1 / the tolerance of the sweeps, which cannot converge beyond their rounding."""
    cdef double noise = 30 * fabs(run.h) * run.control.noise[i] if run.control.noise else 0
    return 1 / (tolerance(&run.control, i, size) + 16 * DBL_EPSILON * size + noise + DBL_MIN)
