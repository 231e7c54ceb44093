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
    cdef object exteriors, sources, water
    cdef double nu
    cdef bint is_diagonal, needs_correction, is_limited, iterates
    #: Whether the step has a shore, and whether some of its friction is implicit.
    cdef bint has_shore, is_braked

    def __init__(self, operators, case, Limiter limiter, sources, water):
        with self.team.together():
            self.order, plans = planned_sweeps(case, operators.totals.cells)
        self.nu, self.limiter = case.space.jump or 0.0, limiter
        self.sources, self.water = sources, water
        self.is_diagonal = case.space.element == "cubature"
        self.needs_correction = self.is_diagonal and case.space.degree > 1 and case.mesh.dimension > 1
        count = max([plan.rows.shape[1] for plan in plans])
        self.residuals = Residuals(operators, count, limiter is not None)
        self.stage_rates = np.zeros(count, "f8,f8,f8,f8")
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

    def keep_steady(self, ndarray U, ndarray S, ndarray outside):
        """From now on, subtract the residuals of an equilibrium. Return this part's share of its Phi."""
        cdef Residuals steady = Residuals(self.operators, 2, True), low = None
        if self.limiter is not None:
            low = Residuals(self.operators, 1, True)
            low.evaluate_monotone(U, outside, S)
        for smooth in range(2):
            self.residuals.steady_rates[smooth] = steady.evaluate(smooth, U, self.nu, outside, smooth, S, low)
        self.residuals.steady = steady
        if low is not None:
            self.limiter.monotone.steady = low
        return steady.nodal[1]

    cdef step(self, ndarray U, double t, double dt, bint iterates):
        cdef Sweep sweep = self.sweeps[0], before = None
        cdef Py_ssize_t k, m, stage = 0, last = len(self.sweeps) - 1
        cdef list outside = self.exteriors.of_step(t, dt)
        cdef ndarray later = outside[len(outside) - 1] if last and self.exteriors.vary else None
        self.is_limited = self.limiter is not None and self.limiter.is_local
        self.iterates = iterates and not self.is_diagonal
        if self.iterates:
            self.mass = self.mass or MassSolver(self.operators)
        if self.water is not None:
            self.has_shore, self.is_braked = self.water.has_shore, self.water.split_friction(U, dt)
            if self.iterates:
                self.mass.leave_out_shore(self.water.is_wet)
        cdef ndarray S = None if self.sources is None else self.sources.begin(U, t, dt)
        if self.limiter is not None:
            self.limiter.begin(U, S, outside[0], later)
        self.evaluate(0, U, outside[0], S)
        self.weights = sweep.weigh(0, dt)
        self.correct(U, dt, self.euler, sweep.reduction, last == 0, True)
        self.guess(sweep, self.euler)
        for k in range(1, last + 1):
            before, sweep = sweep, self.sweeps[k]
            for m in range(len(before.deltas)):
                stage += 1
                delta = before.deltas[m]
                if self.has_shore or self.is_braked:
                    delta = self.water.brake(U, delta, before.nodes[m] * dt, self.state)
                self.kernels.shift(U, 1.0, delta, self.state)
                if S is not None:
                    S = self.sources.at_stage(self.state, t + before.nodes[m] * dt)
                self.evaluate(m + 1, self.state, outside[stage], S)
            self.guess(sweep, before.block)
            for m in range(len(sweep.deltas)):
                self.weights = sweep.weigh(m, dt)
                self.correct(U, dt * sweep.nodes[m], sweep.deltas[m], sweep.reduction, k == last, self.is_diagonal)
        if self.has_shore or self.is_braked:
            self.water.brake(U, self.increment, dt, self.increment)
        self.rates = Rates(0, 0, 0, 0)
        for m in range(self.weights.shape[0]):
            self.rates.loss += numbers(self.weights)[m] * self.stage_rates[m].loss
            self.rates.outflow += numbers(self.weights)[m] * self.stage_rates[m].outflow
            self.rates.inflow += numbers(self.weights)[m] * self.stage_rates[m].inflow
            self.rates.work += numbers(self.weights)[m] * self.stage_rates[m].work

    cdef residual_part(self, ndarray out):
        """Put -C = -D^-1 dt sum_r b_r Phi_r, the residuals' part of the increment, into `out`."""
        self.find_defect(None)
        self.kernels.correct(self.defect, True, out)

    cdef evaluate(self, int row, ndarray state, ndarray outside, ndarray S):
        cdef Residuals low = self.limiter.low_order() if self.has_shore else None
        # A step with a shore follows no balance, so it takes the correction only to be stable.
        cdef bint smooth = not self.is_limited and (self.needs_correction or not self.has_shore)
        self.stage_rates[row] = self.residuals.evaluate(row, state, self.nu, outside, smooth, S, low)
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
            self.mass.subtract(self.defect, BESIDE_A_SHOCK if self.is_limited else reduction, delta)
            from_zero = False
        if limiter is not None and is_final:
            kernels.fill(0.0, limiter.activity)
        if not (self.has_shore or (self.is_limited and is_final)):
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
