from ipamir_py.engine.base.constraints cimport Term
from ipamir_py.engine.base.containers cimport Vec, create
from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, Lit, negate
from ipamir_py.engine.encodings.pb_encoder cimport add_excess
from ipamir_py.engine.encodings.sink cimport add_binary
from ipamir_py.engine.methods.branch_and_bound.descent cimport Descent
from ipamir_py.engine.problem.problem cimport weight_changes
from ipamir_py.engine.proof.logger cimport (
    PROPAGATED, Logger, add_constraint, begin_claim, end_as_clause, end_with_sum, is_on, put_lit)


cdef inline bint starts_with(Vec[Term]& terms, Vec[Term]& prefix) noexcept nogil:
    for index in range(min(terms.size, prefix.size)):
        if terms[index].lit != prefix[index].lit or terms[index].weight != prefix[index].weight:
            return False
    return prefix.size <= terms.size


cdef inline void follow_objective(EncodedDescent* search) noexcept nogil:
    cdef Descent* descent = search.descent
    search.objective_number, search.limit = descent.objectives, INFINITE_COST
    if (search.sum != NULL and search.author == descent.wrapper.author
            and starts_with(descent.objective.terms, search.sum.inputs)):
        return
    del search.sum
    search.sum = NULL  # in case the next line throws
    search.sum = create[PbEncoder]()
    search.sum.start(descent.wrapper)
    search.sum.stop = &search.query.context.stop
    search.sum.unary_limit = search.query.context.options.unary_limit
    search.author = descent.wrapper.author
    descent.encoded_weights = weight_changes(search.query.problem)


cdef inline void log_limit(EncodedDescent* search, Lit exceeded) noexcept nogil:
    cdef Descent* descent = search.descent
    cdef Logger* logger = &descent.wrapper.logger
    descent.log_bound()
    begin_claim(logger, PROPAGATED)
    put_lit(logger, descent.guard)
    put_lit(logger, exceeded)
    end_as_clause(logger)
    add_excess(logger, search.sum.excess_of(exceeded))
    add_constraint(logger, descent.solver.bound.constraint, 1)
    end_with_sum(logger)


cdef cppclass EncodedDescent(DescendingSearch):
    void __dealloc__() noexcept nogil:
        del this.sum

    double prior() noexcept nogil:
        return 0.6

    void descend() noexcept nogil:
        cdef Descent* descent = this.descent
        cdef Cost limit = this.query.upper_bound - 1 - descent.objective.lower_bound
        if this.objective_number != descent.objectives:
            follow_objective(this)
        for index in range(this.sum.inputs.size, descent.objective.terms.size):
            this.sum.add(descent.objective.terms[index].lit, descent.objective.terms[index].weight)
            this.limit = INFINITE_COST
        if this.query.upper_bound != INFINITE_COST and limit != this.limit:
            exceeded = this.sum.exceeds(limit)
            if exceeded == NONE:
                return
            if is_on(&descent.wrapper.logger):
                log_limit(this, exceeded)
            add_binary(descent.solver, negate(descent.guard), negate(exceeded))
            this.limit = limit
        descent.search(False)
