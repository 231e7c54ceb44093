# The length of a step.

cdef class StepSize(OnDomain):
    """The CFL condition of a case that has its CFL number."""

    def __init__(self, operators, case, ExtremesFinder finder, Forcing forcing):
        self.finder, self.looks_ahead = finder, operators.boundary.depends_on_time
        self.reach, self.span = case.time.cfl * operators.part.geometry.size, case.time.end - case.time.start
        self.forcing = forcing
        if self.reference.is_inflected and case.space.shock_capturing:
            self.centre = np.tile(operators.totals.box.mean(axis=0), (65, 1))

    cpdef double limit(self, Extremes extremes):
        """Return the longest step for some states."""
        return self.reach / extremes.speed() if extremes.speed() else INFINITY

    cdef double plan(self, ndarray state, Extremes inside, double t, double remaining):
        cdef double ahead, longest = INFINITY
        if self.looks_ahead:
            # What is about to flow in may be faster than anything inside.
            longest = min(self.limit(inside), self.span / 100)
        longest = min(longest, self.forcing.longest_step(state, t))
        ahead = min(longest, remaining)
        self.outside = self.finder.boundary([t, t + ahead / 2, t + ahead])
        self.met = inside | self.outside
        if self.centre is not None:  # a shock may skip the fastest states of a scalar's range
            between = np.linspace(self.met.low()[0], self.met.high()[0], len(self.centre))
            self.met |= self.finder.points(between, self.centre)
        cdef double dt = min(self.limit(self.met), longest)
        # Two equal steps are better than a sliver, for which gamma is ill-conditioned.
        return remaining if remaining <= dt * (1 + 1e-9) else min(dt, remaining / 2)
