from ipamir_py.engine.base.containers cimport Vec, limit_reached
from ipamir_py.engine.base.literals cimport NONE
from ipamir_py.engine.base.threads cimport SpinGuard


cdef inline void push(Reconstruction* solution, uint32_t word) noexcept nogil:
    if solution.stack_size == NONE - 1:
        limit_reached("over the limit of 2^32 - 1 literals in the clauses of eliminated variables")
    solution.stack.set(solution.stack_size, word)
    solution.stack_size += 1


cdef inline bint is_unknown(Reconstruction* solution, Var variable) noexcept nogil:
    return solution.entries.get(variable) and not solution.worked_out.bit(2 * variable)


cdef inline bint is_true(Reconstruction* solution, Lit lit) noexcept nogil:
    if solution.entries.get(var_of(lit)):
        return solution.worked_out.bit(2 * var_of(lit) + 1) != is_negative(lit)
    return solution.values.bit(var_of(lit)) != is_negative(lit)


cdef inline bint work_out(Reconstruction* solution, Var variable, Vec[Var]& agenda) noexcept nogil:
    """False if it must wait for other variables, which it has put on the agenda."""
    cdef uint32_t place = solution.entries.get(variable) - 1
    cdef uint32_t end = solution.stack.get(place + 1), waiting = agenda.size
    cdef Lit witness = solution.stack.get(place)
    cdef bint is_needed = False, is_satisfied
    place += 2
    while place < end:
        size, is_satisfied = solution.stack.get(place), False
        for index in range(place + 1, place + 1 + size):
            lit = solution.stack.get(index)
            if is_unknown(solution, var_of(lit)):
                agenda.push(var_of(lit))
            else:
                is_satisfied |= is_true(solution, lit)
        is_needed |= not is_satisfied
        place += 1 + size
    if agenda.size > waiting:
        return False
    solution.worked_out.set_bit(2 * variable + 1, is_needed != is_negative(witness))
    solution.worked_out.set_bit(2 * variable, True)
    return True


cdef cppclass Reconstruction:
    void copy_from(Reconstruction* other) noexcept nogil:
        this.values = other.values
        this.entries = other.entries
        this.stack = other.stack
        this.stack_size = other.stack_size
        this.worked_out.clear()

    void clear() noexcept nogil:
        this.values.clear()
        this.entries.clear()
        this.stack.clear()
        this.stack_size = 0
        this.worked_out.clear()

    void eliminate(Lit witness, ClauseList& clauses) noexcept nogil:
        this.entries.set(var_of(witness), this.stack_size + 1)
        push(this, witness)
        push(this, this.stack_size + 1 + clauses.words)
        for clause in clauses:
            push(this, clause.size)
            for lit in clause:
                push(this, lit)

    void write_out(SharedWords* all_values) noexcept nogil:
        cdef uint32_t place = 0
        all_values[0] = this.values
        while place < this.stack_size:
            variable = var_of(this.stack.get(place))
            if this.entries.get(variable) == place + 1:
                all_values.set_bit(variable, this.evaluate(variable))
            place = this.stack.get(place + 1)

    bint evaluate(Var eliminated) noexcept nogil:
        cdef SpinGuard guard
        cdef Vec[Var] agenda
        guard.hold(this.lock)
        if is_unknown(this, eliminated):
            agenda.push(eliminated)
        while agenda.size:
            if not is_unknown(this, agenda.last()) or work_out(this, agenda.last(), agenda):
                agenda.pop()
        return this.worked_out.bit(2 * eliminated + 1)
