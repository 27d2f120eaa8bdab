from ipamir_py.engine.base.literals cimport NONE, var_of
from ipamir_py.engine.base.stop cimport should_yield
from ipamir_py.engine.linear.short_clauses cimport Rule, occurrences, rule_for

cdef enum:
    MOST_CAUSES = 8  # a totalizer gives an output two, and its users may add a few
    FEWEST_INPUTS = 4  # anything smaller is as good in clauses
    TICKS_PER_WORD = 20


cdef inline CountNode node_of(Lit one, Lit two) noexcept nogil:
    return CountNode(one, two, 0, 1, 0, 0)


cdef inline Lit split(Recovery* recovery, Lit one, Lit two, Rule* children) noexcept nogil:
    """Finds two literals that each imply `one`, and together `two` (anything, if that is NONE).

    Returns what they imply together, or NONE. An input that is counted twice is both of them.
    """
    recovery.index.list_causes(one, recovery.causes, MOST_CAUSES)
    for distance in range(<int>recovery.causes.size - 1, -1, -1):
        for position in range(recovery.causes.size - distance):
            children.first = recovery.causes[position]
            children.second = recovery.causes[position + distance]
            if children.first == children.second and two == NONE:
                continue
            head = recovery.index.consequence(children.first, children.second, two)
            if head != NONE and var_of(head) != var_of(one):
                return head
    return NONE


cdef inline CountNode child_of(Recovery* recovery, Lit two, Lit one, Lit sibling) noexcept nogil:
    """The child with first output `one`, of the node with second output `two`."""
    cdef Rule grandchildren
    cdef Lit unpaired = NONE  # will do only if the node counts no further than two
    cdef bint counts_further = False
    if recovery.index.consequence(two, two, sibling) != NONE:
        return node_of(one, NONE)  # the clauses of the other direction say that it is an input
    recovery.index.list_causes(two, recovery.seconds, MOST_CAUSES)
    for second in recovery.seconds:
        if recovery.index.consequence(second, one, NONE) != NONE:
            counts_further = True  # and this is the sibling's
        elif split(recovery, one, second, &grandchildren) != NONE:
            if recovery.index.consequence(second, sibling, NONE) != NONE:
                return node_of(one, second)
            unpaired = second
    return node_of(one, NONE if counts_further else unpaired)


cdef inline void survey(Recovery* recovery, Lit one) noexcept nogil:
    cdef Rule children
    cdef Lit two = split(recovery, one, NONE, &children)
    if two == NONE:
        return
    recovery.roots.push(node_of(one, two))
    if child_of(recovery, two, children.first, children.second).two != NONE:
        recovery.is_inner[children.first] = True
    if child_of(recovery, two, children.second, children.first).two != NONE:
        recovery.is_inner[children.second] = True


cdef inline void plant(Recovery* recovery, CountNode root) noexcept nogil:
    if not recovery.is_inner[root.one]:
        recovery.tree.push(root)
        recovery.expanded = 0
        recovery.outputs.clear()
        recovery.evidence.clear()


cdef inline void expand(Recovery* recovery, uint32_t number) noexcept nogil:
    cdef CountNode node = recovery.tree[number]
    cdef Rule children
    if (node.two != NONE and recovery.visitor[node.one] != recovery.next_root
            and split(recovery, node.one, node.two, &children) != NONE):
        recovery.visitor[node.one] = recovery.next_root
        recovery.tree[number].left = recovery.tree.size
        recovery.tree.push(child_of(recovery, node.two, children.first, children.second))
        recovery.tree.push(child_of(recovery, node.two, children.second, children.first))
    else:
        recovery.tree[number].two = NONE
    recovery.unproved = recovery.tree.size


cdef inline Lit output_of(Recovery* recovery, CountNode* node, uint32_t rank) noexcept nogil:
    return recovery.outputs[node.first_output + rank - 1]


cdef inline void set_ranks(Recovery* recovery, CountNode* left, bint is_on) noexcept nogil:
    cdef CountNode* right = left + 1
    for rank in range(1, left.output_count + 1):
        recovery.left_rank[output_of(recovery, left, rank)] = rank if is_on else 0
    for rank in range(1, right.output_count + 1):
        recovery.right_rank[output_of(recovery, right, rank)] = rank if is_on else 0


cdef inline Lit guess_output(Recovery* recovery, CountNode* node, uint32_t total) noexcept nogil:
    cdef CountNode* left = &recovery.tree[node.left]
    cdef CountNode* right = left + 1
    cdef uint32_t share = min(total - 1, left.output_count)
    if total <= 2:
        return node.one if total == 1 else node.two
    if share == 0 or total - share > right.output_count:
        return NONE
    return recovery.index.consequence(output_of(recovery, left, share),
                                      output_of(recovery, right, total - share), NONE)


cdef inline void note_case(
    Recovery* recovery, uint32_t share, uint32_t rest, uint32_t total, uint32_t place
) noexcept nogil:
    if share + rest == total and share < recovery.witnesses.size:
        recovery.witnesses[share] = recovery.index.offsets[place]
        recovery.evidence.push(recovery.index.offsets[place])


