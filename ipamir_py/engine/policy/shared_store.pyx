from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport INFINITE_COST
from ipamir_py.engine.problem.pool cimport read_best
from ipamir_py.engine.problem.query cimport Progress


cdef inline void exchange_bounds(SharedStore* store, Query* query) noexcept nogil:
    if query.upper_bound < store.upper_bound:
        store.upper_bound = query.upper_bound
        read_best(&query.pool, store.solution)
    elif store.upper_bound < query.upper_bound:
        query.offer(store.solution)
    check(query.upper_bound == store.upper_bound, "a solution costs the same on every thread")
    query.raise_lower_bound(store.lower_bound)
    store.lower_bound = query.lower_bound


cdef inline void exchange_refutation(SharedStore* store, Query* query) noexcept nogil:
    if store.infeasible:
        query.infeasible = True
        query.failed.copy_from(store.failed)
    elif query.infeasible:
        store.infeasible = True
        store.failed.copy_from(query.failed)


cdef inline void exchange_lemmas(Lemmas* shared, Lemmas* own, Exchanged* done) noexcept nogil:
    cdef LemmaMark from_others = shared.mark()
    shared.take(own, done.given, own.mark())
    own.take(shared, done.taken, from_others)
    done[0] = Exchanged(own.mark(), shared.mark())


cdef cppclass SharedStore:
    void begin() noexcept nogil:
        this.lower_bound = 0
        this.upper_bound = INFINITE_COST
        this.infeasible = False

    void exchange(Query* query, Exchanged* exchanged) noexcept nogil:
        cdef Progress progress = query.progress
        query.progress = NULL
        exchange_bounds(this, query)
        query.progress = progress
        exchange_refutation(this, query)
        exchange_lemmas(&this.lemmas, &query.lemmas, exchanged)
