from libc.stdint cimport uint64_t

from ipamir_py.engine.base.literals cimport NONE
from ipamir_py.engine.base.random cimport scramble
from ipamir_py.engine.encodings.totalizer cimport TotalizerNode

cdef enum:
    MOST_INPUTS = 10000  # looking up more would delay a stop


cdef inline uint32_t split_point(const Lit* inputs, uint32_t count) noexcept nogil:
    """In the middle half, which keeps the tree shallow."""
    cdef uint32_t best = max(1u, count // 4)
    for index in range(best + 1, count - count // 4):
        if inputs[index] ^ inputs[index - 1] > inputs[best] ^ inputs[best - 1]:
            best = index
    return best


cdef inline uint64_t hash_of(Tree left, uint32_t right) noexcept nogil:
    """For a leaf, `left` is NONE and `right` is its literal, here and below."""
    return scramble(<uint64_t>left << 32 | right)


cdef inline Tree find(SharedTrees* shared, Tree left, uint32_t right) noexcept nogil:
    cdef uint32_t item = shared.index.first(hash_of(left, right))
    cdef TotalizerNode* node
    while item != NONE:
        node = &shared.forest.nodes[shared.trees[item]]
        if node.left == left and right == (
                shared.forest.outputs[node.first_output] if left == NONE else node.right):
            return shared.trees[item]
        item = shared.index.next(item)
    return NONE


cdef Tree shape(
    SharedTrees* shared, const Lit* inputs, uint32_t count, bint is_root
) noexcept nogil:
    cdef Tree left = NONE, right = inputs[0], tree = NONE
    if count > 1:
        split = split_point(inputs, count)
        left = shape(shared, inputs, split, False)
        right = shape(shared, inputs + split, count - split, False)
    if not is_root:
        tree = find(shared, left, right)
    if tree == NONE:
        tree = shared.forest.build(inputs, 1) if count == 1 else shared.forest.merge(left, right)
        shared.trees.push(tree)
        shared.index.add(hash_of(left, right))
    return tree


cdef cppclass SharedTrees:
    Tree build(const Lit* inputs, uint32_t count) noexcept nogil:
        if count > MOST_INPUTS:
            return this.forest.build(inputs, count)
        return shape(this, inputs, count, True)
