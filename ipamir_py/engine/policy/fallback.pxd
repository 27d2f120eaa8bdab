from ipamir_py.engine.methods.oll.oll cimport Oll
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.problem.query cimport Query


# Runs the search that the options name. If that gives up, OLL finishes the query.
cdef cppclass Fallback(Search):
    Search* chosen
    Oll oll
    bint is_oll_begun  # for this query

    void __dealloc__() noexcept nogil
    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil
