# One step of Deferred Correction for M U' + Phi(U) = 0, which never inverts M.
#
# A sweep improves the increment to each node by delta -= D^-1 (M delta + dt sum_r theta_r Phi_r),
# with the lumped mass D. Alone, that converges too slowly for Bernstein elements of high degree.
# So, if asked, some steps of Chebyshev's iteration come first. They need no residual, and the
# plain correction that ends each sweep keeps the total mass exact.

# Beside a shock this reduction is enough. A larger one leaves ripples ahead of the waves.
cdef double BESIDE_A_SHOCK = 0.03


cdef class Sweep:
    """A planned sweep, and the increments to its stages, as one array and as a list."""

    cdef double[::1] nodes
    cdef double[:, ::1] rows
    cdef ndarray block, weights
    cdef list deltas, guesses
    cdef double reduction

    def __init__(self, plan, ndarray block, bint needs_guesses):
        self.nodes, self.rows, self.reduction, self.block = plan.nodes, plan.rows, plan.reduction, block
        self.weights, self.deltas = np.empty(plan.rows.shape[1]), list(block[: len(plan.nodes)])
        self.guesses = list(plan.guesses) if needs_guesses else []

    cdef ndarray weigh(self, int m, double dt):
        for r in range(self.rows.shape[1]):
            numbers(self.weights)[r] = dt * self.rows[m, r]
        return self.weights


cdef class Sweeps(OnDomain):
    """Computes `increment`, the change of the state over a step.

    If there is a limiter, each stage is physical, and the end is within its bounds.
    """

    cdef readonly int order
    cdef readonly Rates rates  # dt sum_r b_r rates_r
    cdef ndarray increment, euler, state, defect, weights
    cdef list sweeps
    cdef Rates[:] stage_rates
    cdef Residuals residuals
    cdef MassSolver mass
    cdef Limiter limiter
    cdef object exteriors
    cdef double nu
    cdef bint is_diagonal, is_limited, iterates

    def __init__(self, operators, case, Limiter limiter):
        with self.team.together():
            self.order, plans = planned_sweeps(case, operators.totals.cells)
        self.nu, self.limiter = case.space.jump or 0.0, limiter
        self.is_diagonal = case.space.element == "cubature"
        count = max([plan.rows.shape[1] for plan in plans])
        self.residuals = Residuals(operators, count, limiter is not None)
        self.stage_rates = np.zeros(count, "f8,f8,f8")
        self.state, self.defect = operators.vector(), operators.vector()
        self.exteriors = operators.exteriors([plan.nodes for plan in plans[: len(plans) - 1]])
        self.lay_out(plans)

    cdef lay_out(self, list plans):
        """Let each sweep work in the memory of the one before, unless it interpolates from that."""
        shape = max([len(plan.nodes) for plan in plans]), *self.operators.vector().shape
        block, spare = np.zeros(shape), np.zeros(shape)
        self.euler, self.sweeps = block[0], []
        for k, plan in enumerate(plans):
            # With M = D, a guess cancels.
            moves = not (k and self.is_diagonal) and not np.array_equal(plan.guesses, np.eye(len(plan.nodes)))
            if moves:
                block, spare = spare, block
            self.sweeps.append(Sweep(plan, block, moves))
        self.increment = block[0]

    cdef step(self, ndarray U, double t, double dt, bint iterates):
        cdef Sweep sweep = self.sweeps[0], before = None
        cdef Py_ssize_t k, m, stage = 0, last = len(self.sweeps) - 1
        cdef list outside = self.exteriors.of_step(t, dt)
        cdef ndarray later = outside[len(outside) - 1] if last and self.exteriors.vary else None
        self.is_limited = self.limiter is not None and self.limiter.is_local
        self.iterates = iterates and not self.is_diagonal
        if self.limiter is not None:
            self.limiter.begin(U, outside[0], later)
        self.evaluate(0, U, outside[0])
        self.weights = sweep.weigh(0, dt)
        self.correct(U, dt, self.euler, sweep.reduction, last == 0, True)
        self.guess(sweep, self.euler)
        for k in range(1, last + 1):
            before, sweep = sweep, self.sweeps[k]
            for m in range(len(before.deltas)):
                stage += 1
                self.kernels.shift(U, 1.0, before.deltas[m], self.state)
                self.evaluate(m + 1, self.state, outside[stage])
            self.guess(sweep, before.block)
            for m in range(len(sweep.deltas)):
                self.weights = sweep.weigh(m, dt)
                self.correct(U, dt * sweep.nodes[m], sweep.deltas[m], sweep.reduction, k == last, self.is_diagonal)
        self.rates = Rates(0, 0, 0)
        for m in range(self.weights.shape[0]):
            self.rates.loss += numbers(self.weights)[m] * self.stage_rates[m].loss
            self.rates.outflow += numbers(self.weights)[m] * self.stage_rates[m].outflow
            self.rates.inflow += numbers(self.weights)[m] * self.stage_rates[m].inflow

    cdef residual_part(self, ndarray out):
        """Put -C = -D^-1 dt sum_r b_r Phi_r, the residuals' part of the increment, into `out`."""
        self.find_defect(None)
        self.kernels.correct(self.defect, True, out)

    cdef evaluate(self, int row, ndarray state, ndarray outside):
        self.stage_rates[row] = self.residuals.evaluate(row, state, self.nu, outside, not self.is_limited)
        if not isfinite(self.stage_rates[row].loss):
            raise Unphysical(state)

    cdef guess(self, Sweep sweep, ndarray known):
        for weights, delta in zip(sweep.guesses, sweep.deltas):
            self.kernels.combine(len(weights), weights, known, delta)

    cdef correct(self, ndarray U, double step, ndarray delta, double reduction, bint is_final, bint from_zero):
        """Improve the increment over a part of the step, with the present weights."""
        cdef Kernels kernels = self.kernels
        cdef Limiter limiter = self.limiter
        if self.iterates:
            self.find_defect(None if from_zero else delta)
            if from_zero:
                kernels.fill(0.0, delta)
            self.mass = self.mass or MassSolver(self.operators)
            self.mass.subtract(self.defect, BESIDE_A_SHOCK if self.is_limited else reduction, delta)
            from_zero = False
        if limiter is not None and is_final:
            kernels.fill(0.0, limiter.activity)
        if not (self.is_limited and is_final):
            self.find_defect(None if from_zero else delta)
            kernels.correct(self.defect, from_zero, delta)
            if limiter is None or self.admits(U, delta, is_final, KEPT):
                return
            kernels.correct(self.defect, True, self.state)
            kernels.shift(delta, -1.0, self.state, delta)  # as it was before the correction
        limiter.correct(None if from_zero else delta, self.weights, self.residuals, step, is_final, delta)
        # It keeps a variable positive only if that is concave in the state.
        if not self.admits(U, delta, False, 0.0):
            raise Unphysical(self.state)

    cdef bint admits(self, ndarray U, ndarray delta, bint is_final, double kept):
        self.kernels.shift(U, 1.0, delta, self.state)
        return self.limiter.admits(self.state, is_final, kept)

    cdef find_defect(self, ndarray delta):
        """None stands for a delta of zero."""
        self.kernels.combine(self.weights.shape[0], self.weights, self.residuals.nodal, self.defect)
        if delta is not None:
            self.kernels.add_mass(delta, 1.0, self.defect)
        self.summed(self.defect)
