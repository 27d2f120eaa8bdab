from libc.string cimport memset

from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.context cimport has_failed, release_highs_scheduler
from ipamir_py.engine.base.literals cimport NONE
from ipamir_py.engine.base.stop cimport Stop, Terminate, is_stopped_now
from ipamir_py.engine.base.system cimport core_count
from ipamir_py.engine.base.threads cimport Joiner, Lock
from ipamir_py.engine.policy.auto cimport (
    BRANCH_AND_BOUND, BRANCH_AND_CUT, ENCODED_DESCENT, LOCAL_SEARCH, NEIGHBOURHOODS, ROLES, Role)
from ipamir_py.engine.policy.portfolio cimport Turn
from ipamir_py.engine.policy.worker cimport report_back, start_worker
from ipamir_py.engine.problem.query cimport is_settled, keep_going

cdef enum:
    FIRST_WORKER = <int>BRANCH_AND_CUT
    LONGEST_TURN = 1000000  # ticks; news reaches a method only between its turns
    BOOSTING_SLICES = 25  # for a second branch and bound, so that it differs from the first


cdef inline Role extra_role(uint32_t number) noexcept nogil:
    if number % 4 == 1:
        return BRANCH_AND_BOUND
    return LOCAL_SEARCH if number % 4 == 3 else NEIGHBOURHOODS


