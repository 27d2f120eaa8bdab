from ipamir_py.engine.base.literals cimport positive
from ipamir_py.engine.encodings.sink cimport add_unit
from ipamir_py.engine.proof.thresholds cimport define_false


cdef cppclass BlockingSink(ClauseSink):
    void start(ClauseSink* target) noexcept nogil:
        this.target = target
        this.logger = target.logger
        this.blocker = positive(target.new_variable())
        define_false(&this.logger, this.blocker)  # a proof keeps the clauses for good

    Var new_variable() noexcept nogil:
        return this.target.new_variable()

    void add_clause(const Lit* lits, uint32_t size) noexcept nogil:
        this.clause.clear()
        this.clause.extend(lits, size)
        this.clause.push(this.blocker)
        this.target.add_clause(this.clause.data, this.clause.size)

    void disable() noexcept nogil:
        add_unit(this.target, this.blocker)
