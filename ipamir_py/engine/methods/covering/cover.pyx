from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.methods.covering.matrix cimport matrix_bytes
from ipamir_py.engine.methods.covering.table cimport row_count, table_bytes
from ipamir_py.engine.methods.covering.tree cimport EXHAUSTED, FOUND


cdef inline bint is_stale(Cover* cover) noexcept nogil:
    """Enough rows have come that other columns, in another order, may be worth a new tree."""
    return row_count(&cover.table) > cover.dominance.rows + cover.dominance.rows // 3 + 5


cdef cppclass Cover:
    bint step(Cost ceiling) noexcept nogil:
        stop = &this.context.stop
        if this.is_reducing:
            if this.dominance.run(stop):
                this.end_dominance()
        elif this.dominance.table == NULL or is_stale(this):
            this.begin_dominance()
        elif this.matrix.rows < row_count(&this.table):
            this.matrix.add_block(stop)
        elif this.tree.depth == 0 or this.tree.limit < this.lower_bound:
            this.tree.plant(&this.matrix, stop, this.lower_bound + this.slack)
            this.tree_ticks = 0
        else:
            this.tree.limit = min(this.tree.limit, ceiling)
            began = stop.ticks
            finding = this.tree.search()
            this.tree_ticks += stop.ticks - began
            if finding == EXHAUSTED:
                this.take_exhaustion()
            elif finding == FOUND:
                this.proposal.clear()
                for index in range(1, this.tree.depth):
                    this.proposal.push(this.matrix.columns[this.tree.nodes[index].choice])
                return True
        return False

    uint64_t bytes() noexcept nogil:
        return table_bytes(&this.table) + matrix_bytes(&this.matrix) + this.tree.bytes

    void begin_dominance() noexcept nogil:
        this.dominance.begin(&this.table)
        this.is_reducing = True

    void end_dominance() noexcept nogil:
        cdef Vec[uint32_t]* kept = &this.dominance.kept
        cdef bint lacks_none = this.matrix.table != NULL and this.matrix.has_all(kept[0])
        this.context.statistics.columns_dominated += this.table.columns.size - kept.size
        this.is_reducing = False
        if this.claim and lacks_none:
            this.accept_claim()
        this.claim = 0
        # A better order of the same columns is not worth repeating a long walk.
        if not (lacks_none and this.tree.depth
                and this.tree_ticks > <uint64_t>this.context.options.patience):
            this.matrix.begin(&this.table, this.dominance.kept)
            this.tree.depth = 0

    void take_exhaustion() noexcept nogil:
        cdef Cost unit = this.matrix.lightest if this.matrix.is_uniform else this.table.unit
        this.claim = (this.tree.limit // unit + 1) * unit
        if this.dominance.rows < row_count(&this.table):
            this.begin_dominance()
        else:
            this.accept_claim()

    void accept_claim() noexcept nogil:
        this.lower_bound = max(this.lower_bound, this.claim)
        this.is_infeasible = this.claim > this.matrix.total_weight
        this.claim = 0
        if not this.matrix.is_uniform:  # there may be very many sums to pass
            this.slack = 2 * this.slack + this.matrix.lightest
