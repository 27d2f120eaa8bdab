from libc.stdio cimport snprintf

from ipamir_py.engine.base.context cimport has_failed
from ipamir_py.engine.base.literals cimport negate
from ipamir_py.engine.sat.oracle cimport (
    PROPAGATE_ONLY, SATISFIABLE, UNDECIDED, UNSATISFIABLE, model_holds, record_in_model)

cdef enum:
    BATCH = 20000  # numbers; few enough that sending them does not hold up a stop


cdef cppclass External(Oracle):
    void add_clause(const Lit* lits, uint32_t size) noexcept nogil:
        this.context.statistics.clauses_added += 1
        this.has_empty_clause |= size == 0
        if this.has_empty_clause:
            return
        this.has_clauses = True
        this.in_clause.grow(this.model.size)
        for index in range(size):
            this.in_clause[var_of(lits[index])] = True
            this.unsent.push(to_dimacs(lits[index]))
        this.unsent.push(0)
        this.context.stop.ticks += 10 * size
        if this.unsent.size >= BATCH:
            this.send_clauses()

    Outcome search(int64_t conflict_budget) noexcept nogil:
        cdef int answer
        if this.has_empty_clause:
            return UNSATISFIABLE
        if conflict_budget == PROPAGATE_ONLY or has_failed(this.context):
            return UNDECIDED
        this.in_clause.grow(this.model.size)
        this.prune_assumptions()
        this.asked.clear()
        for lit in this.assumptions:
            if this.assumed[negate(lit)]:
                this.core.push(lit)
                this.core.push(negate(lit))
                return UNSATISFIABLE
            if this.in_clause[var_of(lit)]:
                this.asked.push(to_dimacs(lit))
        this.context.stop.ticks += 1000 + 10 * <uint64_t>this.asked.size
        answer = this.ask(conflict_budget) if this.has_clauses else SAYS_SATISFIABLE
        if answer == SAYS_SATISFIABLE:
            this.context.stop.ticks += 10 * <uint64_t>this.model.size
            for lit in this.assumptions:
                if not this.in_clause[var_of(lit)]:
                    record_in_model(this, lit)
                elif not model_holds(this, lit):
                    this.fail("gave a model that breaks an assumption")
        elif answer != SAYS_UNSATISFIABLE and answer != SAYS_UNKNOWN:
            this.fail("failed")
        if has_failed(this.context) or answer == SAYS_UNKNOWN:
            return UNDECIDED
        return SATISFIABLE if answer == SAYS_SATISFIABLE else UNSATISFIABLE

    void send_clauses() noexcept nogil:
        this.unsent.clear()

    int ask(int64_t conflict_budget) noexcept nogil:
        return -1

    void charge(uint64_t conflicts) noexcept nogil:
        this.context.statistics.conflicts += conflicts
        this.context.stop.ticks += CONFLICT_TICKS * conflicts

    void fail(const char* cause) noexcept nogil:
        if not has_failed(this.context):
            snprintf(this.context.error, sizeof(this.context.error), "the SAT oracle '%s' %s",
                     this.context.options.text("sat"), cause)
