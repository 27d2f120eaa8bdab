# Proves what a recognised totalizer counts. Each of its outputs gets a threshold of the inputs
# below it, and the caller's clauses make the threshold imply the output, from the leaves up.
from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport Row
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.proof.buffer cimport Label, Name
from ipamir_py.engine.proof.logger cimport (
    KEPT, PROPAGATED, Logger, add_meaning, add_negation, begin_claim, end_as_clause, end_step,
    end_with_sum, name_of, put_lit, put_name, put_row)
from ipamir_py.engine.proof.thresholds cimport log_form, log_odds, log_sum_of_forms, log_threshold
from ipamir_py.engine.structure.totalizers cimport CardinalityConstraint, CountNode


cdef inline Name at_most(
    CardinalityConstraint* count, CountNode* node, uint32_t most
) noexcept nogil:
    """Of the node's inputs are true. It is 0 if that always holds."""
    return 0 if most == node.inputs else count.thresholds[node.first_output + most] ^ 1


cdef inline void log_output(
    Logger* logger, CardinalityConstraint* count, CountNode* node, Label form, uint32_t rank
) noexcept nogil:
    cdef CountNode* left = &count.tree[node.left]
    cdef Name reached = log_threshold(logger, form, rank + 1)
    cdef uint32_t share
    count.thresholds[node.first_output + rank] = reached
    for share in range(rank - min(rank, left[1].inputs), min(rank, left.inputs) + 1):
        log_odds(logger, form, reached, at_most(count, left, share),
                 at_most(count, left + 1, rank - share))
    begin_claim(logger, PROPAGATED)
    put_name(logger, reached)
    put_lit(logger, negate(count.tree_outputs[node.first_output + rank]))
    end_as_clause(logger)
    end_step(logger)


cdef inline void log_tree(Logger* logger, CardinalityConstraint* count) noexcept nogil:
    cdef Vec[Label] forms  # by node
    cdef CountNode* node
    cdef uint32_t number, rank
    forms.grow(count.tree.size)
    count.thresholds.grow(count.tree_outputs.size)
    for number in reversed(range(count.tree.size)):
        node = &count.tree[number]
        if node.two == NONE:
            forms[number] = log_form(logger, &node.one, 1, 1)
            count.thresholds[node.first_output] = name_of(logger, node.one)
            continue
        forms[number] = log_sum_of_forms(logger, forms[node.left], forms[node.left + 1])
        for rank in range(node.output_count):
            log_output(logger, count, node, forms[number], rank)


cdef inline Label log_count_limit(
    Logger* logger, CardinalityConstraint* count, uint32_t most, Row limit
) noexcept nogil:
    """The row says that at most so many inputs are true, unless the next output is."""
    cdef Label label
    if count.thresholds.size == 0:
        log_tree(logger, count)
    label = begin_claim(logger, KEPT)
    put_row(logger, limit)
    add_meaning(logger, at_most(count, &count.tree[0], most), 1)
    add_negation(logger, 1)
    end_with_sum(logger)
    return label
