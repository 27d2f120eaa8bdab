from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport Row
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Cost, Lit, is_negative, negate, var_of
from ipamir_py.engine.proof.buffer cimport (
    Label, Name, ProofBuffer, begin_labelled, begin_record, put_natural)


# Writes steps of a proof over one numbering of the variables: a problem's or an oracle's. Ask
# `is_on` before anything else.
#
# A *claim* says that a constraint holds if some conditions are true. The checker supposes that it
# does not, and propagates. Then it works out each sum that follows, and propagates that too, until
# there is a conflict. So a claim is written as:
#
#     begin_claim, any conditions, a body (`end_as_clause`, `put_row`...), any sums, `end_step`
cdef struct Logger:
    ProofBuffer* buffer  # NULL if no proof is written
    Vec[Name]* names  # by variable
    Name guard  # these two are conditions of every claim, unless they are 0
    Name aim


cdef inline Logger logger_for(ProofBuffer* buffer, Vec[Name]* names) noexcept nogil:
    return Logger(buffer, names, 0, 0)


cdef inline bint is_on(Logger* logger) noexcept nogil:
    return logger.buffer != NULL


cdef inline Name name_of(Logger* logger, Lit lit) noexcept nogil:
    return logger.names[0][var_of(lit)] ^ is_negative(lit)


cdef inline void set_name(Logger* logger, Lit lit, Name name) noexcept nogil:
    logger.names.grow(var_of(lit) + 1)
    logger.names[0][var_of(lit)] = name ^ is_negative(lit)


# ---- Lists of literals, and of terms ----

cdef inline void put_name(Logger* logger, Name name) noexcept nogil:
    put_natural(logger.buffer, name)


cdef inline void put_lit(Logger* logger, Lit lit) noexcept nogil:
    put_natural(logger.buffer, name_of(logger, lit))


cdef inline void put_lits(Logger* logger, const Lit* lits, uint32_t size) noexcept nogil:
    cdef uint32_t index
    for index in range(size):
        put_lit(logger, lits[index])


cdef inline void put_negations(Logger* logger, const Lit* lits, uint32_t size) noexcept nogil:
    cdef uint32_t index
    for index in range(size):
        put_lit(logger, negate(lits[index]))


cdef inline void put_term(Logger* logger, Lit lit, Cost coefficient) noexcept nogil:
    put_lit(logger, lit)
    logger.buffer.put_number(coefficient)


cdef inline void end_list(Logger* logger) noexcept nogil:
    logger.buffer.bytes.push(0)


# ---- Claims ----

cdef inline Label begin_claim(Logger* logger, char kind) noexcept nogil:
    """Of the kind KEPT or PROPAGATED."""
    cdef Label label = begin_labelled(logger.buffer, kind)
    if logger.guard:
        put_name(logger, logger.guard)
    if logger.aim:
        put_name(logger, logger.aim)
    return label


cdef enum:
    KEPT = 67  # C: for sums that name it
    PROPAGATED = 75  # K: a clause, which the checker also propagates from now on


cdef inline void end_at_least(Logger* logger, Cost degree) noexcept nogil:
    """After `end_list` for the conditions, and the terms."""
    end_list(logger)
    logger.buffer.put_number(degree)


cdef inline void end_as_clause(Logger* logger) noexcept nogil:
    """The conditions are not all true."""
    end_list(logger)
    end_at_least(logger, 1)


cdef inline void put_all_true(Logger* logger, const Lit* lits, uint32_t size) noexcept nogil:
    cdef uint32_t index
    end_list(logger)
    for index in range(size):
        put_term(logger, lits[index], 1)
    end_at_least(logger, size)


cdef inline void put_row(Logger* logger, Row row) noexcept nogil:
    cdef uint32_t index
    if row.relax_lit != NONE:
        put_lit(logger, negate(row.relax_lit))
    end_list(logger)
    for index in range(row.size):
        put_term(logger, row.terms[index].lit, -<Cost>row.terms[index].weight)
    end_at_least(logger, -row.bound)


