from libc.stdint cimport uint32_t

from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.sat.oracle cimport UNSATISFIABLE
from ipamir_py.engine.wrapper.auxiliary cimport Auxiliary, borrow_oracle
from ipamir_py.engine.wrapper.wrapper cimport is_user_assumption

cdef enum:
    HINT_CONFLICTS = 1000
    MOST_REPAIRS = 100


cdef inline bint drop_contradicted_hints(Auxiliary* auxiliary) noexcept nogil:
    """False if the core has no hint."""
    cdef bint dropped = False
    cdef Lit lit
    for lit in auxiliary.solver.core:
        if not is_user_assumption(&auxiliary.wrapper, lit):
            auxiliary.solver.retract(lit)
            dropped = True
    return dropped


cdef inline void warm_start(Query* query) noexcept nogil:
    """Completes the hints to a solution, hidden variables included, and offers it to the query."""
    cdef Auxiliary* auxiliary = borrow_oracle(query, query)
    cdef uint32_t repairs = 0
    cdef Lit lit
    if auxiliary == NULL:
        return
    for lit in query.hints:
        if not auxiliary.solver.assumed[lit]:
            auxiliary.solver.assume(lit)
    while (auxiliary.wrapper.solve(HINT_CONFLICTS) == UNSATISFIABLE and repairs < MOST_REPAIRS
           and drop_contradicted_hints(auxiliary)):
        repairs += 1
    for lit in query.hints:
        if auxiliary.solver.assumed[lit] and not is_user_assumption(&auxiliary.wrapper, lit):
            auxiliary.solver.retract(lit)
