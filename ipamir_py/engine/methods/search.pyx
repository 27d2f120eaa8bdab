from libc.math cimport INFINITY


cdef cppclass Search:
    void start(Query* query) noexcept nogil:
        this.query = query

    void begin() noexcept nogil:
        pass

    void run() noexcept nogil:
        this.gave_up = True

    double prior() noexcept nogil:
        return 1

    bint is_prepared() noexcept nogil:
        return False

    Cost own_bound() noexcept nogil:
        return 0

    double tree_depth() noexcept nogil:
        return INFINITY
