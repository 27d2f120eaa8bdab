from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec, create
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.sat.oracle cimport UNSATISFIABLE, Oracle
from ipamir_py.engine.wrapper.wrapper cimport internal, is_user_assumption

cdef enum:
    CONFLICT_BUDGET = 1000
    MOST_REPAIRS = 100


cdef inline bint drop_contradicted_hints(OracleWrapper* wrapper) noexcept nogil:
    """False if the core blames no hint."""
    cdef Oracle* oracle = wrapper.oracle
    cdef bint dropped = False
    for lit in oracle.core:
        if not is_user_assumption(wrapper, lit):
            oracle.retract(lit)
            dropped = True
    return dropped


cdef cppclass WarmStart:
    void run(Query* query) noexcept nogil:
        cdef OracleWrapper* wrapper = &this.wrapper
        cdef Vec[Lit] assumed
        cdef uint32_t repairs = 0
        if wrapper.oracle == NULL:
            wrapper.start(query, create[Cdcl]())
        if not wrapper.load():
            return
        for hint in query.hints:
            lit = internal(wrapper, hint)
            if not wrapper.oracle.assumed[lit]:
                wrapper.oracle.assume(lit)
                assumed.push(lit)
        while (wrapper.solve(CONFLICT_BUDGET) == UNSATISFIABLE and repairs < MOST_REPAIRS
               and drop_contradicted_hints(wrapper)):
            repairs += 1
        for lit in assumed:
            if wrapper.oracle.assumed[lit]:
                wrapper.oracle.retract(lit)
