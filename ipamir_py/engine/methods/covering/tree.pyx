from ipamir_py.engine.base.arithmetic cimport lowest_bit
from ipamir_py.engine.base.bits cimport (
    Word, bit_of, contains, count_common, insert, intersect, is_subset, remove)
from ipamir_py.engine.base.containers cimport prefetch
from ipamir_py.engine.base.literals cimport NONE
from ipamir_py.engine.base.stop cimport should_yield


cdef inline Node* push_node(Tree* tree, uint32_t choice) noexcept nogil:
    cdef uint32_t width = tree.matrix.width
    cdef Node* node
    tree.nodes.grow(tree.depth + 1)
    tree.longest.grow(tree.depth + 1)
    node = &tree.nodes[tree.depth]
    tree.depth += 1
    node.choice = choice
    node.is_open = False
    node.unmet.clear()
    node.dormant.clear()
    if node.branches.size < width:
        tree.bytes += 40 * (width - node.branches.size)
        node.chosen.grow(width)
        node.allowed.grow(width)
        node.involved.grow(width)
        node.spare_alike.grow(width)
        node.branches.grow(width)
    for index in range(width):
        node.involved[index] = 0
        node.spare_alike[index] = ~0ULL
    return node


cdef inline void take_row(Tree* tree, uint32_t row) noexcept nogil:
    cdef uint32_t width = tree.matrix.width
    cdef uint32_t offset = 2 * width * row
    cdef Word* positives = &tree.matrix.words[offset]
    tree.stop.ticks += 2 + tree.depth * width // 2
    if tree.matrix.is_spared_outside(row):
        return
    for index in range(tree.depth):
        node = &tree.nodes[index]
        if intersect(positives, node.chosen.data, width):
            return
        if is_subset(positives + width, node.chosen.data, width):
            node.unmet.push(offset)
        else:
            node.dormant.push(offset)


cdef inline void note_reason(Tree* tree, Node* node, uint32_t row) noexcept nogil:
    cdef uint32_t width = tree.matrix.width
    cdef Word* positives = &tree.matrix.words[row]
    cdef Word* negatives = positives + width
    cdef Word* alike
    cdef Word places
    for index in range(width):
        node.involved[index] |= positives[index]
        places = negatives[index]  # all are chosen, as the row is unmet
        while places:
            alike = tree.nodes[tree.depths[64 * index + lowest_bit(places)]].spare_alike.data
            for other in range(width):
                alike[other] &= negatives[other]
            places &= places - 1


cdef inline bint refute(
    Tree* tree, Node* node, Vec[uint32_t]& rows, uint32_t skipped
) noexcept nogil:
    cdef bint refuted = tree.bounds.refute(rows, skipped, node.allowed.data, tree.limit - node.cost)
    for row in tree.bounds.reasons:
        note_reason(tree, node, row)
    return refuted


cdef inline Word lighter_places(
    Matrix* matrix, uint32_t index, Word places, uint32_t than
) noexcept nogil:
    cdef Word lighter = 0
    while places and not matrix.is_uniform:
        if matrix.weights[64 * index + lowest_bit(places)] < matrix.weights[than]:
            lighter |= bit_of(lowest_bit(places))
        places &= places - 1
    return lighter


cdef inline void backtrack(Tree* tree) noexcept nogil:
    """The last node is refuted, and so is any choice that does no better on the same rows."""
    cdef Node* node = &tree.nodes[tree.depth - 1]
    cdef Node* parent
    cdef Word no_better
    tree.depth -= 1
    if tree.depth == 0:
        return
    parent = node - 1
    for index in range(tree.matrix.width):
        no_better = parent.allowed[index] & node.spare_alike[index] & ~node.involved[index]
        no_better &= ~lighter_places(tree.matrix, index, no_better, node.choice)
        parent.allowed[index] &= ~no_better
        parent.involved[index] |= node.involved[index]


cdef inline void open_node(Tree* tree, Node* node) noexcept nogil:
    cdef uint32_t row = tree.bounds.tightest(node.unmet, node.allowed.data)
    note_reason(tree, node, row)
    for index in range(tree.matrix.width):
        node.branches[index] = tree.matrix.words[row + index]
    node.is_open = True


