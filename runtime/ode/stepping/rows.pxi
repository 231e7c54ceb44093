# Vectors that the step loop shares with the user's functions.

cdef extern from "Python.h":
    Py_ssize_t references "Py_REFCNT"(PyObject*)

cdef enum:
    MAX_ROWS = 2100        # above the most stages that a tableau may have
    WORTH_ADOPTING = 2048  # from this length on, a result that nothing else refers to is not copied


@cython.final
cdef class Rows:
    """Vectors that belong to NumPy, so that they pass to and from the user without a copy."""

    cdef list arrays
    cdef real* pointers[MAX_ROWS]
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
        self.pointers[k] = <real*>cnp.PyArray_DATA(array)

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
