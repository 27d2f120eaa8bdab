# What the built-in oracle tells a proof. Its propagation is the checker's too, so that is only what
# it learns, and what its propagators infer.
from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec, ranked
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.base.random cimport scramble
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.proof.consequences cimport log_forgetting, log_keyed_clause
from ipamir_py.engine.proof.logger cimport (
    KEPT, begin_claim, drop_constraint, end_as_clause, end_with_sum, is_on, propagate_constraint,
    put_all_true, put_negations)
from ipamir_py.engine.sat.cdcl.arena cimport Clause, literals_of
from ipamir_py.engine.sat.cdcl.trail cimport Trail


cdef inline uint32_t key_of(Trail* trail, const Lit* lits, uint32_t size) noexcept nogil:
    cdef uint64_t total = 0
    cdef uint32_t index
    for index in range(size):
        total += scramble(<uint64_t>trail.salt << 32 | lits[index])
    return <uint32_t>total


cdef inline void log_learnt(Trail* trail, Vec[Lit]& lits, bint is_shared) noexcept nogil:
    """Another oracle may use a shared one after this one has deleted it."""
    if is_on(&trail.logger):
        log_keyed_clause(&trail.logger, lits.data, lits.size,
                         0 if is_shared else key_of(trail, lits.data, lits.size))


cdef inline void log_deletion(Trail* trail, Clause* clause) noexcept nogil:
    if is_on(&trail.logger):
        log_forgetting(&trail.logger, key_of(trail, literals_of(clause), clause.size))


cdef inline void drop_inferences(Trail* trail, uint32_t level) noexcept nogil:
    """Those above that level."""
    while trail.inferences.size and trail.inferences.last().key > level:
        drop_constraint(&trail.logger, trail.inferences.pop().item)


cdef inline Label begin_inference(
    Trail* trail, Vec[Lit]& false_lits, Vec[Lit]* implied
) noexcept nogil:
    """A propagator's claim that those literals imply the others, or with NULL that they conflict.
    It goes on with one sum."""
    cdef Label label
    drop_inferences(trail, trail.level)
    label = begin_claim(&trail.logger, KEPT)
    put_negations(&trail.logger, false_lits.data, false_lits.size)
    if implied == NULL:
        end_as_clause(&trail.logger)
    else:
        put_all_true(&trail.logger, implied.data, implied.size)
    return label


cdef inline void end_inference(Trail* trail, Label label) noexcept nogil:
    end_with_sum(&trail.logger)
    propagate_constraint(&trail.logger, label)
    trail.inferences.push(ranked(trail.level, label))
