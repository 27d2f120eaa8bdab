from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.encodings.blocking cimport BlockingSink
from ipamir_py.engine.encodings.pb_encoder cimport PbEncoder
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.problem.weight_reader cimport WeightReader
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper

# The choices of the option `cardinality`, in order: how one bound gives way to the next
# (Martins, Joshi, Manquinho and Lynce, 2014).
cdef enum Scheme:
    REBUILDING  # a new oracle and a new sum
    BLOCKING  # a new sum; a blocking literal disables the old one
    WEAKENING  # one sum over all soft literals, encoded once up to the upper bound
    ITERATIVE  # one sum, which gains inputs and outputs as they are needed


# An oracle with the hard clauses, some soft literals held false, and a limit on the sum of
# others. All of that but the hard clauses is assumed. Arguments are the problem's literals.
cdef cppclass Cardinality:
    OracleWrapper wrapper
    WeightReader weight_reader  # for the owner, who holds and relaxes literals by their weight
    Scheme scheme
    Vec[uint8_t] assumed_false  # by literal

    PbEncoder* sum  # NULL until it is needed
    uint32_t counted  # how many of the relaxed literals are in it
    Vec[Lit] enforcing  # the assumptions that make the limit
    BlockingSink blocking
    Vec[Lit] reserved  # weakening, by held literal: the input that it will set once relaxed
    uint32_t next_reserved  # weakening: in the problem's soft literals; NONE once all are read
    Cost reserved_bound  # weakening: the bound that is still to be encoded, or -1

    void start(Query* query, Scheme scheme) noexcept nogil
    void __dealloc__() noexcept nogil
    void assume_false(Lit lit, bint is_assumed_false) noexcept nogil
    bint is_assumed_false(Lit lit) noexcept nogil
    # Until `retire_sum`, the list may only grow and its weights must stay. False if it yielded.
    bint limit(Vec[Lit]& relaxed, Cost bound) noexcept nogil
    bint enforces_limit(Lit assumption) noexcept nogil  # an oracle's literal
    void retire_sum() noexcept nogil

    void start_sum() noexcept nogil
    void lift_limit() noexcept nogil
