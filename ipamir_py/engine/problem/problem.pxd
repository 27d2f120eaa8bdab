from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport ClauseList, RowList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport SCAN_SHARE, Lit, Var, Weight
from ipamir_py.engine.encodings.sink cimport ClauseSink
from ipamir_py.engine.problem.analysis cimport AnalysisSlot
from ipamir_py.engine.problem.renumbering cimport Renumbering
from ipamir_py.engine.proof.buffer cimport Name
from ipamir_py.engine.proof.logger cimport is_on, logger_for


cdef enum:
    VARIABLE_WORDS = 16  # a variable burdens a search about as much as so many literals


cdef struct WeightChange:
    Lit lit
    Weight previous


# Constraints, weights and assumptions over dense variables: the user's, or the formula's. It only
# records. Each reader finds what is new to it by a cursor of its own.
cdef cppclass Problem(ClauseSink):
    uint32_t variables
    ClauseList clauses
    RowList rows  # as PbConstraint leaves them
    Vec[Weight] weights  # by literal: the cost when it is true
    Vec[Lit] softs  # every literal that has had a weight, once
    uint32_t soft_count  # those that have one now
    Vec[Lit] assumptions  # for the next query; duplicates and contradictions are legal

    Vec[WeightChange] changes  # from `first_new_change` on: since the last query, a literal once
    uint32_t first_new_change
    uint64_t forgotten_changes
    Vec[uint8_t] flags  # by literal
    Vec[Name] names  # by variable, in a proof; its owner gives them

    AnalysisSlot occurrences  # these two are filled in by structure/
    AnalysisSlot structure

    Var new_variable() noexcept nogil
    void add_clause(const Lit* lits, uint32_t size) noexcept nogil
    # For a hidden literal without weight whose negation is in no constraint: makes it true.
    void release(Lit lit) noexcept nogil
    bint is_released(Lit lit) noexcept nogil
    void set_weight(Lit lit, Weight weight) noexcept nogil
    # Lists at least the literals whose weight changed since `cursor` (0 at first), and moves it.
    void reweighted_since(uint64_t* cursor, Vec[Lit]& lits) noexcept nogil
    void end_query() noexcept nogil
    void accept_changes() noexcept nogil  # of weight: they are no longer new
    void copy_from(Problem* other) noexcept nogil  # its variables, constraints and weights
    # With the remaining variables and weights of the other, which may be itself, and nothing else.
    # Nobody searches the other any more, so both lose their analyses.
    void restart_from(Problem* other, Renumbering* renumbering) noexcept nogil
    # Drops each constraint with a forgotten variable. All cursors into the problem become void.
    void renumber(Renumbering* renumbering) noexcept nogil


cdef inline uint64_t constraint_count(Problem* problem) noexcept nogil:
    return <uint64_t>problem.clauses.count + problem.rows.count


cdef inline uint64_t constraint_words(Problem* problem) noexcept nogil:
    return <uint64_t>problem.clauses.words + problem.rows.term_count


cdef inline uint64_t size_of(Problem* problem) noexcept nogil:
    return constraint_words(problem) + VARIABLE_WORDS * <uint64_t>problem.variables


cdef inline uint64_t pass_length(Problem* problem) noexcept nogil:
    """The steps of one pass over it."""
    return constraint_words(problem) + 2 * <uint64_t>problem.variables


cdef inline uint64_t weight_changes(Problem* problem) noexcept nogil:
    """In its whole life."""
    return problem.forgotten_changes + problem.changes.size


cdef inline bint has_new_weights(Problem* problem) noexcept nogil:
    """Since the last query."""
    return problem.changes.size > problem.first_new_change


cdef inline bint has_many_changes(Problem* problem) noexcept nogil:
    """Since the last query: so many that a pass over all literals is quicker."""
    return problem.changes.size - problem.first_new_change > problem.weights.size // SCAN_SHARE


cdef inline void inherit_names(Problem* part, Problem* whole, Vec[Var]& origins) noexcept nogil:
    """For its new variables, each of which stands for one of the whole."""
    part.logger = logger_for(whole.logger.buffer, &part.names)
    while is_on(&part.logger) and part.names.size < origins.size:
        part.names.push(whole.names[origins[part.names.size]])
