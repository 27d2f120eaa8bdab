from libc.stdint cimport int8_t, int64_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport Row
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport Lit, Var, is_negative, var_of
from ipamir_py.engine.encodings.sink cimport ClauseSink
from ipamir_py.engine.proof.buffer cimport Name

cdef enum Outcome:
    UNDECIDED  # out of budget, told to yield, or failed
    SATISFIABLE
    UNSATISFIABLE


cdef enum:
    NO_BUDGET = -1
    PROPAGATE_ONLY = 0


cdef enum Guidance:  # when decisions take their values from the solution given by `guide`
    AT_REPHASING  # now and then, in a long call
    CONSERVATIVE  # always
    OPTIMISTIC  # always, but a preferred value comes first (as in Nadel's TORC)


cdef cppclass Suspended:  # a second set of the oracle's tables; all zero while it is not in use
    Vec[uint8_t] assumed
    Vec[Lit] assumptions
    Vec[uint8_t] listed
    uint32_t assumption_count


# An incremental SAT solver whose assumptions stay until they are retracted. This class keeps
# the assumptions; an implementation adds `new_variable`, `add_clause` and `search`.
cdef cppclass Oracle(ClauseSink):
    Context* context
    Vec[Name] names  # by variable, in a proof; whoever adds a variable names it
    bint has_budgets  # if not, `solve` ignores its budget, and optional calls are best left out
    bint propagates  # if not, `implied` and `probe` know nothing
    Guidance guidance  # the owner may change it at any time
    bint wants_solution  # a call has become long enough to use one

    Vec[uint8_t] model  # by variable: the latest model, false at first
    Vec[Var] flipped  # variables whose entry in `model` changed; the reader clears it
    Vec[Lit] core  # after UNSATISFIABLE: assumptions that cannot hold together, each once
    Vec[uint32_t] lemmas  # good learnt clauses: size, glue, literals; the reader clears it

    uint64_t depths  # the decisions on the trail, summed over its conflicts

    Vec[uint8_t] assumed  # by literal: times assumed, less retractions; at most 255
    Vec[Lit] assumptions  # every assumed literal, once, and some retracted ones
    Vec[uint8_t] listed  # by literal: it is in `assumptions`
    uint32_t assumption_count
    Suspended suspended
    Vec[Lit] withheld  # a long core that a stop kept from the caller

    void start(Context* context) noexcept nogil
    Var new_variable() noexcept nogil
    void assume(Lit lit) noexcept nogil
    void retract(Lit lit) noexcept nogil
    # Sets all assumptions aside; `resume` retracts any made since and brings those back.
    void suspend() noexcept nogil
    void resume() noexcept nogil
    Outcome solve(int64_t conflict_budget) noexcept nogil
    # Propagates the assumptions. False if they conflict, or if the user has asked to stop.
    bint prepare_probing() noexcept nogil

    void add_row(Row row) noexcept nogil  # of the problem; as clauses, unless it knows better
    void set_aside(Var variable) noexcept nogil  # a new one, which needs no value until it is used
    void add_lemma(const Lit* lits, uint32_t size, uint32_t glue) noexcept nogil  # may be dropped
    bint welcomes_lemmas() noexcept nogil  # not if they would undo work that is dear to repeat
    void set_phase(Lit lit) noexcept nogil  # try this value next time
    void guide(Lit lit) noexcept nogil  # it is true in the best solution; undoes nothing
    void suggest(Vec[Lit]& decisions) noexcept nogil  # decide these first, while that is easy
    void prefer(Lit lit) noexcept nogil  # try this value first, always
    void prefer_neither(Var variable) noexcept nogil
    # After `prepare_probing`: 1 or -1 if it is fixed, else 0.
    int8_t implied(Lit lit) noexcept nogil
    # In the same state: lists what `lit` would imply besides. False if that is a conflict.
    bint probe(Lit lit, Vec[Lit]& consequences) noexcept nogil
    # Likewise: appends binary clauses that need a split over the cases of one of the oracle's
    # clauses. Each is a literal of that clause, then what holds without it (or it again).
    void split_cases(Vec[Lit]& clause, Vec[Lit]& implications) noexcept nogil

    # For implementations.
    Outcome search(int64_t conflict_budget) noexcept nogil
    void assumption_changed(Lit lit) noexcept nogil
    void assumptions_replaced(Vec[Lit]& former) noexcept nogil  # by those in `assumptions`
    void prune_assumptions() noexcept nogil  # leaves exactly the assumptions in `assumptions`


cdef inline bint model_holds(Oracle* oracle, Lit lit) noexcept nogil:
    return oracle.model[var_of(lit)] != is_negative(lit)


cdef inline void record_in_model(Oracle* oracle, Lit true_lit) noexcept nogil:
    if not model_holds(oracle, true_lit):
        oracle.model[var_of(true_lit)] ^= 1
        oracle.flipped.push(var_of(true_lit))
