# Flux correction of a whole step, or of a stage: as much of DeC as the bounds allow.
#
# The method is in docs/mathematics.md, and its loops are in `templates/rd/limiting/`.

cdef class Limiter(OnDomain):
    """Keeps the strict bounds always, and the local ones if it `is_local`."""

    cdef double low, high           # the range of a scalar's data
    cdef ndarray activity           # for each node, the share of the antidiffusive flux that the last step has cut
    cdef double largest_cut         # the largest share that the local bounds have cut on this rank
    cdef bint is_local, is_bounded, doubts_step, has_monotone
    cdef Residuals monotone
    cdef LocalBounds local
    cdef ndarray U, S, outside, later, X, A, B, total, room

    def __init__(self, operators, bounds, bint doubts_step):
        """It `doubts_step` if that may be too long for the monotone scheme to keep the bounds."""
        self.low, self.high = bounds
        self.is_bounded, self.doubts_step = self.reference.bounded, doubts_step
        self.activity = np.zeros(len(self.positions))
        self.monotone = Residuals(operators, 1, True)
        self.A = operators.blocks(len(self.reference.edges))
        self.X, self.B, self.total = [operators.vector() for _ in range(3)]
        self.room = np.zeros((len(self.positions), 2)) if self.is_bounded else room_for_edges(operators)

    cdef begin(self, ndarray U, ndarray S, ndarray outside, ndarray later):
        """Start a step from U and its source. The states outside are those of its start and maybe its last stage."""
        self.U, self.S, self.outside, self.later = U, S, outside, later
        self.has_monotone, self.largest_cut = False, 0

    cdef bint admits(self, ndarray state, bint is_final, double kept):
        """Return whether a state of the step may stand. A scalar's stages may leave its range."""
        cdef double low = self.low if is_final else -INFINITY, high = self.high if is_final else INFINITY
        cdef double slack = 4 * DBL_EPSILON * max(fabs(low), fabs(high))
        found = self.kernels.find_inadmissible(self.U, state, self.positions, kept, low - slack, high + slack)
        return not self.maxima(found)[0]

    cdef correct(self, ndarray delta, ndarray weights, Residuals high, double step, bint is_final, ndarray out):
        """Put delta - D^-1 (M delta + sum_r weights_r Phi_r), limited, into `out`.

        The weights add up to the `step`. None stands for a delta of zero.
        """
        cdef Kernels kernels = self.kernels
        cdef Residuals low = self.monotone
        cdef ndarray X = self.X, A = self.A, B = self.B, room = self.room
        cdef int count = weights.shape[0]
        self.monotone_step(step)
        kernels.fill(0.0, B)
        kernels.edge_antidiffusion(delta, count, weights, high.cells, step, low.cells, A, B)
        kernels.boundary_antidiffusion(count, weights, high.facets, step, low.facets, B)
        self.summed(B)
        if is_final and self.is_local:
            self.local = self.local or LocalBounds(self.operators)
            self.largest_cut = self.local.limit(self)
        if self.is_bounded:
            kernels.fill(0.0, room)
            kernels.sum_fluxes(A, room)
            kernels.find_room(X, B, self.low, self.high, self.summed(room))
        kernels.fill(0.0, self.total)
        kernels.add_edge_fluxes(X, room, A, self.total, self.activity)
        kernels.finish_update(X, room, B, self.summed(self.total), step, low.nodal, out)

    cdef Residuals low_order(self):
        if not self.has_monotone:
            self.monotone.evaluate_monotone(self.U, self.outside, self.S)
            self.has_monotone = True
        return self.monotone

    cdef monotone_step(self, double step):
        self.kernels.correct(self.low_order().nodal, True, self.X)
        self.kernels.shift(self.U, step, self.X, self.X)
        if not self.admits(self.X, self.doubts_step, 0.0):
            raise Unphysical(self.X)


cdef class LocalBounds(OnDomain):
    """Limits each wave by its extremes around each node."""

    cdef ndarray shapes, frames, bends, bounds, extremes, factors, widths
    cdef double across

    def __init__(self, operators):
        (nodes, dimension), size = operators.positions.shape, self.reference.components
        self.shapes = np.zeros((nodes, (2 + dimension) * size + 1))
        self.frames, self.bends, self.bounds, self.extremes, self.factors = [
            np.zeros((nodes, width * size)) for width in (2 * size, 1, 6, 2, 2)
        ]
        self.widths = bend_widths(operators)
        self.across = operators.totals.nodes ** (1.0 / dimension)

    cdef double limit(self, Limiter step):
        """Limit the fluxes A along the edges and B through the boundary. Return the largest cut."""
        cdef Kernels kernels = self.kernels
        cdef ndarray shapes = self.shapes, frames = self.frames, bends = self.bends, bounds = self.bounds
        cdef int size = bends.shape[1]
        kernels.fill(0.0, shapes)
        kernels.add_shapes(step.U, step.X, shapes)
        kernels.find_frames(self.positions, self.summed(shapes), self.widths, frames, bends)
        kernels.clear_bounds(bounds)
        kernels.find_bounds(step.U, step.X, step.A, frames, bends, bounds)
        if step.later is not None:
            kernels.widen_by_inflow(step.X, step.later, frames, bounds)
        if not self.is_alone:
            self.summed(bounds[:, : 2 * size])
            self.raised(bounds[:, 2 * size :])
        kernels.least_bends(frames, bounds, bends)
        kernels.fill(-INFINITY, self.extremes)
        kernels.spread_bends(frames, bends, self.extremes)
        self.raised(self.extremes)
        # Across a front of this height, a flux that is not convex takes the monotone scheme.
        cdef double large = (step.high - step.low) / sqrt(self.across)
        [largest] = kernels.find_factors(
            step.X, self.positions, shapes, frames, bounds, self.extremes, large, step.B, self.factors, step.activity
        )
        kernels.limit_waves(frames, self.factors, step.A)
        return largest
