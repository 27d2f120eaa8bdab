cdef extern from *:
    const double MEMORY "0.9"
    const double LEAST_SHARE "0.15"


cdef inline double reward_rate(Arm arm) noexcept nogil:
    return arm.reward / (arm.ticks + 1)


cdef cppclass Bandit:
    void choose() noexcept nogil:
        for index in range(this.arms.size):
            if this.arms[index].clock < this.arms[this.chosen].clock:
                this.chosen = index

    void reward(double amount, uint64_t ticks) noexcept nogil:
        cdef Arm* arm = &this.arms[this.chosen]
        cdef double best_rate = 1e-30
        arm.reward = MEMORY * arm.reward + amount
        arm.ticks = MEMORY * arm.ticks + ticks
        for other in this.arms:
            best_rate = max(best_rate, reward_rate(other))
        arm.clock += ticks / (LEAST_SHARE + reward_rate(arm[0]) / best_rate)