cdef inline void end_step(Logger* logger) noexcept nogil:
    logger.buffer.bytes.push(c'.')


# ---- Sums ----

cdef inline Label begin_derivation(Logger* logger) noexcept nogil:
    """In place of a claim: one sum, which becomes a constraint at `end_step`."""
    return begin_labelled(logger.buffer, c'D')


cdef inline void put_operation(Logger* logger, char operation, Cost number) noexcept nogil:
    logger.buffer.bytes.push(operation)
    logger.buffer.put_number(number)


cdef inline void add_constraint(Logger* logger, Label label, Cost factor) noexcept nogil:
    if label and factor:
        put_operation(logger, c'+', factor)
        put_natural(logger.buffer, label)


cdef inline void add_certificate(Logger* logger, Label certificate) noexcept nogil:
    logger.buffer.bytes.push(c'b')
    put_natural(logger.buffer, certificate)


cdef inline void add_meaning(Logger* logger, Name defined, Cost factor) noexcept nogil:
    """What its being true says of its form."""
    put_operation(logger, c'm', factor)
    put_name(logger, defined)


cdef inline void add_axiom(Logger* logger, Lit lit, Cost factor) noexcept nogil:
    """That it is at least 0."""
    put_operation(logger, c'a', factor)
    put_lit(logger, lit)


cdef inline void add_negation(Logger* logger, Cost factor) noexcept nogil:
    """Of the claim."""
    put_operation(logger, c'n', factor)


cdef inline void begin_lemma(Logger* logger, Cost factor) noexcept nogil:
    """Adds a clause: propagation shows that the literals up to `end_list` are not all true."""
    put_operation(logger, c'l', factor)


cdef inline void multiply_sum(Logger* logger, Cost factor) noexcept nogil:
    put_operation(logger, c'*', factor)


cdef inline void divide_sum(Logger* logger, Cost divisor) noexcept nogil:
    put_operation(logger, c'/', divisor)


cdef inline void round_sum_to(Logger* logger, Cost unit) noexcept nogil:
    """Its degree, up to a multiple of what divides the coefficients of all its free literals."""
    if unit > 1:
        divide_sum(logger, unit)
        multiply_sum(logger, unit)


cdef inline void saturate_sum(Logger* logger) noexcept nogil:
    logger.buffer.bytes.push(c's')


cdef inline void end_sum(Logger* logger) noexcept nogil:
    logger.buffer.bytes.push(c';')


cdef inline void end_with_sum(Logger* logger) noexcept nogil:
    end_sum(logger)
    end_step(logger)


# ---- What becomes of a constraint ----

cdef inline void propagate_constraint(Logger* logger, Label label) noexcept nogil:
    """From now on."""
    begin_record(logger.buffer, c'p')
    put_natural(logger.buffer, label)


cdef inline void drop_constraint(Logger* logger, Label label) noexcept nogil:
    begin_record(logger.buffer, c'x')
    put_natural(logger.buffer, label)


cdef inline Label extend_certificate(
    Logger* logger, Label certificate, Label constraint, Cost change
) noexcept nogil:
    """A certificate is a sum of constraints, which bounds the objective from below. This makes a
    new one, in which that constraint's factor differs."""
    cdef Label extended
    if constraint == 0 or change == 0:
        return certificate
    extended = begin_labelled(logger.buffer, c'B')
    put_natural(logger.buffer, certificate)
    put_natural(logger.buffer, constraint)
    logger.buffer.put_number(change)
    return extended


cdef inline Label replace_in_certificate(
    Logger* logger, Label certificate, Label former, Label constraint, Cost factor
) noexcept nogil:
    certificate = extend_certificate(logger, certificate, former, -factor)
    return extend_certificate(logger, certificate, constraint, factor)
