from ipamir_py.engine.base.arithmetic cimport lowest_bit
from ipamir_py.engine.base.bits cimport insert, remove
from ipamir_py.engine.base.literals cimport NONE, Lit
from ipamir_py.engine.methods.branch_and_bound.exclusions cimport (
    MOST_VERTICES, READY, UNSUITED, excluded_by)
from ipamir_py.engine.problem.query cimport keep_going
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, UNDECIDED, UNSATISFIABLE
from ipamir_py.engine.wrapper.auxiliary cimport Auxiliary, borrow_oracle

cdef enum:
    MOST_REFUSALS = 30


cdef inline uint64_t* last_candidates(Colouring* search) noexcept nogil:
    return search.candidates.data + (search.path.size - 1) * search.graph.width


cdef inline Cost needed_gain(Colouring* search) noexcept nogil:
    """Below the last node, for a better solution."""
    return search.graph.dearest - search.path.last().gain - search.query.upper_bound + 1


# ---- The bound ----

cdef inline Weight fill_colour(Colouring* search) noexcept nogil:
    """Greedily. Returns the least residual weight in it."""
    cdef uint64_t* fitting = search.fitting.data
    cdef uint32_t width = search.graph.width, vertex
    cdef Weight least = <Weight>-1
    search.colour.clear()
    for word in range(width):
        fitting[word] = search.uncoloured[word]
    for word in range(width):
        while fitting[word]:
            vertex = 64 * word + lowest_bit(fitting[word])
            search.colour.push(vertex)
            least = min(least, search.residuals[vertex])
            for later in range(word, width):
                fitting[later] &= excluded_by(&search.graph, vertex)[later]
    return least


cdef inline void list_branches(Colouring* search) noexcept nogil:
    """Of the last node. A set that gains enough has one of them."""
    cdef Cost needed = needed_gain(search), bound = 0
    cdef uint32_t left = 0, vertex
    cdef uint64_t rest, steps = 0
    for word in range(search.graph.width):
        rest = search.uncoloured[word] = last_candidates(search)[word]
        while rest:
            vertex = 64 * word + lowest_bit(rest)
            search.residuals[vertex] = search.graph.gains[vertex]
            rest &= rest - 1
            left += 1
    while left:
        amount = fill_colour(search)
        bound += amount
        steps += 2 + search.colour.size
        for vertex in search.colour:
            search.residuals[vertex] -= amount
            if search.residuals[vertex] == 0:
                remove(search.uncoloured.data, vertex)
                left -= 1
                if bound >= needed:
                    search.branches.push(Branch(bound, vertex))
    search.path.last().branch_count = search.branches.size - search.path.last().first_branch
    search.query.context.stop.ticks += 4 + steps * (8 + search.graph.width) // 16
    search.query.context.statistics.colourings += 1


# ---- The tree ----

cdef inline void enter_root(Colouring* search) noexcept nogil:
    cdef uint32_t width = search.graph.width
    search.uncoloured.grow(width)
    search.fitting.grow(width)
    search.candidates.grow(width)
    search.residuals.grow(search.graph.gains.size)
    for vertex in range(search.graph.gains.size):
        if search.graph.gains[vertex]:
            insert(search.candidates.data, vertex)
    search.path.push(Node(0, NONE, 0, 0))
    list_branches(search)


cdef inline void enter_child(Colouring* search, uint32_t vertex) noexcept nogil:
    cdef uint32_t width = search.graph.width
    cdef uint64_t* parents
    search.candidates.grow((search.path.size + 1) * width)
    parents = last_candidates(search)
    remove(parents, vertex)
    for word in range(width):
        parents[width + word] = parents[word] & ~excluded_by(&search.graph, vertex)[word]
    search.path.push(Node(search.path.last().gain + search.graph.gains[vertex], vertex,
                          search.branches.size, 0))
    list_branches(search)


cdef inline void leave_node(Colouring* search) noexcept nogil:
    search.branches.truncate(search.path.pop().first_branch)
    if search.path.size:
        search.branches.pop()
    else:
        search.query.raise_lower_bound(search.query.upper_bound)


cdef inline void leave_refused(Colouring* search, Vec[Lit]& refused) noexcept nogil:
    """Every node that has all those savings on its path."""
    refused.sort()
    while search.path.size > 1 and not refused.has_sorted(
            search.graph.savings[search.path.last().vertex]):
        leave_node(search)
    leave_node(search)
    search.refusals += 1
    search.gave_up = search.refusals > MOST_REFUSALS


cdef inline void complete_path(Colouring* search, Auxiliary* auxiliary) noexcept nogil:
    cdef Vec[Lit] refused
    if not auxiliary.is_posed:
        auxiliary.is_posed = True
        for depth in range(1, search.path.size):
            auxiliary.assume(search.graph.savings[search.path[depth].vertex])
    outcome = auxiliary.wrapper.solve(NO_BUDGET)
    if outcome == UNSATISFIABLE:
        refused.copy_from(auxiliary.solver.core)
        leave_refused(search, refused)
    if outcome != UNDECIDED:
        auxiliary.retract_all()


cdef inline void build_graph(Colouring* search, Auxiliary* auxiliary) noexcept nogil:
    if not auxiliary.solver.prepare_probing():  # a subproblem may have no solution at all
        search.gave_up = not search.query.context.stop.stopped
        return
    search.graph.build(search.query.problem, auxiliary.solver)
    search.gave_up = search.graph.stage == UNSUITED
    if search.graph.stage == READY:
        enter_root(search)


cdef inline void take_step(Colouring* search, Auxiliary* auxiliary) noexcept nogil:
    cdef Cost needed = needed_gain(search)
    if search.branches.size > search.path.last().first_branch and (
            search.branches.last().bound >= needed):
        enter_child(search, search.branches.last().vertex)
    elif needed <= 0:
        complete_path(search, auxiliary)
    else:
        if auxiliary.is_posed:  # another method has found as good a solution
            auxiliary.retract_all()
        leave_node(search)


cdef cppclass Colouring:
    void run() noexcept nogil:
        cdef uint64_t began = this.query.context.stop.ticks
        cdef Auxiliary* auxiliary
        if this.query.problem.soft_count > MOST_VERTICES:
            this.gave_up = True
            return
        auxiliary = borrow_oracle(this.query, this)
        while auxiliary != NULL and not this.gave_up and keep_going(this.query):
            if this.graph.stage == READY:
                take_step(this, auxiliary)
            else:
                build_graph(this, auxiliary)
        this.spent += this.query.context.stop.ticks - began

    double explored() noexcept nogil:
        cdef double done = 0, part = 1
        for depth in range(1, this.path.size):
            parent = this.path[depth - 1]
            part /= parent.branch_count
            done += part * (parent.first_branch + parent.branch_count
                            - this.path[depth].first_branch)
        return done
