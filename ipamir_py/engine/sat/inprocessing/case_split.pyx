from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.base.stop cimport user_stopped
from ipamir_py.engine.sat.cdcl.arena cimport ASSUMPTION_LEVEL
from ipamir_py.engine.sat.cdcl.trail cimport probe_lit


cdef inline void keep_true(Trail* trail, Vec[Lit]& lits) noexcept nogil:
    cdef uint32_t kept = 0
    for lit in lits:
        if trail.values[lit] > 0:
            lits[kept] = lit
            kept += 1
    lits.truncate(kept)


cdef cppclass CaseSplit:
    void run(Trail* trail, Vec[Lit]& clause, Vec[Lit]& implications) noexcept nogil:
        cdef uint32_t alone = trail.lits.size + 1
        cdef bint is_possible
        this.trail = trail
        this.cases_read = NONE
        for position in range(clause.size):
            lit = clause[position]
            if trail.values[lit] or user_stopped(&trail.context.stop):
                continue
            this.common.clear()
            is_possible = probe_lit(trail, negate(lit))
            # With no consequence of its own, it would fail on the same cases as the last one.
            if is_possible and (trail.lits.size > alone or position < this.cases_read):
                is_possible = this.intersect_cases(clause) and this.keep_independent()
            trail.undo_probes(ASSUMPTION_LEVEL)
            if not is_possible:
                this.common.clear()
                this.common.push(lit)
            for consequence in this.common:
                implications.push(lit)
                implications.push(consequence)

    bint intersect_cases(Vec[Lit]& clause) noexcept nogil:
        cdef Trail* trail = this.trail
        cdef uint32_t first = trail.lits.size
        cdef bint is_possible = False
        for lit in clause:
            if trail.values[lit] > 0:
                return True
        for position in range(clause.size):
            if trail.values[clause[position]]:
                continue
            if user_stopped(&trail.context.stop):
                this.common.clear()
                return True
            if probe_lit(trail, clause[position]):
                if is_possible:
                    keep_true(trail, this.common)
                else:
                    this.common.extend(trail.lits.data + first, trail.lits.size - first)
                is_possible = True
            trail.undo_probes(trail.level - 1)
            if is_possible and this.common.size == 0:
                this.cases_read = position + 1
                break
        return is_possible

    bint keep_independent() noexcept nogil:
        cdef uint32_t kept = 0
        for lit in this.common:
            if this.trail.values[lit] > 0:
                continue
            if this.trail.values[lit] < 0 or not probe_lit(this.trail, lit):
                return False
            this.common[kept] = lit
            kept += 1
        this.common.truncate(kept)
        return True
