from libc.math cimport log2

from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport INFINITE_COST, var_of
from ipamir_py.engine.cores.reformulation cimport Reformulation
from ipamir_py.engine.problem.problem cimport pass_length
from ipamir_py.engine.proof.logger cimport is_on

cdef enum:
    RELAX_AFTER = 10  # ticks of search for each word
    HORIZON = 1000  # the colouring gets half of the time once it has seen one in so many nodes
    LAST_DEPTH = 10  # of a usual search, as it ends


cdef inline double depth_after(double explored) noexcept nogil:
    return LAST_DEPTH - log2(explored + 1e-18)


cdef inline void drop_relaxation(BranchAndBound* search) noexcept nogil:
    del search.relaxation
    search.relaxation = NULL


cdef inline bint may_relax(BranchAndBound* search) noexcept nogil:
    """Neither mini-buckets nor colourings are logged in a proof."""
    return (search.query.upper_bound != INFINITE_COST and search.query.context.options.look_ahead
            and not is_on(&search.query.logger))


cdef inline bint has_earned_relaxation(BranchAndBound* search) noexcept nogil:
    return search.searched >= RELAX_AFTER * pass_length(search.query.problem) or (
        search.query.context.options.garbage_slack == 0)


cdef inline bint is_colouring_due(BranchAndBound* search) noexcept nogil:
    cdef Colouring* colouring = search.colouring
    cdef double share
    if colouring == NULL:
        return may_relax(search) and search.searched > 0 and has_earned_relaxation(search)
    share = 0.125 + HORIZON * colouring.explored() if colouring.path.size else 1
    return not colouring.gave_up and colouring.spent < share * search.searched


cdef inline void run_colouring(BranchAndBound* search) noexcept nogil:
    if search.colouring == NULL:
        search.colouring = create[Colouring]()
        search.colouring.query = search.query
    search.colouring.run()


cdef inline bint is_round_due(BranchAndBound* search) noexcept nogil:
    if not may_relax(search):
        return False
    if search.relaxation == NULL:
        return has_earned_relaxation(search)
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
        del this.colouring

    void begin() noexcept nogil:
        DescendingSearch.begin()
        this.uses_tables, this.searched = False, 0
        del this.colouring
        this.colouring = NULL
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
        elif is_colouring_due(this):
            run_colouring(this)
        elif is_round_due(this):
            run_round(this)
        else:
            search_tree(this)

    double tree_depth() noexcept nogil:
        cdef double depth = DescendingSearch.tree_depth()
        if this.uses_tables:  # most of that tree is hidden from the oracle
            depth = depth_after(this.tables.explored())
        if this.colouring != NULL and not this.colouring.gave_up:
            depth = min(depth, depth_after(this.colouring.explored()))
        return depth

    Cost own_bound() noexcept nogil:
        return this.relaxation.bound if this.relaxation != NULL else 0
