from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport Lit, Var
from ipamir_py.engine.sat.cdcl.arena cimport Clause, Reason
from ipamir_py.engine.sat.cdcl.trail cimport Span, Trail


cdef enum:
    CORE_GLUE = 2  # clauses of up to this glue are kept long after their last use
    GOOD_GLUE = 6  # these for two reductions, and the rest compete

cdef enum:  # marks
    SEEN = 1
    REDUNDANT = 2
    NEEDED = 3


# Walks the implication graph: to learn from a conflict, or to find the decisions behind one.
cdef cppclass Analysis:
    Trail* trail
    Vec[Lit] learnt  # the asserting literal first, then one of the level to jump to
    uint32_t glue  # levels in `learnt`, not counting the assumption level
    uint32_t jump_level
    Vec[Lit] roots  # true literals
    Vec[Lit] boundary  # false literals

    Vec[uint8_t] marks  # by variable
    Vec[Var] marked
    Vec[Lit] origins  # of the literals after the first in `learnt`, while they are merged
    Vec[uint32_t] place_by_origin  # in `learnt`, by variable; `origins` shows if it is out of date
    Vec[Ranked] by_position  # these three serve shrinking.pxd
    Vec[Var] block
    Vec[uint8_t] in_block  # by variable
    Vec[uint64_t] level_stamps
    uint64_t stamp

    void start(Trail* trail) noexcept nogil
    void add_variable() noexcept nogil
    # First unique implication point. The conflict has a literal of the current level.
    void learn() noexcept nogil
    # Follows the reasons of `false_lits` while they lie above `base_level`. Sets `roots` to the
    # decisions or assumptions reached, and `boundary` to the lower literals, facts aside.
    void trace(Span false_lits, uint32_t base_level) noexcept nogil

    void note_use(Reason ref) noexcept nogil
    uint32_t count_levels(const Lit* lits, uint32_t size) noexcept nogil
    bint is_redundant(Var variable, uint32_t depth) noexcept nogil
    # Literals that one literal implies through binary clauses are replaced by it.
    void shrink_by_binaries() noexcept nogil
    void minimise() noexcept nogil
    void clear_marks() noexcept nogil


cdef inline void mark(Analysis* analysis, Var variable, uint8_t kind) noexcept nogil:
    analysis.marks[variable] = kind
    analysis.marked.push(variable)


cdef inline void set_glue(Clause* clause, uint32_t glue) noexcept nogil:
    clause.glue = min(glue, 1000u)
    clause.used = 8 if glue <= CORE_GLUE else 2 if glue <= GOOD_GLUE else 1
