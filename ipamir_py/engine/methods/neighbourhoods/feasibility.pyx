from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport literal, negate
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport RootPoint
from ipamir_py.engine.sat.inprocessing.walk cimport Walk
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, UNSATISFIABLE
from ipamir_py.engine.wrapper.wrapper cimport internal

cdef enum:
    FEW_BROKEN = 60  # clauses
    TICKS_PER_WORD = 20  # of search before the first walk


cdef inline void start_from_cheap_values(FeasibilitySearch* search) noexcept nogil:
    cdef Problem* problem = search.query.problem
    for lit in problem.softs:
        if problem.weights[lit] > problem.weights[negate(lit)]:
            search.solver.set_phase(internal(&search.wrapper, negate(lit)))
    search.query.context.stop.ticks += problem.softs.size


cdef inline void walk_at_length(FeasibilitySearch* search) noexcept nogil:
    """For up to as long as the whole search so far, if the last walk came close."""
    cdef double closeness = <double>FEW_BROKEN / max(search.left_broken, <uint32_t>FEW_BROKEN)
    cdef uint64_t ticks = <uint64_t>(closeness * closeness * search.spent)
    cdef Walk walk
    search.next_walk = (search.spent + ticks) * 5 // 4
    if search.solver.prepare_probing():
        walk.run(&search.solver.trail, ticks, &search.solver.random_state)
        search.left_broken = walk.broken.size


cdef inline void round_root_point(FeasibilitySearch* search) noexcept nogil:
    cdef RootPoint* point = &search.query.root_point
    for variable in range(point.values.size):
        search.solver.set_phase(
            internal(&search.wrapper, literal(variable, point.values[variable] > 0.5)))
    search.query.context.stop.ticks += point.values.size
    search.point_version, search.next_rounding = point.version, 2 * search.spent


cdef cppclass FeasibilitySearch(Search):
    void start(Query* query) noexcept nogil:
        Search.start(query)
        this.solver = create[Cdcl]()
        this.wrapper.start(query, this.solver)
        this.left_broken = 2 * FEW_BROKEN
        this.next_walk = TICKS_PER_WORD * <uint64_t>query.problem.clauses.words

    void run() noexcept nogil:
        cdef uint64_t began = this.query.context.stop.ticks
        if not this.is_loaded:
            if not this.wrapper.load_constraints():
                return
            this.wrapper.load_assumptions()
            start_from_cheap_values(this)
            this.is_loaded = True
        if this.query.root_point.version > this.point_version and this.spent >= this.next_rounding:
            round_root_point(this)
        if this.spent > this.next_walk and this.query.problem.rows.count == 0:
            walk_at_length(this)
        if this.wrapper.solve(NO_BUDGET) == UNSATISFIABLE:
            this.wrapper.conclude(this.solver.core)
        this.spent += this.query.context.stop.ticks - began
