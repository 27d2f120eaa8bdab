from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.threads cimport ThreadPool
from ipamir_py.engine.policy.auto cimport Auto
from ipamir_py.engine.policy.shared_store cimport Exchanged, SharedStore
from ipamir_py.engine.policy.worker cimport Worker
from ipamir_py.engine.problem.query cimport Query

ctypedef Worker* WorkerPointer


# `auto` on several threads. Whenever a thread is free, it takes the next turn of the schedule.
#
# OLL and covering work on the main query, which only the caller's thread touches, so an easy query
# costs what it does with one thread. Each other method has a worker, and visits the store before
# and after its turn. Helper threads start once a query has outlasted the head start, and end with
# it.
cdef cppclass ParallelPortfolio(Auto):
    uint32_t threads
    Vec[WorkerPointer] workers  # by method; NULL for those of the main query
    ThreadPool thread_pool

    # The thread pool's lock guards these, the methods and the schedule.
    SharedStore store
    Exchanged exchanged  # by the main query
    bint is_store_open  # in this query
    uint64_t worker_ticks  # that the main clock has yet to count
    uint32_t winner  # the method that settled this query, or NONE

    void __dealloc__() noexcept nogil
    void enlist_all() noexcept nogil
    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil
