from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport NONE, negate, var_of
from ipamir_py.engine.sat.cdcl.arena cimport (
    ASSUMPTION_LEVEL, BY_ROW, IN_ARENA, LEARNT, ROOT_LEVEL, clause_at, literals_of)
from ipamir_py.engine.sat.cdcl.shrinking cimport shrink
from ipamir_py.engine.sat.cdcl.trail cimport HUGE_CLAUSE, antecedents, level_of

cdef enum:
    MAX_DEPTH = 100
    STEPS_TO_ORIGIN = 20  # for each literal, on average


cdef inline void reach(Analysis* analysis, Span false_lits, uint32_t base_level) noexcept nogil:
    for index in range(false_lits.size):
        lit = false_lits.lits[index]
        if analysis.marks[var_of(lit)]:
            continue
        assignment = analysis.trail.assignments[var_of(lit)]
        check(analysis.trail.values[lit] != 0, "only assigned literals are traced")
        if assignment.level == ROOT_LEVEL:
            continue
        mark(analysis, var_of(lit), SEEN)
        if assignment.level <= base_level:
            analysis.boundary.push(lit)
        elif assignment.reason == NONE:
            analysis.roots.push(negate(lit))


cdef inline Lit binary_cause(Trail* trail, Lit false_lit) noexcept nogil:
    """The literal of the same level that alone made it false, or NONE."""
    assignment = trail.assignments[var_of(false_lit)]
    if (assignment.reason < IN_ARENA and assignment.second == NONE
            and level_of(trail, assignment.reason) == assignment.level):
        return assignment.reason
    return NONE


