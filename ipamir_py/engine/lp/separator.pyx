from libc.math cimport fabs
from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport ClauseList, Term, total_weight
from ipamir_py.engine.base.containers cimport Ranked, Vec, ranked
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.lp.candidates cimport POOLED_CUT, STATED_ROW, RowKind
from ipamir_py.engine.lp.lp cimport is_fractional, sort_key

cdef enum:
    ROWS_PER_ROUND = 50  # and as many again as the LP has
    CUTS_PER_ROUND = 50  # and an eighth as many as it has rows
    TABLEAU_ROWS_PER_ROUND = 30


cdef inline void offer_rows(Separator* separator, RowList* rows, RowKind kind) noexcept nogil:
    for number in range(rows.count):
        separator.candidates.offer_row(rows.at(number), kind)
    separator.lp.context.stop.ticks += rows.count + rows.term_count // 6


cdef inline void offer_problem(Separator* separator) noexcept nogil:
    cdef ClauseList* clauses = &separator.lp.problem.clauses
    cdef Structure* structure = separator.structure
    for place in structure.plain:
        separator.candidates.offer_clause(clauses.at(place), STATED_ROW)
    for clause in clauses.since(structure.end):
        separator.candidates.offer_clause(clause, STATED_ROW)
    separator.lp.context.stop.ticks += structure.plain.size + (clauses.words - structure.end) // 6
    offer_rows(separator, &separator.lp.problem.rows, STATED_ROW)
    offer_rows(separator, &structure.at_most_ones, STATED_ROW)
    offer_rows(separator, &separator.limits, STATED_ROW)


cdef inline void separate_knapsacks(Separator* separator) noexcept nogil:
    cdef Lp* lp = separator.lp
    cdef Stop* stop = &lp.context.stop
    cdef uint64_t deadline = stop.ticks + TICKS_PER_ROUND
    cdef Vec[Term] terms
    for number in range(lp.rows.size):
        if stop.ticks > deadline or user_stopped(stop):
            break
        if lp.rows[number].is_cut or lp.rows[number].scale == 1:
            continue
        for is_upper in range(2):
            row = lp.read_row(number, is_upper, terms)
            if row.bound < total_weight(row):
                separator.covers.separate(row, &separator.candidates)
                separator.mir.separate_row(number, is_upper, &separator.candidates)


cdef inline void separate_tableau_rows(Separator* separator) noexcept nogil:
    cdef Lp* lp = separator.lp
    cdef Stop* stop = &lp.context.stop
    cdef uint64_t deadline = stop.ticks + TICKS_PER_ROUND
    cdef Vec[Ranked] order
    for column in range(lp.variables.size):
        if is_fractional(lp.solver.values[column]):
            order.push(ranked(sort_key(fabs(lp.solver.values[column] - 0.5)), column))
    order.sort()
    for index in range(min(order.size, <uint32_t>TABLEAU_ROWS_PER_ROUND)):
        if stop.ticks < deadline and not user_stopped(stop):
            separator.mir.separate_tableau_row(order[index].item, &separator.candidates)


cdef cppclass Separator:
    void start(Structure* structure, Lemmas* lemmas) noexcept nogil:
        this.structure = structure
        this.lemmas = lemmas

    void serve(Lp* lp) noexcept nogil:
        this.lp = this.candidates.lp = lp

    bint add_violated_rows() noexcept nogil:
        if this.lp.is_restricted:
            offer_rows(this, &this.lp.constraints, STATED_ROW)
        else:
            offer_problem(this)
        for clause in this.lemmas.cores:
            this.candidates.offer_clause(clause, STATED_ROW)
        this.lp.context.stop.ticks += this.lemmas.cores.words // 6
        this.parities.offer_stated(&this.structure.xors, &this.candidates)
        if this.candidates.rows.count == 0:  # without these, a relaxation of XORs is far too weak
            this.parities.separate(&this.structure.xors, &this.candidates, TICKS_PER_ROUND)
            if this.candidates.add_best(CUTS_PER_ROUND):
                return True
        offer_rows(this, &this.lp.cut_pool, POOLED_CUT)
        return this.candidates.add_best(ROWS_PER_ROUND + this.lp.rows.size) > 0

    bint add_cuts() noexcept nogil:
        separate_knapsacks(this)
        this.cliques.separate(conflicts_of(this), &this.candidates, TICKS_PER_ROUND)
        this.halves.separate(&this.mir, &this.candidates, TICKS_PER_ROUND)
        separate_tableau_rows(this)
        return this.candidates.add_best(CUTS_PER_ROUND + this.lp.rows.size // 8) > 0
