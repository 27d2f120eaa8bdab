from ipamir_py.engine.base.literals cimport NONE, negate, var_of
from ipamir_py.engine.sat.arena cimport FACT, GARBAGE, Clause, allocate, clause_at, literals_of
from ipamir_py.engine.sat.trail cimport assign


cdef inline void touch(Occurrences* formula, Var variable) noexcept nogil:
    if not formula.is_touched[variable]:
        formula.is_touched[variable] = True
        formula.touched.push(variable)


cdef cppclass Occurrences:
    void start(Trail* trail) noexcept nogil:
        this.trail = trail
        this.lists.grow(trail.values.size)
        this.counts.grow(trail.values.size)
        this.is_touched.grow(trail.assignments.size)
        this.inconsistent = False
        this.propagated = trail.lits.size

    void add(const Lit* lits, uint32_t size) noexcept nogil:
        cdef uint32_t signature = 0
        cdef Reason name
        this.scratch.clear()
        this.trail.context.stop.ticks += 2 + 2 * size
        for index in range(size):
            if this.trail.values[lits[index]] > 0:
                return
            if this.trail.values[lits[index]] == 0:
                this.scratch.push(lits[index])
        if this.scratch.size == 0:
            this.inconsistent = True
            return
        if this.scratch.size == 1:
            assign(this.trail, this.scratch[0], FACT, NONE)
            return
        name = allocate(this.arena, this.scratch.data, this.scratch.size, 0)
        for lit in this.scratch:
            signature |= 1u << (var_of(lit) & 31)
            this.lists[lit].push(name)
            this.counts[lit] += 1
            touch(this, var_of(lit))
        clause_at(this.arena, name).resume = signature
        this.fresh.push(name)

    void remove(Reason name) noexcept nogil:
        cdef Clause* clause = clause_at(this.arena, name)
        clause.flags |= GARBAGE
        this.trail.context.stop.ticks += clause.size
        for index in range(clause.size):
            this.counts[literals_of(clause)[index]] -= 1
            touch(this, var_of(literals_of(clause)[index]))

    void strengthen(Reason name, Lit needless) noexcept nogil:
        cdef Clause* clause = clause_at(this.arena, name)
        cdef Lit* lits = literals_of(clause)
        this.remove(name)
        for index in range(clause.size):
            if lits[index] == needless:
                lits[index] = lits[clause.size - 1]
        this.add(lits, clause.size - 1)

    void propagate() noexcept nogil:
        while this.propagated < this.trail.lits.size and not this.inconsistent:
            fact = this.trail.lits[this.propagated]
            this.propagated += 1
            for name in this.clauses_with(fact)[0]:
                this.remove(name)
            for name in this.clauses_with(negate(fact))[0]:
                this.strengthen(name, negate(fact))

    Vec[Reason]* clauses_with(Lit lit) noexcept nogil:
        cdef Vec[Reason]* names = &this.lists[lit]
        cdef uint32_t kept = 0
        if names.size != this.counts[lit]:
            this.trail.context.stop.ticks += names.size
            for name in names[0]:
                if not clause_at(this.arena, name).flags & GARBAGE:
                    names[0][kept] = name
                    kept += 1
            names.truncate(kept)
        return names
