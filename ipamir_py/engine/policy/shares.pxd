# The rule by which `auto` shares the time of a query: each method gets time in proportion to its
# chance of paying off soon. The weights were fitted to the benchmarks, and are rough.
from libc.math cimport sqrt

from ipamir_py.engine.base.literals cimport INFINITE_COST, Cost
from ipamir_py.engine.base.stop cimport time_used
from ipamir_py.engine.policy.portfolio cimport Method, Portfolio
from ipamir_py.engine.policy.schedule cimport Account
from ipamir_py.engine.problem.query cimport Query

cdef extern from *:
    const double LEAST_CHANCE "0.02"
    const double FULL_RATE "0.25"  # of progress, at which a few more turns would close the gap
    const double SHALLOW "13.0"  # the depth of a tree that is about to end
    const double TRUSTED_AGE "3e7"  # ticks, of a query whose signs are half trusted
    const double MIDDLE_AGE "4e8"  # ticks, of a query whose time limit is not known


cdef inline double cube(double value) noexcept nogil:
    return value * value * value


# ---- The signs, each from 0 to 1 ----

cdef inline double novelty(Portfolio* policy, Method* method) noexcept nogil:
    """It has had too little time to be judged."""
    return policy.head_start / (policy.head_start + 0.5 * method.spent + 1)


cdef inline double lead(Portfolio* policy, Method* method) noexcept nogil:
    """Its own bound is near the best. This needs no progress, so a long call keeps its turns."""
    cdef Cost best = 0, upper = policy.query.upper_bound
    cdef size_t index
    for index in range(policy.methods.size):
        best = max(best, min(policy.methods[index].own_bound, upper))
    if upper == INFINITE_COST:
        upper = 2 * best
    return cube(<double>(upper - best + 1) / <double>(upper - min(method.own_bound, best) + 1))


cdef inline double pace(Method* method) noexcept nogil:
    """It is closing its gap."""
    cdef double part = min(1.0, method.progress_rate / FULL_RATE)
    return part * sqrt(part)


cdef inline double shallowness(Method* method) noexcept nogil:
    """Its tree looks small."""
    return cube(SHALLOW / max(method.tree_depth, SHALLOW))


cdef inline double freshness(Method* method) noexcept nogil:
    """It found a better solution of late."""
    return <double>method.spent_at_solution / (method.spent + 1)


cdef inline double maturity(Portfolio* policy, double halfway) noexcept nogil:
    """Of the query, which reaches a half after so many ticks."""
    cdef double age = 0
    cdef size_t index
    for index in range(policy.methods.size):
        age += policy.methods[index].spent
    return age / (age + halfway)


cdef inline double urgency(Portfolio* policy) noexcept nogil:
    """A stop is near, so only the solution will count. That begins at a tenth of the time limit.
    Without a limit it grows with the query's age, and with what the gap leaves at stake."""
    cdef Query* query = policy.query
    cdef double lateness = max(0.0, 2 * time_used(&query.context.stop) - 0.2)
    cdef double stake = min(1.0, 10 * (1 - <double>query.lower_bound / <double>query.upper_bound))
    cdef double age = 0.9 * maturity(policy, MIDDLE_AGE)
    return max(lateness * lateness, stake * age * age)


# ---- The chances ----

cdef inline double chance_to_prove(Portfolio* policy, Method* method) noexcept nogil:
    return LEAST_CHANCE + method.prior * (0.4 * novelty(policy, method) + 0.5 * lead(policy, method)
                                          + 0.7 * pace(method) + 0.7 * shallowness(method))


cdef inline double chance_to_improve(
    Portfolio* policy, Method* method, double proving
) noexcept nogil:
    """For a method that proves nothing. `proving` is the sum of the others' chances."""
    cdef double fresh = freshness(method)
    cdef double least = 0.2 if policy.query.upper_bound != INFINITE_COST else 1
    return (LEAST_CHANCE + 0.05 * novelty(policy, method) + 0.1 * pace(method) + 0.5 * fresh * fresh
            + proving * urgency(policy) * (least + 6 * fresh))


cdef inline void favour_leader(Portfolio* policy, size_t provers) noexcept nogil:
    """Among the first so many methods, whose total stays. The signs grow surer as a query ages, and
    a long one is nearly always proved by the method that they favour."""
    cdef Account* accounts = policy.schedule.accounts.data
    cdef double trust = maturity(policy, TRUSTED_AGE + 10 * policy.head_start)
    cdef double best = 0, before = 0, after = 0
    cdef size_t index
    for index in range(provers):
        best = max(best, accounts[index].base_share)
        before += accounts[index].base_share
    if best == 0:
        return
    for index in range(provers):
        accounts[index].base_share *= 1 - trust * min(1 - accounts[index].base_share / best, 0.75)
        after += accounts[index].base_share
    for index in range(provers):
        accounts[index].base_share *= before / after
