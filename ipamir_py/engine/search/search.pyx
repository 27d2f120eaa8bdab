cdef cppclass Search:
    void start(Query* query) noexcept nogil:
        this.query = query

    void begin() noexcept nogil:
        pass

    void run() noexcept nogil:
        this.gave_up = True
