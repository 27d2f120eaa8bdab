from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Var, Weight, is_negative, negate, var_of
from ipamir_py.engine.base.statistics cimport Statistics
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.presolve.constraints cimport ConstraintId, Constraints
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.reconstruction cimport Reconstruction


cdef enum Fate:
    RESTING  # at its cheapest value
    SOLVED  # at its value in an optimum of its component
    FIXED  # at the value that the constraints imply
    ELIMINATED  # its value follows from the others'
    ACTIVE  # in the formula


cdef struct Standing:
    ConstraintId parked  # the first of its list, or NONE
    Var link  # its number in the formula, or NONE; while SOLVED, the next of its component
    uint8_t fate
    uint8_t value
    uint8_t is_assumed  # in this query, and with that value
    uint8_t was_restored  # so it is not eliminated a second time


cdef struct RowWatch:
    ConstraintId row
    uint32_t next
    Weight weight  # that the row must be ready for once the variable is active


# Decides which part of the problem a query has to search. The variables that are not active have
# values that are optimal whatever the active ones do: an autarky of least cost.
#
# Invariant, after `propagate`: each constraint is either active, with all its variables but those
# that are fixed, or parked with a variable whose value satisfies it. Activating a variable makes
# its constraints look for another such witness, and those that find none activate theirs. So an
# edit or an assumption costs only what it reaches, and undoes just as much as it must.
cdef cppclass Autarky:
    Problem* problem
    Reconstruction* solution
    Statistics* statistics
    Constraints constraints
    Vec[Standing] standings  # by variable
    Cost offset  # what the variables that are not active cost
    uint64_t active_size  # as `size_of` counts

    # What has become active since the reader cleared these. It resets `propagated` too.
    Vec[Var] new_variables
    Vec[ConstraintId] new_constraints
    uint32_t propagated  # of those variables
    uint32_t prefetched  # words of the problem's clauses

    Vec[ConstraintId] next_parked  # by constraint, like the next
    Vec[uint8_t] moves  # from one witness to another

    # A row can need many witnesses, so it watches each term that is false.
    Vec[uint32_t] first_row_watch  # by variable, or NONE
    Vec[RowWatch] row_watches
    uint32_t free_row_watch
    Vec[Cost] slacks  # of rows: the weight that may yet become true; negative once it is active

    # With all of its variables resting, at its present weights.
    void start(Problem* problem, Reconstruction* solution, Statistics* statistics) noexcept nogil
    void add_variables() noexcept nogil  # the problem's new ones, resting at false
    void follow_weights() noexcept nogil  # the problem's new ones; before anything else is done
    void assume(Lit lit) noexcept nogil  # until the caller clears `is_assumed`
    void activate(Var variable) noexcept nogil
    void place(ConstraintId id) noexcept nogil  # parks it or activates it
    # Places the problem's new constraints too. False if it was stopped, or if the active part is on
    # course for more than that size. It goes on at the next call.
    bint propagate(Stop* stop, uint64_t largest_size) noexcept nogil
    void let_rest(Var variable) noexcept nogil  # an active one; its constraints need new places

    # For presolve, which keeps the invariant itself. Each takes an active variable's true literal.
    void set_aside(Lit lit, Fate fate) noexcept nogil
    void park(ConstraintId id, Var witness) noexcept nogil
    void keep_active(ConstraintId id) noexcept nogil


cdef inline bint is_active(Autarky* autarky, Var variable) noexcept nogil:
    return autarky.standings[variable].fate == ACTIVE


cdef inline Lit formula_lit(Autarky* autarky, Lit lit) noexcept nogil:
    """Of an active variable that has its number."""
    return (autarky.standings[var_of(lit)].link << 1) | is_negative(lit)


cdef inline bint is_true_at_rest(Problem* problem, Lit lit) noexcept nogil:
    """The cheaper value, or else false."""
    if problem.weights[lit] == problem.weights[negate(lit)]:
        return is_negative(lit)
    return problem.weights[lit] < problem.weights[negate(lit)]


# A quick sign of a large autarky, from one pass that moves no clause to another witness: those that
# find none have at most so many literals.
cdef inline bint is_mostly_at_rest(Problem* problem, uint64_t most_literals) noexcept nogil:
    cdef Vec[uint8_t] is_true, is_witness  # by literal, and by variable
    cdef uint64_t literals = 0
    cdef Lit lit, witness, newest
    is_witness.grow(problem.variables)
    for lit in range(problem.weights.size):
        is_true.push(is_true_at_rest(problem, lit))
    for clause in problem.clauses:
        witness = newest = 0
        for lit in clause:
            witness, newest = max(witness, (lit + 1) * is_true[lit]), max(newest, lit)
        if witness:
            is_witness[var_of(witness - 1)] = True
        elif clause.size and not is_witness[var_of(newest)] and (
                problem.weights[newest] == problem.weights[negate(newest)]):
            is_true[newest], is_true[negate(newest)] = True, False
            is_witness[var_of(newest)] = True
        else:
            literals += clause.size
            if literals > most_literals:
                return False
    return True
