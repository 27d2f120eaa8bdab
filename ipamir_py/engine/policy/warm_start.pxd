from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# Completes the hints to a solution, hidden variables included, and offers it to the query. It has
# an oracle of its own, loaded at the first hint, so no search's trail or assumptions are disturbed.
cdef cppclass WarmStart:
    OracleWrapper wrapper

    void run(Query* query) noexcept nogil