cdef inline uint32_t next_branch(Tree* tree, Node* node) noexcept nogil:
    for index in range(tree.matrix.width):
        if node.branches[index] & node.allowed[index]:
            return 64 * index + lowest_bit(node.branches[index] & node.allowed[index])
    return NONE


cdef inline uint32_t row_at(const Word* words, Vec[uint32_t]& rows, uint32_t place) noexcept nogil:
    """Rows lie far apart, so it asks for a later one too."""
    prefetch(words + rows[min(place + 16, rows.size - 1)])
    return rows[place]


cdef inline void inherit_rows(Tree* tree, Node* node, Node* parent) noexcept nogil:
    cdef uint32_t width = tree.matrix.width
    cdef const Word* words = tree.matrix.words.data
    cdef const Word* chosen = node.chosen.data
    cdef const Word* allowed = node.allowed.data
    cdef const Word* negatives
    cdef uint32_t choice = node.choice
    cdef Cost affordable = (tree.limit - node.cost) // <Cost>tree.matrix.lightest
    cdef uint32_t reach = min(affordable, <Cost>tree.matrix.columns.size)
    cdef uint32_t missing
    cdef Word barred
    node.unmet.reserve(parent.unmet.size + parent.dormant.size)
    node.dormant.reserve(parent.dormant.size)
    for place in range(parent.unmet.size):  # no branch: it could not be predicted
        row = row_at(words, parent.unmet, place)
        node.unmet.data[node.unmet.size] = row
        node.unmet.size += not contains(words + row, choice)
    for place in range(parent.dormant.size):
        row = row_at(words, parent.dormant, place)
        if contains(words + row, choice):
            continue
        negatives = words + row + width
        barred = 0
        for index in range(width):
            barred |= negatives[index] & ~(chosen[index] | allowed[index])
        if barred:
            continue
        missing = count_common(negatives, allowed, width)
        if missing == 0:
            node.unmet.push_reserved(row)
        elif missing <= reach:
            node.dormant.push_reserved(row)
    tree.stop.ticks += parent.unmet.size // 4 + <uint64_t>parent.dormant.size * (width + 2) // 6


cdef inline void descend(Tree* tree, uint32_t choice) noexcept nogil:
    cdef Node* node = push_node(tree, choice)
    cdef Node* parent = node - 1
    cdef uint32_t listed = parent.unmet.size + parent.dormant.size
    remove(parent.allowed.data, choice)
    for index in range(tree.matrix.width):
        node.chosen[index] = parent.chosen[index]
        node.allowed[index] = parent.allowed[index]
    insert(node.chosen.data, choice)
    node.cost = parent.cost + tree.matrix.weights[choice]
    tree.depths[choice] = tree.depth - 1
    tree.stop.ticks += 4 + tree.matrix.width
    if refute(tree, node, parent.unmet, choice):  # most end here, before their rows are listed
        backtrack(tree)
        return
    inherit_rows(tree, node, parent)
    if listed > tree.longest[tree.depth - 1]:
        tree.bytes += 8ULL * (listed - tree.longest[tree.depth - 1])
        tree.longest[tree.depth - 1] = listed


cdef cppclass Tree:
    void plant(Matrix* matrix, Stop* stop, Cost limit) noexcept nogil:
        cdef Node* root
        this.matrix = this.bounds.matrix = matrix
        this.stop = this.bounds.stop = stop
        this.limit = limit
        this.rows = this.depth = 0
        this.depths.grow(matrix.columns.size)
        root = push_node(this, NONE)
        root.allowed.fill(0)
        for place in range(matrix.columns.size):
            insert(root.allowed.data, place)

    Finding search() noexcept nogil:
        cdef uint64_t enough_bytes = this.bytes + (1 << 20)
        cdef Node* node
        cdef uint32_t choice
        while this.depth:
            if should_yield(this.stop) or this.bytes > enough_bytes:
                return PAUSED
            node = &this.nodes[this.depth - 1]
            if this.rows < this.matrix.rows:
                take_row(this, this.rows)
                this.rows += 1
            elif node.is_open:
                choice = next_branch(this, node)
                if choice == NONE:
                    backtrack(this)
                else:
                    descend(this, choice)
            elif node.unmet.size == 0 and node.cost <= this.limit:
                return FOUND
            elif refute(this, node, node.unmet, NONE):
                backtrack(this)
            else:
                open_node(this, node)
        return EXHAUSTED
