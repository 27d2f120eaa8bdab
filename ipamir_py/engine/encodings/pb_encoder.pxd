from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport Term
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Weight
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.encodings.adder cimport Adder
from ipamir_py.engine.encodings.sink cimport ClauseSink
from ipamir_py.engine.encodings.weighted_totalizer cimport WeightedTotalizer
from ipamir_py.engine.proof.buffer cimport Name
from ipamir_py.engine.proof.logger cimport Logger, add_meaning, round_sum_to


# In a proof: that the sum is at least the next one above a bound.
cdef struct Excess:
    Name threshold  # 0 if the literal is the sum's only input, and so needs no definition
    Weight divisor


# Bounds on a weighted sum, to which inputs may be added at any time. It is a totalizer while that
# is small, and adders from then on. All its clauses are definitions. Its fields start at zero.
cdef cppclass PbEncoder:
    ClauseSink* sink
    Stop* stop  # if the owner sets it, encoding yields to it
    uint64_t unary_limit  # planning steps per input that the totalizer may take

    Vec[Term] inputs
    uint32_t encoded  # how many of them the encoding in use has taken in
    Cost total
    Weight divisor  # of all the weights
    bint is_binary
    WeightedTotalizer totalizer
    Adder adder

    void start(ClauseSink* sink) noexcept nogil
    void add(Lit lit, Weight weight) noexcept nogil
    # A literal that is implied when the true inputs so far weigh more than `bound`, and is free
    # otherwise. NONE if it had to yield; the next call goes on from there.
    Lit exceeds(Cost bound) noexcept nogil
    # After `exceeds(bound)`, with bound >= 0: no sum lies between the bound and this. It is the
    # next reachable sum unless `is_binary`, and INFINITE_COST if there is none.
    Cost next_sum(Cost bound) noexcept nogil
    Excess excess_of(Lit exceeded) noexcept nogil  # for a literal from `exceeds`
    # After `exceeds`: the sums up to that bound are too many to try one by one.
    bint has_many_sums() noexcept nogil

    Lit exceeds_in_unary(Cost bound) noexcept nogil
    Lit exceeds_in_binary(Cost bound) noexcept nogil


cdef inline void add_excess(Logger* logger, Excess excess) noexcept nogil:
    """As the start of a sum, in a claim under which the literal is true."""
    if excess.threshold:
        add_meaning(logger, excess.threshold, 1)
        round_sum_to(logger, excess.divisor)
