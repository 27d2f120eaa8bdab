from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport negate
from ipamir_py.engine.base.stop cimport hasten_poll, spend
from ipamir_py.engine.methods.covering.table cimport table_bytes
from ipamir_py.engine.sat.factory cimport create_oracle
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, UNSATISFIABLE
from ipamir_py.engine.wrapper.wrapper cimport external, internal, is_user_assumption


cdef inline Lit paid_lit(Checker* checker, uint32_t column) noexcept nogil:
    return internal(&checker.wrapper, checker.table.columns[column].paid)


cdef inline void turn_assumption(Checker* checker, Lit lit) noexcept nogil:
    checker.wrapper.oracle.retract(negate(lit))
    checker.wrapper.oracle.assume(lit)


cdef cppclass Checker:
    void start(Query* query, Table* table) noexcept nogil:
        this.table = table
        this.wrapper.start(query, create_oracle(query.context))

    bint load() noexcept nogil:
        this.wrapper.clause_cursor = this.wrapper.query.problem.clauses.words
        if not this.wrapper.load():
            return False
        while this.assumed_columns < this.table.columns.size:
            this.wrapper.oracle.assume(negate(paid_lit(this, this.assumed_columns)))
            this.assumed_columns += 1
            if not spend(&this.wrapper.query.context.stop, 2):
                return False
        return True

    bint deal_clause() noexcept nogil:
        cdef Query* query = this.wrapper.query
        if this.clause_cursor == query.problem.clauses.words:
            return False
        clause = query.problem.clauses.read(&this.clause_cursor)
        query.context.stop.ticks += 4 + clause.size
        if this.table.add_row(clause.lits, clause.size):
            query.context.stop.ticks += this.table.columns.size // 64
            hasten_poll(&query.context.stop, table_bytes(this.table) // 4096)
            return True
        this.lits.clear()
        for lit in clause:
            this.lits.push(internal(&this.wrapper, lit))
        this.wrapper.oracle.add_clause(this.lits.data, this.lits.size)
        return True

    void check_choice(Vec[uint32_t]& columns) noexcept nogil:
        this.assume_choice(columns)
        if this.wrapper.solve(NO_BUDGET) == UNSATISFIABLE:
            this.take_core()

    void assume_choice(Vec[uint32_t]& columns) noexcept nogil:
        this.wanted.copy_from(columns)
        this.wanted.sort()
        for column in this.chosen:
            if not this.wanted.has_sorted(column):
                turn_assumption(this, negate(paid_lit(this, column)))
        for column in this.wanted:
            if not this.chosen.has_sorted(column):
                turn_assumption(this, paid_lit(this, column))
        this.chosen.swap(this.wanted)
        this.wrapper.query.context.stop.ticks += 10 + 4 * columns.size

    void take_core() noexcept nogil:
        this.lits.clear()
        for lit in this.wrapper.oracle.core:
            if not is_user_assumption(&this.wrapper, lit):
                this.lits.push(negate(external(&this.wrapper, lit)))
        this.wrapper.share_core(this.wrapper.oracle.core)
        if this.lits.size == 0:
            this.wrapper.conclude(this.wrapper.oracle.core)
            return
        is_row = this.table.add_row(this.lits.data, this.lits.size)
        check(is_row, "a core blames only columns and the user's assumptions")
        this.wrapper.query.context.statistics.cores_found += 1
        this.wrapper.query.context.stop.ticks += this.lits.size + this.table.columns.size // 64
