from ipamir_py.engine.base.constraints cimport labelled, row_of, term_of, total_weight
from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.base.literals cimport NONE, Cost, Lit, Weight, fits_64_bits, negate
from ipamir_py.engine.base.statistics cimport Statistics
from ipamir_py.engine.base.stop cimport user_stopped
from ipamir_py.engine.lp.lp cimport INTEGRALITY, justified, sort_key
from ipamir_py.engine.lp.normalised cimport append_clauses, normalised_row

cdef extern from *:
    const double LEAST_VIOLATION "1e-5"  # of a row whose heaviest weight is 1
    const double LEAST_CUT_EFFICACY "1e-3"
    const double MOST_PARALLEL "0.9"  # the cosine between two cuts of one round

cdef enum:
    MOST_POOLED_TERMS = 100000
    DENSE_SIZE = 100  # and a tenth of the columns: a longer cut would slow each pivot too much


cdef inline void keep(Candidates* candidates, Row row, RowKind kind) noexcept nogil:
    cdef double efficacy = efficacy_of(candidates.lp, row)
    candidates.lp.context.stop.ticks += 4 + row.size
    if ZERO_HALF_CUT <= kind <= MIR_CUT and (
            row.size > DENSE_SIZE + candidates.lp.variables.size // 10):
        return
    if efficacy > (0 if kind == STATED_ROW else LEAST_CUT_EFFICACY):
        candidates.by_efficacy.push(ranked(~sort_key(efficacy), candidates.rows.count))
        candidates.rows.add(row)
        candidates.kinds.push(kind)


cdef inline double squared_norm(Row row) noexcept nogil:
    cdef double total = 0
    for term in row:
        total += <double>term.weight * term.weight
    return total


cdef inline bint is_parallel(
    Candidates* candidates, Row row, Vec[uint32_t]& taken, Vec[double]& weights
) noexcept nogil:
    """To a row that was taken before. `weights` is scratch, by literal, and all zero."""
    cdef double product, limit = MOST_PARALLEL ** 2 * squared_norm(row)
    cdef bint found = False
    for term in row:
        weights[term.lit], weights[negate(term.lit)] = term.weight, -<double>term.weight
    for number in taken:
        other, product = candidates.rows.at(number), 0
        for term in other:
            product += weights[term.lit] * term.weight
        found |= product > 0 and product ** 2 > limit * squared_norm(other)
        candidates.lp.context.stop.ticks += 1 + other.size // 4
    for term in row:
        weights[term.lit] = weights[negate(term.lit)] = 0
    return found


cdef inline void note_cut(Candidates* candidates, Row row, uint8_t kind) noexcept nogil:
    cdef Statistics* statistics = &candidates.lp.context.statistics
    statistics.cover_cuts += kind == COVER_CUT
    statistics.clique_cuts += kind == CLIQUE_CUT
    statistics.zero_half_cuts += kind == ZERO_HALF_CUT
    statistics.rounding_cuts += kind == MIR_CUT
    statistics.parity_cuts += kind == PARITY_CUT
    if candidates.lp.cut_pool.term_count > MOST_POOLED_TERMS:
        candidates.lp.cut_pool.clear()
    if kind != MIR_CUT and kind != PARITY_CUT:  # those are dense, and of little use elsewhere
        candidates.lp.cut_pool.add(row)


cdef cppclass Candidates:
    void offer_clause(ClauseView clause, RowKind kind) noexcept nogil:
        cdef double* point = this.lp.point.data
        cdef double missing = 1 - LEAST_VIOLATION
        cdef Vec[Lit] lits
        for lit in clause:
            missing -= point[lit]
            if missing <= 0:
                return
        lits.extend(clause.lits, clause.size)
        lits.sort()
        this.terms.clear()
        for index in range(lits.size):
            if index == 0 or lits[index] != lits[index - 1]:  # a tautology is never violated
                this.terms.push(term_of(negate(lits[index]), 1))
        if lits.size:
            keep(this, row_of(this.terms, <Cost>this.terms.size - 1, NONE), kind)

    void offer_row(Row row, RowKind kind) noexcept nogil:
        cdef double* point = this.lp.point.data
        cdef double excess = -<double>row.bound
        cdef Cost relief
        if row.relax_lit != NONE and point[row.relax_lit] > 1 - INTEGRALITY:
            return
        for term in row:
            excess += <double>term.weight * point[term.lit]
        if excess <= LEAST_VIOLATION * row.terms[0].weight:
            return
        if row.relax_lit == NONE:
            keep(this, row, kind)
            return
        relief = total_weight(row) - row.bound
        if fits_64_bits(relief) and excess > <double>relief * (
                point[row.relax_lit] + LEAST_VIOLATION):
            this.terms.clear()
            this.terms.extend(row.terms, row.size)
            this.terms.push(term_of(negate(row.relax_lit), <Weight>relief))
            keep(this, labelled(row_of(this.terms, row.bound + relief, NONE), row.label), kind)

    void offer_cut(PbConstraint* cut, Label label, RowKind kind) noexcept nogil:
        cdef RowList rows
        cut.normalise()
        this.lp.context.stop.ticks += 20 + 8 * cut.terms.size
        if label:
            append_clauses(&this.lp.logger, cut, label, &rows)
            for number in range(rows.count):
                this.offer_row(rows.at(number), kind)
        else:
            for clause in cut.clauses:
                this.offer_clause(clause, kind)
        if cut.terms.size:
            this.offer_row(normalised_row(&this.lp.logger, cut, label), kind)

    uint32_t add_best(uint32_t most) noexcept nogil:
        cdef Vec[uint32_t] dense_cuts
        cdef Vec[double] weights
        cdef uint32_t added = 0
        this.by_efficacy.sort()
        for entry in this.by_efficacy:
            row, kind = this.rows.at(entry.item), this.kinds[entry.item]
            if added == most or (added and user_stopped(&this.lp.context.stop)):
                break
            if kind == MIR_CUT:
                weights.grow(this.lp.point.size)
                if is_parallel(this, row, dense_cuts, weights):
                    continue
                dense_cuts.push(entry.item)
            row = justified(this.lp, row)
            if this.lp.add_row(row, kind != STATED_ROW):
                added += 1
                if kind > POOLED_CUT:
                    note_cut(this, row, kind)
        this.rows.clear()
        this.kinds.clear()
        this.by_efficacy.clear()
        return added
