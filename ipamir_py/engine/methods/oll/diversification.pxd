from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# Chooses among optima in a refinement loop, whose mark is a long new clause. Such a clause rules
# out little but the last answer, and the answer's neighbours tend to fail the caller's test in the
# same way, for thousands of queries. No one rule for a distant answer is best, so three take turns.
cdef cppclass Diversification:
    Vec[uint32_t] demand  # by external literal: how many clauses asked for it since the first query
    uint32_t clause_cursor
    uint64_t random_state

    # Once per query. Steers the next model, as to which of these internal soft literals it pays.
    void steer(OracleWrapper* wrapper, Vec[Lit]& softs) noexcept nogil
