from ipamir_py.engine.base.literals cimport NONE, negate, positive, var_of
from ipamir_py.engine.base.stop cimport Stop, should_yield
from ipamir_py.engine.methods.compile.circuit cimport DEAD_END, FREE, Branch
from ipamir_py.engine.methods.compile.components cimport Component, variables_of
from ipamir_py.engine.methods.compile.formula cimport assign, checkpoint_of, is_assigned

cdef enum:
    WORK_PER_TICK = 3
    WORK_PER_STEP = 30
    CACHE_SHARE = 4  # the cache starts over at this part of the memory limit


cdef inline void load(Compiler* compiler) noexcept nogil:
    cdef Formula* formula = &compiler.formula
    if formula.load_next_literal():
        return
    compiler.splitter.start(formula)
    compiler.cache.start(&compiler.splitter)
    compiler.planner.start(formula, compiler.context.options.cutset_threshold,
                           compiler.context.options.seed)
    compiler.evenness.grow_with(formula.values.size // 2, NONE)
    compiler.frames.push_blank().decision = NONE
    compiler.stage = BRANCHING


cdef inline Lit next_decision(Compiler* compiler, Frame* frame) noexcept nogil:
    """Halving a group propagates far less in all than taking its choices off one by one."""
    cdef Formula* formula = &compiler.formula
    cdef Var* cutset = &compiler.cutsets[frame.cutset_first]
    cdef Var best = cutset[0]
    cdef Lit lit
    for variable in cutset[:frame.cutset_size]:
        if compiler.evenness[variable] > compiler.evenness[best]:
            best = variable
    # The value that is more likely to be free goes first, because then the other is not needed.
    lit = positive(best)
    if formula.weighted[lit] != formula.weighted[negate(lit)]:
        return lit ^ formula.weighted[lit]
    return lit ^ (formula.lists[lit].live < formula.lists[negate(lit)].live)


cdef inline Frame* push_frame(
    Compiler* compiler, uint32_t component, uint32_t cutset_first, uint32_t cutset_size
) noexcept nogil:
    cdef Frame* frame = compiler.frames.push_blank()
    frame.component = component
    frame.cutset_first = cutset_first
    frame.cutset_size = cutset_size
    frame.decision = next_decision(compiler, frame)
    frame.least_decided = cutset_size
    frame.before = checkpoint_of(&compiler.formula)
    frame.draft_node = compiler.draft.size
    compiler.allowances[compiler.allowances.size - 1] -= 1
    compiler.stage = BRANCHING
    return frame


cdef inline Branch* current_branch(Compiler* compiler) noexcept nogil:
    return <Branch*>&compiler.draft[compiler.frames.last().draft_branch]


cdef inline void draft_branch(Compiler* compiler, Frame* frame) noexcept nogil:
    cdef Formula* formula = &compiler.formula
    cdef uint32_t first_literal = frame.draft_branch + sizeof(Branch) // sizeof(uint32_t)
    compiler.draft.grow(first_literal)
    for lit in formula.trail.data[frame.before.assigned:formula.trail.size]:
        if formula.weighted[lit]:
            compiler.draft.push(lit)
    current_branch(compiler)[0] = Branch(frame.decision, compiler.draft.size - first_literal, 0)


cdef inline uint32_t gather_undecided(Compiler* compiler, Frame* frame) noexcept nogil:
    """Moves them to the front of the frame's cutset, and counts them."""
    cdef Var* cutset = compiler.cutsets.data + frame.cutset_first
    cdef uint32_t count = 0
    for index in range(frame.cutset_size):
        if not is_assigned(&compiler.formula, cutset[index]):
            cutset[index], cutset[count] = cutset[count], cutset[index]
            count += 1
    frame.least_decided = min(frame.least_decided, frame.cutset_size - count)
    compiler.formula.work += frame.cutset_size
    return count


cdef inline void open_branch(Compiler* compiler) noexcept nogil:
    cdef Frame* frame = &compiler.frames.last()
    cdef uint32_t undecided
    frame.draft_branch = compiler.draft.size
    frame.first_part = frame.next_part = compiler.splitter.components.size
    if frame.decision != NONE:
        assign(&compiler.formula, frame.decision)
    if not compiler.formula.propagate():
        give_back(compiler, DEAD_END)
        return
    draft_branch(compiler, frame)
    undecided = gather_undecided(compiler, frame)
    if undecided and compiler.allowances.last():
        push_frame(compiler, frame.component, frame.cutset_first, undecided)
    else:
        compiler.splitter.begin(frame.component)
        compiler.stage = SIMPLIFYING


cdef inline void simplify(Compiler* compiler) noexcept nogil:
    if not compiler.splitter.simplify():
        compiler.splitter.split()
        compiler.stage = DESCENDING


cdef inline void descend(Compiler* compiler) noexcept nogil:
    cdef Frame* frame = &compiler.frames.last()
    cdef Component* part
    cdef Node known
    if frame.next_part == compiler.splitter.components.size:
        close_branch(compiler)
        return
    part = &compiler.splitter.components[frame.next_part]
    frame.next_part += 1
    known = compiler.cache.find(part)
    if known != NONE:
        compiler.context.statistics.components_reused += 1
        give_back(compiler, known)
    elif compiler.planner.begin(part, variables_of(&compiler.splitter, part)):
        enter_component(compiler)
    else:
        compiler.stage = PLANNING


cdef inline void enter_component(Compiler* compiler) noexcept nogil:
    cdef uint32_t first = compiler.cutsets.size
    cdef uint32_t size = compiler.planner.cutset.size
    compiler.cutsets.extend(compiler.planner.cutset.data, size)
    compiler.allowances.push(2 * size)
    compiler.deepest = max(compiler.deepest, compiler.allowances.size)
    compiler.context.statistics.groups_decided += size > 1
    push_frame(compiler, compiler.frames.last().next_part - 1, first, size).is_outermost = True


cdef inline void give_back(Compiler* compiler, Node node) noexcept nogil:
    compiler.result = node
    compiler.stage = RETURNING


cdef inline void take_result(Compiler* compiler) noexcept nogil:
    if compiler.result == DEAD_END:
        compiler.draft.truncate(compiler.frames.last().draft_branch)
        close_branch(compiler)
        return
    if compiler.result != FREE:
        compiler.draft.push(compiler.result)
        current_branch(compiler).child_count += 1
    compiler.stage = DESCENDING


cdef inline void close_branch(Compiler* compiler) noexcept nogil:
    cdef Frame* frame = &compiler.frames.last()
    if frame.decision == NONE:
        add_node(compiler, frame)
        compiler.stage = FINISHED
        return
    compiler.formula.restore(frame.before)
    compiler.splitter.truncate(frame.first_part)
    if (compiler.draft.size - frame.draft_branch) * sizeof(uint32_t) == sizeof(Branch):
        pop_frame(compiler, FREE)  # no other branch can be cheaper than an empty one
    elif not frame.is_second_branch:
        frame.is_second_branch = True
        frame.decision = negate(frame.decision)
        compiler.stage = BRANCHING
    elif compiler.draft.size == frame.draft_node:
        pop_frame(compiler, DEAD_END)
    else:
        pop_frame(compiler, add_node(compiler, frame))


cdef inline Node add_node(Compiler* compiler, Frame* frame) noexcept nogil:
    compiler.context.statistics.circuit_nodes += 1
    compiler.has_node = True
    return compiler.circuit.add_node(&compiler.draft[frame.draft_node],
                                     compiler.draft.size - frame.draft_node)


cdef inline void pop_frame(Compiler* compiler, Node node) noexcept nogil:
    cdef Frame frame = compiler.frames.pop()
    compiler.draft.truncate(frame.draft_node)
    if frame.cutset_size > 1:
        compiler.evenness[var_of(frame.decision)] = frame.least_decided
    if frame.is_outermost:
        compiler.cutsets.truncate(frame.cutset_first)
        compiler.allowances.pop()
        compiler.cache.insert(&compiler.splitter.components[frame.component], node)
    give_back(compiler, node)


cdef inline void limit_memory(Compiler* compiler) noexcept nogil:
    cdef uint64_t limit = <uint64_t>compiler.context.options.circuit_memory << 10
    cdef uint64_t stacks = (compiler.splitter.variables.size * sizeof(Var)
                            + compiler.formula.shrinkings.size * sizeof(uint64_t))
    if compiler.cache.bytes_used() > limit // CACHE_SHARE:
        compiler.cache.forget()
    if compiler.circuit.bytes_used() + stacks > limit - limit // CACHE_SHARE:
        compiler.stage = TOO_LARGE


cdef inline void step(Compiler* compiler) noexcept nogil:
    if compiler.stage == BRANCHING:
        open_branch(compiler)
    elif compiler.stage == SIMPLIFYING:
        simplify(compiler)
    elif compiler.stage == DESCENDING:
        descend(compiler)
    elif compiler.stage == PLANNING:
        if compiler.planner.step():
            enter_component(compiler)
    elif compiler.stage == RETURNING:
        take_result(compiler)
    else:
        load(compiler)


cdef cppclass Compiler:
    void start(Context* context, OccurrenceIndex* index, Vec[uint8_t]& weighted,
               Circuit* circuit) noexcept nogil:
        this.context = context
        this.circuit = circuit
        circuit.clear()
        this.formula.start(index, weighted)

    void run() noexcept nogil:
        cdef Stop* stop = &this.context.stop
        cdef uint64_t began = stop.ticks
        while this.stage != FINISHED and this.stage != TOO_LARGE and not should_yield(stop):
            step(this)
            limit_memory(this)
            stop.ticks += (this.formula.work + WORK_PER_STEP) // WORK_PER_TICK
            this.formula.work = 0
        this.ticks_spent += stop.ticks - began
        if this.ticks_to_first_node == 0 and this.has_node:
            this.ticks_to_first_node = this.ticks_spent
