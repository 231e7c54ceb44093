@cython.final
cdef class Interpolant:
    """A copy of the solution over one step."""

    cdef Stepper stepper
    cdef Piece piece
    cdef real* coefficients[64]
    cdef cnp.ndarray table

    def __init__(self, Stepper stepper):
        cdef Py_ssize_t n = stepper.run.step.n
        cdef int k
        self.stepper, self.piece = stepper, stepper.run.piece
        self.table = np.empty((self.piece.terms + 2, n))
        cdef real* rows = data(self.table)
        self.piece.y0 = <real*>memcpy(rows, self.piece.y0, n * sizeof(real))
        self.piece.y1 = <real*>memcpy(rows + n, self.piece.y1, n * sizeof(real))
        for k in range(self.piece.terms):
            self.coefficients[k] = rows + (k + 2) * n
            memcpy(self.coefficients[k], self.piece.coefficients[k], n * sizeof(real))
        self.piece.coefficients = self.coefficients

    def __call__(self, times):
        """Return the states at some times, one in each row."""
        times = np.ascontiguousarray(times, float)
        y0 = self.stepper.problem.y0
        states = np.empty((len(times), y0.size), y0.dtype)
        cdef int told = self.stepper.run.watch.notices
        self.stepper.checked(
            interpolate(&self.stepper.run, &self.piece, len(times), data(times), data(states))
        )
        if self.stepper.run.watch.notices != told:
            from .outcomes import Notices

            Notices(self.stepper, told).tell()
        return states

    def __reduce__(self):
        """A copy has the polynomial alone, since the user's functions may not be picklable."""
        from ..dense import Polynomial

        rows = self.table.view(self.stepper.problem.y0.dtype)
        return Polynomial, (self.piece.t0, self.piece.t1, rows)
