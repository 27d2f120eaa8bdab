cdef extern from "ipamir_py/engine/base/threads.h" namespace "ipamir" nogil:
    # Threads that all run one function, from `start` until `join`.
    cdef cppclass ThreadPool:
        # Returns how many the system allowed.
        unsigned start(unsigned count, void (*work)(void* state) noexcept nogil, void* state)
        bint is_started()
        bint was_forked()  # this is the child: the threads are gone, with their work half done
        bint is_dismissed()  # the function should return
        void dismiss()  # under the lock
        void wake()  # those that wait on the lock
        void join()  # dismisses them, and throws what one of them threw

    # The thread pool's lock, until the end of the function. It costs nothing before the thread pool
    # starts. False means that what it guards is half changed, by an exception or a fork.
    cdef cppclass Lock:
        bint acquire(ThreadPool& thread_pool)
        bint wait()

    # Joins the thread pool at the end of the function, so that no thread outlives an exception.
    cdef cppclass Joiner:
        ThreadPool* thread_pool

    cdef cppclass SpinLock:
        pass

    # Holds such a lock until the end of the function.
    cdef cppclass SpinGuard:
        void hold(SpinLock& lock)
