from libc.stdint cimport int8_t, int64_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport Row
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport Cost, Lit, Var
from ipamir_py.engine.sat.cdcl.analysis cimport Analysis
from ipamir_py.engine.sat.cdcl.assumption_level cimport AssumptionLevel
from ipamir_py.engine.sat.cdcl.reduction cimport Reduction
from ipamir_py.engine.sat.cdcl.rephasing cimport Rephasing
from ipamir_py.engine.sat.cdcl.restarts cimport Restarts
from ipamir_py.engine.sat.cdcl.trail cimport Trail
from ipamir_py.engine.sat.inprocessing.case_split cimport CaseSplit
from ipamir_py.engine.sat.inprocessing.reconstruction cimport Reconstruction
from ipamir_py.engine.sat.inprocessing.simplification cimport Simplification
from ipamir_py.engine.sat.inprocessing.vivification cimport Vivification
from ipamir_py.engine.sat.oracle cimport Oracle, Outcome
from ipamir_py.engine.sat.propagators.objective_bound cimport ObjectiveBound
from ipamir_py.engine.sat.propagators.parity cimport Parity
from ipamir_py.engine.sat.propagators.propagator cimport Propagator


# The built-in oracle: conflict-driven clause learning, made for many small changes. The trail
# survives between calls, and a new clause or assumption undoes only what it contradicts.
cdef cppclass Cdcl(Oracle):
    Trail trail
    AssumptionLevel assumption_level
    Analysis analysis
    Restarts restarts
    Rephasing rephasing
    Reduction reduction
    Vivification vivification
    Simplification simplification
    Reconstruction reconstruction
    CaseSplit case_split
    Parity parity
    ObjectiveBound bound
    Propagator* propagator  # or NULL; it runs only while the bound is active

    bint keeps_variables  # none is eliminated, as a propagator reads them all
    bint inconsistent
    bint is_paused  # the last call yielded, and no clause or assumption has changed since
    Cost paused_limit  # the objective bound at that moment
    uint64_t conflicts
    uint64_t search_ticks  # during a search, less the clock's reading at its start
    uint64_t vivified_at  # in those ticks
    uint64_t simplified_at
    Lit last_probed
    uint64_t random_state
    Vec[Lit] suggestions
    uint32_t next_suggestion
    uint64_t suggestions_end  # in conflicts
    Vec[Lit] incoming
    Vec[uint8_t] in_clause  # by literal

    void start(Context* context) noexcept nogil
    Var new_variable() noexcept nogil
    void add_clause(const Lit* lits, uint32_t size) noexcept nogil
    void add_row(Row row) noexcept nogil
    void set_aside(Var variable) noexcept nogil
    void add_lemma(const Lit* lits, uint32_t size, uint32_t glue) noexcept nogil
    bint welcomes_lemmas() noexcept nogil
    void set_phase(Lit lit) noexcept nogil
    void guide(Lit lit) noexcept nogil
    void suggest(Vec[Lit]& decisions) noexcept nogil
    void prefer(Lit lit) noexcept nogil
    void prefer_neither(Var variable) noexcept nogil
    int8_t implied(Lit lit) noexcept nogil
    bint probe(Lit lit, Vec[Lit]& consequences) noexcept nogil
    void split_cases(Vec[Lit]& clause, Vec[Lit]& implications) noexcept nogil
    Outcome search(int64_t conflict_budget) noexcept nogil
    void assumption_changed(Lit lit) noexcept nogil
    void assumptions_replaced(Vec[Lit]& former) noexcept nogil

    void start_over() noexcept nogil  # the next call does not go on where the last one paused
    void freeze(Var variable) noexcept nogil  # and restores it, if it was eliminated
    void insert(const Lit* lits, uint32_t size, uint8_t flags) noexcept nogil
    bint simplify(const Lit* lits, uint32_t size) noexcept nogil
    bint extend_last_trail() noexcept nogil
    # SATISFIABLE if propagation finds no conflict, and UNDECIDED if it was stopped.
    Outcome establish_assumptions() noexcept nogil
    Outcome decide_and_learn(int64_t conflict_budget, bint resumes) noexcept nogil
    bint propagate() noexcept nogil
    bint resolve_conflict() noexcept nogil
    void analyse_final() noexcept nogil
    Outcome inprocess() noexcept nogil  # and establishes the assumptions again
    Outcome record_model() noexcept nogil  # UNDECIDED if it was stopped
