from ipamir_py.engine.base.literals cimport INFINITE_COST
from ipamir_py.engine.cores.reformulation cimport Reformulation


cdef cppclass BranchAndBound(DescendingSearch):
    bint load() noexcept nogil:
        if not this.descent.load():
            return False
        if not this.descent.objective.is_shared:
            this.descent.own.objective.harden()
            this.descent.find_groups()
            this.descent.boosting_ticks = this.query.context.options.core_boosting
        if this.descent.boosting_ticks:
            this.descent.own.objective.residual.restratify()
        return True

    void take_over() noexcept nogil:
        DescendingSearch.take_over()
        this.descent.solver.bound.looks_ahead = this.query.context.options.look_ahead

    void descend() noexcept nogil:
        cdef Reformulation* own = &this.descent.own.objective
        if (this.query.upper_bound != INFINITE_COST and not this.descent.objective.is_shared
                and own.residual.hardened.size == 0 and own.harden()):
            this.descent.find_groups()  # hardened literals can reveal more
        else:
            this.descent.search(True)
