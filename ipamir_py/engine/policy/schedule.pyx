from ipamir_py.engine.base.literals cimport NONE

cdef enum:
    LEAST_SHARE = 12  # a losing method keeps one part in so many of its appetite


cdef inline bint has_won(Account* account) noexcept nogil:
    return account.wins > 0.05


cdef cppclass Schedule:
    uint32_t next_turn(uint64_t ticks) noexcept nogil:
        cdef uint32_t chosen = NONE
        cdef double earliest = 0
        for method in range(this.accounts.size):
            if this.accounts[method].appetite:
                end = this.accounts[method].clock + ticks / this.share(method)
                if chosen == NONE or end < earliest:
                    chosen = method
                    earliest = end
        for method in range(this.accounts.size):  # sitting out saves up no turns
            account = &this.accounts[method]
            if not account.appetite:
                account.clock = max(account.clock, this.accounts[chosen].clock)
        return chosen

    void charge(uint32_t method, uint64_t ticks) noexcept nogil:
        this.accounts[method].clock += ticks / this.share(method)
        this.accounts[method].ticks += ticks

    void credit_win(uint32_t method) noexcept nogil:
        for other in range(this.accounts.size):
            this.accounts[other].ticks *= 0.95
            this.accounts[other].wins *= 0.95
        this.accounts[method].wins += 1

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
        cdef double merit = 1
        cdef double appetite = account.appetite
        if best == 0 or appetite >= INSISTENT:
            return appetite
        if has_won(account):
            merit = best * account.wins / (account.ticks + 1)
            appetite = max(appetite, 1)
        elif account.ticks > best:
            merit = best / account.ticks
        return max(appetite * merit * merit, min(account.appetite, 1) / LEAST_SHARE)
