# From one state to the next.

cdef int MOST_HALVINGS = 12
# A discontinuity is gone once its signs are below this share of their thresholds, and the limiter
# cuts less than this share of any flux.
cdef double FADED = 0.1


cdef class Stepper(OnDomain):
    """Has the state and its `Progress`. Only a step that is complete changes them."""

    cdef readonly ndarray state
    cdef readonly object progress
    cdef readonly Sweeps sweeps
    cdef readonly Relaxation relaxation
    cdef readonly StepSize step_size
    cdef Limiter limiter
    cdef Detector detector
    cdef ExtremesFinder finder
    cdef Extremes extremes
    cdef ndarray next
    cdef object case, fronts, water
    cdef double dt, entropy, diameter, growth, ceiling
    cdef bint may_repeat, iterates

    def __init__(self, operators, case, Detector detector, Limiter limiter, fronts, sources, water, bint is_stable):
        self.case, self.detector, self.limiter, self.fronts = case, detector, limiter, fronts
        self.finder = ExtremesFinder(operators)
        self.step_size = StepSize(operators, case, self.finder, sources)
        self.sweeps = Sweeps(operators, case, limiter, sources, water)
        self.relaxation = Relaxation(operators, case.time, self.sweeps, is_stable)
        # With a stable step, a poor gamma comes from the flow or a coarse mesh, and can be cured.
        self.may_repeat = is_stable and case.time.relaxation not in ("conserve", "none")
        self.iterates = case.time.mass != "paper"
        self.diameter = np.linalg.norm(np.diff(operators.totals.box, axis=0))
        self.growth = 100 if self.reference.bounded else 1e30
        self.ceiling = 1e100 if self.reference.has_source or self.reference.has_water else 0
        self.water = water
        self.next = operators.vector()

    def start(self, progress, ndarray state):
        """Go on from this state."""
        self.progress, self.state, self.extremes = progress, state, self.finder.state(state)
        self.entropy = self.relaxation.totals(state)[1]

    def advance(self, double target, Py_ssize_t steps, double pause, history, watch=None):
        """Take so many steps towards the target, and none from beyond a `pause`.

        Note each one's `Row`, and show its state to `watch`, if there is such a function.
        """
        for _ in range(steps):
            PyErr_CheckSignals()
            outcome = self.step(target)
            t = self.progress.t
            history.extend((t, self.dt, outcome.gamma, outcome.mass, outcome.entropy))
            if watch is not None:
                watch(self.state)
            if t >= min(target, pause):
                break

    cpdef note_data(self, Extremes data):
        """Widen the range that a scalar is kept in."""
        cdef Limiter limiter = self.limiter
        if limiter is not None and limiter.is_bounded:
            limiter.low, limiter.high = min(limiter.low, data.low()[0]), max(limiter.high, data.high()[0])
            self.progress.data_range = [limiter.low, limiter.high]

    cdef Outcome step(self, double target):
        progress = self.progress
        cdef double t = progress.t
        if self.water is not None:
            self.water.begin(self.state)
        cdef double planned = self.step_size.plan(self.state, self.extremes, t, (target - t) - progress.carry)
        progress.bound = max(<double>progress.bound, self.step_size.outside.largest())
        self.note_data(self.step_size.outside)
        cdef bint smooth = not progress.has_shock and self.roughness() <= (1 if progress.shock_time is None else FADED)
        if self.limiter is not None:
            self.limiter.is_local = not smooth
        outcome = self.attempt(t, planned, smooth, False)
        if not is_plausible(outcome.gamma) and self.may_repeat:
            outcome = self.attempt(t, self.dt / 2, smooth, True)
        if not is_usable(outcome.gamma):
            raise bad_gamma(self.case, t, outcome.gamma)
        extremes = self.finder.state(self.next)
        cdef double most = max(self.growth * progress.bound, self.ceiling)
        if not (extremes.is_physical() and isfinite(outcome.entropy) and extremes.largest() <= most):
            raise bad_state(self.case, self.operators, t, self.next)
        cdef bint has_shock = not smooth and (not progress.has_shock or self.has_cut() or self.roughness() > FADED)
        # This is Python, where a pending Ctrl-C is raised. So it comes before all other changes.
        progress.advance(self.dt, outcome.gamma, target)
        progress.has_shock = has_shock
        if not smooth:
            progress.shock_time = t if progress.shock_time is None else progress.shock_time
        self.state, self.next, self.extremes, self.entropy = self.next, self.state, extremes, outcome.entropy
        progress.steps += 1
        progress.unbalanced_steps += not outcome.balanced
        progress.repeated_steps += self.dt != planned
        progress.inflow += outcome.gamma * self.sweeps.rates.inflow
        return outcome

    cdef Outcome attempt(self, double t, double dt, bint smooth, bint last_try):
        """Take a step, and note its `dt`. With a limiter, halve it while even the monotone scheme fails."""
        for halvings in range(MOST_HALVINGS + 1):
            try:
                self.sweeps.step(self.state, t, dt, last_try or self.iterates)
                break
            except Unphysical as fault:
                if self.limiter is None or halvings == MOST_HALVINGS:
                    raise bad_state(self.case, self.operators, t, fault.state) from None
                dt /= 2
        if self.fronts is not None and not smooth:
            self.fronts.straighten(self.state, dt, self.sweeps.increment)
        self.dt = dt
        cdef double crossings = self.step_size.met.speed() * dt / self.diameter
        return self.relaxation.finish(self.state, self.entropy, smooth, crossings, last_try, self.next)

    cdef double roughness(self):
        return 0 if self.detector is None else self.detector.roughness(self.state, self.step_size.met)

    cdef bint has_cut(self):
        return self.limiter is not None and self.maxima([self.limiter.largest_cut])[0] > FADED
