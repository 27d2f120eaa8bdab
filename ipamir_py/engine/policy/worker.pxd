from libc.stdint cimport uint32_t
from libc.string cimport strcpy

from ipamir_py.engine.base.context cimport Context, has_failed
from ipamir_py.engine.base.statistics cimport move_counts
from ipamir_py.engine.policy.shared_store cimport Exchanged
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.proof.buffer cimport ProofBuffer
from ipamir_py.engine.proof.logger cimport is_on, logger_for


# A private clock, pool and lemmas for one search, so that any thread can run it without a lock.
# It shares only the problem, which nobody changes during a query.
cdef cppclass Worker:
    Context context
    Query query
    Exchanged exchanged
    ProofBuffer steps  # of a proof, until it next visits the store


cdef inline void start_worker(Worker* worker, Query* main, uint32_t seed_offset) noexcept nogil:
    worker.context.options.start()
    worker.context.options.copy_from(&main.context.options)
    worker.context.options.seed += seed_offset
    worker.query.start(&worker.context, main.problem)
    worker.query.shares_lemmas = worker.exchanged.is_worker = True
    if is_on(&main.logger):
        worker.steps.last_label = main.logger.buffer.last_label
        worker.query.logger = logger_for(&worker.steps, main.logger.names)


cdef inline void report_back(Worker* worker, Context* main) noexcept nogil:
    """Its statistics and any error, while no thread runs it."""
    worker.context.statistics.solutions = 0  # they count when they reach the main query
    move_counts(&worker.context.statistics, &main.statistics)
    if has_failed(&worker.context):
        strcpy(main.error, worker.context.error)
