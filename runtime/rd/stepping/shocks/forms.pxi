# The forms of `Capturing` that do something.

# A discontinuity is gone once its signs are below this share of their thresholds, and the limiter
# cuts less than this share of any flux.
cdef double FADED = 0.1
cdef double KEPT = 0.2  # a stage that keeps less than this share of a positive variable is limited


cdef class Detecting(Capturing):
    """Finds shocks and changes no step, which is all that the relaxation "auto" needs."""

    cdef Detector detector

    def __init__(self, operators, Detector detector):
        super().__init__(operators)
        self.detector = detector

    cdef bint finds_shock(self, ndarray U, Extremes met, bint had_shock):
        return not self.detector.roughness(U, met) <= (FADED if had_shock else 1)

    cdef bint shock_remains(self, ndarray U, Extremes met):
        return self.detector.roughness(U, met) > FADED


cdef class Limiting(Detecting):
    """Keeps the strict bounds always, and the local ones while there is a shock."""

    cdef Limiter limiter
    cdef object fronts

    def __init__(self, operators, Detector detector, bounds, double cfl):
        super().__init__(operators, detector)
        self.keeps_bounds = True
        self.limiter = Limiter(operators, bounds, doubts_step=cfl > monotone_cfl(operators))
        self.keep_range(bounds[0], bounds[1])
        is_open = self.team.any(bool((operators.boundary.kinds == "outflow").any()))
        self.fronts = Fronts(operators) if is_open and self.reference.has_fronts else None

    cpdef note_data(self, Extremes data, progress):
        if self.limiter.is_bounded:
            self.keep_range(min(self.low, data.low()[0]), max(self.high, data.high()[0]))
            progress.data_range = [self.low, self.high]

    cdef bint shock_remains(self, ndarray U, Extremes met):
        return self.maxima([self.limiter.largest_cut])[0] > FADED or Detecting.shock_remains(self, U, met)

    cdef bint admits(self, ndarray state):
        return self.limiter.admits(state, True, 0.0)

    cdef begin(self, ndarray U, ndarray S, ndarray outside, ndarray later, bint smooth):
        self.is_limiting = self.limiter.is_local = not smooth
        self.limiter.begin(U, S, outside, later)

    cdef Residuals low_order(self):
        return self.limiter.low_order()

    cdef bint accepts(self, ndarray delta, bint is_final):
        self.forget_stages(is_final)
        return self.limiter.admits(self.moved(delta), is_final, KEPT)

    cdef correct(self, ndarray delta, ndarray weights, Residuals high, double step, bint is_final, ndarray out):
        self.forget_stages(is_final)
        self.limiter.correct(delta, weights, high, step, is_final, out)
        # The limiter keeps a variable positive only if that is concave in the state.
        cdef ndarray state = self.moved(out)
        if not self.limiter.admits(state, False, 0.0):
            raise Unphysical(state)

    cdef finish(self, double dt, ndarray increment):
        if self.is_limiting and self.fronts is not None:
            self.fronts.straighten(self.limiter.U, dt, increment)

    cdef Residuals keep_steady(self, ndarray U, ndarray S, ndarray outside):
        cdef Residuals low = Residuals(self.operators, 1, True)
        low.evaluate_monotone(U, outside, S)
        self.limiter.monotone.steady = low
        return low

    def resume(self, progress, Extremes present):
        if progress.data_range:
            self.keep_range(progress.data_range[0], progress.data_range[1])
        else:  # the file is from a release that kept no bounds
            self.note_data(present, progress)

    def fields(self):
        return {"limiter": self.halo.max(self.limiter.activity)}

    cdef keep_range(self, double low, double high):
        self.low, self.high = self.limiter.low, self.limiter.high = low, high

    cdef forget_stages(self, bint is_final):
        """The frames show what was cut at the end of a step, and not at its stages."""
        if is_final:
            self.kernels.fill(0.0, self.limiter.activity)

    cdef ndarray moved(self, ndarray delta):
        """Return U + delta, in a vector that the limiter needs only while it corrects."""
        self.kernels.shift(self.limiter.U, 1.0, delta, self.limiter.X)
        return self.limiter.X
