# The total entropy H along a line of states, and where it has lost a given amount.

cdef double SMALLEST_GAMMA = 0.05, LARGEST_GAMMA = 20.0  # beyond these, the run has stalled or is unstable
cdef double LARGEST_VISCOSITY = 0.25  # the most by which a cell is moved towards its mean, or away from it


cdef class LineSearch(OnDomain):
    """The states X + gamma d, measured against a state U."""

    def __init__(self, operators, bint lumped):
        self.lumped, self.is_energy = lumped, self.reference.is_energy

    cdef LineSearch along(self, ndarray U, ndarray X, ndarray d, double offset):
        self.U, self.X, self.d, self.offset, self.found = U, X, d, offset, None
        self.at_one.gamma = self.latest.gamma = NAN
        return self

    cdef list products(self):
        """Return <X, X>, <X, d>, <d, d>, and the integrals of each component of X and of d."""
        self.found = self.found or self.sums(self.kernels.line_products(self.X, self.d, self.lumped))
        return self.found

    cdef double rise(self):
        """Return the energy of X + d less that of X; or zero, where the entropy has no use for it."""
        return self.products()[1] + self.products()[2] / 2 if self.is_energy else 0

    cdef list masses(self):
        """Return the integral of each component of X."""
        return self.products()[3 : 3 + self.X.shape[1]]

    cdef double relative_change(self):
        """Return |d| / |X|; for a system X less its mean, beside which most waves are small."""
        cdef double size = self.products()[0], dd = self.products()[2]
        if self.X.shape[1] > 1:
            size -= sum([x * x for x in self.masses()]) / self.operators.totals.measure
        return sqrt(dd / size)

    cdef (double, double) totals(self, double gamma):
        """Return the mass and the entropy of X + gamma d, from a measure nearby if there is one."""
        cdef Measure at = self.at_one if gamma == self.at_one.gamma else self.latest
        if self.is_energy:
            at = self.measure(gamma)
        elif not self.reaches(&at, gamma - at.gamma):
            entropy, mass = self.sums(self.kernels.line_entropy(self.U, self.X, self.d, gamma, False))[:2]
            return mass, entropy
        gamma -= at.gamma
        return at.mass + gamma * at.mass_slope, at.entropy + self.expansion(&at, gamma)[0]

    cdef double excess(self, double P):
        """Return H(X + d) - H(U) + P, or zero if that is round-off."""
        cdef Measure at = self.measure(1.0)
        return 0.0 if fabs(at.change + P) <= 4 * DBL_EPSILON * at.size else at.change + P

    cdef double root(self, double P, double reach):
        """Return the larger root of H(X + gamma d) - H(U) + gamma P, or NaN.

        The search may be given up once it is further from 1 than `reach`.
        """
        if self.is_energy:
            return larger_root(self.products()[2] / 2, self.products()[1] + P, self.offset)
        # The function is convex. So wherever it rises, Newton's method leads to the larger root.
        cdef double value, slope, correction, gamma = 1.0
        cdef Measure at
        for _ in range(40):
            if fabs(gamma - 1) > reach:
                break
            at = self.measure(gamma)
            value, slope = at.change + gamma * P, at.slope + P
            if not isfinite(value) or not SMALLEST_GAMMA / 2 < gamma < 2 * LARGEST_GAMMA:
                break
            if slope <= 0:
                if fabs(value) <= DBL_EPSILON * at.size:
                    break
                gamma *= 2
                continue
            if self.X is self.U and value < gamma * slope / 2:
                slope -= value / gamma  # with the root at 0 divided out, it is nearly linear
            correction = self.refined(&at, P, min(-value / slope, gamma))
            gamma += correction
            if self.reaches(&at, correction) or fabs(value) <= DBL_EPSILON * at.size / 4:
                return gamma
        return NAN

    cdef double level(self, double P):
        """Return the small root of H(X + gamma d) - H(U) + P, or NaN if it is too large."""
        cdef double correction, gamma = 0.0
        cdef Measure at
        for _ in range(10):
            at = self.measure(gamma)
            correction = -(at.change + P) / at.slope
            gamma += correction
            if not fabs(gamma) <= LARGEST_VISCOSITY:
                break
            if is_straight(&at, correction) or fabs(at.change + P) <= DBL_EPSILON * at.size / 4:
                return gamma
        return NAN

    cdef (double, double) expansion(self, const Measure* at, double e) noexcept:
        """Return how much the entropy rises over e from a measure, and its slope there.

        On a line through U, this is the cubic that has the right value at U too.
        """
        cdef double g = at.gamma, half = at.curvature / 2
        if is_straight(at, e):
            return e * at.slope, at.slope
        cdef double third = (at.change - g * (at.slope - g * half)) / (g * g * g)
        return e * (at.slope + e * (half + e * third)), at.slope + e * (2 * half + 3 * e * third)

    cdef bint reaches(self, const Measure* at, double e) noexcept:
        """Return whether that expansion is exact to round-off."""
        cdef double share = fabs(e / at.gamma)
        return is_straight(at, e) or (
            self.X is self.U and share < 0.01 and share * share * share * at.remainder < DBL_EPSILON * at.size / 4
        )

    cdef double refined(self, const Measure* at, double P, double e) noexcept:
        """Return the root of the expansion near e, which saves a second pass over the mesh."""
        for _ in range(3 if self.X is self.U and fabs(e) < 0.01 * at.gamma else 0):
            rise, slope = self.expansion(at, e)
            e -= (at.change + rise + (at.gamma + e) * P) / (slope + P)
        return e

    cdef Measure measure(self, double gamma):
        cdef double xx, xd, dd, rise, mass, slope
        if self.is_energy:
            xx, xd, dd, mass = self.products()[:4]
            rise, slope = gamma * (xd + gamma * dd / 2), self.products()[3 + self.X.shape[1]]
            return Measure(xx / 2 + rise, mass + gamma * slope, self.offset + rise, xd + gamma * dd, dd, 0, xx, slope, gamma)
        if gamma == self.at_one.gamma:
            return self.at_one
        x = self.sums(self.kernels.line_entropy(self.U, self.X, self.d, gamma, True))
        self.latest = Measure(x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7], gamma)
        if gamma == 1:
            self.at_one = self.latest
        return self.latest


cdef inline bint is_straight(const Measure* at, double e) noexcept:
    """Return whether the tangent at a measure is exact to round-off, that far from it."""
    return e == 0 or (fabs(e) < 1e-4 and fabs(at.curvature) * e * e < DBL_EPSILON * at.size / 4)
