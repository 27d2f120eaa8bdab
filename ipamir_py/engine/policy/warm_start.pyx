from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec, create
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.sat.cdcl cimport Cdcl
from ipamir_py.engine.sat.oracle cimport UNSATISFIABLE, Oracle
from ipamir_py.engine.workspace.workspace cimport inner, is_user_assumption

cdef enum:
    CONFLICT_BUDGET = 1000
    MOST_REPAIRS = 100


cdef inline bint drop_contradicted_hints(Workspace* workspace) noexcept nogil:
    """False if the core blames no hint."""
    cdef Oracle* oracle = workspace.oracle
    cdef bint dropped = False
    for lit in oracle.core:
        if not is_user_assumption(workspace, lit):
            oracle.retract(lit)
            dropped = True
    return dropped


cdef cppclass WarmStart:
    void run(Query* query) noexcept nogil:
        cdef Workspace* workspace = &this.workspace
        cdef Vec[Lit] assumed
        cdef uint32_t repairs = 0
        if workspace.oracle == NULL:
            workspace.start(query, create[Cdcl]())
        if not workspace.load():
            return
        for hint in query.hints:
            lit = inner(workspace, hint)
            if not workspace.oracle.claims[lit]:
                workspace.oracle.assume(lit)
                assumed.push(lit)
        while (workspace.solve(CONFLICT_BUDGET) == UNSATISFIABLE and repairs < MOST_REPAIRS
               and drop_contradicted_hints(workspace)):
            repairs += 1
        for lit in assumed:
            if workspace.oracle.claims[lit]:
                workspace.oracle.retract(lit)
