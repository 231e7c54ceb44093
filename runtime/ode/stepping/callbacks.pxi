# The `System` of a problem in Python: calls from the step loop into the user's functions.


@cython.final
cdef class Callbacks:
    """Has the user's functions, and the vectors that they see.

    An exception in one of them is kept here, to be raised once the loop has returned.
    """

    cdef Rows states, slopes, lent
    cdef object fun, events, eta, eta_gradient, error
    cdef bint vectorized, is_several
    cdef int count     # of the quantities that are held
    cdef Py_ssize_t n  # the real numbers in a state

    def __cinit__(self, problem):
        y0, held = problem.y0, problem.relaxation
        self.fun, self.vectorized, self.events = problem.fun, problem.vectorized, problem.events
        self.states, self.slopes, self.lent = Rows(y0), Rows(y0), Rows(y0)
        self.n = cnp.PyArray_NBYTES(y0) // sizeof(real)
        if held is not None:
            self.eta, self.eta_gradient = held.eta, held.gradient
            self.count, self.is_several = held.count, held.kind == INVARIANTS

    cdef System system(self):
        return System(&slopes, &slope_at, &entropy, &gradient, &event, False, NULL, <void*>self)

    cdef int keep(self, error) noexcept:
        self.error = error
        return RAISED

    cdef inline lend(self, const real* y):
        """Return a copy of a vector, in an array that nothing else refers to."""
        self.lent.reserve(2)
        self.lent.reclaim(0)
        memcpy(self.lent.pointers[0], y, self.n * sizeof(real))
        return self.lent.arrays[0]

    cdef inline void deliver(self, result, real* vector, str source):
        self.lent.store(1, result, source, False)
        memcpy(vector, self.lent.pointers[1], self.n * sizeof(real))


cdef int evaluate(Step* s, int count, const real* c, const int* slots) noexcept nogil:
    cdef Run* run = <Run*>s
    cdef int m
    with gil:
        calls = <Callbacks>run.system.owner
        for m in range(count):
            calls.states.exchange(m, calls.slopes, slots[m])
    run.evaluations += count
    return slopes(run, count, c, slots)


cdef int slopes(Run* run, int count, const real* c, const int* slots) noexcept nogil:
    with gil:
        calls = <Callbacks>run.system.owner
        try:
            if calls.vectorized:
                evaluate_columns(calls, run, count, c, slots)
            else:
                evaluate_each(calls, run, count, c, slots)
        except BaseException as error:
            return calls.keep(error)
    return 0


cdef void evaluate_each(Callbacks calls, Run* run, int count, const real* c, const int* slots):
    cdef int m
    for m in range(count):
        t = <object>stage_time(run, c[m])
        result = calls.fun(t, calls.states.arrays[m])
        calls.slopes.store(slots[m], result, "fun")
        result = None
        calls.states.reclaim(m)


cdef void evaluate_columns(Callbacks calls, Run* run, int count, const real* c, const int* slots):
    cdef Step* s = &run.step
    cdef cnp.npy_intp[2] shape = [calls.states.length, count]
    cdef int parts = 1 + run.tolerance.partner, typenum = calls.states.typenum, m, j
    cdef cnp.ndarray t = cnp.PyArray_EMPTY(1, &shape[1], cnp.NPY_DOUBLE, 0)
    cdef cnp.ndarray y = cnp.PyArray_EMPTY(2, shape, typenum, 0)
    cdef real* data = <real*>cnp.PyArray_DATA(y)
    cdef Py_ssize_t i
    for m in range(count):
        (<real*>cnp.PyArray_DATA(t))[m] = stage_time(run, c[m])
    for i in range(shape[0]):
        for m in range(count):
            for j in range(parts):
                data[(i * count + m) * parts + j] = s.u[m][i * parts + j]
    result = calls.fun(t, y)
    if not (
        cnp.PyArray_CheckExact(result)
        and cnp.PyArray_TYPE(result) == typenum
        and cnp.PyArray_SAMESHAPE(result, y)
        and cnp.PyArray_ISCARRAY_RO(result)
    ):
        result = stacked(result, typenum, shape)
    data = <real*>cnp.PyArray_DATA(result)
    for i in range(shape[0]):
        for m in range(count):
            for j in range(parts):
                s.f[slots[m]][i * parts + j] = data[(i * count + m) * parts + j]


cdef int slope_at(System* system, real t, const real* y, real* f) noexcept nogil:
    with gil:
        calls = <Callbacks>system.owner
        try:
            state = calls.lend(y)
            if calls.vectorized:
                result = calls.fun(np.array([t]), state[:, None])
                result = stacked(result, calls.lent.typenum, [calls.lent.length, 1])[:, 0]
            else:
                result = calls.fun(t, state)
            state = None
            calls.deliver(result, f, "fun")
        except BaseException as error:
            return calls.keep(error)
    return 0


cdef int entropy(System* system, const real* y, real* values) noexcept nogil:
    with gil:
        calls = <Callbacks>system.owner
        try:
            result = calls.eta(calls.lend(y))
            if calls.count == 1 and PyFloat_Check(result):
                values[0] = result
            else:
                shape = (calls.count,) * calls.is_several
                result = checked_result(result, np.float64, shape, "eta").copy()
                memcpy(values, data(result), calls.count * sizeof(real))
        except BaseException as error:
            return calls.keep(error)
    return 0


cdef int gradient(System* system, const real* y, real* rows) noexcept nogil:
    with gil:
        calls = <Callbacks>system.owner
        try:
            result = calls.eta_gradient(calls.lend(y))
            if calls.is_several:
                shape = calls.count, calls.lent.length
                dtype = cnp.PyArray_DescrFromType(calls.lent.typenum)
                result = checked_result(result, dtype, shape, "the Jacobian").copy()
                memcpy(rows, data(result), result.nbytes)
            else:
                calls.deliver(result, rows, "the gradient")
        except BaseException as error:
            return calls.keep(error)
    return 0


cdef int event(System* system, int k, int count, const real* t, const real* y, real* values) noexcept nogil:
    cdef int m
    with gil:
        calls = <Callbacks>system.owner
        try:
            function = calls.events[k].function
            for m in range(count):
                result = function(t[m], calls.lend(y + m * calls.n))
                values[m] = result if PyFloat_Check(result) else event_value(result)
        except BaseException as error:
            return calls.keep(error)
    return 0
