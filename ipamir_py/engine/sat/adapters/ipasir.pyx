from libc.string cimport strncmp

from ipamir_py.engine.base.literals cimport literal
from ipamir_py.engine.base.stop cimport NEVER, Stop, user_stopped
from ipamir_py.engine.sat.adapters.external cimport (
    SAYS_SATISFIABLE, SAYS_UNKNOWN, SAYS_UNSATISFIABLE, from_dimacs)
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, record_in_model

ctypedef const char* (*Signature)() noexcept nogil
ctypedef void (*SetOption)(void* solver, const char* name, int value) noexcept nogil


cdef enum:
    LONGEST_COUNTED = 1 << 16  # literals; some solvers allocate a buffer of this length


cdef void count_conflict(void* state, int32_t* _clause) noexcept nogil:
    (<Ipasir*>state).charge(1)


cdef int must_stop(void* state) noexcept nogil:
    cdef Ipasir* oracle = <Ipasir*>state
    cdef Stop* stop = &oracle.context.stop
    stop.ticks += 1000
    oracle.was_told_to_stop |= (
        user_stopped(stop) or stop.ticks >= max(stop.slice_end, oracle.yield_after)
        or oracle.context.statistics.conflicts >= oracle.conflict_limit)
    return oracle.was_told_to_stop


cdef cppclass IpasirLibrary:
    bint load(const char* path) noexcept nogil:
        cdef SharedLibrary* library = &this.library
        if not library.open(path, NULL):
            return False
        library.require(&this.init, "ipasir_init")
        library.require(&this.release, "ipasir_release")
        library.require(&this.add, "ipasir_add")
        library.require(&this.assume, "ipasir_assume")
        library.require(&this.solve, "ipasir_solve")
        library.require(&this.val, "ipasir_val")
        library.require(&this.failed, "ipasir_failed")
        if not library.has_required(path):
            return False
        library.require(&this.set_terminate, "ipasir_set_terminate")
        library.require(&this.set_learn, "ipasir_set_learn")
        return True

    bint is_cadical() noexcept nogil:
        cdef Signature signature = <Signature>this.library.find("ipasir_signature")
        return signature != NULL and strncmp(signature(), "cadical-", 8) == 0


cdef cppclass Ipasir(External):
    void start(Context* context) noexcept nogil:
        cdef SetOption set_cadical_option
        this.context = context
        if not this.api.load(context.options.text("sat")):
            this.fail("can no longer be loaded")
            return
        this.solver = this.api.init()
        if this.solver == NULL:
            this.fail("could not make a solver")
            return
        # CaDiCaL reports some contradictions on standard output, and IPASIR has no way to object.
        set_cadical_option = <SetOption>this.api.library.find("ccadical_set_option")
        if set_cadical_option != NULL and this.api.is_cadical():
            set_cadical_option(this.solver, "quiet", True)
        if this.api.set_terminate != NULL:
            this.api.set_terminate(this.solver, this, must_stop)
        if this.api.set_learn != NULL:
            this.api.set_learn(this.solver, this, LONGEST_COUNTED, count_conflict)
        this.has_budgets = this.api.set_terminate != NULL and this.api.set_learn != NULL

    void __dealloc__() noexcept nogil:
        if this.solver != NULL:
            this.api.release(this.solver)

    void send_clauses() noexcept nogil:
        if this.solver != NULL:
            for number in this.unsent:
                this.api.add(this.solver, number)
        this.unsent.clear()

    int ask(int64_t conflict_budget) noexcept nogil:
        cdef uint64_t began = this.context.stop.ticks
        cdef int answer
        this.send_clauses()
        for lit in this.asked:
            this.api.assume(this.solver, lit)
        this.conflict_limit = NEVER
        if conflict_budget != NO_BUDGET:
            this.conflict_limit = this.context.statistics.conflicts + conflict_budget
        this.yield_after = began + this.least_ticks
        this.was_told_to_stop = False
        answer = this.api.solve(this.solver)
        if answer == SAYS_SATISFIABLE:
            for variable in range(this.in_clause.size):
                if this.in_clause[variable]:  # 0 means that either value will do
                    record_in_model(
                        this, literal(variable, this.api.val(this.solver, variable + 1) > 0))
        elif answer == SAYS_UNSATISFIABLE:
            for lit in this.asked:
                if this.api.failed(this.solver, lit):
                    this.core.push(from_dimacs(lit))
        elif answer == SAYS_UNKNOWN and not this.was_told_to_stop:
            this.fail("gave up")
        if answer != SAYS_UNKNOWN:
            this.least_ticks = 0
        elif conflict_budget == NO_BUDGET:
            this.least_ticks = 2 * (this.context.stop.ticks - began)
        return answer
