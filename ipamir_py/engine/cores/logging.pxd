# What a reformulation tells a proof. Each step has one constraint, and the lower bound's
# certificate is their sum with the steps' amounts as factors. So undoing a step needs no new
# reasoning.
from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, negate
from ipamir_py.engine.cores.reformulation cimport Reformulation
from ipamir_py.engine.cores.store cimport Core
from ipamir_py.engine.problem.query cimport better
from ipamir_py.engine.proof.buffer cimport Label, Name
from ipamir_py.engine.proof.consequences cimport begin_at_most_one
from ipamir_py.engine.proof.logger cimport (
    KEPT, PROPAGATED, Logger, add_certificate, add_meaning, begin_claim, end_as_clause, end_list,
    end_step, end_with_sum, extend_certificate, is_on, propagate_constraint, put_all_true, put_lits,
    put_name, put_negations)


cdef inline Label log_new_core(Logger* logger, Core* core, uint32_t forced) noexcept nogil:
    """More than one member is forced only if all but one are."""
    cdef Label label
    if forced == 0:
        return 0
    label = begin_claim(logger, PROPAGATED) if forced == 1 else begin_at_most_one(logger)
    put_lits(logger, core.conditions.data, core.conditions.size)
    if forced > 1:
        end_list(logger)
    put_negations(logger, core.members.data, core.members.size)
    if forced > 1:
        end_list(logger)
    else:
        end_as_clause(logger)
        end_step(logger)
    return label


cdef inline void log_factor(Reformulation* objective, Label constraint, Cost change) noexcept nogil:
    cdef Logger* logger = &objective.wrapper.logger
    if is_on(logger):
        objective.support.certificate.sum = extend_certificate(
            logger, objective.support.certificate.sum, constraint, change)
        objective.certificate_length += 1


cdef inline void shorten_certificate(Reformulation* objective) noexcept nogil:
    """The checker goes through its whole history when it needs all of it."""
    cdef uint32_t step
    if objective.certificate_length > 8 * <Cost>objective.steps.size + 64:
        objective.support.certificate.sum = objective.certificate_length = 0
        for step in range(objective.steps.size):
            log_factor(objective, objective.steps[step].constraint, objective.steps[step].amount)


cdef inline void log_unaffordable(
    Reformulation* objective, const Lit* lits, uint32_t count, bint is_each
) noexcept nogil:
    """No better solution has any of them, or else it has not all of them."""
    cdef Logger* logger = &objective.wrapper.logger
    cdef Name guard = better(objective.wrapper.query)
    cdef Label label = begin_claim(logger, KEPT)
    cdef Vec[Lit] negations
    cdef uint32_t index
    put_name(logger, guard)
    if is_each:
        for index in range(count):
            negations.push(negate(lits[index]))
        put_all_true(logger, negations.data, count)
    else:
        put_lits(logger, lits, count)
        end_as_clause(logger)
    add_meaning(logger, guard, 1)
    add_certificate(logger, objective.support.certificate.sum)
    end_with_sum(logger)
    propagate_constraint(logger, label)
