# Calls from the step loop into the user's Python functions. An exception is kept on the stepper,
# and raised once the loop has returned.

# From this length on, a result that nothing else refers to is kept and not copied.
cdef enum:
    WORTH_ADOPTING = 2048


cdef class Rows:
    """Vectors that belong to NumPy, so that they pass to and from the user without a copy."""

    cdef list arrays
    cdef double* pointers[MAX_ROWS]
    cdef cnp.npy_intp length
    cdef int typenum

    def __cinit__(self, cnp.ndarray like):
        self.arrays = []
        self.length = cnp.PyArray_SIZE(like)
        self.typenum = cnp.PyArray_TYPE(like)

    cdef void reserve(self, int count):
        while len(self.arrays) < count:
            self.arrays.append(None)
            self.put(len(self.arrays) - 1, cnp.PyArray_ZEROS(1, &self.length, self.typenum, 0))

    cdef inline void put(self, int k, cnp.ndarray array):
        self.arrays[k] = array
        self.pointers[k] = <double*>cnp.PyArray_DATA(array)

    cdef inline void exchange(self, int k, Rows other, int j) noexcept:
        self.arrays[k], other.arrays[j] = other.arrays[j], self.arrays[k]
        self.pointers[k], other.pointers[j] = other.pointers[j], self.pointers[k]

    cdef inline void reclaim(self, int k):
        """Leave row k to the user if the call that it was lent to has kept or reshaped it."""
        cdef PyObject* row = PyList_GET_ITEM(self.arrays, k)
        if references(row) > 1 or not self.fits(<cnp.ndarray>row):
            self.put(k, np.array(<object>row).reshape(self.length).copy())

    cdef inline bint fits(self, cnp.ndarray array) noexcept:
        return (
            cnp.PyArray_TYPE(array) == self.typenum
            and cnp.PyArray_NDIM(array) == 1
            and cnp.PyArray_DIM(array, 0) == self.length
            and cnp.PyArray_ISCARRAY(array)
        )

    cdef void store(self, int k, result, str source, bint may_keep=True):
        """Take a function's result as row k."""
        cdef Py_ssize_t i
        cdef PyObject* item
        if cnp.PyArray_CheckExact(result) and self.fits(result):
            if (
                may_keep
                and self.length >= WORTH_ADOPTING
                and references(<PyObject*>result) == 1
                and cnp.PyArray_CHKFLAGS(result, cnp.NPY_ARRAY_OWNDATA)
            ):
                self.put(k, result)
            else:
                memcpy(self.pointers[k], cnp.PyArray_DATA(result), cnp.PyArray_NBYTES(result))
            return
        if self.typenum == cnp.NPY_DOUBLE and is_sequence(result, self.length):
            for i in range(self.length):
                item = PySequence_Fast_GET_ITEM(result, i)
                if not PyFloat_Check(<object>item):
                    break
                self.pointers[k][i] = PyFloat_AS_DOUBLE(<object>item)
            else:
                return
        self.arrays[k][:] = checked_result(result, self.arrays[k].dtype, (self.length,), source)


cdef inline bint is_sequence(result, Py_ssize_t length):
    return (type(result) is list or type(result) is tuple) and len(result) == length


cdef int evaluate(Step* s, int count, const double* c, const int* slots) noexcept nogil:
    cdef int m
    with gil:
        stepper = <Stepper>(<Run*>s).owner
        for m in range(count):
            stepper.states.exchange(m, stepper.slopes, slots[m])
    return slopes(<Run*>s, count, c, slots)


cdef int slopes(Run* run, int count, const double* c, const int* slots) noexcept nogil:
    """Put the slope at u[m] and the abscissa c[m] into f[slots[m]], for each m < count."""
    run.evaluations += count
    with gil:
        stepper = <Stepper>run.owner
        try:
            if stepper.vectorized:
                evaluate_columns(stepper, count, c, slots)
            else:
                evaluate_each(stepper, count, c, slots)
        except BaseException as error:
            stepper.error = error
            return RAISED
    return 0


cdef void evaluate_each(Stepper stepper, int count, const double* c, const int* slots):
    cdef int m
    for m in range(count):
        t = <object>stage_time(&stepper.run, c[m])
        result = stepper.fun(t, stepper.states.arrays[m])
        stepper.slopes.store(slots[m], result, "fun")
        result = None
        stepper.states.reclaim(m)


cdef void evaluate_columns(Stepper stepper, int count, const double* c, const int* slots):
    cdef Step* s = &stepper.run.step
    cdef cnp.npy_intp[2] shape = [stepper.states.length, count]
    cdef int parts = 1 + stepper.run.control.partner, typenum = stepper.states.typenum, m, j
    cdef cnp.ndarray t = cnp.PyArray_EMPTY(1, &shape[1], cnp.NPY_DOUBLE, 0)
    cdef cnp.ndarray y = cnp.PyArray_EMPTY(2, shape, typenum, 0)
    cdef double* data = <double*>cnp.PyArray_DATA(y)
    cdef Py_ssize_t i
    for m in range(count):
        (<double*>cnp.PyArray_DATA(t))[m] = stage_time(&stepper.run, c[m])
    for i in range(shape[0]):
        for m in range(count):
            for j in range(parts):
                data[(i * count + m) * parts + j] = s.u[m][i * parts + j]
    result = stepper.fun(t, y)
    if not (
        cnp.PyArray_CheckExact(result)
        and cnp.PyArray_TYPE(result) == typenum
        and cnp.PyArray_SAMESHAPE(result, y)
        and cnp.PyArray_ISCARRAY_RO(result)
    ):
        result = stacked(result, typenum, shape)
    data = <double*>cnp.PyArray_DATA(result)
    for i in range(shape[0]):
        for m in range(count):
            for j in range(parts):
                s.f[slots[m]][i * parts + j] = data[(i * count + m) * parts + j]