cdef inline void give_worker(ParallelPortfolio* parallel, uint32_t method) noexcept nogil:
    cdef bint is_extra = method >= <uint32_t>ROLES
    cdef Worker* worker = create[Worker]()
    parallel.workers[method] = worker
    start_worker(worker, parallel.query, method if is_extra else 0)
    worker.exchanged.takes_objective = parallel.roles[method] <= ENCODED_DESCENT
    if is_extra and parallel.roles[method] == BRANCH_AND_BOUND:
        worker.context.options.core_boosting += (
            BOOSTING_SLICES * worker.context.options.slice_ticks * (1 + (method - ROLES) // 4))
    parallel.methods[method].search.start(&worker.query)


# ---- A turn, on any thread ----

cdef inline Turn begin_turn(ParallelPortfolio* parallel, uint32_t method) noexcept nogil:
    """Under the lock."""
    cdef Turn turn = parallel.grant_turn(method)
    cdef Worker* worker = parallel.workers[method]
    parallel.schedule.accounts[method].is_busy = True
    if worker != NULL:
        if turn.is_first:
            worker.query.begin_like(parallel.query)
        parallel.store.exchange(&worker.query, &worker.exchanged)
    return turn


cdef inline void take_worker_turn(
    ParallelPortfolio* parallel, Turn* turn, Terminate should_stop
) noexcept nogil:
    cdef Worker* worker = parallel.workers[turn.method]
    cdef Stop* stop = &worker.context.stop
    stop.begin_query(worker.context.options.poll_interval)
    stop.next_poll += stop.poll_interval
    stop.terminate = should_stop
    stop.terminate_state = parallel
    parallel.take_turn(turn)
    release_highs_scheduler(&worker.context)


cdef inline void end_turn(ParallelPortfolio* parallel, Turn* turn) noexcept nogil:
    """Under the lock."""
    cdef Worker* worker = parallel.workers[turn.method]
    parallel.record_turn(turn)
    parallel.schedule.accounts[turn.method].is_busy = False
    if worker != NULL:
        parallel.store.exchange(&worker.query, &worker.exchanged)
        parallel.worker_ticks += turn.ticks
        if has_failed(&worker.context):
            parallel.thread_pool.dismiss()
    if parallel.winner == NONE and is_settled(parallel.methods[turn.method].search.query):
        parallel.winner = turn.method
        parallel.thread_pool.dismiss()


# ---- A helper thread ----

cdef int is_dismissed(void* parallel) noexcept nogil:
    return (<ParallelPortfolio*>parallel).thread_pool.is_dismissed()


cdef inline bint swap_helper_turn(ParallelPortfolio* parallel, Turn* turn) noexcept nogil:
    """Ends its turn, if it had one, and waits for another. False if it should return."""
    cdef Lock lock
    if not lock.acquire(parallel.thread_pool):
        return False
    if turn.method != NONE:
        end_turn(parallel, turn)
        if parallel.winner == turn.method:
            parallel.query.context.stop.interrupt()  # ends the turn of the caller's thread
    while not parallel.thread_pool.is_dismissed():
        method = parallel.schedule.next_turn(parallel.head_start, FIRST_WORKER)
        if method != NONE:
            turn[0] = begin_turn(parallel, method)
            return True
        if not lock.wait():
            break
    return False


cdef void help_out(void* parallel) noexcept nogil:
    cdef Turn turn
    turn.method = NONE
    while swap_helper_turn(<ParallelPortfolio*>parallel, &turn):
        take_worker_turn(<ParallelPortfolio*>parallel, &turn, is_dismissed)


# ---- The caller's thread ----

cdef int has_caller_stopped(void* parallel) noexcept nogil:
    return is_stopped_now(&(<ParallelPortfolio*>parallel).query.context.stop)


cdef inline void open_store(ParallelPortfolio* parallel) noexcept nogil:
    if not parallel.is_store_open:
        parallel.is_store_open = True
        parallel.store.exchange(parallel.query, &parallel.exchanged)


cdef inline bint needs_help(ParallelPortfolio* parallel) noexcept nogil:
    cdef uint64_t spent = 0
    if parallel.thread_pool.is_started() or parallel.query.is_own:
        return False
    for method in parallel.methods:
        spent += method.spent
    return spent >= parallel.head_start and parallel.schedule.has_waiting(FIRST_WORKER)


cdef inline void start_helpers(ParallelPortfolio* parallel) noexcept nogil:
    cdef Query* query = parallel.query
    open_store(parallel)
    started = max(parallel.thread_pool.start(parallel.threads - 1, help_out, parallel),
                  query.helpers)
    query.context.statistics.threads_started += started - query.helpers
    query.helpers = started


cdef inline bint begin_caller_turn(ParallelPortfolio* parallel, Turn* turn) noexcept nogil:
    cdef Lock lock
    if not lock.acquire(parallel.thread_pool) or parallel.thread_pool.is_dismissed():
        return False
    parallel.update_shares()
    method = parallel.schedule.next_turn(parallel.head_start, 0)
    if method >= FIRST_WORKER:
        open_store(parallel)
    turn[0] = begin_turn(parallel, method)
    parallel.thread_pool.wake()
    return True


cdef inline bint visit_store(ParallelPortfolio* parallel, Turn* ended) noexcept nogil:
    cdef Lock lock
    if not lock.acquire(parallel.thread_pool):
        return False
    if ended != NULL:
        end_turn(parallel, ended)
    if parallel.is_store_open:
        parallel.store.exchange(parallel.query, &parallel.exchanged)
    parallel.query.context.stop.ticks += parallel.worker_ticks
    parallel.worker_ticks = 0
    return True


cdef inline bint catch_up(ParallelPortfolio* parallel, Turn* ended) noexcept nogil:
    lower, upper = parallel.query.lower_bound, parallel.query.upper_bound
    if not visit_store(parallel, ended):
        return False
    if lower < parallel.query.lower_bound or parallel.query.upper_bound < upper:
        parallel.query.report_progress()
    return True


cdef inline bint take_caller_turn(ParallelPortfolio* parallel) noexcept nogil:
    """False if it should take no more."""
    cdef Stop* stop = &parallel.query.context.stop
    cdef Turn turn
    if not begin_caller_turn(parallel, &turn):
        return False
    if needs_help(parallel):
        start_helpers(parallel)
    if turn.method < FIRST_WORKER:
        parallel.take_turn(&turn)
        return catch_up(parallel, &turn)
    turn.ticks = min(turn.ticks, stop.slice_end - min(stop.slice_end, stop.ticks))
    take_worker_turn(parallel, &turn, has_caller_stopped)
    return not has_failed(&parallel.workers[turn.method].context) and catch_up(parallel, &turn)


cdef cppclass ParallelPortfolio(Auto):
    void __dealloc__() noexcept nogil:
        # A helper may have been halfway through.
        cdef bint must_leak = this.thread_pool.was_forked()
        if must_leak:
            memset(<void*>&this.store, 0, sizeof(SharedStore))
        for method in range(FIRST_WORKER, this.workers.size):
            if not must_leak:
                del this.methods[method].search  # before its worker
                del this.workers[method]
            this.methods[method].search = NULL

    void enlist_all() noexcept nogil:
        Auto.enlist_all()
        this.threads = this.query.context.options.threads or core_count()
        for number in range(max(this.threads, 2u) - 2):
            this.enlist(extra_role(number))
        this.workers.grow(this.methods.size)
        for method in range(FIRST_WORKER, this.methods.size):
            give_worker(this, method)

    void start(Query* query) noexcept nogil:
        Auto.start(query)
        this.longest_turn = LONGEST_TURN

    void begin() noexcept nogil:
        if not this.gave_up:
            Auto.begin()
            this.store.begin()
            this.is_store_open = False
            this.winner = NONE

    void run() noexcept nogil:
        cdef Joiner joiner
        joiner.thread_pool = &this.thread_pool
        while keep_going(this.query) and take_caller_turn(this):
            pass
        this.thread_pool.join()
        this.gave_up = this.thread_pool.was_forked()
        if this.gave_up:
            return
        if this.is_store_open:
            catch_up(this, NULL)
            for method in range(FIRST_WORKER, this.workers.size):
                report_back(this.workers[method], this.query.context)
        if is_settled(this.query):
            this.schedule.credit_win(this.last_method if this.winner == NONE else this.winner, NONE)
