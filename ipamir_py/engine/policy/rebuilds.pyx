from ipamir_py.engine.base.options cimport Options
from ipamir_py.engine.base.stop cimport NEVER
from ipamir_py.engine.problem.problem cimport pass_length, size_of

cdef enum:  # ticks for each word, as measured
    REVIEW_TICKS = 4
    RULES_TICKS = 20
    EASY_QUERY_TICKS = 30  # up to this, a fresh query's effort goes with the size of the formula

cdef enum:
    SETUP_TICKS = 10000  # of new searches, however small the formula
    LEAST_SHARE = 4  # one part in so many must go, so that all rebuilding takes linear time
    REPEAT_FACTOR = 16  # for rules that found little, unless the formula has doubled since
    MOST_DELAYS = 15
    DOUBTED_SHARE = 4
    NEW_PROBLEM_GROWTH = 4


cdef cppclass Rebuilds:
    bint is_new_problem(uint64_t size) noexcept nogil:
        cdef uint64_t known = this.last_size
        this.last_size = size
        return this.context.options.presolve > 0 and size > (
            NEW_PROBLEM_GROWTH * known + this.context.options.garbage_slack)

    void note_search(uint64_t ticks) noexcept nogil:
        this.effort += ticks
        this.query_effort += ticks
        this.hardest_effort = max(this.hardest_effort, this.query_effort)
        this.since_review += ticks
        this.since_rules += ticks

    void note_query(uint64_t size) noexcept nogil:
        cdef uint64_t unearned = 0 if this.was_ever_rebuilt else (
            this.query_effort - this.query_effort // DOUBTED_SHARE)
        this.since_review -= min(this.since_review, unearned)
        this.since_rules -= min(this.since_rules, unearned)
        this.queries += 1
        this.query_effort = 0
        if this.fresh_effort == 0:
            this.fresh_effort, this.fresh_size = this.effort, size
        if this.was_rebuilt:
            this.delays, this.was_rebuilt = 0, False

    uint64_t ticks_until_review(Problem* problem) noexcept nogil:
        cdef Options* options = &this.context.options
        cdef uint64_t size = size_of(problem)
        cdef double wait
        if options.presolve == 0 or size <= <uint64_t>options.garbage_slack:
            return NEVER
        if size > 2 * this.reviewed_size:
            this.delays = 0
        wait = 1 + 100.0 * (SETUP_TICKS + REVIEW_TICKS * pass_length(problem)) / options.presolve
        wait *= 1 << 2 * min(this.delays, <uint64_t>MOST_DELAYS)
        return <uint64_t>min(max(wait - this.since_review, 0.0), 1e17)

    uint64_t take_rules_budget(uint64_t size, double words) noexcept nogil:
        cdef double budget = 0.01 * this.context.options.presolve * this.since_rules
        cdef bint is_repeat = size < 2 * this.simplified_size
        if budget < RULES_TICKS * words * (REPEAT_FACTOR if is_repeat else 1):
            return 0
        this.since_rules, this.simplified_size = 0, size
        return <uint64_t>min(budget, 1e17)

    void expect_new_formula() noexcept nogil:
        this.simplified_size = 0
        this.since_rules = max(this.since_rules, this.query_effort)

    bint pays(uint64_t needless, uint64_t size) noexcept nogil:
        cdef uint64_t slack = this.context.options.garbage_slack
        cdef double share = <double>needless / (size + 1)
        # It has grown from nothing. Every query pays a little for it that no tick counts.
        cdef double burden = needless * (1 + this.queries / 32.0) + share * (
            this.effort - this.fresh_effort) / 2
        cdef double fresh_start = this.fresh_effort - share * min(
            this.fresh_effort, EASY_QUERY_TICKS * this.fresh_size)
        if this.fresh_effort:  # a later query may have been harder, and taught the searches more
            fresh_start = max(fresh_start, (1 - share) * this.hardest_effort)
        return needless > slack and (slack == 0 or (
            LEAST_SHARE * needless >= size and burden >= fresh_start))

    void note_review(uint64_t size) noexcept nogil:
        this.since_review = 0
        this.reviewed_size = size
        this.delays += 1

    void note_rebuild(uint64_t size) noexcept nogil:
        this.effort = this.queries = this.fresh_effort = 0
        this.query_effort = this.hardest_effort = 0
        this.simplified_size = 0
        this.was_rebuilt = this.was_ever_rebuilt = True
        this.reviewed_size = size
