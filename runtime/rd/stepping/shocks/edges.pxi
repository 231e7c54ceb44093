# The steps of the edge scheme. The method is in docs/mathematics.md, and its loops are in
# `templates/rd/shocks/`.

cdef double COURANT = 0.85
cdef double TOO_FAST = 1.5  # a step is taken again if what it has brought would have this Courant number
cdef int MOST_ATTEMPTS = 13


cdef class Measured:
    """What `measure` finds of a state, over all ranks."""

    cdef double entropy, size, work, pace
    cdef list masses


cdef class EdgeScheme(OnDomain):
    """Works on the values at the nodes. Between two steps, the kernel holds W of the state."""

    cdef object graph, bounds, exteriors, ghosts, case
    cdef Kernels loops
    cdef Forcing forcing
    cdef Measured now, next
    cdef ndarray marks, residuals, middle, spare, outside, S, steady_rates, steady_changes
    cdef double courant, horizon, steady_inflow, outside_pace, volume_inflow
    cdef bint is_relaxed, conserves, follows_level

    def __init__(self, operators, case, Forcing forcing, bounds, double pace):
        """Its steps are so many times as long as they could be."""
        self.graph = graph = EdgeOperators(operators, case, forcing.roughness())
        self.loops, self.exteriors, self.ghosts = graph.kernels, graph.exteriors(), graph.arrays.ghosts
        self.case, self.forcing, self.bounds, self.courant = case, forcing, bounds, COURANT * pace
        self.horizon = (case.time.end - case.time.start) / 100 if graph.boundary.depends_on_time else INFINITY
        self.is_relaxed = case.time.relaxation != "none"
        self.conserves = case.time.relaxation == "conserve" and forcing.roughness() is None
        self.follows_level = self.reference.has_water and graph.boundary.varies
        self.marks, self.residuals = np.zeros(len(self.positions)), graph.arrays.residuals
        self.middle, self.spare = operators.vector(), operators.vector()

    cdef take_up(self, ndarray U):
        """Go on from this state."""
        if self.reference.bounded:
            self.note_range()
        self.now = self.measure(U, None)

    cdef ndarray keep_steady(self, ndarray U, ndarray S, field):
        """From now on, subtract what the scheme does to an equilibrium. Return that, per time."""
        cdef ndarray seen = self.observe(U, S)
        self.outside = self.graph.exteriors().of_state(field)
        self.find_residuals(None)
        changes = (0 if S is None else S) - self.residuals * self.graph.arrays.inverse_lumped[:, None]
        self.steady_rates, self.steady_changes = seen[:, : seen.shape[1] - 2].copy(), changes
        self.next = self.measure(U, self.forcing.formulas(U, self.case.time.start))
        self.steady_inflow = self.entropy_inflow()
        return changes

    cdef ndarray observe(self, ndarray U, ndarray S):
        """Return for each node W', what the limiter cuts of the first variable, and of how much."""
        seen = np.empty((len(U), self.graph.arrays.variables.shape[1] + 2))
        self.measure(U, None)
        self.loops.reconstruct(S, None, None, 0.0, None, seen)
        return seen

    cdef Outcome step(self, ndarray U, double t, double remaining, ndarray out):
        """Put the next state into `out`."""
        cdef Outcome outcome = Outcome()
        self.loops.threads = self.kernels.threads
        if self.follows_level:
            self.graph.boundary.follow(U)
        if self.reference.is_inflected and not self.reference.bounded:
            self.graph.survey(-self.maxima([-U.min()])[0], self.maxima([U.max()])[0])
            self.now = self.measure(U, None)
        cdef double dt = min(self.courant / self.now.pace, self.horizon, self.forcing.longest_step(U, t)), pace
        for _ in range(MOST_ATTEMPTS):
            dt = fitted(dt, remaining)
            if self.attempt(U, t, dt, out):
                self.next = self.measure(out, self.S)
                pace = max(self.next.pace, self.outside_pace)
                if dt * pace <= TOO_FAST:
                    break
                dt = self.courant / pace
                self.measure(U, None)
            else:
                dt, outcome.is_repeated = dt / 2, True
        else:
            raise bad_state(self.case, self.operators, t, out)
        if not isfinite(self.next.entropy + pace):
            raise bad_state(self.case, self.operators, t, out)
        outcome.dt, outcome.gamma, outcome.balanced = dt, 1, True
        cdef double allowed = dt * self.entropy_inflow()
        outcome.inflow = dt * self.volume_inflow
        if self.conserves:
            outcome.balanced = self.stretch(U, dt * self.next.work, 0.5, 2, out, outcome)
        elif self.is_relaxed and self.excess(allowed) > 0:
            outcome.balanced = self.stretch(U, allowed, 0.91, 1, out, outcome) or self.dissipate(U, t, dt, allowed, out)
        self.now = self.next
        outcome.mass, outcome.entropy = self.now.masses[0], self.now.entropy
        return outcome

    cdef bint attempt(self, ndarray U, double t, double dt, ndarray out):
        """Take a step until no new node needs the fallback. Return whether that has sufficed."""
        cdef ndarray marks = None, first = self.forcing.formulas(U, t)
        self.outside = self.exteriors.of_step(t + dt / 2, 0.0)[0]
        if self.reference.bounded and self.exteriors.vary:
            self.note_range()
        while True:
            new, lost, outside = self.passes(U, first, t, dt, marks, out)
            # A flux that varies in space keeps a constant state only as well as any other.
            failed = lost or (outside and not self.reference.needs_positions)
            if failed or not new:
                break
            marks = self.marks
        if marks is not None:
            self.marks[:] = 0
        return not failed and (not outside or self.bounds.restore(U, out, self.graph.arrays.shares))

    cdef list passes(self, ndarray U, ndarray first, double t, double dt, ndarray marks, ndarray out):
        """Run the three passes, given the source at the start. Return the counts of `update`."""
        self.loops.reconstruct(first, self.steady_rates, marks, dt, None if first is None else self.middle, None)
        self.S = None if first is None else self.forcing.formulas(self.raised(self.middle), t + dt / 2)
        self.find_residuals(marks)
        return self.sums(self.loops.update(U, self.S, self.steady_changes, dt, self.marks, out))

    cdef find_residuals(self, ndarray marks):
        self.loops.edge_fluxes(marks)
        self.outside_pace = self.loops.facet_fluxes(self.outside)[0]
        self.loops.outflow_terms(marks)
        self.loops.close_rim()
        self.summed(self.residuals)

    cdef Measured measure(self, ndarray U, ndarray S):
        cdef Measured found = Measured.__new__(Measured)
        cdef list numbers = self.loops.measure(U, S, self.steady_changes)
        found.pace = numbers.pop()
        if not self.is_alone:
            self.ghosts.fill(self.graph.arrays.variables)
            found.pace, self.outside_pace = self.maxima([found.pace, self.outside_pace])
        found.entropy, found.size, found.work, *found.masses = self.sums(numbers)
        return found

    cdef note_range(self):
        """Widen a scalar's range by the states that the boundary has now."""
        given = self.exteriors.given()
        low, high = self.maxima([-given.min(initial=INFINITY), given.max(initial=-INFINITY)])
        self.bounds.widen(-low, high)
        self.graph.keep_range(self.bounds.low, self.bounds.high)

    cdef double entropy_inflow(self):
        """Return what the boundary and the source have brought per time, in the step last measured."""
        outflow, self.volume_inflow = self.sums(self.loops.rim_account())
        return self.next.work - outflow - self.steady_inflow

    cdef double excess(self, double allowed):
        """Return by how much the entropy has risen more than is allowed, or zero if that is round-off."""
        cdef double rise = self.next.entropy - self.now.entropy - allowed
        return 0 if fabs(rise) <= 4 * DBL_EPSILON * self.next.size else rise

    cdef bint dissipate(self, ndarray U, double t, double dt, double allowed, ndarray out):
        """Blend in the step of first order, until there is no excess. The entropy is convex."""
        cdef double excess = self.excess(allowed)
        self.measure(U, None)
        self.marks[:] = 1
        failures = self.passes(U, self.forcing.formulas(U, t), t, dt, self.marks, self.spare)
        self.marks[:] = 0
        self.next = self.measure(self.spare, self.S)
        cdef double other = self.excess(dt * self.entropy_inflow())
        cdef bint helps = other <= 0 and not any(failures)
        if helps:
            out += excess / (excess - other) * (self.spare - out)
        self.next = self.measure(out, None)
        return helps

    cdef bint stretch(self, ndarray U, double allowed, double least, double most, ndarray out, Outcome outcome):
        """Relax the step, if a gamma between two bounds leaves it no excess. Secants look for that."""
        cdef double gamma = 1, last, before, value = self.excess(allowed), change = -0.01
        for _ in range(20):
            if not value or not least <= gamma + change <= most:
                break
            last, before, gamma = gamma, value, gamma + change
            self.spare[:] = U + gamma * (out - U)
            self.next = self.measure(self.spare, None)
            value = self.excess(gamma * allowed) / gamma
            change = -value * (gamma - last) / (value - before)
        cdef bint is_found = not value and (gamma <= 1 or self.bounds.admits(U, self.spare))
        if is_found and gamma != 1:
            out[:], outcome.gamma = self.spare, gamma
        elif gamma != 1:
            self.next = self.measure(out, None)
        return is_found
