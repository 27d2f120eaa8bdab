from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Weight
from ipamir_py.engine.cores.store cimport Core
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# The part of the objective that the lower bound has not yet accounted for, as weights on the
# oracle's literals. It assumes the heavy ones false (stratification), and those that no better
# solution can afford (hardening).
cdef cppclass Residual:
    OracleWrapper* wrapper
    Vec[Weight] weights  # by literal
    Vec[Lit] terms  # every literal that has had a weight
    Weight threshold  # the lightest weight that is assumed; at least 1
    Weight heaviest  # bounds on all weights there have been
    Weight lightest
    Vec[Lit] hardened

    Vec[uint8_t] flags  # by literal
    Vec[Lit] changed  # their assumptions are out of date
    Vec[Lit] waiting  # all that are below the threshold, and perhaps others
    Cost hardened_gap  # nothing more can be hardened until the gap is smaller

    void start(OracleWrapper* wrapper) noexcept nogil
    void set(Lit lit, Weight weight) noexcept nogil
    bint assume_stratum() noexcept nogil  # before each SAT call; False if stopped midway
    void retract_all() noexcept nogil  # until the next `assume_stratum`
    void restratify() noexcept nogil  # back to the heaviest stratum
    # After a model: admits the heaviest weights that it pays. False if it pays none.
    bint next_stratum() noexcept nogil
    # `gap` is the upper bound less the bound that these weights add to. Returns how many.
    uint32_t harden(Cost gap) noexcept nogil
    void soften() noexcept nogil  # hardening holds for one query
    bint is_condition(Lit assumption) noexcept nogil  # the user's, or from hardening
    void split(Vec[Lit]& assumptions, Core* core) noexcept nogil  # an oracle's core
    Weight least_weight(const Lit* lits, uint32_t count) noexcept nogil


cdef inline Weight residual_of(Residual* residual, Lit lit) noexcept nogil:
    return residual.weights[lit] if lit < residual.weights.size else 0
