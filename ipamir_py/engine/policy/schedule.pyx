from ipamir_py.engine.base.literals cimport NONE

cdef enum:
    LEAST_SHARE = 12  # a losing method keeps one part in so many of its base share
    MOST_SAVED = 4000000  # ticks
    WINNING_TURN = 100000  # ticks: half of a first turn, on average


cdef inline bint has_won(Account* account) noexcept nogil:
    return account.wins > 0.05


cdef inline bint is_waiting(Account* account) noexcept nogil:
    return account.base_share > 0 and not account.is_busy


cdef inline void limit_savings(Schedule* schedule, double now) noexcept nogil:
    """Sitting out saves up no turns. Nor, beyond a few, does a share of more than one thread."""
    for method in range(schedule.accounts.size):
        account = &schedule.accounts[method]
        if account.base_share == 0:
            account.clock = max(account.clock, now)
        elif account.is_busy:
            account.clock = max(account.clock, now - MOST_SAVED / schedule.share(method))


cdef cppclass Schedule:
    uint32_t next_turn(uint64_t ticks, uint32_t first) noexcept nogil:
        cdef uint32_t chosen = NONE
        cdef double earliest = 0
        this.turn_ticks = min(ticks, <uint64_t>WINNING_TURN)
        for method in range(first, this.accounts.size):
            if is_waiting(&this.accounts[method]):
                end = this.accounts[method].clock + ticks / this.share(method)
                if chosen == NONE or end < earliest:
                    chosen = method
                    earliest = end
        if chosen != NONE:
            limit_savings(this, this.accounts[chosen].clock)
        return chosen

    bint has_waiting(uint32_t first) noexcept nogil:
        for method in range(first, this.accounts.size):
            if is_waiting(&this.accounts[method]):
                return True
        return False

    void charge(uint32_t method, uint64_t ticks) noexcept nogil:
        if this.accounts[method].base_share:  # it may have lost it while it was busy
            this.accounts[method].clock += ticks / this.share(method)
        this.accounts[method].ticks += ticks

    void credit_win(uint32_t method, uint32_t prover) noexcept nogil:
        for other in range(this.accounts.size):
            this.accounts[other].ticks *= 0.95
            this.accounts[other].wins *= 0.95
        this.accounts[method].wins += 1
        if prover != NONE and prover != method:
            this.accounts[prover].wins += 1

    double best_price() noexcept nogil:
        cdef double best = 0
        for method in range(this.accounts.size):
            account = &this.accounts[method]
            if has_won(account) and (best == 0 or account.ticks < best * account.wins):
                best = account.ticks / account.wins
        return best

    double share(uint32_t method) noexcept nogil:
        cdef Account* account = &this.accounts[method]
        cdef double best = this.best_price()
        cdef double win_rate
        cdef double base_share = account.base_share
        if best == 0 or base_share >= INSISTENT:
            return base_share
        if has_won(account):
            win_rate = best * account.wins / (account.ticks + 1)
            base_share = max(base_share, 1)
        else:  # by what a win in its next turn would have cost, and by its chance of one
            win_rate = min(1.0, best * min(1.0, 2 * base_share) / (account.ticks + this.turn_ticks))
        return max(base_share * win_rate * win_rate, min(account.base_share, 1) / LEAST_SHARE)
