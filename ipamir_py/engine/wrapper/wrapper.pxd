from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Cost, Lit, Var, var_of
from ipamir_py.engine.encodings.sink cimport ClauseSink
from ipamir_py.engine.problem.definitions cimport definition_of, is_defined
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.problem.weight_reader cimport WeightReader
from ipamir_py.engine.sat.oracle cimport Oracle, Outcome


cdef enum:  # why a literal is assumed throughout the query
    BY_USER = 1
    BY_METHOD = 2  # which may rest on any of the user's assumptions


# One SAT oracle kept in step with the formula. It has only the definitions that it uses, so it
# packs its variables: their numbers are "internal", against the formula's "external". As a sink, it
# takes encodings.
cdef cppclass OracleWrapper(ClauseSink):
    Query* query
    Oracle* oracle
    Vec[Var] internal_vars
    Vec[Var] external_vars  # NONE for a variable that no other oracle knows
    Vec[Var] defined_vars  # internal, by definition; NONE until it is loaded
    uint32_t forgotten_definitions  # that those numbers allow for
    bint shares_definitions  # the one oracle whose encodings become the formula's
    Vec[Lit] assumptions  # internal: the user's, in force in the oracle
    Vec[uint8_t] user_assumed  # by internal literal
    bint was_ever_loaded
    uint64_t loaded_query  # the number of the one whose assumptions and hints it has
    uint32_t clause_cursor
    uint32_t row_cursor
    # By place: clauses that the owner wants left out, or NULL. Once any is, the oracle's models
    # are no solutions, and are not offered.
    Vec[uint8_t]* omitted
    bint is_relaxed
    WeightReader weight_reader
    uint64_t lemma_cursor
    uint64_t core_cursor
    uint32_t implication_cursor
    uint32_t hardened_cursor
    Cost guiding_cost  # of the solution that the oracle was last given, in this query
    uint32_t author  # of lemmas
    Vec[Lit] lits

    void start(Query* query, Oracle* oracle) noexcept nogil  # starts and owns the oracle
    void __dealloc__() noexcept nogil
    # A definition: the variable, then at once the clauses that make it true.
    Var new_variable() noexcept nogil
    void add_clause(const Lit* lits, uint32_t size) noexcept nogil
    # Of an external literal, and all that it rests on. False if it was stopped; call it again.
    bint load_definition(Lit lit) noexcept nogil
    # Brings in the new variables, clauses, assumptions and hints. Call it once per query, and
    # again for as long as it returns False, which means that it had to yield.
    bint load() noexcept nogil
    # Offers any model to the query.
    Outcome solve(int64_t conflict_budget) noexcept nogil
    # Under the user's assumptions alone. Ends the query if there is no solution.
    void solve_hard_clauses() noexcept nogil
    # Ends the query on a core that blames no soft literal: either it is infeasible, or the rest
    # of the core says that the best solution cannot be improved.
    void conclude(Vec[Lit]& core) noexcept nogil
    # Passes a core on to the other methods, unless it has a literal of an encoding.
    void share_core(Vec[Lit]& core) noexcept nogil
    # Counts as one of the user's assumptions until the next query. Only once there is a solution.
    void assume_for_query(Lit lit) noexcept nogil
    void assume_hardened() noexcept nogil  # likewise, what any method has hardened since
    void share_hardened(Lit lit) noexcept nogil  # unless the others cannot know it
    # Sets the phases, once. For more, set the oracle's `guidance`: `solve` keeps it informed.
    void follow_best_solution() noexcept nogil

    bint load_constraints() noexcept nogil
    void load_assumptions() noexcept nogil
    void import_lemmas() noexcept nogil
    void export_lemmas() noexcept nogil
    void offer_model() noexcept nogil


cdef inline Lit internal(OracleWrapper* wrapper, Lit lit) noexcept nogil:
    return (wrapper.internal_vars[var_of(lit)] << 1) | (lit & 1u)


cdef inline Lit internal_if_loaded(OracleWrapper* wrapper, Lit lit) noexcept nogil:
    """For a literal that may be a defined one; NONE if the oracle lacks it."""
    cdef uint32_t index = definition_of(&wrapper.query.definitions, lit)
    if not is_defined(lit):
        return internal(wrapper, lit)
    if (wrapper.forgotten_definitions != wrapper.query.definitions.forgotten
            or index >= wrapper.defined_vars.size or wrapper.defined_vars[index] == NONE):
        return NONE
    return (wrapper.defined_vars[index] << 1) | (lit & 1u)


cdef inline Lit external_or_defined(OracleWrapper* wrapper, Lit lit) noexcept nogil:
    """NONE for a literal that no other oracle knows."""
    if var_of(lit) >= wrapper.external_vars.size or wrapper.external_vars[var_of(lit)] == NONE:
        return NONE
    return (wrapper.external_vars[var_of(lit)] << 1) | (lit & 1u)


cdef inline Lit external(OracleWrapper* wrapper, Lit lit) noexcept nogil:
    """NONE for a literal of an encoding."""
    lit = external_or_defined(wrapper, lit)
    return NONE if is_defined(lit) else lit


cdef inline bint is_user_assumption(OracleWrapper* wrapper, Lit lit) noexcept nogil:
    return lit < wrapper.user_assumed.size and wrapper.user_assumed[lit]


cdef inline bint is_users_own(OracleWrapper* wrapper, Lit lit) noexcept nogil:
    return is_user_assumption(wrapper, lit) and wrapper.user_assumed[lit] == BY_USER
