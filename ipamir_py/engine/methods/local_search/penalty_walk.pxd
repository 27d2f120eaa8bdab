from ipamir_py.engine.methods.local_search.sls_state cimport SlsState


# In the manner of SATLike (Lei and Cai, 2018): it flips variables that lower the total penalty, and
# where none does, raises that of the broken clauses. Soft clauses have penalties too.
cdef cppclass PenaltyWalk(SlsState):
    bint step() noexcept nogil
