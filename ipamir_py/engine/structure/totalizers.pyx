from ipamir_py.engine.base.literals cimport NONE, var_of
from ipamir_py.engine.base.stop cimport should_yield
from ipamir_py.engine.proof.logger cimport is_on
from ipamir_py.engine.structure.occurrences cimport (
    OccurrenceIndex, clause_count, clauses_with, index_of)
from ipamir_py.engine.structure.short_clauses cimport Rule, rule_for

cdef enum:
    MOST_CAUSES = 8  # a totalizer gives an output two, and its users may add a few
    FEWEST_INPUTS = 4  # anything smaller is as good in clauses
    TICKS_PER_WORD = 20


cdef inline CountNode node_of(Lit one, Lit two) noexcept nogil:
    return CountNode(one, two, 0, 1, 0, 0)


cdef inline Lit split(TotalizerFinder* finder, Lit one, Lit two, Rule* children) noexcept nogil:
    """Finds two literals that each imply `one`, and together `two` (anything, if that is NONE).

    Returns what they imply together, or NONE. An input that is counted twice is both of them.
    """
    finder.rules.list_causes(one, finder.causes, MOST_CAUSES)
    for distance in range(<int>finder.causes.size - 1, -1, -1):
        for position in range(finder.causes.size - distance):
            children.first = finder.causes[position]
            children.second = finder.causes[position + distance]
            if children.first == children.second and two == NONE:
                continue
            head = finder.rules.consequence(children.first, children.second, two)
            if head != NONE and var_of(head) != var_of(one):
                return head
    return NONE


cdef inline CountNode child_of(
    TotalizerFinder* finder, Lit two, Lit one, Lit sibling
) noexcept nogil:
    """The child with first output `one`, of the node with second output `two`."""
    cdef Rule grandchildren
    cdef Lit unpaired = NONE  # will do only if the node counts no further than two
    cdef bint counts_further = False
    if finder.rules.consequence(two, two, sibling) != NONE:
        return node_of(one, NONE)  # the clauses of the other direction say that it is an input
    finder.rules.list_causes(two, finder.seconds, MOST_CAUSES)
    for second in finder.seconds:
        if finder.rules.consequence(second, one, NONE) != NONE:
            counts_further = True  # and this is the sibling's
        elif split(finder, one, second, &grandchildren) != NONE:
            if finder.rules.consequence(second, sibling, NONE) != NONE:
                return node_of(one, second)
            unpaired = second
    return node_of(one, NONE if counts_further else unpaired)


cdef inline void survey(TotalizerFinder* finder, Lit one) noexcept nogil:
    cdef Rule children
    cdef Lit two = split(finder, one, NONE, &children)
    if two == NONE:
        return
    finder.roots.push(node_of(one, two))
    if child_of(finder, two, children.first, children.second).two != NONE:
        finder.is_inner[children.first] = True
    if child_of(finder, two, children.second, children.first).two != NONE:
        finder.is_inner[children.second] = True


cdef inline void plant(TotalizerFinder* finder, CountNode root) noexcept nogil:
    if not finder.is_inner[root.one]:
        finder.tree.push(root)
        finder.expanded = 0
        finder.outputs.clear()
        finder.evidence.clear()


cdef inline void expand(TotalizerFinder* finder, uint32_t number) noexcept nogil:
    cdef CountNode node = finder.tree[number]
    cdef Rule children
    if (node.two != NONE and finder.visitor[node.one] != finder.next_root
            and split(finder, node.one, node.two, &children) != NONE):
        finder.visitor[node.one] = finder.next_root
        finder.tree[number].left = finder.tree.size
        finder.tree.push(child_of(finder, node.two, children.first, children.second))
        finder.tree.push(child_of(finder, node.two, children.second, children.first))
    else:
        finder.tree[number].two = NONE
    finder.unproved = finder.tree.size


cdef inline Lit output_of(TotalizerFinder* finder, CountNode* node, uint32_t rank) noexcept nogil:
    return finder.outputs[node.first_output + rank - 1]


cdef inline void set_ranks(TotalizerFinder* finder, CountNode* left, bint is_set) noexcept nogil:
    cdef CountNode* right = left + 1
    for rank in range(1, left.output_count + 1):
        finder.left_rank[output_of(finder, left, rank)] = rank if is_set else 0
    for rank in range(1, right.output_count + 1):
        finder.right_rank[output_of(finder, right, rank)] = rank if is_set else 0


cdef inline Lit guess_output(
    TotalizerFinder* finder, CountNode* node, uint32_t total
) noexcept nogil:
    cdef CountNode* left = &finder.tree[node.left]
    cdef CountNode* right = left + 1
    cdef uint32_t share = min(total - 1, left.output_count)
    if total <= 2:
        return node.one if total == 1 else node.two
    if share == 0 or total - share > right.output_count:
        return NONE
    return finder.rules.consequence(output_of(finder, left, share),
                                    output_of(finder, right, total - share), NONE)


