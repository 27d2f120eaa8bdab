from libc.stdint cimport int8_t, uint8_t, uint64_t

from ipamir_py.engine.base.constraints cimport ClauseView, Row, Term, row_of, term_of, total_weight
from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.hash_index cimport HashIndex
from ipamir_py.engine.base.literals cimport (
    NONE, Cost, Weight, fits_64_bits, is_negative, negate, positive, var_of)
from ipamir_py.engine.base.random cimport scramble
from ipamir_py.engine.base.stop cimport user_stopped
from ipamir_py.engine.lp.normalised cimport append_clauses, normalised_row
from ipamir_py.engine.lp.tightening cimport Tightening
from ipamir_py.engine.problem.pb_constraint cimport PbConstraint
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.proof.consequences cimport log_all_true


cdef inline int8_t value_of(Lp* lp, Lit lit) noexcept nogil:
    return -lp.fixed[var_of(lit)] if is_negative(lit) else lp.fixed[var_of(lit)]


cdef inline void keep_rest(
    Restriction* restriction, PbConstraint* rest, Label source
) noexcept nogil:
    cdef Lp* lp = restriction.lp
    restriction.lp.context.stop.ticks += 20 + 8 * rest.terms.size
    rest.normalise()
    append_clauses(&lp.logger, rest, source, &lp.constraints)
    if rest.terms.size and rest.terms[0].weight == 1:
        lp.constraints.add(normalised_row(&lp.logger, rest, source))
    elif rest.terms.size:
        restriction.knapsacks.add(normalised_row(&lp.logger, rest, source))


cdef inline void restrict_clause(Restriction* restriction, ClauseView clause) noexcept nogil:
    cdef PbConstraint rest
    restriction.lp.context.stop.ticks += 1 + clause.size // 2
    for lit in clause:
        if value_of(restriction.lp, lit) > 0:
            return
    for lit in clause:
        if value_of(restriction.lp, lit) == 0:
            rest.terms.push(term_of(negate(lit), 1))
    rest.bound = <Cost>rest.terms.size - 1
    keep_rest(restriction, &rest, 0)


cdef inline void restrict_row(Restriction* restriction, Row row) noexcept nogil:
    cdef int8_t relaxed = -1 if row.relax_lit == NONE else value_of(restriction.lp, row.relax_lit)
    cdef PbConstraint rest
    cdef Cost excess
    rest.bound = row.bound
    restriction.lp.context.stop.ticks += 2 + row.size // 2
    for term in row:
        if value_of(restriction.lp, term.lit) == 0:
            rest.terms.push(term)
        elif value_of(restriction.lp, term.lit) > 0:
            rest.bound -= term.weight
    excess = total_weight(row_of(rest.terms, 0, NONE)) - rest.bound
    if excess <= 0 or relaxed > 0 or (relaxed == 0 and not fits_64_bits(excess)):
        return
    if relaxed == 0:
        rest.terms.push(term_of(negate(row.relax_lit), <Weight>excess))
        rest.bound += excess
    keep_rest(restriction, &rest, row.label)


cdef inline void restrict_rows(Restriction* restriction, RowList* rows) noexcept nogil:
    for number in range(rows.count):
        if user_stopped(&restriction.lp.context.stop):
            return
        restrict_row(restriction, rows.at(number))


cdef inline void restrict_problem(Restriction* restriction, Separator* separator) noexcept nogil:
    cdef Lp* lp = restriction.lp
    for place in separator.structure.plain:
        if not user_stopped(&lp.context.stop):
            restrict_clause(restriction, lp.problem.clauses.at(place))
    for clause in lp.problem.clauses.since(separator.structure.end):
        if not user_stopped(&lp.context.stop):
            restrict_clause(restriction, clause)
    restrict_rows(restriction, &lp.problem.rows)
    restrict_rows(restriction, &separator.structure.at_most_ones)
    restrict_rows(restriction, &separator.limits)


