from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.renumbering cimport Renumbering
from ipamir_py.engine.problem.shared_words cimport SharedWords
from ipamir_py.engine.problem.variables cimport Variables
from ipamir_py.engine.proof.buffer cimport Label, Name, ProofBuffer


cdef struct LoggedAnswer:
    Vec[Lit]* failed  # or NULL, unless there is no solution
    Cost lower_bound
    Label[2] certificates
    SharedWords* solution  # a bit by variable, or NULL
    Cost cost


# The folder that the option `proof` names. The searches write their steps to its buffer, and this
# writes what they rest on and lead to: the problem as it grows, and each query with its answer.
cdef cppclass ProofLog:
    Problem* problem
    Variables* variables
    ProofBuffer buffer  # for the file `log`
    Label last_label
    Vec[char] folder  # the one that it has claimed, zero-terminated
    int answers  # the second file, which has a line for each; so a cut in either shows
    bint is_new  # the searches know things that it lacks
    uint64_t fingerprint  # of the problem and the answers so far
    uint32_t clause_cursor
    uint32_t row_cursor
    uint64_t weight_cursor
    Vec[Lit] assumptions  # of this query
    SharedWords solution  # as the log has it
    SharedWords cleared  # the selectors of cleared groups, which no solution bothers to make true
    Vec[Name] released  # forgotten variables, which the next solution makes true

    void __dealloc__() noexcept nogil
    # In place of the last one, which stays if this fails. Returns 0 or the error's number.
    int open(const char* path) noexcept nogil
    void close() noexcept nogil
    void log_problem() noexcept nogil  # what is new in it, before each query
    void renumber(Renumbering* renumbering) noexcept nogil  # after the problem
    void log_answer(LoggedAnswer* answer) noexcept nogil
