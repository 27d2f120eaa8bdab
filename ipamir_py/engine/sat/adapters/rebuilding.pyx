from ipamir_py.engine.base.literals cimport literal
from ipamir_py.engine.base.stop cimport spend
from ipamir_py.engine.proof.logger cimport is_on
from ipamir_py.engine.sat.factory cimport create_oracle
from ipamir_py.engine.sat.oracle cimport SATISFIABLE, UNDECIDED, record_in_model


cdef cppclass RebuildingOracle(Oracle):
    void __dealloc__() noexcept nogil:
        del this.current

    void add_clause(const Lit* lits, uint32_t size) noexcept nogil:
        this.clauses.add(lits, size)

    void add_row(Row row) noexcept nogil:
        if is_on(&this.logger):  # which has no steps for a row's encoding
            this.rows.add(row)
        else:
            Oracle.add_row(row)

    Outcome search(int64_t conflict_budget) noexcept nogil:
        cdef Outcome outcome
        if not this.rebuild():
            return UNDECIDED
        this.prune_assumptions()
        for lit in this.assumptions:
            this.current.assume(lit)
        outcome = this.current.search(conflict_budget)
        if outcome == UNDECIDED:
            for lit in this.assumptions:
                this.current.retract(lit)
            return UNDECIDED
        if outcome == SATISFIABLE:
            for variable in range(this.model.size):
                record_in_model(this, literal(variable, this.current.model[variable]))
        this.core.copy_from(this.current.core)
        del this.current
        this.current = NULL
        return outcome

    bint rebuild() noexcept nogil:
        if this.current == NULL:
            this.context.statistics.oracle_rebuilds += this.clause_cursor > 0
            this.clause_cursor = this.row_cursor = 0
            this.current = create_oracle(this.context)
            this.current.logger = this.logger
            this.current.start(this.context)
        while this.current.model.size < this.model.size:
            this.current.new_variable()
            if not spend(&this.context.stop, 6):
                return False
        while this.clause_cursor < this.clauses.words:
            clause = this.clauses.read(&this.clause_cursor)
            this.current.add_clause(clause.lits, clause.size)
            if not spend(&this.context.stop, 4 + clause.size):
                return False
        while this.row_cursor < this.rows.count:
            this.current.add_row(this.rows.at(this.row_cursor))
            this.row_cursor += 1
        return True
