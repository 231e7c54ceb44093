# The `Linear` of a problem in Python: calls from the step loop into a `Linearization`.


@cython.final
cdef class Algebra:
    cdef object linearization
    cdef Callbacks calls

    def __cinit__(self, problem, Callbacks calls):
        from ..linear.linearization import Linearization  # SciPy is slow to import

        self.linearization, self.calls = Linearization(problem), calls

    cdef void bind(self, Linear* linear):
        linear.jacobian, linear.factor, linear.solve, linear.damp = &jacobian, &factor, &solve, &damp
        linear.rows, linear.owner = data(self.linearization.rows), <void*>self
        linear.renewal, linear.evaluations = self.linearization.renewal, self.linearization.evaluations

    cdef int work_on_rows(self, str method) noexcept:
        try:
            getattr(self.linearization, method)()
        except BaseException as error:
            return self.calls.keep(error)
        return 0


cdef int jacobian(Linear* linear, real t, const real* y, real h, const real* f) noexcept nogil:
    cdef cnp.npy_intp n, i
    cdef real slope = 0
    with gil:
        algebra = <Algebra>linear.owner
        n = algebra.calls.n
        for i in range(n):
            slope += fabs(h * f[i]) * linear.scale[i]
        try:
            scale = cnp.PyArray_SimpleNewFromData(1, &n, cnp.NPY_DOUBLE, <void*>linear.scale)
            is_finite = algebra.linearization.update(t, algebra.calls.lend(y), min(slope, 1e20), scale)
            return 0 if is_finite else JACOBIAN_NOT_FINITE
        except BaseException as error:
            return algebra.calls.keep(error)


cdef int factor(Linear* linear, real h) noexcept nogil:
    with gil:
        algebra = <Algebra>linear.owner
        try:
            return 0 if algebra.linearization.factor(h) else SINGULAR
        except BaseException as error:
            return algebra.calls.keep(error)


cdef int solve(Linear* linear) noexcept nogil:
    with gil:
        return (<Algebra>linear.owner).work_on_rows("solve")


cdef int damp(Linear* linear, real h) noexcept nogil:
    with gil:
        return (<Algebra>linear.owner).work_on_rows("damp")
