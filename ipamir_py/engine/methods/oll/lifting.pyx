from ipamir_py.engine.base.constraints cimport ClauseView
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Lit
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.proof.logger cimport (
    PROPAGATED, Logger, begin_claim, begin_lemma, end_as_clause, end_list, end_step, end_sum, is_on,
    put_lit, put_negations)
from ipamir_py.engine.sat.oracle cimport Oracle
from ipamir_py.engine.wrapper.wrapper cimport external, internal

cdef enum:
    MOST_CASES = 64
    TICKS_TO_SUSPEND = 20  # for each assumption
    REWARD = 1000  # ticks: less than one conflict takes
    # Where findings are far dearer than this, even those few have been seen to slow the search.
    DEAREST = 10000  # ticks for each
    PATIENCE = 500000  # ticks beyond that, after which it skips the remaining clauses
    MOST_EFFORT = 10  # times that of the search, from this query on
    GROWTH = 4  # the findings may be so many times as long as the hard clauses
    FIRST_FINDINGS = 50000
    TICKS_PER_FINDING = 500  # of search, beyond those: an easy search has little to gain


cdef inline bint has_found_enough(Lifting* finder, OracleWrapper* wrapper) noexcept nogil:
    cdef uint64_t words = wrapper.query.lemmas.implications.size
    return (words // 2 > FIRST_FINDINGS + finder.searched // TICKS_PER_FINDING
            or words // GROWTH > wrapper.clause_cursor)


cdef inline int64_t budget(Lifting* finder, OracleWrapper* wrapper) noexcept nogil:
    if finder.clause_cursor == wrapper.clause_cursor or has_found_enough(finder, wrapper):
        return 0
    return min(finder.credit, finder.allowance)


cdef inline void log_implication(Logger* logger, const Lit* pair, Vec[Lit]& cases) noexcept nogil:
    begin_claim(logger, PROPAGATED)
    put_negations(logger, pair, 2)
    end_as_clause(logger)
    for case in cases:
        begin_lemma(logger, 1)
        put_lit(logger, case)
        end_list(logger)
        end_sum(logger)
    end_step(logger)


cdef inline uint32_t split_on(OracleWrapper* wrapper, ClauseView clause) noexcept nogil:
    """Returns how many binary clauses it found."""
    cdef Vec[Lit]* shared = &wrapper.query.lemmas.implications
    cdef uint32_t known = shared.size
    cdef Vec[Lit] cases, found
    if not 2 < clause.size <= MOST_CASES:
        return 0
    for lit in clause:
        cases.push(internal(wrapper, lit))
    wrapper.oracle.split_cases(cases, found)
    for index in range(0, found.size, 2):
        if external(wrapper, found[index + 1]) != NONE:
            if is_on(&wrapper.logger):
                log_implication(&wrapper.logger, &found[index], cases)
            shared.push(external(wrapper, found[index]))
            shared.push(external(wrapper, found[index + 1]))
    return (shared.size - known) // 2


cdef cppclass Lifting:
    void earn(OracleWrapper* wrapper, uint64_t ticks) noexcept nogil:
        cdef uint64_t queries = min(wrapper.query.number, <uint64_t>MOST_EFFORT)
        cdef uint64_t share = ticks * wrapper.query.context.options.case_splits // 100
        this.searched += ticks
        this.credit += share
        # The findings serve every later query, and the more there have been, the more will come.
        this.allowance += max(share, ticks * queries * queries // MOST_EFFORT)

    void run_if_due(OracleWrapper* wrapper) noexcept nogil:
        cdef Oracle* oracle = wrapper.oracle
        cdef Stop* stop = &oracle.context.stop
        cdef uint64_t began = stop.ticks
        cdef bint can_probe
        if (budget(this, wrapper) <= TICKS_TO_SUSPEND * <int64_t>oracle.assumption_count
                or not oracle.propagates):
            return
        oracle.suspend()
        can_probe = oracle.prepare_probing()
        while (can_probe and this.deficit < PATIENCE and not user_stopped(stop)
               and <int64_t>(stop.ticks - began) < budget(this, wrapper)):
            clause = wrapper.query.problem.clauses.read(&this.clause_cursor)
            before = stop.ticks
            stop.ticks += 2
            found = split_on(wrapper, clause)
            this.deficit += <int64_t>(stop.ticks - before) - <int64_t>DEAREST * found
            if found:
                this.credit += <int64_t>REWARD * found
                oracle.context.statistics.implications += found
                wrapper.import_lemmas()
                can_probe = oracle.prepare_probing()
        oracle.resume()
        if not (can_probe or stop.stopped) or this.deficit >= PATIENCE:
            this.clause_cursor = wrapper.clause_cursor
            this.deficit = 0
        this.credit -= stop.ticks - began
        if has_found_enough(this, wrapper):  # or each further conflict would start it again
            this.credit = min(this.credit, 0)
        this.allowance -= stop.ticks - began
