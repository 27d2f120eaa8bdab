cdef cppclass LpSolver:
    void add_column() noexcept nogil:
        pass

    void set_cost(uint32_t column, double cost) noexcept nogil:
        pass

    void set_bounds(uint32_t column, double lower, double upper) noexcept nogil:
        pass

    void add_row(Vec[Entry]& entries, double lower, double upper) noexcept nogil:
        pass

    void set_row_bounds(uint32_t row, double lower, double upper) noexcept nogil:
        pass

    bint is_slack(uint32_t row) noexcept nogil:
        return False

    void remove_rows(Vec[uint8_t]& is_doomed) noexcept nogil:
        pass

    bint is_basic(uint32_t column) noexcept nogil:
        return False

    void start_at(Vec[double]& point, Vec[uint8_t]& is_basic) noexcept nogil:
        pass

    LpStatus solve(double cutoff) noexcept nogil:
        return LP_FAILED

    void recover() noexcept nogil:
        pass

    bint tableau_row(uint32_t column, Vec[Entry]& combination) noexcept nogil:
        return False

    bint begin_probes(uint32_t pivots) noexcept nogil:
        return False

    void undo_probe() noexcept nogil:
        pass

    void end_probes() noexcept nogil:
        pass
