# Written by rdec from run.pxi.j2; do not edit.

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

cdef enum Kind:
    PLAIN = 0
    ENERGY = 1
    ENTROPY = 2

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

# Matrices, stored by columns, that take slopes to states and to Chebyshev coefficients.
cdef struct Refinement:
    int sweeps
    int nodes
    const double* c
    const int* slots
    int seeds
    const int* seed_slots
    const double* first
    const double* again
    const double* last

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
    int gradient_slot
    # For a problem in Python: the stage kernel, and the callbacks with their owner.
    int (*stages)(Step* s, double h) noexcept nogil
    int (*conclude)(Step* s, double h, Py_ssize_t i, Py_ssize_t n) noexcept nogil
    int (*estimate)(Step* s, double h) noexcept nogil
    int (*slopes)(Run* run, int count, const double* c, const int* slots) noexcept nogil
    int (*entropy)(Run* run, const double* y, double* value) noexcept nogil
    int (*gradient)(Run* run, const double* y) noexcept nogil
    void* owner
    # For a symbolic problem.
    const double* parameters
    void* workspace

# The entry points of a step loop.
cdef struct Loop:
    int (*start)(Run* run) noexcept nogil
    int (*advance)(Run* run, long long steps) noexcept nogil
    int (*refine)(Run* run) noexcept nogil
    int (*interpolate)(Run* run, Piece* piece, double t, double* y, double* a, double* b) noexcept nogil

cdef inline double stage_time(Run* run, double c) noexcept nogil:
    """Return the time of a stage, which rounding must not push past the end."""
    cdef double t = run.t_stages + c * run.h
    return run.t_end if c <= 1 and run.direction * (t - run.t_end) > 0 else t
