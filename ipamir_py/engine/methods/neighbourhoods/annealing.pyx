from libc.math cimport exp, log

from ipamir_py.engine.base.random cimport random_below

cdef enum:
    GAINS_REMEMBERED = 16
    STALL = 6  # means no better solution in the last of so many parts of the search
    GRAIN = 1 << 20


cdef inline double draw_fraction(uint64_t* random_state) noexcept nogil:
    return (random_below(random_state, GRAIN) + 1.0) / <double>GRAIN


cdef cppclass Annealing:
    void begin() noexcept nogil:
        this.clock = this.improved_at = this.round_start = this.round_end = 0

    Cost allowance(uint64_t* random_state) noexcept nogil:
        if this.clock >= this.round_end:
            return 0
        return <Cost>(-log(draw_fraction(random_state)) * this.temperature
                      * (this.round_end - this.clock) / (this.round_end - this.round_start))

    void note_gain(Cost gain, bint is_best) noexcept nogil:
        this.gains = min(this.gains + 1, <uint32_t>GAINS_REMEMBERED)
        this.log_gain += (log(<double>gain) - this.log_gain) / this.gains
        if is_best:
            this.improved_at = this.clock

    bint begins_round(uint64_t* random_state) noexcept nogil:
        if this.clock < this.round_end or this.clock - this.improved_at <= this.clock // STALL:
            return False
        this.round_start = this.clock
        this.round_end = this.clock + this.clock // 2 + 1
        this.temperature = exp(this.log_gain - 2 * draw_fraction(random_state))
        return True
