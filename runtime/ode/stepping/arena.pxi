# The memory that the step loop points to.


cdef inline real* data(array):
    return <real*>cnp.PyArray_DATA(<cnp.ndarray?>array)


@cython.final
cdef class Arena:
    """Keeps memory for as long as it lives."""

    cdef list kept

    def __cinit__(self):
        self.kept = []

    cdef void* room(self, Py_ssize_t size) except NULL:
        """Return so many bytes of zeros, aligned for any vector register."""
        cdef cnp.npy_intp length = size + 64
        return <void*>((<size_t>self.keep(cnp.PyArray_ZEROS(1, &length, cnp.NPY_UINT8, 0)) + 63) // 64 * 64)

    cdef real* numbers(self, Py_ssize_t count) except NULL:
        return <real*>self.room(count * sizeof(real))

    cdef real* keep(self, array) except? NULL:
        self.kept.append(array)
        return data(array)
