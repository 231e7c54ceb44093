# The residuals of a step.

cdef class Residuals(OnDomain):
    """Room for several, summed at the nodes of this part. Those of an equilibrium are kept by cell and facet too."""

    def __init__(self, operators, int count, bint by_cell):
        self.has_jump = self.reference.has_jump
        self.nodal = np.zeros((count, *operators.vector().shape))
        self.rows = [(x, None, None) for x in self.nodal]
        if by_cell:
            dofs = len(self.reference.nodes)
            self.cells, self.facets = operators.blocks(dofs, count), operators.blocks(dofs, count, True)
            self.rows = list(zip(self.nodal, self.cells, self.facets))

    cpdef Rates evaluate(self, int row, ndarray state, double nu, ndarray outside, ndarray S=None):
        """Put this part's share of Phi into a row, and return the rates of the whole. S has the source's values."""
        Phi, cells, facets = self.rows[row]
        _, steady_cells, steady_facets = (None, None, None) if self.steady is None else self.steady.rows[0]
        if self.has_jump:
            self.store_derivatives(state, True)
        self.kernels.fill(0.0, Phi)
        inner = self.kernels.cell_residuals(state, S, nu, steady_cells, Phi, cells)
        outer = self.kernels.boundary_residuals(state, outside, steady_facets, Phi, facets)
        loss, outflow, inflow, work = self.sums([inner[0] + outer[0], inner[1] + outer[1], outer[2], inner[2]])
        return Rates(loss, (outflow - work) - self.steady_rates.outflow, inflow, work - self.steady_rates.work)
