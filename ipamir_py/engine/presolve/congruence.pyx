from libc.string cimport memcmp

from ipamir_py.engine.base.literals cimport NONE, is_negative, negate, positive, var_of
from ipamir_py.engine.base.random cimport scramble
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.presolve.gates cimport CONJUNCTION, TABLE_INPUTS, depends_on
from ipamir_py.engine.proof.consequences cimport log_clause_by_cases
from ipamir_py.engine.proof.logger cimport is_on


cdef inline uint32_t table_over(
    uint32_t table, const Lit* inputs, uint32_t count, Vec[Lit]& variables
) noexcept nogil:
    """The same function, as a table over these positive literals. An input that is not among them
    counts as false."""
    cdef uint32_t result = 0, row, value
    for point in range(1 << TABLE_INPUTS):
        row = 0
        for index in range(count):
            value = is_negative(inputs[index])
            for position in range(variables.size):
                if var_of(variables[position]) == var_of(inputs[index]):
                    value ^= (point >> position) & 1
            row |= value << index
        result |= ((table >> row) & 1) << point
    return result


cdef inline void sort_without_repeats(Vec[Lit]& lits) noexcept nogil:
    cdef uint32_t kept = 0
    lits.sort()
    for lit in lits:
        if kept == 0 or lits[kept - 1] != lit:
            lits[kept] = lit
            kept += 1
    lits.truncate(kept)


cdef inline uint32_t normalise_table(
    uint32_t table, Vec[Lit]& inputs, Lit* output
) noexcept nogil:
    """To positive inputs in order, which all matter, and to the value 0 where all are false."""
    cdef Lit[TABLE_INPUTS] given
    cdef uint32_t count = inputs.size, kept = 0, result
    for index in range(count):
        given[index] = inputs[index]
        inputs[index] = positive(var_of(inputs[index]))
    sort_without_repeats(inputs)
    result = table_over(table, given, count, inputs)
    for position in range(inputs.size):
        inputs[kept] = inputs[position]
        kept += depends_on(result, position)
    if kept < inputs.size:
        inputs.truncate(kept)
        result = table_over(table, given, count, inputs)
    if result & 1:
        output[0] = negate(output[0])
        result ^= (1 << (1 << TABLE_INPUTS)) - 1
    return result


cdef inline void list_cases(Congruence* state, uint32_t number, Vec[Lit]& cases) noexcept nogil:
    """The inputs that a proof must try both ways. Propagation settles a conjunction."""
    if state.gates.all[number].function != CONJUNCTION:
        for lit in state.gates.inputs.at(state.gates.all[number].inputs):
            cases.push(positive(var_of(state.classes.find(lit))))
        sort_without_repeats(cases)


cdef inline void log_by_gates(
    Congruence* state, Lit first, Lit second, uint32_t gate, uint32_t twin
) noexcept nogil:
    """The clause of those two literals."""
    cdef Lit[2] clause = [first, second]
    cdef Vec[Lit] cases
    if is_on(&state.formula.logger):
        list_cases(state, gate, cases)
        list_cases(state, twin, cases)
        log_clause_by_cases(&state.formula.logger, clause, 2, cases.data, cases.size)


cdef inline void merge(
    Congruence* state, Lit first, Lit second, uint32_t number, uint32_t twin
) noexcept nogil:
    """As those two gates show."""
    if state.classes.find(first) != state.classes.find(second):
        log_by_gates(state, first, negate(second), number, twin)
        log_by_gates(state, negate(first), second, number, twin)
    if not state.classes.merge(first, second):
        return
    moved = &state.readers[state.classes.merged.last()]
    root = &state.readers[var_of(state.classes.find(first))]
    for gate in moved[0]:
        if not state.is_on_agenda[gate]:
            state.is_on_agenda[gate] = True
            state.agenda.push(gate)
    state.formula.context.stop.ticks += moved.size
    root.extend(moved.data, moved.size)
    moved.release()


cdef inline void merge_with_twin(Congruence* state, Lit output, uint32_t gate) noexcept nogil:
    cdef Vec[Lit]* form = &state.form
    cdef uint64_t hash = 0
    for word in form[0]:
        hash = scramble(hash + word + 1)
    number = state.index.first(hash)
    while number != NONE:
        twin = state.forms.at(state.places[number])
        if twin.size == form.size + 1 and memcmp(twin.lits, form.data, 4 * form.size) == 0:
            merge(state, output, twin.lits[form.size], gate, state.owners[number])
            return
        number = state.index.next(number)
    form.push(output)
    state.index.add(hash)
    state.places.push(state.forms.words)
    state.owners.push(gate)
    state.forms.add(form.data, form.size)


cdef inline void visit(Congruence* state, uint32_t number) noexcept nogil:
    cdef Vec[Lit]* form = &state.form
    gate = state.gates.all[number]
    cdef Lit output = gate.output
    cdef uint32_t function = gate.function
    form.clear()
    for lit in state.gates.inputs.at(gate.inputs):
        form.push(state.classes.find(lit))
    state.formula.context.stop.ticks += 12 + 2 * form.size
    if function == CONJUNCTION:
        sort_without_repeats(form[0])
    else:
        function = normalise_table(function, form[0], &output)
    if form.size == 0:
        output = negate(output)
        log_by_gates(state, output, output, number, number)
        state.formula.add(&output, 1, NONE)
    elif form.size == 1:
        merge(state, output, form[0][0], number, number)
    else:
        form.push(function)
        merge_with_twin(state, output, number)


cdef cppclass Congruence:
    void run(Occurrences* formula, Classes* classes, uint64_t deadline) noexcept nogil:
        cdef Stop* stop = &formula.context.stop
        cdef uint32_t visited = 0
        this.formula, this.classes = formula, classes
        this.gates.extract(formula, stop.ticks // 3 + 2 * (deadline // 3))
        this.readers.grow(formula.is_frozen.size)
        this.is_on_agenda.grow_with(this.gates.all.size, True)
        for number in range(this.gates.all.size):
            this.agenda.push(number)
            for lit in this.gates.inputs.at(this.gates.all[number].inputs):
                this.readers[var_of(classes.find(lit))].push(number)
        while visited < this.agenda.size and stop.ticks < deadline and not user_stopped(stop):
            this.is_on_agenda[this.agenda[visited]] = False
            visit(this, this.agenda[visited])
            visited += 1
