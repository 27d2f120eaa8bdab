from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport NONE, positive
from ipamir_py.engine.base.stop cimport is_stopped_after, long_step
from ipamir_py.engine.encodings.sink cimport add_sum_clause
from ipamir_py.engine.proof.logger cimport Logger, is_on, set_name
from ipamir_py.engine.proof.thresholds cimport log_form, log_sum_of_forms, log_threshold


cdef inline Lit output(Totalizer* forest, TotalizerNode* node, uint32_t count) noexcept nogil:
    return forest.outputs[node.first_output + count - 1]


cdef inline void make_room(Totalizer* forest, TotalizerNode* node, uint32_t count) noexcept nogil:
    cdef uint32_t place = forest.outputs.size
    if count <= node.room:
        return
    node.room = min(node.leaves, 2 * count)
    forest.outputs.grow(<size_t>place + node.room)
    for index in range(node.encoded):
        forest.outputs[place + index] = forest.outputs[node.first_output + index]
    node.first_output = place


cdef inline Label form_of(Totalizer* forest, TotalizerNode* node) noexcept nogil:
    """Its children have theirs, unless they are leaves."""
    cdef Logger* logger = &forest.sink.logger
    cdef Label left
    if node.form == 0 and node.left == NONE:
        node.form = log_form(logger, &forest.outputs[node.first_output], 1, 1)
    elif node.form == 0:
        left = form_of(forest, &forest.nodes[node.left])
        node.form = log_sum_of_forms(logger, left, form_of(forest, &forest.nodes[node.right]))
    return node.form


cdef inline void add_output(Totalizer* forest, TotalizerNode* node) noexcept nogil:
    cdef TotalizerNode* left = &forest.nodes[node.left]
    cdef TotalizerNode* right = &forest.nodes[node.right]
    cdef uint32_t count = node.encoded + 1
    cdef uint32_t from_left
    cdef Logger* logger = &forest.sink.logger
    cdef Lit reached = positive(forest.sink.new_variable())
    forest.outputs[node.first_output + node.encoded] = reached
    node.encoded = count
    if is_on(logger):
        set_name(logger, reached, log_threshold(logger, form_of(forest, node), count))
    for from_left in range(count - min(count, right.leaves), min(count, left.leaves) + 1):
        add_sum_clause(forest.sink, node.form,
                       output(forest, left, from_left) if from_left else NONE,
                       output(forest, right, count - from_left) if from_left < count else NONE,
                       reached)


cdef cppclass Totalizer:
    void start(ClauseSink* sink) noexcept nogil:
        this.sink = sink
        this.stop = NULL

    Tree build(const Lit* inputs, uint32_t count) noexcept nogil:
        cdef uint32_t half = count // 2
        cdef Tree left
        if count > 1:
            left = this.build(inputs, half)
            return this.merge(left, this.build(inputs + half, count - half))
        this.nodes.push(TotalizerNode(NONE, NONE, 1, this.outputs.size, 1, 1, 0))
        this.outputs.push(inputs[0])
        return this.nodes.size - 1

    Tree merge(Tree left, Tree right) noexcept nogil:
        cdef uint32_t leaves = this.nodes[left].leaves + this.nodes[right].leaves
        this.nodes.push(TotalizerNode(left, right, leaves, 0, 0, 0, 0))
        return this.nodes.size - 1

    Lit at_least(Tree tree, uint32_t count) noexcept nogil:
        check(1 <= count <= this.nodes[tree].leaves, "the tree can reach this count")
        return output(this, &this.nodes[tree], count) if this.augment(tree, count) else NONE

    bint augment(Tree tree, uint32_t count) noexcept nogil:
        # Repeated merging makes deep trees, so the walk keeps its own stack.
        cdef Vec[Tree] lacking
        cdef TotalizerNode* node
        cdef uint32_t visited = 0
        cdef size_t steps = 0
        lacking.push(tree)
        while visited < lacking.size:
            node = &this.nodes[lacking[visited]]
            visited += 1
            if node.encoded < min(count, node.leaves):
                lacking.push(node.left)
                lacking.push(node.right)
        while lacking.size:
            node = &this.nodes[lacking.pop()]
            make_room(this, node, min(count, node.leaves))
            while node.encoded < min(count, node.leaves):
                add_output(this, node)
                steps += node.encoded
            if (this.stop != NULL and lacking.size and steps > long_step(this.stop)
                    and is_stopped_after(this.stop, 20 * node.encoded)):
                return False
        return True
