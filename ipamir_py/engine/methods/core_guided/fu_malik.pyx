from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport NONE, negate, positive
from ipamir_py.engine.encodings.at_most_one cimport extend_at_most_one
from ipamir_py.engine.encodings.sink cimport add_ternary
from ipamir_py.engine.proof.consequences cimport log_clause
from ipamir_py.engine.proof.logger cimport Logger, is_on, name_of, set_name
from ipamir_py.engine.proof.thresholds cimport define_binary_gate, define_false
from ipamir_py.engine.sat.adapters.rebuilding cimport RebuildingOracle


cdef inline void log_relaxation(
    Logger* logger, Lit member, Lit earlier, Lit relaxation, Lit blocker
) noexcept nogil:
    """To a proof, the first true member is the one that is relaxed, and the others are blocked."""
    cdef Lit[3] clause = [negate(member), relaxation, blocker]
    if earlier == NONE:
        set_name(logger, relaxation, name_of(logger, member))
        define_false(logger, blocker)
    else:
        define_binary_gate(logger, relaxation, member, negate(earlier), 2)
        define_binary_gate(logger, blocker, member, earlier, 2)
        log_clause(logger, clause, 3)


cdef cppclass FuMalik(CoreGuided):
    Oracle* start_afresh() noexcept nogil:
        this.originals.clear()
        this.splits.clear()
        if this.query.context.options.equals("cardinality", "none"):
            return create[RebuildingOracle]()
        return CoreGuided.start_afresh()

    Lit transform(Lit member) noexcept nogil:
        cdef Oracle* oracle = this.objective.wrapper.oracle
        cdef Lit relaxation = positive(oracle.new_variable())
        cdef Lit blocker = positive(oracle.new_variable())
        cdef Lit original
        if is_on(&oracle.logger):
            log_relaxation(&oracle.logger, member, this.chain, relaxation, blocker)
        add_ternary(oracle, negate(member), relaxation, blocker)
        this.chain = extend_at_most_one(oracle, this.chain, relaxation)

        this.originals.grow_with(blocker + 1, NONE)
        original = member if this.originals[member] == NONE else this.originals[member]
        this.originals[blocker] = original
        # A member that is heavier than the core stays beside its copy, with the rest of its weight.
        if this.objective.residual.weights[member] and this.split_too_often(original):
            this.restart()
            return NONE
        return blocker

    bint split_too_often(Lit original) noexcept nogil:
        cdef Context* context = this.query.context
        context.statistics.clauses_split += 1
        this.splits.grow(original + 1)
        this.splits[original] += 1
        # A query that began afresh would only come to the same point again.
        return (this.objective.growth.is_inherited
                and 0 < context.options.split_limit < this.splits[original])
