from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Var, Weight
from ipamir_py.engine.cores.minimiser cimport Minimiser
from ipamir_py.engine.methods.ihs.hitting_sets cimport HittingSets
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.problem.weight_reader cimport WeightReader
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper

cdef enum IhsStage:
    LOADING_ORACLE
    SEEDING
    GREEDY  # these two choose a hitting set
    EXACT


# Implicit hitting sets (Davies and Bacchus, 2011), incremental by conditional cores (Niskanen,
# Berg and Järvisalo, 2022). A cheapest hitting set of the known cores is a lower bound. The
# oracle then finds a model that pays for no more than that set, or else more cores.
cdef cppclass Ihs(Search):
    OracleWrapper wrapper
    WeightReader weight_reader
    HittingSets sets
    Minimiser minimiser
    Vec[Lit] core

    IhsStage stage
    bint is_extracting  # cores that the stage's hitting set misses
    uint32_t cores_this_round
    Vec[Lit] assumed  # by external variable: its cheaper literal if that is assumed, else NONE
    Vec[Weight] weights  # by internal literal, for the minimiser

    void begin() noexcept nogil
    void run() noexcept nogil

    void load() noexcept nogil
    void choose_hitting_set() noexcept nogil
    void begin_round(bint pays_for_all) noexcept nogil
    void extract() noexcept nogil
    void take_core() noexcept nogil
    void set_paid(Var variable, bint is_paid) noexcept nogil
