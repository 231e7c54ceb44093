# The forms of `Capturing` that do something.

cdef double FADED = 0.1  # a discontinuity is gone once its signs are below this share of their thresholds
cdef double KEPT = 0.2   # a smooth step keeps more than this share of a positive variable
cdef int PATIENCE = 32   # the steps of the edge scheme between two looks at whether it is still needed


cdef class Detecting(Capturing):
    """Finds shocks and changes no step, which is all that the relaxation "auto" needs."""

    cdef Detector detector

    def __init__(self, operators, Detector detector):
        super().__init__(operators)
        self.detector = detector

    cdef bint finds_shock(self, ndarray U, Extremes met, bint had_shock):
        return not self.detector.roughness(U, met) <= (FADED if had_shock else 1)


cdef class Switching(Detecting):
    """Keeps the bounds of smooth steps, and has the edge scheme for all others."""

    cdef EdgeScheme built
    cdef Forcing forcing
    cdef ExtremesFinder finder
    cdef object case, steady, background
    cdef ndarray shares, trial
    cdef double pace
    cdef bint may_return

    def __init__(self, operators, case, Detector detector, Forcing forcing, bounds, double pace):
        super().__init__(operators, detector)
        self.case, self.forcing, self.bounds, self.pace = case, forcing, bounds, pace
        self.has_edges, self.finder, self.trial = True, ExtremesFinder(operators), operators.vector()
        self.may_return = operators.heights is None or self.reference.degree == 1
        if operators.heights is not None:  # a lake stays at rest if it is the level that is converted
            self.background = operators.vector(), operators.vector()
            self.background[0][:, 0], self.background[1][:, 0] = -operators.bed_of(False), -operators.heights

    cpdef note_data(self, Extremes data, progress):
        if self.reference.bounded:
            self.bounds.widen(data.low()[0], data.high()[0])
            progress.data_range = [self.bounds.low, self.bounds.high]

    cdef bint finds_shock(self, ndarray U, Extremes met, bint had_shock):
        return self.forcing.has_shore(U) or Detecting.finds_shock(self, U, met, had_shock)

    cdef bint admits(self, ndarray U, ndarray state):
        return self.bounds.admits(U, state)

    cdef bint keep_bounds(self, ndarray U, ndarray increment):
        self.kernels.shift(U, 1.0, increment, self.trial)
        if self.bounds.admits(U, self.trial, KEPT):
            return True
        if not self.reference.bounded:
            return False
        if self.shares is None:
            self.shares = self.operators.shares(self.reference.lumped)
        if not self.bounds.restore(U, self.trial, self.shares):
            return False
        self.kernels.shift(self.trial, -1.0, U, increment)
        return True

    cdef bint is_smooth_again(self, ndarray values, long steps):
        if steps % PATIENCE or not self.may_return or self.forcing.has_shore(values):
            return False
        state = self.operators.interpolate(values)
        return self.detector.roughness(state, self.finder.points(values, self.positions)) <= FADED / 2

    cdef ndarray converted(self, ndarray state):
        self.edges()  # which takes its time, and may be interrupted
        found = converted(self.operators, state, self.background, self.bounds.admitted)
        return found.clip(self.bounds.low, self.bounds.high)

    cdef tuple take_up(self, ndarray values):
        self.edges().take_up(values)
        return self.built.now.masses, self.built.now.entropy

    cdef Outcome step(self, ndarray values, progress, double remaining, ndarray out):
        outcome = self.built.step(values, progress.t, remaining, out)
        if self.reference.bounded:
            progress.data_range = [self.bounds.low, self.bounds.high]
        return outcome

    def keep_steady(self, ndarray state, ndarray values, ndarray S, field):
        self.steady = values, S, field
        if state is not None:
            self.background = state, values
            return None
        self.may_return = False
        return self.edges().steady_changes

    def resume(self, progress, Extremes present):
        if progress.data_range:
            self.bounds.low, self.bounds.high = progress.data_range
        else:  # the file is from a release that kept no bounds
            self.note_data(present, progress)

    def fields(self, ndarray state):
        if not self.operators.holds_values:
            return {"limiter": np.zeros(len(state))}
        *_, cut, whole = self.built.observe(state, None).T
        [largest] = self.maxima([whole.max()])
        return {"limiter": cut / (whole + 0.01 * largest + 1e-12 * np.abs(state[:, 0]) + 1e-300)}

    cdef EdgeScheme edges(self):
        if self.built is None:
            scheme = EdgeScheme(self.operators, self.case, self.forcing, self.bounds, self.pace)
            if self.steady is not None:
                values, S, field = self.steady
                scheme.keep_steady(values, S, field)
            self.built = scheme
        return self.built
