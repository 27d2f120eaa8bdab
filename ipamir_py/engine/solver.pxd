from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport Cost, Lit, Var
from ipamir_py.engine.base.stop cimport Terminate
from ipamir_py.engine.errors cimport Error
from ipamir_py.engine.io.proof_log cimport ProofLog
from ipamir_py.engine.io.recorder cimport Recorder
from ipamir_py.engine.policy.optimiser cimport Optimiser
from ipamir_py.engine.problem.answer cimport Answer, Snapshot
from ipamir_py.engine.problem.groups cimport Groups
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.superseded_rows cimport SupersededRows
from ipamir_py.engine.problem.variables cimport import_lit
from ipamir_py.engine.settings cimport Settings

ctypedef void (*UserProgress)(
    void* state, uint64_t lower_bound, uint64_t cost, int has_solution) noexcept nogil


cdef enum State:
    READY
    SOLVING  # so any call now comes from a callback
    LOST  # for good: `error` says why, and every solve answers 40


# The IPAMIR state machine: what ipamir_init returns. The functions in calls/ check the user's
# arguments and edit the problem; `solve` turns the optimiser's outcome into the user's answer.
cdef cppclass Solver(Answer):
    State state
    Error error
    bint is_clone
    bint is_prepared  # the optimiser took in the last query before any stop

    Context context
    Settings settings
    Problem problem
    Groups groups
    SupersededRows superseded
    Optimiser optimiser
    Recorder recorder
    ProofLog proof_log

    uint64_t hard_clause_count  # as the user stated them
    Vec[Lit] open_clause  # what ipamir_add_hard has given since the last 0
    Vec[Lit] assumptions  # these five are for the next query
    Vec[uint32_t] assumed_groups
    Vec[Lit] hints
    bint has_target
    uint64_t target

    Terminate terminate
    void* terminate_state
    double terminate_interval
    double next_terminate  # when it may be called again
    UserProgress progress
    void* progress_state
    Cost reported_bound  # in this query, like the next
    Cost reported_cost
    bint is_reporting  # `progress` is running

    Vec[Var] needless  # selectors that are true in the solution although their groups hold

    Vec[Lit] scratch
    Vec[uint8_t] marks  # by literal; all 0 between calls

    void start() noexcept nogil
    void read_environment() noexcept nogil
    void start_recording() noexcept nogil
    void copy_problem_from(Solver* original) noexcept nogil

    int solve() noexcept nogil  # after `forget`
    void clear_assumptions() noexcept nogil
    void fill_snapshot(Snapshot* snapshot) noexcept nogil


cdef inline Lit dense(Solver* solver, int32_t user_lit) noexcept nogil:
    return import_lit(&solver.variables, &solver.problem, user_lit)
