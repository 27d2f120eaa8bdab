# Every variable that an encoding adds is defined in the log as a *threshold*: it is true just if a
# linear form of earlier literals reaches some number. Its clauses follow from that.
from libc.stdint cimport uint32_t

from ipamir_py.engine.base.literals cimport NONE, Cost, Lit, negate
from ipamir_py.engine.proof.buffer cimport Label, Name, begin_labelled, begin_record, put_natural
from ipamir_py.engine.proof.logger cimport (
    Logger, add_constraint, add_meaning, begin_derivation, divide_sum, end_list, end_step, is_on,
    name_of, propagate_constraint, put_name, put_term, set_name)


cdef inline Label begin_form(Logger* logger) noexcept nogil:
    """Then its terms, none of them negative, and `end_list`."""
    return begin_labelled(logger.buffer, c'F')


cdef inline Label log_form(
    Logger* logger, const Lit* lits, uint32_t size, Cost each
) noexcept nogil:
    cdef Label form = begin_form(logger)
    cdef uint32_t index
    for index in range(size):
        put_term(logger, lits[index], each)
    end_list(logger)
    return form


cdef inline Label log_sum_of_forms(Logger* logger, Label left, Label right) noexcept nogil:
    cdef Label form = begin_labelled(logger.buffer, c'S')
    put_natural(logger.buffer, left)
    put_natural(logger.buffer, right)
    return form


cdef inline Name log_threshold(Logger* logger, Label form, Cost least) noexcept nogil:
    cdef Label variable = begin_labelled(logger.buffer, c'T')
    put_natural(logger.buffer, form)
    logger.buffer.put_number(least)
    return 2 * variable


cdef inline void log_odds(
    Logger* logger, Label form, Name first, Name second, Name third
) noexcept nogil:
    """The clause that those which are not 0 are not all true. They are thresholds of the form or
    of its two parts, or the one literal of such a part."""
    begin_record(logger.buffer, c's')
    put_natural(logger.buffer, form)
    if first:
        put_name(logger, first)
    if second:
        put_name(logger, second)
    if third:
        put_name(logger, third)
    end_list(logger)


cdef inline void log_sum_clause(
    Logger* logger, Label form, Lit left, Lit right, Lit output
) noexcept nogil:
    """Of a totalizer: its children's outputs, of which one may be NONE, imply its own."""
    log_odds(logger, form, 0 if left == NONE else name_of(logger, left),
             0 if right == NONE else name_of(logger, right), name_of(logger, negate(output)))


cdef inline Label log_meaning(Logger* logger, Name defined) noexcept nogil:
    cdef Label label = begin_derivation(logger)
    add_meaning(logger, defined, 1)
    end_step(logger)
    return label


cdef inline void propagate_meaning(Logger* logger, Lit defined) noexcept nogil:
    propagate_constraint(logger, log_meaning(logger, name_of(logger, defined)))


cdef inline void define_output(
    Logger* logger, Lit output, const Lit* inputs, uint32_t size, uint32_t least
) noexcept nogil:
    """If a proof is written. The checker will make it true once so many inputs are."""
    if is_on(logger):
        set_name(logger, output, log_threshold(logger, log_form(logger, inputs, size, 1), least))
        propagate_meaning(logger, negate(output))


cdef inline void define_gate(
    Logger* logger, Lit output, const Lit* inputs, uint32_t size, uint32_t least
) noexcept nogil:
    """The same, and it will propagate in both directions."""
    if is_on(logger):
        define_output(logger, output, inputs, size, least)
        propagate_meaning(logger, output)


cdef inline void define_binary_gate(
    Logger* logger, Lit output, Lit first, Lit second, uint32_t least
) noexcept nogil:
    cdef Lit[2] inputs = [first, second]
    define_gate(logger, output, inputs, 2, least)


cdef inline void define_false(Logger* logger, Lit lit) noexcept nogil:
    define_gate(logger, lit, NULL, 0, 1)


cdef inline Label log_next_output(
    Logger* logger, Label counted, Lit output, uint32_t count
) noexcept nogil:
    """`counted` says that some members are at least their outputs so far, and the forced ones.
    This output stands for `count` members, which is one more. Returns the same with it."""
    cdef Label label = begin_derivation(logger)
    add_constraint(logger, counted, count - 1)
    add_meaning(logger, name_of(logger, output), 1)
    divide_sum(logger, count)
    end_step(logger)
    return label
