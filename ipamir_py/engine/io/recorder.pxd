from libc.stdint cimport int32_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Var
from ipamir_py.engine.encodings.sink cimport ClauseSink
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.renumbering cimport Renumbering
from ipamir_py.engine.problem.variables cimport Variables


# Writes a solver's queries as a .wcnfi trace. It reads the problem rather than the calls, so groups
# and rows appear as the clauses and assumptions that they stand for. The user's variables
# keep their numbers, and hidden ones take unused numbers from the top down.
cdef cppclass Recorder(ClauseSink):
    Problem* problem
    Variables* variables
    bint is_open
    int descriptor
    uint64_t process  # a forked copy of the solver must not write to the same file
    int error_number  # errno of the failure that ended the recording, else 0
    uint64_t bytes_written
    uint64_t whole_bytes  # up to the last complete query or answer, to which a failure cuts it back

    Vec[int32_t] numbers  # by variable, in the trace
    int32_t next_spare  # every number above this one is taken
    uint32_t clause_cursor
    uint32_t row_cursor
    uint64_t weight_cursor
    Vec[Lit] reweighted
    Vec[char] buffer

    # Opens `path`, or if that holds a trace already, the same with a number before its extension.
    void start(const char* path, Problem* problem, Variables* variables) noexcept nogil
    void __dealloc__() noexcept nogil
    # Both reach the file before they return, so that a crash loses nothing.
    void record_query() noexcept nogil  # what changed, then the problem's assumptions
    void record_answer(bint feasible, uint64_t cost) noexcept nogil
    void renumber(Renumbering* renumbering) noexcept nogil  # straight after a query is recorded

    # For the encodings of rows, whose variables are the trace's alone.
    Var new_variable() noexcept nogil
    void add_clause(const Lit* lits, uint32_t size) noexcept nogil
