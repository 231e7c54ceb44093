# The residuals of a step.

cdef struct Rates:  # what a residual takes away or lets in, per time
    double loss     # the entropy, V . Phi
    double outflow  # the entropy that leaves through the boundary; known only where shocks are detected
    double inflow   # the volume that enters through outflow boundaries


cdef class Residuals(OnDomain):
    """Room for several, summed at the nodes of this part. The limiter needs them by cell and facet too."""

    cdef readonly ndarray nodal
    cdef ndarray cells, facets
    cdef list rows
    cdef bint has_jump, jump_is_scaled

    def __init__(self, operators, int count, bint by_cell):
        self.has_jump, self.jump_is_scaled = self.reference.has_jump, self.reference.jump_is_scaled
        self.nodal = np.zeros((count, *operators.vector().shape))
        self.rows = [(x, None, None) for x in self.nodal]
        if by_cell:
            dofs = len(self.reference.nodes)
            self.cells, self.facets = operators.blocks(dofs, count), operators.blocks(dofs, count, True)
            self.rows = list(zip(self.nodal, self.cells, self.facets))

    cpdef Rates evaluate(self, int row, ndarray state, double nu, ndarray outside, bint smooth):
        """Put this part's share of Phi into a row, and return the rates of the whole."""
        Phi, cells, facets = self.rows[row]
        # Without scaling, the factor nu has the unit that suits a jump of V.
        smooth = smooth or not self.jump_is_scaled
        if self.has_jump:
            self.store_derivatives(state, smooth)
        self.kernels.fill(0.0, Phi)
        inner = self.kernels.cell_residuals(state, nu, smooth, Phi, cells)
        outer = self.kernels.boundary_residuals(state, outside, Phi, facets)
        loss, outflow, inflow = self.sums([inner[0] + outer[0], inner[1] + outer[1], outer[2]])
        return Rates(loss, outflow, inflow)

    cdef evaluate_monotone(self, ndarray state, ndarray outside):
        """Put Phi^L, with all ranks' shares at the nodes, into the only row."""
        Phi, cells, facets = self.rows[0]
        self.kernels.fill(0.0, Phi)
        self.kernels.monotone_cells(state, Phi, cells)
        self.kernels.monotone_boundary(state, outside, Phi, facets)
        self.summed(Phi)
