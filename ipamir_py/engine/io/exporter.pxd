from libc.stdint cimport int32_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Var
from ipamir_py.engine.encodings.sink cimport ClauseSink
from ipamir_py.engine.problem.groups cimport Groups

ctypedef int (*Visitor)(void* state, int32_t group, int kind, const int32_t* lits,
                        const uint64_t* weights, size_t count, uint64_t bound) noexcept nogil


# Gives the constraints back in the user's numbers and with no hidden variable, as
# ipamir_visit_constraints describes. It is the sink of the encodings that the visitor asks for.
cdef cppclass Exporter(ClauseSink):
    Groups* groups
    int encoded  # the kinds that the visitor takes only as clauses
    Visitor visitor
    void* state
    bint is_stopped  # by the visitor, or for want of numbers
    bint lacks_numbers

    int32_t group  # as the user counts
    uint32_t new_variables
    Vec[int32_t] clauses  # not yet passed on

    void start(Groups* groups, int encoded, void* state, Visitor visitor) noexcept nogil
    void run() noexcept nogil
    Var new_variable() noexcept nogil
    void add_clause(const Lit* lits, uint32_t size) noexcept nogil
