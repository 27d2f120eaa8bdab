from ipamir_py.engine.base.literals cimport NONE, is_negative, negate, positive, var_of
from ipamir_py.engine.base.stop cimport should_yield
from ipamir_py.engine.hitting.program cimport FOUND, NONE_CHEAPER, PAUSED, UNABLE
from ipamir_py.engine.hitting.relaxation cimport RELAXATION_FAILED, RELAXATION_PAUSED, estimate


cdef inline double value_of(Relaxation* relaxation, Lit lit) noexcept nogil:
    cdef double value = relaxation.values[var_of(lit)]
    return 1 - value if is_negative(lit) else value


cdef cppclass Branching:
    Verdict solve(Cost cutoff) noexcept nogil:
        this.experience.grow(this.program.costs.size)
        while not should_yield(this.program.stop):
            verdict = this.visit(cutoff)
            if verdict == FOUND or verdict == UNABLE:
                return verdict
            if verdict == NONE_CHEAPER and not this.backtrack():
                return NONE_CHEAPER
        return PAUSED

    void abandon() noexcept nogil:
        if this.path.size:
            this.program.unfix(this.path[0].trail_size)
        this.path.clear()
        this.is_new_node = False

    uint32_t root_size() noexcept nogil:
        return this.path[0].trail_size if this.path.size else this.program.trail.size

    Verdict visit(Cost cutoff) noexcept nogil:
        # The verdict is on this node alone, and PAUSED if the search goes on at it or below it.
        cdef Program* program = this.program
        cdef Relaxation* relaxation = this.relaxation
        cdef Lit lit
        if not program.propagate():
            return NONE_CHEAPER
        outcome = relaxation.solve()
        if outcome == RELAXATION_PAUSED:
            return PAUSED
        if outcome == RELAXATION_FAILED:
            return UNABLE
        this.learn(cutoff)
        if relaxation.bound >= cutoff:
            return NONE_CHEAPER
        relaxation.choose_rounded()
        if program.choice_cost() < cutoff and program.choice_hits_all():
            return FOUND
        relaxation.fix_by_price(cutoff)
        if not program.propagate():
            return NONE_CHEAPER
        lit = this.pick()
        if lit == NONE:  # either new fixings moved the solution, or the doubles were too coarse
            return UNABLE if relaxation.is_current() else PAUSED
        this.path.push(Branch(
            lit, program.trail.size, False, estimate(relaxation), value_of(relaxation, lit)))
        program.fix(lit)
        this.is_new_node = True
        return PAUSED

    bint backtrack() noexcept nogil:
        cdef Branch* branch
        cdef uint32_t depth = this.path.size
        while depth and this.path[depth - 1].is_second:
            depth -= 1
        if depth == 0:
            this.abandon()
            return False
        this.path.truncate(depth)
        branch = &this.path[depth - 1]
        this.program.unfix(branch.trail_size)
        branch.lit = negate(branch.lit)
        branch.value = 1 - branch.value
        branch.is_second = True
        this.program.fix(branch.lit)
        this.is_new_node = True
        return True

    void learn(Cost cutoff) noexcept nogil:
        cdef Branch* branch
        cdef double reached = <double>(cutoff - this.program.offset)
        cdef double gain
        if not this.is_new_node:
            return
        this.is_new_node = False
        branch = &this.path[this.path.size - 1]
        if this.relaxation.bound < cutoff:
            reached = estimate(this.relaxation)
        gain = max(reached - branch.bound, 0) / (1 - branch.value)
        this.experience[branch.lit].total += gain
        this.experience[branch.lit].count += 1
        this.overall.total += gain
        this.overall.count += 1

    Lit pick() noexcept nogil:
        # The fractional column whose two branches promise most, with its dearer branch first.
        cdef Lit best = NONE
        cdef double best_score = -1
        cdef double up, down
        for column in range(this.relaxation.values.size):
            lit = positive(column)
            if this.program.fixed[lit] or not 1e-6 < this.relaxation.values[column] < 1 - 1e-6:
                continue
            up = this.expected_gain(lit)
            down = this.expected_gain(negate(lit))
            if up * down > best_score:
                best_score = up * down
                best = lit if up >= down else negate(lit)
        return best

    double expected_gain(Lit lit) noexcept nogil:
        # Until a literal has its own record, it is taken to be like the others.
        cdef double usual = (this.overall.total + 1) / (this.overall.count + 1)
        cdef Experience own = this.experience[lit]
        return (own.total + usual) / (own.count + 1) * (1 - value_of(this.relaxation, lit))
