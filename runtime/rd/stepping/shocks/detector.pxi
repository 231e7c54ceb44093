# Decides whether a state has a discontinuity.
#
# The method is in docs/mathematics.md. A kink is a jump of the normal derivative, times the spacing
# of the nodes. A fall is the drop of the velocity over that spacing, where the flow converges.

# With n nodes across the domain, a discontinuity is found at a kink of this / sqrt(n) of the
# state's range, or at a fall of this / cbrt(n) of the velocity's; and in any case at the last.
cdef double KINK = 3.0, FALL = 1.25, CERTAIN = 0.7
# Ranges count as no less than these shares of the state's size, and of the wave speed.
cdef double STATE_NOISE = 1e-7, VELOCITY_NOISE = 0.01


cdef class Detector(OnDomain):
    """Its thresholds fall more slowly under refinement than the signs of a smooth state do."""

    cdef ndarray weights, inverse_scales
    cdef double kink, fall

    def __init__(self, operators, mean_state):
        # The entropy's second derivatives put the components into one unit.
        weights = np.sqrt(np.abs(np.diagonal(operators.hessians(mean_state[None])[0])))
        self.weights = np.where((weights > 0) & (weights < np.inf), weights, 1.0)
        self.inverse_scales = np.empty_like(weights)
        across = operators.totals.nodes ** (1.0 / operators.part.mesh.dimension)
        self.kink = min(KINK / across**0.5, CERTAIN)
        self.fall = min(FALL / across ** (1.0 / 3), CERTAIN) * self.reference.degree

    cpdef double roughness(self, ndarray state, Extremes extremes):
        """Return the larger sign of a discontinuity, in units of its threshold."""
        cdef const double* weights = numbers(self.weights)
        cdef double high, low, scale = 0, velocities = -INFINITY
        cdef Py_ssize_t c, dimension = self.positions.shape[1]
        for c, (high, low) in enumerate(zip(extremes.high(), extremes.low())):
            scale = max(weights[c] * (high - low + STATE_NOISE * max(high, -low)), scale)
        for c in range(self.weights.shape[0]):
            numbers(self.inverse_scales)[c] = weights[c] / (scale or 1)
        self.store_derivatives(state, False)
        found = self.maxima(self.kernels.detect(state, self.inverse_scales))
        for c in range(2, 2 + dimension):
            velocities = max(<double>found[c] + <double>found[c + dimension], velocities)
        velocities += VELOCITY_NOISE * extremes.speed()
        cdef double kink = found[0], fall = sqrt(found[1]) / velocities if velocities else 0
        return max(kink / self.kink, fall / self.fall)
