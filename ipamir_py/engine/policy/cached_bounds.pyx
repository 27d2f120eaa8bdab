from libc.stdint cimport uint32_t

from ipamir_py.engine.base.literals cimport INFINITE_COST
from ipamir_py.engine.policy.carried_bound cimport CARRIED
from ipamir_py.engine.problem.problem cimport Problem, WeightChange


cdef inline Cost weight_removed(Problem* problem) noexcept nogil:
    cdef Cost total = 0
    cdef WeightChange change
    for index in range(problem.first_new_change, problem.changes.size):
        change = problem.changes[index]
        if change.previous:
            total += change.previous - min(change.previous, problem.weights[change.lit])
    return total


cdef inline bint conditions_hold(CachedBounds* cached, Problem* problem) noexcept nogil:
    cdef bint hold = True
    cached.assumed.grow(2 * problem.variables)
    for lit in problem.assumptions:
        cached.assumed[lit] = True
    for lit in cached.conditions:
        if not cached.assumed[lit]:
            hold = False
            break
    for lit in problem.assumptions:
        cached.assumed[lit] = False
    return hold


cdef cppclass CachedBounds:
    void follow_weights(Query* query) noexcept nogil:
        cdef Cost removed = weight_removed(query.problem)
        this.unconditional -= min(removed, this.unconditional)
        this.conditional -= min(removed, this.conditional)

    void offer(Query* query) noexcept nogil:
        query.begin_support(&this.support)
        if this.conditional > this.unconditional and conditions_hold(this, query.problem):
            this.support.premises.copy_from(this.conditions)
            this.support.certificate.sum = this.certificates[1]
            query.raise_lower_bound_by(this.conditional, &this.support)
        else:
            this.support.certificate.sum = this.certificates[0]
            query.raise_lower_bound_by(this.unconditional, &this.support)

    void remember(Query* query) noexcept nogil:
        if query.infeasible or query.certificate.sum == CARRIED:
            return
        if query.premises.size:
            this.conditions.copy_from(query.premises)
            this.conditional, this.certificates[1] = query.lower_bound, query.certificate.sum
        elif query.lower_bound >= this.unconditional:
            this.unconditional, this.certificates[0] = query.lower_bound, query.certificate.sum

    void forget() noexcept nogil:
        this.unconditional = this.conditional = -INFINITE_COST

    void forget_conditional() noexcept nogil:
        this.conditional = -INFINITE_COST

    void renumber(Renumbering* renumbering, Cost set_aside) noexcept nogil:
        cdef uint32_t conditions = this.conditions.size
        renumbering.apply_to_lits(this.conditions)
        this.unconditional = max(this.unconditional - set_aside, <Cost>0)
        this.conditional = max(this.conditional - set_aside, <Cost>0)
        if this.conditions.size < conditions:
            this.conditional = 0
