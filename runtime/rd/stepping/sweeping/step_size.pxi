# The length of a step.

cdef class StepSize(OnDomain):
    """The CFL condition of a case that has its CFL number."""

    def __init__(self, operators, case, ExtremesFinder finder, Forcing forcing):
        self.finder, self.looks_ahead = finder, operators.boundary.depends_on_time
        self.reach, self.span = case.time.cfl * operators.part.geometry.size, case.time.end - case.time.start
        self.forcing = forcing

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
        return fitted(min(self.limit(self.met), longest), remaining)
