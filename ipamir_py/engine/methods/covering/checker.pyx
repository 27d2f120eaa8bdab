from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport negate
from ipamir_py.engine.base.stop cimport hasten_poll, spend
from ipamir_py.engine.methods.covering.table cimport table_bytes
from ipamir_py.engine.sat.factory cimport create_oracle
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, UNSATISFIABLE
from ipamir_py.engine.workspace.workspace cimport inner, is_user_assumption, outer


cdef inline Lit paid_lit(Checker* checker, uint32_t column) noexcept nogil:
    return inner(&checker.workspace, checker.table.columns[column].paid)


cdef inline void turn_assumption(Checker* checker, Lit lit) noexcept nogil:
    checker.workspace.oracle.retract(negate(lit))
    checker.workspace.oracle.assume(lit)


cdef cppclass Checker:
    void start(Query* query, Table* table) noexcept nogil:
        this.table = table
        this.workspace.start(query, create_oracle(query.context))

    bint load() noexcept nogil:
        this.workspace.clause_cursor = this.workspace.query.problem.clauses.words
        if not this.workspace.load():
            return False
        while this.assumed_columns < this.table.columns.size:
            this.workspace.oracle.assume(negate(paid_lit(this, this.assumed_columns)))
            this.assumed_columns += 1
            if not spend(&this.workspace.query.context.stop, 2):
                return False
        return True

    bint deal_clause() noexcept nogil:
        cdef Query* query = this.workspace.query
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
            this.lits.push(inner(&this.workspace, lit))
        this.workspace.oracle.add_clause(this.lits.data, this.lits.size)
        return True

    void check_choice(Vec[uint32_t]& columns) noexcept nogil:
        this.assume_choice(columns)
        if this.workspace.solve(NO_BUDGET) == UNSATISFIABLE:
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
        this.workspace.query.context.stop.ticks += 10 + 4 * columns.size

    void take_core() noexcept nogil:
        this.lits.clear()
        for lit in this.workspace.oracle.core:
            if not is_user_assumption(&this.workspace, lit):
                this.lits.push(negate(outer(&this.workspace, lit)))
        this.workspace.share_core(this.workspace.oracle.core)
        if this.lits.size == 0:
            this.workspace.conclude(this.workspace.oracle.core)
            return
        is_row = this.table.add_row(this.lits.data, this.lits.size)
        check(is_row, "a core blames only columns and the user's assumptions")
        this.workspace.query.context.statistics.cores_found += 1
        this.workspace.query.context.stop.ticks += this.lits.size + this.table.columns.size // 64