cdef cnp.ndarray stacked(result, int typenum, cnp.npy_intp* shape):
    """Return a vectorized result as an array. In a list, a row may be one number for all nodes."""
    cdef cnp.ndarray table = cnp.PyArray_EMPTY(2, shape, typenum, 0)
    cdef Py_ssize_t i, size = cnp.PyArray_STRIDE(table, 0)
    if not is_sequence(result, shape[0]):
        table[...] = checked_result(result, table.dtype, (shape[0], shape[1]), "fun")
        return table
    for i in range(shape[0]):
        row = result[i]
        if (
            cnp.PyArray_CheckExact(row)
            and cnp.PyArray_TYPE(row) == typenum
            and cnp.PyArray_SIZE(row) == shape[1]
            and cnp.PyArray_ISCARRAY_RO(row)
        ):
            memcpy(cnp.PyArray_BYTES(table) + i * size, cnp.PyArray_DATA(row), size)
        else:
            table[i] = checked_result(row, table.dtype, (shape[1],) if np.ndim(row) else (), "fun")
    return table


cdef int slope_at(Run* run, double t, const double* y, double* f) noexcept nogil:
    """Put the slope at any time and state into f, and leave the vectors of the step as they are."""
    run.evaluations += 1
    with gil:
        stepper = <Stepper>run.owner
        try:
            state = lend(stepper, y)
            if stepper.vectorized:
                result = stepper.fun(np.array([t]), state[:, None])
                result = stacked(result, stepper.lent.typenum, [stepper.lent.length, 1])[:, 0]
            else:
                result = stepper.fun(t, state)
            state = None
            deliver(stepper, result, f, "fun")
        except BaseException as error:
            stepper.error = error
            return RAISED
    return 0


cdef int entropy(Run* run, const double* y, double* values) noexcept nogil:
    cdef int count = run.projection.count
    with gil:
        stepper = <Stepper>run.owner
        try:
            result = stepper.eta(lend(stepper, y))
            if count == 1 and PyFloat_Check(result):
                values[0] = result
            else:
                shape = (count,) * (run.relaxation.kind == INVARIANTS)
                result = checked_result(result, np.float64, shape, "eta").copy()
                memcpy(values, data(result), count * sizeof(double))
        except BaseException as error:
            stepper.error = error
            return RAISED
    return 0


cdef int gradient(Run* run, const double* y, double* rows) noexcept nogil:
    with gil:
        stepper = <Stepper>run.owner
        try:
            result = stepper.eta_gradient(lend(stepper, y))
            if run.relaxation.kind == INVARIANTS:
                y0 = stepper.problem.y0
                shape = run.projection.count, y0.size
                result = checked_result(result, y0.dtype, shape, "the Jacobian").copy()
                memcpy(rows, data(result), result.nbytes)
            else:
                deliver(stepper, result, rows, "the gradient")
        except BaseException as error:
            stepper.error = error
            return RAISED
    return 0


cdef int event(Run* run, int k, int count, const double* t, const double* y, double* values) noexcept nogil:
    cdef int m
    with gil:
        stepper = <Stepper>run.owner
        try:
            function = stepper.problem.events[k].function
            for m in range(count):
                result = function(t[m], lend(stepper, y + m * run.step.n))
                values[m] = result if PyFloat_Check(result) else event_value(result)
        except BaseException as error:
            stepper.error = error
            return RAISED
    return 0


cdef int jacobian(Run* run, double t, const double* y) noexcept nogil:
    cdef cnp.npy_intp n = run.step.n, i
    cdef double slope = 0
    for i in range(n):
        slope += fabs(run.h * run.step.f[0][i]) * run.implicit.scale[i]
    with gil:
        stepper = <Stepper>run.owner
        try:
            run.evaluations += stepper.linearization.evaluations
            scale = cnp.PyArray_SimpleNewFromData(1, &n, cnp.NPY_DOUBLE, run.implicit.scale)
            is_finite = stepper.linearization.update(t, lend(stepper, y), min(slope, 1e20), scale)
            return 0 if is_finite else JACOBIAN_NOT_FINITE
        except BaseException as error:
            stepper.error = error
            return RAISED


cdef int factor(Run* run) noexcept nogil:
    with gil:
        stepper = <Stepper>run.owner
        try:
            return 0 if stepper.linearization.factor(run.h) else SINGULAR
        except BaseException as error:
            stepper.error = error
            return RAISED


cdef int solve(Run* run) noexcept nogil:
    with gil:
        return work_on_rows(<Stepper>run.owner, "solve")


cdef int damp(Run* run) noexcept nogil:
    with gil:
        return work_on_rows(<Stepper>run.owner, "damp")


cdef int work_on_rows(Stepper stepper, str method) noexcept:
    try:
        getattr(stepper.linearization, method)()
    except BaseException as error:
        stepper.error = error
        return RAISED
    return 0


cdef inline lend(Stepper stepper, const double* y):
    """Return a copy of a vector, in an array that nothing else refers to."""
    stepper.lent.reserve(2)
    stepper.lent.reclaim(0)
    memcpy(stepper.lent.pointers[0], y, stepper.run.step.n * sizeof(double))
    return stepper.lent.arrays[0]


cdef inline void deliver(Stepper stepper, result, double* vector, str source):
    stepper.lent.store(1, result, source, False)
    memcpy(vector, stepper.lent.pointers[1], stepper.run.step.n * sizeof(double))
