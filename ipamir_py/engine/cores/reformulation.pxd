from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Weight
from ipamir_py.engine.cores.residual cimport Residual
from ipamir_py.engine.cores.store cimport Core, CoreStore
from ipamir_py.engine.problem.objective cimport Objective
from ipamir_py.engine.problem.query cimport Query, Support
from ipamir_py.engine.problem.weight_reader cimport WeightReader
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.sat.oracle cimport Oracle
from ipamir_py.engine.wrapper.growth cimport Growth
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# One for each stored core. It moves `amount` from each member: `forced` times that goes to the
# lower bound, and each output, which stands for one more true member, gets it as its weight.
cdef cppclass RelaxationStep:
    Weight amount
    Vec[Lit] outputs
    Label constraint  # in a proof: the members are at least `forced` plus the outputs
    bint is_candidate
    bint is_listed_as_conditional


cdef struct Decrease:
    Lit lit
    Weight amount


# The objective, rewritten as `lower_bound` plus residual weights, with the steps that led there.
# Invariant, once debts are settled: a literal's weight is its residual plus its steps' amounts.
# So a higher weight undoes nothing, and a lower one takes back only what its residual lacks.
cdef cppclass Reformulation:
    OracleWrapper wrapper
    Residual residual
    CoreStore store
    Vec[RelaxationStep] steps
    Cost lower_bound
    uint64_t live_lits  # of the steps that have an amount
    Growth growth
    Vec[Weight] known_weights  # by external literal
    WeightReader weight_reader
    Vec[uint32_t] conditional  # steps with conditions and, perhaps, an amount
    uint32_t confirmed  # leading entries of `conditional` that hold in `confirming_query`
    uint64_t confirming_query
    Vec[uint32_t] candidates  # steps whose members may all have weight again
    Vec[Decrease] decreases
    Support support  # of `lower_bound`: the user's assumptions among its steps' conditions
    uint64_t certificate_length  # the changes that its certificate has had
    Vec[uint8_t] is_premise  # by external literal

    void start(Query* query, Oracle* oracle) noexcept nogil  # owns the oracle
    # Once per query, and again while it returns False: it had to yield, and no bound holds yet.
    bint load() noexcept nogil
    # Stores the core if it is new, and moves its lightest residual weight. Returns its step.
    uint32_t take_core(Core* core, uint32_t forced) noexcept nogil
    # An output is implied when enough members are true, and is in no earlier step.
    void add_output(uint32_t step, Lit output) noexcept nogil
    # The same if a proof defines it as a threshold of the members, one above the last.
    void add_counting_output(uint32_t step, Lit output) noexcept nogil
    void replace_constraint(uint32_t step, Label constraint) noexcept nogil  # in a proof
    # Applies stored cores that can move at least `least` again, until a stop. Returns how many.
    uint32_t reuse_cores(Weight least) noexcept nogil
    uint32_t harden() noexcept nogil
    void assume_hardened() noexcept nogil  # by other methods
    void write(Objective* target) noexcept nogil  # as it stands, over internal literals
    void publish() noexcept nogil  # the same as the query's objective
    void report_bound() noexcept nogil  # to the query
    void conclude(Vec[Lit]& core) noexcept nogil  # as the wrapper does, but with its premises
    bint is_bloated() noexcept nogil  # see `has_outgrown`
    bint is_balanced() noexcept nogil  # the invariant

    void apply(uint32_t step, Weight amount) noexcept nogil
    void undo(uint32_t step, Weight amount) noexcept nogil
    void raise_weight(Lit lit, Weight amount) noexcept nogil
    bint apply_decreases() noexcept nogil  # False if it was stopped
    bint undo_unsupported() noexcept nogil  # likewise
    void queue_for_reuse(uint32_t occurrence) noexcept nogil
    bint conditions_hold(uint32_t step) noexcept nogil
