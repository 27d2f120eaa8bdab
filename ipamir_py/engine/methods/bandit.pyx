from ipamir_py.engine.base.random cimport random_below

cdef extern from *:
    const double MEMORY "0.3"  # as a part of its age
    const double LEAST_SHARE "0.05"


cdef inline double reward_rate(Arm arm, double usual_price) noexcept nogil:
    """Until it has had the ticks that a reward usually takes, it counts as average."""
    return (arm.reward + 1) / (arm.ticks + usual_price)


cdef cppclass Bandit:
    void start(uint32_t arms, uint64_t* random_state) noexcept nogil:
        this.arms.grow(arms)
        this.random_state = random_state

    void choose(uint32_t count) noexcept nogil:
        this.chosen = 0
        for index in range(count):
            if this.arms[index].clock < this.arms[this.chosen].clock:
                this.chosen = index
        for index in range(count, this.arms.size):  # sitting out saves up no turns
            this.arms[index].clock = max(this.arms[index].clock, this.arms[this.chosen].clock)

    void reward(double amount, uint64_t ticks) noexcept nogil:
        cdef Arm* arm = &this.arms[this.chosen]
        cdef double best_rate = 0, all_rewards = 1e-9, all_ticks = 1
        cdef double merit
        cdef double fading = 1 - ticks / (ticks + MEMORY * this.age + 1)
        # Bandits that get the same rewards would otherwise always make the same choices.
        cdef double jitter = (1 + random_below(this.random_state, 16)) / 8.0
        this.age += ticks
        for index in range(this.arms.size):
            this.arms[index].reward *= fading
            this.arms[index].ticks *= fading
        arm.reward += amount
        arm.ticks += ticks
        for other in this.arms:
            all_rewards += other.reward
            all_ticks += other.ticks
        for other in this.arms:
            best_rate = max(best_rate, reward_rate(other, all_ticks / all_rewards))
        merit = reward_rate(arm[0], all_ticks / all_rewards) / best_rate
        arm.clock += jitter * ticks / (LEAST_SHARE + merit * merit)