cdef inline bint prove_output(
    Recovery* recovery, CountNode* left, Lit output, uint32_t total
) noexcept nogil:
    """Is there a clause for each way in which the children can hold `total` true inputs?"""
    cdef uint32_t least = total - min(total, left[1].inputs)
    cdef uint32_t most = min(total, left.inputs)
    cdef uint32_t known = recovery.evidence.size
    cdef uint32_t share, rest
    cdef Rule rule
    recovery.witnesses.grow(most + 1)
    for share in range(least, most + 1):
        recovery.witnesses[share] = NONE
    for place in range(recovery.index.starts[output], recovery.index.starts[output + 1]):
        rule = rule_for(&recovery.index, place, output)
        for _ in range(2):
            share, rest = recovery.left_rank[rule.first], recovery.right_rank[rule.second]
            if share and rest:
                note_case(recovery, share, rest, total, place)
            if rule.first == rule.second:
                note_case(recovery, share, 0, total, place)
                note_case(recovery, 0, rest, total, place)
                break
            rule.first, rule.second = rule.second, rule.first
    recovery.stop.ticks += 2 + occurrences(&recovery.index, output) + (most - least) // 4
    for share in range(least, most + 1):
        if recovery.witnesses[share] == NONE:
            recovery.evidence.truncate(known)
            return False
    return True


cdef inline bint add_output(Recovery* recovery, CountNode* node) noexcept nogil:
    """False once the node has no more."""
    cdef uint32_t total = node.output_count + 1
    cdef CountNode* left = &recovery.tree[node.left]
    cdef Lit output = node.one
    if total == 1:
        node.first_output = recovery.outputs.size
    if node.two != NONE:
        if total == 1:
            node.inputs = left.inputs + left[1].inputs
            set_ranks(recovery, left, True)
        output = guess_output(recovery, node, total) if total <= node.inputs else NONE
        if output == NONE or not prove_output(recovery, left, output, total):
            set_ranks(recovery, left, False)
            return False
    recovery.outputs.push(output)
    node.output_count = total
    return node.two != NONE


cdef inline void harvest(Recovery* recovery) noexcept nogil:
    cdef CountNode root = recovery.tree[0]
    cdef Count* count
    if root.inputs >= FEWEST_INPUTS and root.output_count >= 2:
        count = recovery.counts.push_blank()
        count.outputs.extend(&recovery.outputs[root.first_output], root.output_count)
        for node in recovery.tree:
            if node.two == NONE:
                count.inputs.push(node.one)
        count.inputs.sort()
        for offset in recovery.evidence:
            recovery.is_explained[offset] = True
        for output in recovery.outputs:
            recovery.is_inner[output] |= output != root.one
    recovery.tree.clear()


cdef inline void drop_inner_counts(Recovery* recovery) noexcept nogil:
    """Every k-th output of a node is a count too, but adds nothing to the whole."""
    cdef uint32_t kept = 0
    for number in range(recovery.counts.size):
        if not recovery.is_inner[recovery.counts[number].outputs[0]]:
            recovery.counts[kept].inputs.swap(recovery.counts[number].inputs)
            recovery.counts[kept].outputs.swap(recovery.counts[number].outputs)
            kept += 1
    recovery.counts.truncate(kept)


cdef inline bint step(Recovery* recovery) noexcept nogil:
    """False if nothing is left to do."""
    if recovery.next_surveyed < recovery.is_inner.size:
        survey(recovery, recovery.next_surveyed)
        recovery.next_surveyed += 1
    elif recovery.tree.size == 0:
        if recovery.next_root == recovery.roots.size:
            return False
        plant(recovery, recovery.roots[recovery.next_root])
        recovery.next_root += 1
    elif recovery.expanded < recovery.tree.size:
        expand(recovery, recovery.expanded)
        recovery.expanded += 1
    elif recovery.unproved == 0:
        harvest(recovery)
    elif not add_output(recovery, &recovery.tree[recovery.unproved - 1]):
        recovery.unproved -= 1
    return True


cdef cppclass Recovery:
    void start(Problem* problem, Stop* stop) noexcept nogil:
        this.stop = stop
        this.index.start(problem, stop)
        this.budget = TICKS_PER_WORD * (<uint64_t>problem.clauses.size + problem.variables)
        this.is_explained.grow(problem.clauses.size)
        this.is_inner.grow(2 * problem.variables)
        this.visitor.grow(2 * problem.variables)
        this.left_rank.grow(2 * problem.variables)
        this.right_rank.grow(2 * problem.variables)

    bint run() noexcept nogil:
        cdef uint64_t began
        if not this.index.build():
            return False
        while this.budget:
            began = this.stop.ticks
            if not step(this):
                break
            this.stop.ticks += 1
            this.budget -= min(this.budget, this.stop.ticks - began)
            if should_yield(this.stop):
                return False
        drop_inner_counts(this)
        return True
