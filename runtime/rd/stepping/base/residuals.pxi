# The residuals of a step.

cdef class Residuals(OnDomain):
    """Room for several, summed at the nodes of this part. Shock capturing needs them by cell and facet too."""

    def __init__(self, operators, int count, bint by_cell):
        self.has_jump, self.jump_is_scaled = self.reference.has_jump, self.reference.jump_is_scaled
        self.nodal = np.zeros((count, *operators.vector().shape))
        self.rows = [(x, None, None) for x in self.nodal]
        if by_cell:
            dofs = len(self.reference.nodes)
            self.cells, self.facets = operators.blocks(dofs, count), operators.blocks(dofs, count, True)
            self.rows = list(zip(self.nodal, self.cells, self.facets))

    cpdef Rates evaluate(
        self, int row, ndarray state, double nu, ndarray outside, bint smooth, ndarray S=None, Residuals low=None
    ):
        """Put this part's share of Phi into a row, and return the rates of the whole.

        S has the source's values, and `low` the monotone residual for the shore.
        """
        Phi, cells, facets = self.rows[row]
        # Without scaling, the factor nu has the unit that suits a jump of V.
        smooth = smooth or not self.jump_is_scaled
        steady, shore = kept(self.steady, smooth), kept(low, 0)
        if self.has_jump:
            self.store_derivatives(state, smooth)
        self.kernels.fill(0.0, Phi)
        inner = self.kernels.cell_residuals(state, S, nu, smooth, steady[1], shore[1], Phi, cells)
        outer = self.kernels.boundary_residuals(state, outside, steady[2], shore[2], Phi, facets)
        loss, outflow, inflow, work = self.sums([inner[0] + outer[0], inner[1] + outer[1], outer[2], inner[2]])
        cdef Rates* less = &self.steady_rates[smooth]
        return Rates(loss, (outflow - work) - less.outflow, inflow, work - less.work)

    cdef evaluate_monotone(self, ndarray state, ndarray outside, ndarray S):
        """Put Phi^L, with all ranks' shares at the nodes, into the only row."""
        Phi, cells, facets = self.rows[0]
        steady = kept(self.steady, 0)
        self.kernels.fill(0.0, Phi)
        self.kernels.monotone_cells(state, S, steady[1], Phi, cells)
        self.kernels.monotone_boundary(state, outside, steady[2], Phi, facets)
        self.summed(Phi)


cdef inline tuple kept(Residuals residuals, int row):
    return (None, None, None) if residuals is None else residuals.rows[row]
