# The usual ways in which a clause or a row follows from what the log has.
from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport Row
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, negate
from ipamir_py.engine.proof.buffer cimport Label, Name, begin_record, put_natural
from ipamir_py.engine.proof.logger cimport (
    KEPT, PROPAGATED, Logger, add_constraint, add_negation, begin_claim, begin_lemma, end_as_clause,
    end_list, end_step, end_sum, end_with_sum, is_on, propagate_constraint, put_all_true, put_lit,
    put_lits, put_name, put_negations, put_row, saturate_sum)


cdef inline void log_keyed_clause(
    Logger* logger, const Lit* lits, uint32_t size, uint32_t key
) noexcept nogil:
    """The last literal first: a learnt clause then begins much as the last one did, and the checker
    keeps that much of its propagation."""
    begin_record(logger.buffer, c'l')
    put_natural(logger.buffer, key)
    while size:
        size -= 1
        put_lit(logger, negate(lits[size]))
    end_list(logger)


cdef inline void log_forgetting(Logger* logger, uint32_t key) noexcept nogil:
    """Only advice: the checker then looks at that clause last."""
    begin_record(logger.buffer, c'f')
    put_natural(logger.buffer, key)


cdef inline void log_clause(Logger* logger, const Lit* lits, uint32_t size) noexcept nogil:
    """If a proof is written. It follows by propagation."""
    if is_on(logger):
        log_keyed_clause(logger, lits, size, 0)


cdef inline void log_core(Logger* logger, const Lit* lits, uint32_t size) noexcept nogil:
    """The same for literals that are not all true."""
    if is_on(logger):
        begin_record(logger.buffer, c'l')
        put_natural(logger.buffer, 0)
        put_lits(logger, lits, size)
        end_list(logger)


cdef inline void split_cases(Logger* logger, const Lit* lits, uint32_t count) noexcept nogil:
    """In a claim: propagation finds a conflict once these few have values, whichever they are."""
    cdef uint32_t depth, values, index
    for depth in range(count, 0, -1):
        for values in range(1u << (depth - 1)):
            begin_lemma(logger, 1)
            for index in range(depth):
                put_lit(logger, lits[index] ^ ((values >> index) & 1))
            end_list(logger)
            end_sum(logger)


cdef inline void log_clause_by_cases(
    Logger* logger, const Lit* lits, uint32_t size, const Lit* cases, uint32_t case_count
) noexcept nogil:
    begin_claim(logger, PROPAGATED)
    put_negations(logger, lits, size)
    end_as_clause(logger)
    split_cases(logger, cases, case_count)
    end_step(logger)


cdef inline Label begin_at_most_one(Logger* logger) noexcept nogil:
    """Then a list of conditions, and one of literals of which any two conflict by propagation."""
    return begin_claim(logger, c'M')


cdef inline Label log_plain_row(Logger* logger, Row row) noexcept nogil:
    """An at-most-one, or a clause that follows by propagation."""
    cdef bint is_clause = row.bound + 1 == row.size
    cdef Label label = begin_claim(logger, KEPT) if is_clause else begin_at_most_one(logger)
    cdef uint32_t index
    if not is_clause:
        end_list(logger)
    for index in range(row.size):
        put_lit(logger, row.terms[index].lit)
    if is_clause:
        end_as_clause(logger)
        end_step(logger)
    else:
        end_list(logger)
    return label


cdef inline Label log_normalised(
    Logger* logger, Row row, Label source, Cost divisor
) noexcept nogil:
    """A row that PbConstraint has made of the source, or a clause that the source implies. It is 0
    if the source is: what is left of a plain row is plain."""
    cdef Label label
    if source == 0:
        return 0
    label = begin_claim(logger, KEPT)
    put_row(logger, row)
    add_constraint(logger, source, 1)
    end_sum(logger)
    add_constraint(logger, source, 1)
    saturate_sum(logger)
    add_negation(logger, divisor)
    end_with_sum(logger)
    return label


cdef inline Label log_all_true(Logger* logger, Name guard, Vec[Lit]& lits) noexcept nogil:
    """Propagation from the guard, if any, makes them true. From now on it takes one step."""
    cdef Label label = begin_claim(logger, KEPT)
    if guard:
        put_name(logger, guard)
    put_all_true(logger, lits.data, lits.size)
    end_step(logger)
    propagate_constraint(logger, label)
    return label
