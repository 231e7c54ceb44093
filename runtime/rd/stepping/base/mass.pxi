# Chebyshev's iteration for the mass matrix, whose spectrum is known from the element alone.

cdef class MassSolver(OnDomain):
    """Iterates in a Lagrange basis, where M is well conditioned."""

    def __init__(self, operators):
        self.inverse_diagonal = 1 / operators.assembled(self.reference.nodal_diagonal)
        self.load, self.Mx, self.x, self.last = [operators.vector() for _ in range(4)]
        self.low, self.high = self.reference.nodal_bounds
        self.is_nodal = self.reference.is_nodal

    cpdef subtract(self, ndarray defect, double reduction, ndarray delta):
        """Subtract M^-1 defect from delta, to within that share of its size."""
        cdef Kernels kernels = self.kernels
        cdef ndarray x = self.x, last = self.last, load = defect if self.is_nodal else self.tested(defect)
        cdef double centre = (self.high + self.low) / 2, radius = (self.high - self.low) / 2
        cdef double old, rho = radius / centre
        cdef double rate = (sqrt(self.high) - sqrt(self.low)) / (sqrt(self.high) + sqrt(self.low))
        kernels.start_chebyshev(1 / centre, self.inverse_diagonal, load, x, last)
        for _ in range(1, <int>ceil(log(reduction / 2) / log(rate))):
            if self.is_nodal:
                kernels.add_mass(x, 1.0, self.Mx)
            else:
                kernels.add_nodal_mass(x, 1.0, self.Mx)
            old, rho = rho, 1 / (2 * centre / radius - rho)
            kernels.chebyshev_step(
                old * rho, 2 * rho / radius, self.inverse_diagonal, load, self.summed(self.Mx), x, last
            )
            x, last = last, x
        if not self.is_nodal:
            kernels.from_nodal(x, last)
            x = self.raised(last)  # the copies differ by round-off
        kernels.shift(delta, -1.0, x, delta)

    cdef ndarray tested(self, ndarray defect):
        """Return the defect as the Lagrange basis tests it."""
        self.kernels.correct(defect, True, self.x)
        self.kernels.fill(0.0, self.load)
        self.kernels.add_nodal_load(self.x, -1.0, self.load)
        return self.summed(self.load)