cdef inline void tighten_knapsacks(Restriction* restriction) noexcept nogil:
    cdef RowList* rows = &restriction.lp.constraints
    cdef Tightening tightening
    tightening.stop, tightening.logger = &restriction.lp.context.stop, &restriction.lp.logger
    for number in range(rows.count if restriction.knapsacks.count else 0):
        if rows.at(number).bound == 1 and rows.at(number).size > 2:
            tightening.add_at_most_one(rows.at(number))
    for number in range(restriction.knapsacks.count):
        if not user_stopped(tightening.stop):
            tightening.restate(restriction.knapsacks.at(number), rows)


cdef inline void find_conflicts(Restriction* restriction) noexcept nogil:
    cdef Lp* lp = restriction.lp
    for number in range(lp.constraints.count):
        row = lp.constraints.at(number)
        if row.size == 2 and row.bound == 1:
            lp.conflicts.add_edge(row.terms[0].lit, row.terms[1].lit)
        elif row.bound == 1:
            lp.conflicts.add_row(row)
    for number in range(restriction.knapsacks.count):
        lp.conflicts.add_row(restriction.knapsacks.at(number))
    lp.conflicts.index(lp.point.size, &lp.context.stop)
    lp.context.stop.ticks += lp.constraints.term_count


cdef inline void copy_tight_rows(Lp* lp, Lp* source) noexcept nogil:
    cdef Vec[Term] terms
    for number in range(source.rows.size):
        if source.solver.is_slack(number) or user_stopped(&lp.context.stop):
            continue
        for is_upper in range(2):
            lp.add_row(source.read_row(number, is_upper, terms), source.rows[number].is_cut)
        lp.context.stop.ticks += terms.size


cdef inline uint64_t fingerprint_of(Row row, bint is_reversed) noexcept nogil:
    """Of the row, or of the one that bounds the same sum by the same number from below."""
    cdef uint64_t total = <uint64_t>(total_weight(row) - row.bound if is_reversed else row.bound)
    for term in row:
        total += scramble(scramble((term.lit ^ is_reversed) + 1) + term.weight)
    return scramble(total)


cdef inline void add_equations(Lp* lp) noexcept nogil:
    """They will be needed, and finding them violated one by one can take hundreds of rounds."""
    cdef HashIndex seen
    for number in range(lp.constraints.count):
        row = lp.constraints.at(number)
        other = seen.first(fingerprint_of(row, True))
        seen.add(fingerprint_of(row, False))
        lp.context.stop.ticks += 6 + row.size
        if other != NONE and not user_stopped(&lp.context.stop):
            lp.add_row(row, False)
            lp.add_row(lp.constraints.at(other), False)


cdef inline void copy_basis(Lp* lp, Lp* source) noexcept nogil:
    cdef Vec[double] point
    cdef Vec[uint8_t] is_basic
    copy_tight_rows(lp, source)
    for variable in lp.variables:
        point.push(source.point[positive(variable)])
        is_basic.push(source.solver.is_basic(source.columns[variable]))
    lp.solver.start_at(point, is_basic)


cdef cppclass Restriction:
    void __dealloc__() noexcept nogil:
        del this.lp

    Lp* build(Separator* separator, Vec[Lit]& settled, Logger logger) noexcept nogil:
        cdef Lp* source = separator.lp
        cdef Lp* lp = create[Lp]()
        this.lp = lp
        lp.start(source.context, source.problem, logger)
        if logger.guard:
            lp.settling = log_all_true(&logger, 0, settled)
        lp.is_restricted, lp.perturbs_zeros = True, source.perturbs_zeros
        for lit in settled:
            lp.settle(lit)
        lp.update_objective()
        lp.cut_pool.copy_from(source.cut_pool)
        lp.context.stop.ticks += 1000 + 2 * lp.fixed.size + lp.cut_pool.term_count // 4
        if source.is_restricted:
            restrict_rows(this, &source.constraints)
        else:
            restrict_problem(this, separator)
        tighten_knapsacks(this)
        find_conflicts(this)
        copy_basis(lp, source)
        add_equations(lp)
        if lp.context.stop.stopped:
            return NULL
        lp.context.statistics.lp_restarts += 1
        this.lp = NULL
        return lp
