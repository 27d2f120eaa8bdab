from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport INFINITE_COST, negate, positive, var_of
from ipamir_py.engine.base.sink cimport add_binary
from ipamir_py.engine.base.statistics cimport Statistics
from ipamir_py.engine.base.stop cimport is_stopped_after, should_yield
from ipamir_py.engine.hitting.program cimport CHEAPEST, NONE_CHEAPER, PAUSED, lits_of
from ipamir_py.engine.problem.pool cimport pool_holds
from ipamir_py.engine.problem.query cimport is_settled


cdef void pass_on_bound(void* state, Cost lower_bound, Cost _upper_bound) noexcept nogil:
    cdef Nested* nested = <Nested*>state
    nested.outer_query.raise_lower_bound(nested.program.offset + lower_bound)


cdef cppclass Nested:
    void start(Program* program, Query* outer_query) noexcept nogil:
        this.program = program
        this.outer_query = outer_query
        this.query.start(outer_query.context, &this.problem)
        this.query.progress = pass_on_bound
        this.query.progress_state = this
        this.search.start(&this.query)

    Verdict solve(Cost cutoff, uint32_t fixings) noexcept nogil:
        cdef Query* query = &this.query
        cdef Statistics outer_statistics = query.context.statistics
        if not this.is_paused and not this.pose_query(fixings):
            return PAUSED
        this.is_paused = True
        this.search.run()
        query.context.statistics = outer_statistics  # these cores and solutions are not the user's
        if not is_settled(query):
            return PAUSED
        this.abandon()
        if query.upper_bound == INFINITE_COST or this.program.offset + query.upper_bound >= cutoff:
            return NONE_CHEAPER
        for column in range(this.variables.size):
            this.program.choice[column] = pool_holds(
                &query.pool, query.pool.best, positive(this.variables[column]))
        return CHEAPEST

    void abandon() noexcept nogil:
        if this.is_paused:
            this.problem.end_query()
        this.is_paused = False
        this.next_priced = 0

    bint pose_query(uint32_t fixings) noexcept nogil:
        cdef Program* program = this.program
        while this.variables.size < program.variables.size:
            this.variables.push(this.problem.new_variable())
            if is_stopped_after(program.stop, 10):
                return False
        while this.row_count < program.rows.size:
            if should_yield(program.stop):
                return False
            this.add_row(this.row_count)
            this.row_count += 1
        if not this.query.pool.check_new_clauses(program.stop):
            return False
        while this.next_priced < program.costs.size:
            this.problem.set_weight(this.translate(this.next_priced),
                                    program.costs[this.next_priced])
            this.next_priced += 1
            if is_stopped_after(program.stop, 5):
                return False
        for index in range(fixings):
            this.problem.assumptions.push(this.translate(program.trail[index]))
        this.query.begin()
        this.search.begin()
        return True

    void add_row(uint32_t row) noexcept nogil:
        cdef Problem* problem = &this.problem
        cdef Vec[Lit] lits
        cdef Lit all_so_far, all_before
        for index in range(this.program.rows[row].size):
            lits.push(this.translate(lits_of(this.program, row)[index]))
        this.program.stop.ticks += 4 + 2 * lits.size
        if this.program.rows[row].needed == 1:
            problem.add_clause(lits.data, lits.size)
            return
        check(this.program.rows[row].needed + 1 == lits.size, "other rows allow one false literal")
        all_before = lits[0]
        for index in range(1, lits.size):
            add_binary(problem, all_before, lits[index])
            if index + 1 < lits.size:
                all_so_far = positive(problem.new_variable())
                add_binary(problem, negate(all_so_far), all_before)
                add_binary(problem, negate(all_so_far), lits[index])
                all_before = all_so_far

    Lit translate(Lit lit) noexcept nogil:
        return (this.variables[var_of(lit)] << 1) | (lit & 1u)