cdef inline void note_case(
    TotalizerFinder* finder, uint32_t share, uint32_t rest, uint32_t total, uint32_t place
) noexcept nogil:
    if share + rest == total and share < finder.witnesses.size:
        finder.witnesses[share] = place
        finder.evidence.push(place)


cdef inline bint prove_output(
    TotalizerFinder* finder, CountNode* left, Lit output, uint32_t total
) noexcept nogil:
    """Is there a clause for each way in which the children can hold `total` true inputs?"""
    cdef uint32_t least = total - min(total, left[1].inputs)
    cdef uint32_t most = min(total, left.inputs)
    cdef uint32_t known = finder.evidence.size
    cdef uint32_t share, rest
    cdef OccurrenceIndex* index = finder.rules.index
    cdef Rule rule
    finder.witnesses.grow(most + 1)
    for share in range(least, most + 1):
        finder.witnesses[share] = NONE
    for number in clauses_with(index, output)[:clause_count(index, output)]:
        rule = rule_for(index, number, output)
        if rule.first == NONE:
            continue
        place = index.places[number]
        for _ in range(2):
            share, rest = finder.left_rank[rule.first], finder.right_rank[rule.second]
            if share and rest:
                note_case(finder, share, rest, total, place)
            if rule.first == rule.second:
                note_case(finder, share, 0, total, place)
                note_case(finder, 0, rest, total, place)
                break
            rule.first, rule.second = rule.second, rule.first
    finder.stop.ticks += 2 + clause_count(index, output) + (most - least) // 4
    for share in range(least, most + 1):
        if finder.witnesses[share] == NONE:
            finder.evidence.truncate(known)
            return False
    return True


cdef inline bint add_output(TotalizerFinder* finder, CountNode* node) noexcept nogil:
    """False once the node has no more."""
    cdef uint32_t total = node.output_count + 1
    cdef CountNode* left = &finder.tree[node.left]
    cdef Lit output = node.one
    if total == 1:
        node.first_output = finder.outputs.size
    if node.two != NONE:
        if total == 1:
            node.inputs = left.inputs + left[1].inputs
            set_ranks(finder, left, True)
        output = guess_output(finder, node, total) if total <= node.inputs else NONE
        if output == NONE or not prove_output(finder, left, output, total):
            set_ranks(finder, left, False)
            return False
    finder.outputs.push(output)
    node.output_count = total
    return node.two != NONE


cdef inline void harvest(TotalizerFinder* finder) noexcept nogil:
    cdef CountNode root = finder.tree[0]
    cdef CardinalityConstraint* count
    if root.inputs >= FEWEST_INPUTS and root.output_count >= 2:
        count = finder.counts.push_blank()
        count.outputs.extend(&finder.outputs[root.first_output], root.output_count)
        for node in finder.tree:
            if node.two == NONE:
                count.inputs.push(node.one)
        count.inputs.sort()
        if is_on(&finder.problem.logger):
            count.tree.copy_from(finder.tree)
            count.tree_outputs.copy_from(finder.outputs)
        for offset in finder.evidence:
            finder.is_explained[offset] = True
        for output in finder.outputs:
            finder.is_inner[output] |= output != root.one
    finder.tree.clear()


cdef inline void drop_inner_counts(TotalizerFinder* finder) noexcept nogil:
    """Every k-th output of a node is a count too, but adds nothing to the whole."""
    cdef uint32_t kept = 0
    for number in range(finder.counts.size):
        if not finder.is_inner[finder.counts[number].outputs[0]]:
            finder.counts.swap_elements(kept, number)
            kept += 1
    finder.counts.truncate(kept)


cdef inline bint step(TotalizerFinder* finder) noexcept nogil:
    """False if nothing is left to do."""
    if finder.next_surveyed < finder.surveyed_end:
        survey(finder, finder.next_surveyed)
        finder.next_surveyed += 1
    elif finder.tree.size == 0:
        if finder.next_root == finder.roots.size:
            return False
        plant(finder, finder.roots[finder.next_root])
        finder.next_root += 1
    elif finder.expanded < finder.tree.size:
        expand(finder, finder.expanded)
        finder.expanded += 1
    elif finder.unproved == 0:
        harvest(finder)
    elif not add_output(finder, &finder.tree[finder.unproved - 1]):
        finder.unproved -= 1
    return True


cdef cppclass TotalizerFinder:
    void start(Problem* problem) noexcept nogil:
        this.problem = problem
        this.surveyed_end = 2 * problem.variables
        this.budget = TICKS_PER_WORD * (<uint64_t>problem.clauses.words + problem.variables)

    bint run(Stop* stop) noexcept nogil:
        cdef uint64_t began
        this.stop = this.rules.stop = stop
        this.rules.index = index_of(this.problem, stop)
        if this.rules.index == NULL:
            return False
        # The problem may have grown since it last had to yield.
        this.is_explained.grow(this.problem.clauses.words)
        this.is_inner.grow(2 * this.problem.variables)
        this.visitor.grow(this.is_inner.size)
        this.left_rank.grow(this.is_inner.size)
        this.right_rank.grow(this.is_inner.size)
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
