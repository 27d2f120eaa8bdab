# Hardened literals are assumptions, so their clauses and columns still burden every method. Once
# they are many, a hard query does better to fix them and start again on what is left.
from libc.stdint cimport uint8_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport INFINITE_COST, Cost, Lit, negate
from ipamir_py.engine.policy.rebuilds cimport Rebuilds, is_query_hard
from ipamir_py.engine.presolve.formula cimport Formula
from ipamir_py.engine.problem.definitions cimport is_defined
from ipamir_py.engine.problem.pool cimport pool_holds
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.proof.logger cimport is_on

cdef enum:
    FIXED_PART = 3  # one in so many variables must be hardened


cdef inline void list_hardened(Query* query, Vec[Lit]& lits) noexcept nogil:
    """Those of the best solution that every better one has too, whatever the assumptions."""
    cdef Vec[uint8_t] is_hardened
    cdef Lit lit
    is_hardened.grow(query.problem.weights.size)
    for lit in query.problem.softs:
        is_hardened[negate(lit)] = <Cost>query.problem.weights[lit] >= query.upper_bound
    if query.problem.assumptions.size == 0:
        for lit in query.hardened:
            if not is_defined(lit):
                is_hardened[lit] = True
    for lit in range(is_hardened.size):
        if is_hardened[lit] and pool_holds(&query.pool, query.pool.best, lit):
            lits.push(lit)
    query.context.stop.ticks += (is_hardened.size + query.hardened.size) // 4


cdef inline void list_worth_fixing(
    Query* query, Formula* formula, Rebuilds* rebuilds, Vec[Lit]& lits
) noexcept nogil:
    lits.clear()
    if (query.upper_bound != INFINITE_COST and query.context.options.harden
            and not is_on(&query.logger)
            and is_query_hard(rebuilds, formula.stated, 2 * formula.restrictions.times_softened)):
        list_hardened(query, lits)
    if FIXED_PART * <uint64_t>lits.size < query.problem.variables and (
            query.context.options.garbage_slack):
        lits.clear()
