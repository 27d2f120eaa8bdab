from libc.stdint cimport uint64_t

from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.base.literals cimport NONE, negate, var_of
from ipamir_py.engine.base.random cimport scramble
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.cores.ledger cimport Ledger
from ipamir_py.engine.cores.store cimport Core
from ipamir_py.engine.cores.workspace cimport Workspace, inner
from ipamir_py.engine.sat.oracle cimport Oracle

cdef enum:
    SMALLEST_TABLE = 4
    LARGEST_PROBLEM = 1 << 22  # words of clauses; the passes cannot be interrupted
    PROBING_TICKS = 1000000


cdef inline Lit selector_of(Tables* tables, Problem* problem, Lit* clause) noexcept nogil:
    for index in range(1, clause[0] + 1):
        if problem.weights[clause[index]] and tables.uses[var_of(clause[index])] == 1:
            return clause[index]
    return NONE


cdef inline bint is_domain(Tables* tables, Workspace* workspace, Lit* clause) noexcept nogil:
    """Its first literal is taken as a sample: that one must exclude all the others."""
    cdef Vec[Lit] consequences
    cdef uint32_t excluded = 0
    for index in range(1, clause[0] + 1):
        if tables.domain_of[clause[index]] != NONE:
            return False
    if not workspace.oracle.probe(inner(workspace, clause[1]), consequences):
        return False
    consequences.sort()
    for index in range(2, clause[0] + 1):
        excluded += consequences.has_sorted(negate(inner(workspace, clause[index])))
    return excluded == clause[0] - 1


cdef cppclass Tables:
    void take_all(Sums* sums) noexcept nogil:
        cdef Oracle* oracle = sums.ledger.workspace.oracle
        cdef Problem* problem = sums.ledger.workspace.query.problem
        cdef Vec[Lit] selectors
        if (not (oracle.propagates and oracle.context.options.at_most_one)
                or problem.clauses.size > LARGEST_PROBLEM):
            return
        problem.count_uses(this.uses)
        for lit in problem.softs:
            if this.uses[var_of(lit)] == 1:
                selectors.push(lit)
        if selectors.size < SMALLEST_TABLE or 2 * selectors.size < problem.softs.size:
            return
        this.find_domains(sums)
        this.find_rows(problem)
        this.rows.sort()
        selectors.clear()
        for index in range(this.rows.size):
            selectors.push(inner(&sums.ledger.workspace, this.rows[index].item))
            if index + 1 == this.rows.size or this.rows[index + 1].key != this.rows[index].key:
                this.take_table(sums, selectors)
                selectors.clear()

    void find_domains(Sums* sums) noexcept nogil:
        cdef Workspace* workspace = &sums.ledger.workspace
        cdef Oracle* oracle = workspace.oracle
        cdef Problem* problem = workspace.query.problem
        cdef Lit* clause = problem.clauses.data
        cdef Stop* stop = &oracle.context.stop
        cdef uint64_t deadline = stop.ticks + PROBING_TICKS
        this.domain_of.grow_with(2 * problem.variables, NONE)
        oracle.suspend()
        if oracle.prepare_probing():
            while clause != problem.clauses.end() and stop.ticks < deadline and not stop.stopped:
                if (clause[0] > 2 and selector_of(this, problem, clause) == NONE
                        and is_domain(this, workspace, clause)):
                    for index in range(1, clause[0] + 1):
                        this.domain_of[clause[index]] = clause - problem.clauses.data
                clause += clause[0] + 1
        oracle.resume()

    void find_rows(Problem* problem) noexcept nogil:
        cdef Lit* clause = problem.clauses.data
        cdef uint64_t scope
        cdef bint has_domain
        while clause != problem.clauses.end():
            selector = selector_of(this, problem, clause)
            if selector != NONE:
                scope = 0
                has_domain = False
                for index in range(1, clause[0] + 1):
                    domain = this.domain_of[negate(clause[index])]
                    if domain != NONE:
                        scope += scramble(~<uint64_t>domain)
                        has_domain = True
                    elif clause[index] != selector:
                        scope += scramble(var_of(clause[index]) + 1)
                if has_domain:
                    this.rows.push(ranked(scope, selector))
            clause += clause[0] + 1

    void take_table(Sums* sums, Vec[Lit]& selectors) noexcept nogil:
        # Only equal weights share a sum: layers of sums would make more literals than they save.
        cdef Ledger* ledger = sums.ledger
        cdef Vec[Ranked] by_weight
        cdef Core table
        for lit in selectors:
            if ledger.residual.weights[lit]:
                by_weight.push(ranked(ledger.residual.weights[lit], lit))
        by_weight.sort()
        for index in range(by_weight.size):
            table.members.push(by_weight[index].item)
            if index + 1 < by_weight.size and by_weight[index + 1].key == by_weight[index].key:
                continue
            if table.members.size >= SMALLEST_TABLE:
                sums.add_abstraction(&table)
            table.members.clear()
