# All-UIP shrinking (Fleury and Biere, 2021). The literals that a learnt clause has of one level,
# its block, are replaced by one that implies them all, if that needs nothing new from below.
from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Ranked, Vec, ranked
from ipamir_py.engine.base.literals cimport NONE, Lit, Var, negate, var_of
from ipamir_py.engine.sat.cdcl.analysis cimport NEEDED, SEEN, Analysis, mark
from ipamir_py.engine.sat.cdcl.arena cimport ASSUMPTION_LEVEL, ROOT_LEVEL
from ipamir_py.engine.sat.cdcl.trail cimport Span, Trail, antecedents, level_of

cdef enum:
    STEPS_TO_DOMINATOR = 100  # along the trail, for each literal


cdef inline bint is_implied_by_rest(Analysis* analysis, Var variable) noexcept nogil:
    if analysis.marks[variable]:
        return analysis.marks[variable] != NEEDED
    return analysis.is_redundant(variable, 1)


cdef inline void add_to_block(Analysis* analysis, Var variable) noexcept nogil:
    if not analysis.in_block[variable]:
        analysis.in_block[variable] = True
        analysis.block.push(variable)


cdef inline bint resolve_in_block(Analysis* analysis, Var pivot) noexcept nogil:
    """False if that would bring in a literal of a lower level."""
    cdef Trail* trail = analysis.trail
    cdef Span causes = antecedents(trail, pivot)
    cdef uint32_t index, level
    trail.context.stop.ticks += 1 + causes.size // 4
    for index in range(causes.size):
        level = level_of(trail, causes.lits[index])
        if level == trail.assignments[pivot].level:
            add_to_block(analysis, var_of(causes.lits[index]))
        elif level != ROOT_LEVEL and not is_implied_by_rest(analysis, var_of(causes.lits[index])):
            return False
    return True


cdef inline Lit find_dominator(Analysis* analysis, uint32_t first, uint32_t end) noexcept nogil:
    """A false literal that can replace that range of `by_position`, or NONE."""
    cdef Trail* trail = analysis.trail
    cdef uint32_t latest = analysis.by_position[end - 1].key
    cdef uint32_t steps = 0, reached = 0, index
    cdef Lit dominator = NONE, lit
    for index in range(first, end):
        add_to_block(analysis, var_of(analysis.by_position[index].item))
    while dominator == NONE and steps < STEPS_TO_DOMINATOR * (end - first):
        lit = trail.lits[latest - steps]
        steps += 1
        if analysis.in_block[var_of(lit)]:
            reached += 1
            if reached == analysis.block.size:
                dominator = negate(lit)
            elif not resolve_in_block(analysis, var_of(lit)):
                break
    trail.context.stop.ticks += steps // 8
    while analysis.block.size:
        analysis.in_block[analysis.block.pop()] = False
    return dominator


cdef inline void sort_into_blocks(Analysis* analysis) noexcept nogil:
    """Moves the literals of the decision levels from `learnt` to `by_position`."""
    cdef Trail* trail = analysis.trail
    cdef uint32_t kept = 1, index
    cdef Lit lit
    analysis.by_position.clear()
    for index in range(1, analysis.learnt.size):
        lit = analysis.learnt[index]
        if level_of(trail, lit) > ASSUMPTION_LEVEL:
            analysis.by_position.push(ranked(trail.assignments[var_of(lit)].position, lit))
        else:
            analysis.learnt[kept] = lit
            kept += 1
    analysis.learnt.truncate(kept)
    analysis.by_position.sort()
    trail.context.stop.ticks += 2 * analysis.by_position.size


cdef inline void shrink(Analysis* analysis) noexcept nogil:
    """After minimising, whose marks it uses. No level leaves the clause."""
    cdef Vec[Ranked]* lits = &analysis.by_position
    cdef uint32_t first = 0, end, index
    cdef Lit dominator
    analysis.in_block.grow(analysis.marks.size)
    sort_into_blocks(analysis)
    for end in range(1, lits.size + 1):
        if end < lits.size and (level_of(analysis.trail, lits[0][end].item)
                                == level_of(analysis.trail, lits[0][first].item)):
            continue
        dominator = find_dominator(analysis, first, end) if end - first > 1 else NONE
        if dominator == NONE:
            for index in range(first, end):
                analysis.learnt.push(lits[0][index].item)
        else:
            analysis.learnt.push(dominator)
            mark(analysis, var_of(dominator), SEEN)
        first = end
    for index in range((analysis.learnt.size - 1) // 2):  # the latest first, to be watched
        analysis.learnt.swap_elements(1 + index, analysis.learnt.size - 1 - index)
