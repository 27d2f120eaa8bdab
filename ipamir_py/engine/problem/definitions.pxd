from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport ClauseList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport MAX_VARIABLES, Lit, Var, var_of
from ipamir_py.engine.proof.buffer cimport Name


# The variables of the objective's encodings, with the clauses that define them. They are numbered
# above all of the problem's, so every oracle and thread has one name for each. A defined variable
# is true just if one of its clauses needs that, and its clauses have no later variable. So any
# solution extends to them, and an oracle may load only those that it uses.
#
# Numbers are not used again when definitions are forgotten, so an old lemma is just ignored.
cdef cppclass Definitions:
    uint32_t forgotten
    Vec[uint32_t] starts  # by definition: the place of its first clause
    ClauseList clauses
    Vec[Name] names  # by definition, if a proof is written

    Var define() noexcept nogil  # the clauses that are added next are its own
    void forget() noexcept nogil  # all of them
    void follow(Definitions* original) noexcept nogil  # becomes a copy, by taking what is new


cdef inline bint is_defined(Lit lit) noexcept nogil:
    """True for NONE, too."""
    return var_of(lit) >= MAX_VARIABLES


cdef inline uint32_t definition_of(Definitions* definitions, Lit lit) noexcept nogil:
    """Its index in `starts`. That is out of range if it was forgotten."""
    return var_of(lit) - MAX_VARIABLES - definitions.forgotten


cdef inline uint32_t end_of_definition(Definitions* definitions, uint32_t index) noexcept nogil:
    if index + 1 == definitions.starts.size:
        return definitions.clauses.words
    return definitions.starts[index + 1]
