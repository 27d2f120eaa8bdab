from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.base.stop cimport is_stopped_after
from ipamir_py.engine.methods.covering.table cimport Table, block_count
from ipamir_py.engine.problem.problem cimport Problem, weight_changes
from ipamir_py.engine.problem.query cimport is_settled, keep_going
from ipamir_py.engine.proof.logger cimport is_on

cdef enum:
    MOST_SOFTS = 1 << 16  # passes over the columns cannot be interrupted


cdef inline bint still_applies(Decomposition* state, Problem* problem) noexcept nogil:
    return (state.weight_changes == weight_changes(problem)
            and state.assumptions.equals(problem.assumptions))


cdef inline void dismantle(Covering* search) noexcept nogil:
    """Column by column, as freeing a large table takes long."""
    cdef Table* table = &search.state.cover.table
    while table.columns.size:
        table.columns.truncate(table.columns.size - 1)
        if is_stopped_after(&search.query.context.stop, block_count(table)):
            return
    del search.state
    search.state = NULL
    search.is_outdated = False


cdef inline void decompose(Covering* search) noexcept nogil:
    cdef Problem* problem = search.query.problem
    search.state = create[Decomposition]()
    search.state.weight_changes = weight_changes(problem)
    search.state.assumptions.copy_from(problem.assumptions)
    search.state.cover.context = search.query.context
    search.state.cover.table.start(problem)
    search.state.checker.start(search.query, &search.state.cover.table)
    search.query.context.stop.ticks += problem.variables // 4 + 4 * problem.softs.size


cdef inline bint is_oversized(Covering* search) noexcept nogil:
    cdef uint64_t kibibytes = search.query.context.options.covering_memory
    if search.state == NULL:
        return search.query.problem.softs.size > MOST_SOFTS
    return search.state.cover.bytes() > 1024 * kibibytes


cdef cppclass Covering(Search):
    void __dealloc__() noexcept nogil:
        del this.state

    void begin() noexcept nogil:
        this.is_loaded = this.gave_up = False
        if this.state != NULL and not still_applies(this.state, this.query.problem):
            this.is_outdated = True

    void run() noexcept nogil:
        while keep_going(this.query) and not this.gave_up:
            if this.is_outdated:
                dismantle(this)
            elif this.is_too_large or is_oversized(this):
                this.is_too_large = True
                this.is_outdated = this.state != NULL
                this.gave_up = this.state == NULL
            elif this.state == NULL:
                decompose(this)
            elif not this.is_loaded:
                this.is_loaded = this.state.checker.load()
                this.state.cover.slack = 0
            elif this.state.cover.is_infeasible:  # another method can say which assumptions fail
                this.gave_up = True
            elif not this.state.checker.deal_clause():
                this.step()

    void step() noexcept nogil:
        cdef Cover* cover = &this.state.cover
        cdef Cost base_cost = cover.table.base_cost
        cover.lower_bound = max(cover.lower_bound, this.query.lower_bound - base_cost)
        if is_on(&this.query.logger):  # it has no steps for this bound, so another method proves it
            this.gave_up = base_cost + cover.lower_bound >= this.query.upper_bound
        else:
            this.query.raise_lower_bound(base_cost + cover.lower_bound)
        if is_settled(this.query) or this.gave_up:
            return
        if cover.step(this.query.upper_bound - 1 - base_cost):
            this.state.checker.check_choice(cover.proposal)