cdef cppclass Analysis:
    void start(Trail* trail) noexcept nogil:
        this.trail = trail

    void add_variable() noexcept nogil:
        this.marks.push(0)

    void learn() noexcept nogil:
        cdef Trail* trail = this.trail
        cdef Span causes = trail.conflict
        cdef uint32_t position = trail.lits.size
        cdef uint32_t open_count = 0
        cdef uint32_t bumps = 0
        cdef uint64_t ticks = 10
        cdef Lit pivot
        check(trail.level > ASSUMPTION_LEVEL and this.marked.size == 0,
              "analysis starts clean, above the assumptions")
        this.level_stamps.grow(trail.level + 1)
        this.learnt.clear()
        this.learnt.push(NONE)
        this.note_use(trail.conflict_clause)
        while True:
            ticks += 4 + (causes.size >> 1)
            for index in range(causes.size):
                lit = causes.lits[index]
                check(trail.values[lit] < 0 or this.marks[var_of(lit)], "a reason is false")
                if this.marks[var_of(lit)] or level_of(trail, lit) == ROOT_LEVEL:
                    continue
                mark(this, var_of(lit), SEEN)
                if level_of(trail, lit) > ASSUMPTION_LEVEL and bumps < HUGE_CLAUSE:
                    bumps += 1
                    trail.order.bump(var_of(lit))
                if level_of(trail, lit) == trail.level:
                    open_count += 1
                else:
                    this.learnt.push(lit)
            check(open_count > 0, "a conflict has a literal of the current level")
            position -= 1
            while not this.marks[var_of(trail.lits[position])]:
                position -= 1
            pivot = trail.lits[position]
            open_count -= 1
            if open_count == 0:
                break
            this.note_use(trail.assignments[var_of(pivot)].reason)
            causes = antecedents(trail, var_of(pivot))
        this.learnt[0] = negate(pivot)
        this.glue = this.count_levels(this.learnt.data, this.learnt.size)
        if this.learnt.size <= HUGE_CLAUSE:
            this.shrink_by_binaries()
        this.minimise()
        if this.learnt.size <= HUGE_CLAUSE:
            shrink(this)
        trail.context.stop.ticks += ticks + 2 * this.marked.size
        this.clear_marks()

    void shrink_by_binaries() noexcept nogil:
        cdef uint64_t steps = 0
        cdef uint32_t kept = 1
        cdef Lit origin
        this.place_by_origin.grow(this.marks.size)
        for index in range(1, this.learnt.size):
            origin = lit = this.learnt[index]
            while (steps < STEPS_TO_ORIGIN * <uint64_t>this.learnt.size
                   and binary_cause(this.trail, origin) != NONE):
                origin = binary_cause(this.trail, origin)
                steps += 1
            place = this.place_by_origin[var_of(origin)]
            if 0 < place < kept and this.origins[place - 1] == origin:
                this.learnt[place] = origin
                mark(this, var_of(origin), SEEN)
                continue
            this.place_by_origin[var_of(origin)] = kept
            this.origins.push(origin)
            this.learnt[kept] = lit
            kept += 1
        this.learnt.truncate(kept)
        this.origins.clear()
        this.trail.context.stop.ticks += steps // 4

    void minimise() noexcept nogil:
        cdef uint32_t kept = 1
        cdef uint32_t highest = 1
        this.jump_level = ASSUMPTION_LEVEL
        for index in range(1, this.learnt.size):
            lit = this.learnt[index]
            if this.is_redundant(var_of(lit), 0):
                continue
            if level_of(this.trail, lit) > this.jump_level:
                this.jump_level = level_of(this.trail, lit)
                highest = kept
            this.learnt[kept] = lit
            kept += 1
        this.learnt.truncate(kept)
        check(this.jump_level < this.trail.level, "a learnt clause is asserting")
        if kept > 1:
            this.learnt[1], this.learnt[highest] = this.learnt[highest], this.learnt[1]

    bint is_redundant(Var variable, uint32_t depth) noexcept nogil:
        # The levels of the learnt clause carry the current stamp.
        cdef Trail* trail = this.trail
        cdef Span causes
        cdef bint redundant = True
        assignment = trail.assignments[variable]
        if (assignment.reason == NONE or depth > MAX_DEPTH
                or this.level_stamps[assignment.level] != this.stamp):
            return False
        causes = antecedents(trail, variable)
        for index in range(causes.size):
            cause = var_of(causes.lits[index])
            if cause == variable or trail.assignments[cause].level == ROOT_LEVEL:
                continue
            if this.marks[cause] == NEEDED or (
                    not this.marks[cause] and not this.is_redundant(cause, depth + 1)):
                redundant = False
                break
        if depth:
            mark(this, variable, REDUNDANT if redundant else NEEDED)
        return redundant

    void note_use(Reason ref) noexcept nogil:
        cdef Clause* clause
        cdef uint32_t glue
        if not IN_ARENA <= ref < BY_ROW:
            return
        clause = clause_at(this.trail.arena, ref)
        if not clause.flags & LEARNT:
            return
        glue = clause.glue
        if glue > CORE_GLUE:
            glue = min(glue, this.count_levels(literals_of(clause), clause.size))
        set_glue(clause, glue)

    uint32_t count_levels(const Lit* lits, uint32_t size) noexcept nogil:
        cdef uint32_t levels = 0
        this.stamp += 1
        if size > HUGE_CLAUSE:  # which then is not minimised either
            return size
        for index in range(size):
            level = level_of(this.trail, lits[index])
            if this.level_stamps[level] != this.stamp:
                this.level_stamps[level] = this.stamp
                levels += level > ASSUMPTION_LEVEL
        return levels

    void trace(Span false_lits, uint32_t base_level) noexcept nogil:
        cdef Trail* trail = this.trail
        cdef uint32_t done = 0
        cdef Span causes
        this.roots.clear()
        this.boundary.clear()
        reach(this, false_lits, base_level)
        while done < this.marked.size:
            variable = this.marked[done]
            done += 1
            assignment = trail.assignments[variable]
            if assignment.level > base_level and assignment.reason != NONE:
                causes = antecedents(trail, variable)
                trail.context.stop.ticks += 1 + (causes.size >> 2)
                reach(this, causes, base_level)
        this.clear_marks()

    void clear_marks() noexcept nogil:
        for variable in this.marked:
            this.marks[variable] = 0
        this.marked.clear()
