from ipamir_py.engine.base.constraints cimport implies, row_of
from ipamir_py.engine.base.literals cimport NONE, Var, Weight, var_of
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.presolve.occurrences cimport can_go_on
from ipamir_py.engine.problem.pb_constraint cimport PbConstraint
from ipamir_py.engine.proof.consequences cimport log_normalised
from ipamir_py.engine.proof.logger cimport is_on

cdef enum:
    LONG_ROW = 64  # terms
    MOST_RIVALS = 8  # for one row


cdef inline void count_use(Rows* rows, Var variable) noexcept nogil:
    rows.lists[variable].push(rows.rows.count - 1)
    rows.uses[variable] += 1


cdef inline void restate(Rows* rows, uint32_t number) noexcept nogil:
    """Without its assigned literals."""
    cdef Row row = rows.rows.at(number)
    cdef PbConstraint rest
    rows.remove(number)
    rows.clauses.copying_budget -= row.size
    rows.clauses.context.stop.ticks += 20 + 8 * row.size
    relax_lit = rest.restrict_row(row, rows.clauses.values.data)
    for clause in rest.clauses:
        rows.clauses.add(clause.lits, clause.size, NONE)
    if rest.terms.size:
        source, row = row.label, row_of(rest.terms, rest.bound, relax_lit)
        if is_on(&rows.clauses.logger):
            row.label = log_normalised(&rows.clauses.logger, row, source, rest.divisor)
        rows.add(row, NONE)


cdef inline void list_rows(
    Rows* rows, Var variable, Vec[uint32_t]& short_rows, Vec[uint32_t]& long_rows
) noexcept nogil:
    if rows.uses[variable] == 0:
        return
    for number in rows.lists[variable]:
        if rows.rows.at(number).size > LONG_ROW:
            long_rows.push(number)
        else:
            short_rows.push(number)


cdef inline Var rarest_variable(Rows* rows, Row row) noexcept nogil:
    cdef Var rarest = var_of(row.terms[0].lit)
    for term in row:
        if rows.uses[var_of(term.lit)] < rows.uses[rarest]:
            rarest = var_of(term.lit)
    return rarest


cdef inline bint is_dominated(Rows* rows, uint32_t number, Vec[Weight]& weights) noexcept nogil:
    """The newest rivals are tried, since a caller who tightens a bound states it again."""
    cdef Row row = rows.rows.at(number)
    cdef Vec[uint32_t]* rivals = &rows.lists[rarest_variable(rows, row)]
    cdef bint found = False
    for term in row:
        weights[term.lit] = term.weight
    while rows.is_removed[rivals.last()]:
        rivals.pop()
    for age in range(min(rivals.size, <uint32_t>MOST_RIVALS)):
        rival = rivals[0][rivals.size - 1 - age]
        if not (found or rival == number or rows.is_removed[rival]):
            found = implies(rows.rows.at(rival), row, weights)
            rows.clauses.context.stop.ticks += 2 + row.size // 4 + rows.rows.at(rival).size
    for term in row:
        weights[term.lit] = 0
    return found


cdef cppclass Rows:
    void start(Occurrences* clauses) noexcept nogil:
        this.clauses = clauses
        this.uses.grow(clauses.is_frozen.size)

    void add(Row row, uint32_t source) noexcept nogil:
        this.lists.grow(this.uses.size)
        this.rows.add(row)
        this.sources.push(source)
        this.is_removed.push(False)
        this.words += row.size
        for term in row:
            count_use(this, var_of(term.lit))
        if row.relax_lit != NONE:
            count_use(this, var_of(row.relax_lit))
        this.clauses.context.stop.ticks += 4 + 2 * row.size

    void remove(uint32_t number) noexcept nogil:
        cdef Row row = this.rows.at(number)
        this.is_removed[number] = True
        this.words -= row.size
        for term in row:
            this.uses[var_of(term.lit)] -= 1
        if row.relax_lit != NONE:
            this.uses[var_of(row.relax_lit)] -= 1

    void follow_facts() noexcept nogil:
        cdef Vec[uint32_t] short_rows, long_rows  # those wait, so that they are seldom restated
        while can_go_on(this.clauses):
            this.clauses.propagate()
            while this.followed < this.clauses.facts.size:
                list_rows(this, var_of(this.clauses.facts[this.followed]), short_rows, long_rows)
                this.followed += 1
            if short_rows.size == 0:
                short_rows.swap(long_rows)
            if short_rows.size == 0:
                return
            for number in short_rows:
                if not this.is_removed[number]:
                    restate(this, number)
            short_rows.clear()

    void remove_dominated(uint64_t deadline) noexcept nogil:
        cdef Stop* stop = &this.clauses.context.stop
        cdef Vec[Weight] weights  # by literal
        if this.rows.count > 1:
            weights.grow(this.clauses.values.size)
            for number in range(this.rows.count):
                if stop.ticks >= deadline or user_stopped(stop):
                    return
                if not this.is_removed[number] and is_dominated(this, number, weights):
                    this.remove(number)
                    this.clauses.context.statistics.rows_dominated += 1
