from ipamir_py.engine.base.literals cimport INFINITE_COST
from ipamir_py.engine.base.options cimport Options
from ipamir_py.engine.buckets.factors cimport FINISHED
from ipamir_py.engine.buckets.mini_buckets cimport MOST_ENTRIES
from ipamir_py.engine.problem.problem cimport constraint_count, weight_changes

cdef enum:
    FIRST_TABLE = 64  # entries
    GROWTH = 4  # of the tables, from round to round
    HOPEFUL_ROUNDS = 5  # in which gains like the latest must reach the query's bound


cdef inline bint finish_round(BucketRelaxation* relaxation) noexcept nogil:
    cdef Options* options = &relaxation.query.context.options
    cdef Cost bound
    if relaxation.graph.stage != FINISHED:
        if not relaxation.graph.build():
            return False
        relaxation.buckets.start(&relaxation.graph)
        relaxation.buckets.begin(FIRST_TABLE if options.garbage_slack else 1)
    if not relaxation.buckets.run():
        return False
    bound = <Cost>relaxation.buckets.bound << relaxation.graph.scale
    relaxation.bound, relaxation.gain = bound, bound - relaxation.bound
    relaxation.is_best = bound >= relaxation.query.lower_bound and bound > 0
    relaxation.query.context.statistics.bucket_rounds += 1
    relaxation.query.raise_lower_bound(bound)
    return True


cdef cppclass BucketRelaxation:
    void start(Query* query) noexcept nogil:
        this.query, this.dearest = query, 2 * query.upper_bound
        this.weights_seen = weight_changes(query.problem)
        this.constraints_seen = constraint_count(query.problem)
        this.variables_seen = query.problem.variables
        this.graph.start(query, this.dearest)

    bint is_outdated() noexcept nogil:
        cdef uint64_t constraints = constraint_count(this.query.problem)
        if this.graph.stage != FINISHED and (
                constraints != this.constraints_seen
                or this.query.problem.variables != this.variables_seen):
            return True
        return (weight_changes(this.query.problem) != this.weights_seen
                or constraints > 2 * this.constraints_seen
                or this.dearest < this.query.upper_bound < INFINITE_COST)

    bint is_round_due() noexcept nogil:
        if not this.is_ready:
            return True
        if (this.buckets.is_exact or this.buckets.is_full
                or GROWTH * max(this.buckets.entries, this.buckets.largest) > MOST_ENTRIES):
            return False
        return this.searched > this.round_ticks and (
            this.is_best or this.bound + HOPEFUL_ROUNDS * this.gain > this.query.lower_bound)

    bint run_round() noexcept nogil:
        cdef uint64_t began = this.query.context.stop.ticks
        if this.is_ready:
            this.round_ticks = this.searched = 0
            this.buckets.begin(GROWTH * this.buckets.largest)
        this.is_ready = finish_round(this)
        this.round_ticks += this.query.context.stop.ticks - began
        return this.is_ready
