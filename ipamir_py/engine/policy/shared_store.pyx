from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport INFINITE_COST
from ipamir_py.engine.problem.pool cimport read_best
from ipamir_py.engine.problem.query cimport Progress, better
from ipamir_py.engine.proof.logger cimport (
    PROPAGATED, Logger, add_meaning, begin_claim, end_as_clause, end_with_sum, is_on, put_name)


cdef inline void exchange_bounds(SharedStore* store, Query* query) noexcept nogil:
    if query.upper_bound < store.upper_bound:
        store.upper_bound = query.upper_bound
        read_best(&query.pool, store.solution)
    elif store.upper_bound < query.upper_bound:
        query.offer(store.solution)
    check(query.upper_bound == store.upper_bound, "a solution costs the same on every thread")
    query.raise_certified_bound(store.lower_bound, store.certificate)
    store.lower_bound, store.certificate = query.lower_bound, query.certificate


cdef inline void link_limits(SharedStore* store, Query* query) noexcept nogil:
    """Each thread defines its own, so what another has proved holds only once they are linked."""
    cdef Logger* logger = &query.logger
    cdef Name own = better(query)
    if store.better and store.better != own:
        begin_claim(logger, PROPAGATED)
        put_name(logger, own)
        put_name(logger, store.better ^ 1)
        end_as_clause(logger)
        add_meaning(logger, own, 1)
        add_meaning(logger, store.better ^ 1, 1)
        end_with_sum(logger)
    store.better = own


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
    done.given, done.taken = own.mark(), shared.mark()


cdef inline void exchange_hardened(
    SharedStore* store, Query* query, Exchanged* done
) noexcept nogil:
    cdef uint32_t own = query.hardened.size, shared = store.hardened.size
    if done.query_number != query.number:
        done.query_number, done.hardened = query.number, 0
    store.hardened.extend(query.hardened.data + done.hardened, own - done.hardened)
    query.hardened.extend(store.hardened.data + done.hardened, shared - done.hardened)
    done.hardened = query.hardened.size


cdef inline void exchange_objective(SharedStore* store, Query* query, bint takes) noexcept nogil:
    """Only the main query can be ahead, as OLL works there."""
    if query.objective.lower_bound > store.objective.lower_bound:
        store.definitions.follow(&query.definitions)
        store.objective.copy_from(&query.objective)
    elif takes and query.objective.lower_bound < store.objective.lower_bound:
        query.definitions.follow(&store.definitions)
        query.objective.copy_from(&store.objective)


cdef cppclass SharedStore:
    void begin() noexcept nogil:
        this.lower_bound = this.better = 0
        this.upper_bound = INFINITE_COST
        this.infeasible = False
        this.objective.clear()
        this.hardened.clear()

    void exchange(Query* query, Exchanged* exchanged) noexcept nogil:
        cdef Progress progress = query.progress
        query.progress = NULL
        exchange_bounds(this, query)
        query.progress = progress
        if is_on(&query.logger):
            if not exchanged.is_worker:
                query.logger.buffer.take(&this.steps)
            link_limits(this, query)
            if exchanged.is_worker:
                this.steps.take(query.logger.buffer)
        exchange_refutation(this, query)
        exchange_lemmas(&this.lemmas, &query.lemmas, exchanged)
        exchange_hardened(this, query, exchanged)
        exchange_objective(this, query, exchanged.takes_objective)
