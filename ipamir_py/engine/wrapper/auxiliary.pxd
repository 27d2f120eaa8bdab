from ipamir_py.engine.base.containers cimport Vec, create
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.problem.analysis cimport Analysis
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# The oracle for odd jobs: completing hints and partial answers, and propagating for neighbourhoods.
# It has the formula's constraints and nothing else, so its numbers are the formula's too. Whoever
# borrows it retracts what another left assumed.
cdef cppclass Auxiliary(Analysis):
    OracleWrapper wrapper
    Cdcl* solver  # its oracle
    void* borrower
    bint is_loaded  # for the wrapper's `loaded_query`
    Vec[Lit] assumptions  # the borrower's
    bint is_posed  # the borrower sets this once they are complete; retracting them clears it

    bint lend(Query* query, void* borrower) noexcept nogil
    void assume(Lit lit) noexcept nogil
    void retract_all() noexcept nogil


cdef inline Auxiliary* borrow_oracle(Query* query, void* borrower) noexcept nogil:
    """Until the end of the turn. NULL if it had to yield; call it again."""
    cdef Auxiliary* auxiliary
    if query.auxiliary == NULL:
        query.auxiliary = create[Auxiliary]()
    auxiliary = <Auxiliary*>query.auxiliary
    if not auxiliary.lend(query, borrower):
        return NULL
    return auxiliary
