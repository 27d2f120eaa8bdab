from libc.math cimport log2

from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport INFINITE_COST, var_of
from ipamir_py.engine.cores.reformulation cimport Reformulation
from ipamir_py.engine.problem.problem cimport pass_length

cdef enum:
    TABLES_AFTER = 10  # ticks of search for each word
    LAST_DEPTH = 10  # of a usual search, as it ends


cdef inline void drop_relaxation(BranchAndBound* search) noexcept nogil:
    del search.relaxation
    search.relaxation = NULL


cdef inline bint is_round_due(BranchAndBound* search) noexcept nogil:
    if search.query.upper_bound == INFINITE_COST or not search.query.context.options.look_ahead:
        return False
    if search.relaxation == NULL:
        return search.searched >= TABLES_AFTER * pass_length(search.query.problem) or (
            search.query.context.options.garbage_slack == 0)
    return search.relaxation.is_round_due() and not (
        search.uses_tables and search.tables.explored() > 0.25)


cdef inline void run_round(BranchAndBound* search) noexcept nogil:
    if search.uses_tables:
        search.uses_tables = False
        search.take_over()
    if search.relaxation == NULL:
        search.relaxation = create[BucketRelaxation]()
        search.relaxation.start(search.query)
    search.relaxation.run_round()


cdef inline void turn_to_tables(BranchAndBound* search) noexcept nogil:
    search.descent.solver.start_over()
    search.tables.begin(&search.relaxation.buckets, search.descent.wrapper,
                        &search.descent.solver.trail)
    for lit in search.tables.lits:
        search.descent.solver.freeze(var_of(lit))
    search.uses_tables = True
    search.take_over()


cdef inline void search_tree(BranchAndBound* search) noexcept nogil:
    cdef uint64_t began = search.query.context.stop.ticks
    if (search.relaxation != NULL and search.relaxation.is_best and not search.uses_tables
            and search.query.upper_bound != INFINITE_COST):
        turn_to_tables(search)
    search.tables.guard = search.descent.guard
    search.descent.search(True)
    search.searched += search.query.context.stop.ticks - began
    if search.relaxation != NULL:
        search.relaxation.searched += search.query.context.stop.ticks - began


cdef cppclass BranchAndBound(DescendingSearch):
    void __dealloc__() noexcept nogil:
        del this.relaxation

    void begin() noexcept nogil:
        DescendingSearch.begin()
        this.uses_tables, this.searched = False, 0
        if this.relaxation != NULL and this.relaxation.is_outdated():
            drop_relaxation(this)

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
        if this.uses_tables:
            this.descent.solver.propagator = &this.tables
            this.descent.needs_all_assumptions = True
        else:
            this.descent.solver.bound.looks_ahead = this.query.context.options.look_ahead

    void descend() noexcept nogil:
        cdef Reformulation* own = &this.descent.own.objective
        if (this.query.upper_bound != INFINITE_COST and not this.descent.objective.is_shared
                and own.residual.hardened.size == 0 and own.harden()):
            this.descent.find_groups()  # hardened literals can reveal more
        elif is_round_due(this):
            run_round(this)
        else:
            search_tree(this)

    double tree_depth() noexcept nogil:
        if this.uses_tables:  # most of that tree is hidden from the oracle
            return LAST_DEPTH - log2(this.tables.explored() + 1e-18)
        return DescendingSearch.tree_depth()

    Cost own_bound() noexcept nogil:
        return this.relaxation.bound if this.relaxation != NULL else 0
