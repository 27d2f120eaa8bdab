from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, positive
from ipamir_py.engine.base.stop cimport spend
from ipamir_py.engine.encodings.sink cimport add_sum_clause
from ipamir_py.engine.proof.logger cimport Logger, is_on, set_name
from ipamir_py.engine.proof.thresholds cimport log_form, log_sum_of_forms, log_threshold


cdef inline Cost sum_at(SumNode* node, uint32_t rank) noexcept nogil:
    """Rank 0 is the empty sum."""
    return node.sums[rank - 1] if rank else 0


cdef inline Cost next_sum(SumNode* left, SumNode* right, Cost previous) noexcept nogil:
    cdef Cost least = INFINITE_COST
    cdef Cost total
    cdef uint32_t right_rank = right.sums.size
    for left_rank in range(left.sums.size + 1):
        while right_rank and sum_at(left, left_rank) + sum_at(right, right_rank - 1) > previous:
            right_rank -= 1
        total = sum_at(left, left_rank) + sum_at(right, right_rank)
        if previous < total < least:
            least = total
    return least


cdef inline void give_form(WeightedTotalizer* tree, SumNode* node, Logger* logger) noexcept nogil:
    if node.left == NONE:
        node.form = log_form(logger, node.outputs.data, 1, node.sums[0])
    else:
        node.form = log_sum_of_forms(logger, tree.nodes[node.left].form,
                                     tree.nodes[node.right].form)


cdef inline Lit add_output(
    ClauseSink* sink, Label form, SumNode* left, SumNode* right, Cost wanted
) noexcept nogil:
    """One clause for each minimal pair of sums that reaches the wanted one."""
    cdef Lit reached = positive(sink.new_variable())
    cdef uint32_t right_rank = right.sums.size + 1
    cdef uint32_t covered
    if form:
        set_name(&sink.logger, reached, log_threshold(&sink.logger, form, wanted))
    for left_rank in range(left.sums.size + 1):
        covered = right_rank
        while right_rank and sum_at(left, left_rank) + sum_at(right, right_rank - 1) >= wanted:
            right_rank -= 1
        if right_rank != covered:
            add_sum_clause(sink, form, left.outputs[left_rank - 1] if left_rank else NONE,
                           right.outputs[right_rank - 1] if right_rank else NONE, reached)
    return reached


cdef cppclass WeightedTotalizer:
    void merge_in(const Term* inputs, uint32_t count) noexcept nogil:
        cdef uint32_t known = this.nodes.size
        cdef uint32_t tree = this.build(inputs, count)
        if known:
            this.merge(known - 1, tree)

    uint32_t build(const Term* inputs, uint32_t count) noexcept nogil:
        cdef uint32_t half = count // 2
        cdef uint32_t left
        if count > 1:
            left = this.build(inputs, half)
            return this.merge(left, this.build(inputs + half, count - half))
        this.merge(NONE, NONE)
        this.nodes.last().sums.push(inputs[0].weight)
        this.nodes.last().outputs.push(inputs[0].lit)
        this.nodes.last().is_complete = True
        return this.nodes.size - 1

    uint32_t merge(uint32_t left, uint32_t right) noexcept nogil:
        cdef SumNode* node = this.nodes.push_blank()
        node.left = left
        node.right = right
        return this.nodes.size - 1

    bint plan(Cost bound, uint64_t max_steps, Stop* stop) noexcept nogil:
        cdef Cost reachable
        for index in range(this.nodes.size):
            node = &this.nodes[index]
            while not node.is_complete and sum_at(node, node.sums.size) <= bound:
                left = &this.nodes[node.left]
                right = &this.nodes[node.right]
                reachable = next_sum(left, right, sum_at(node, node.sums.size))
                if reachable == INFINITE_COST:
                    node.is_complete = True
                else:
                    node.sums.push(reachable)
                this.steps += left.sums.size + right.sums.size
                if this.steps > max_steps or not spend(stop, 8 + left.sums.size):
                    return False
        return True

    bint emit(ClauseSink* sink, Stop* stop) noexcept nogil:
        for index in range(this.nodes.size):
            node = &this.nodes[index]
            if node.form == 0 and is_on(&sink.logger):
                give_form(this, node, &sink.logger)
            while node.outputs.size < node.sums.size:
                node.outputs.push(add_output(sink, node.form, &this.nodes[node.left],
                                             &this.nodes[node.right], node.sums[node.outputs.size]))
                if not spend(stop, 16):
                    return False
        return True

    uint32_t first_above(Cost bound) noexcept nogil:
        cdef SumNode* root = &this.nodes.last()
        cdef uint32_t index = root.sums.size - 1
        while index and root.sums[index - 1] > bound:
            index -= 1
        return index
