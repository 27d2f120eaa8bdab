from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Var
from ipamir_py.engine.presolve.autarky cimport SOLVED, Autarky
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.proof.logger cimport Logger, extend_certificate


cdef struct SolvedBound:
    Var variable  # any of the component's
    Label constraint


# For a proof: the lower bounds of the components that were solved and set aside. The rest of the
# autarky's offset needs none, as it comes from facts, assumptions and cheapest values.
cdef cppclass SolvedBounds:
    Vec[SolvedBound] bounds
    Label certificate  # their sum


cdef inline void add_solved_bound(
    SolvedBounds* solved, Logger* logger, Var variable, Label constraint
) noexcept nogil:
    solved.bounds.push(SolvedBound(variable, constraint))
    solved.certificate = extend_certificate(logger, solved.certificate, constraint, 1)


cdef inline Label follow_autarky(
    SolvedBounds* solved, Logger* logger, Autarky* autarky
) noexcept nogil:
    """Drops those whose components are no longer set aside. Returns the certificate."""
    cdef uint32_t kept = 0
    cdef SolvedBound bound
    for bound in solved.bounds:
        if autarky.standings[bound.variable].fate == SOLVED:
            solved.bounds[kept] = bound
            kept += 1
        else:
            solved.certificate = extend_certificate(
                logger, solved.certificate, bound.constraint, -1)
    solved.bounds.truncate(kept)
    return solved.certificate
