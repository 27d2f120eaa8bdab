from libc.stdint cimport uint64_t

from ipamir_py.engine.base.constraints cimport ClauseView
from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.base.literals cimport NONE, negate, var_of
from ipamir_py.engine.base.random cimport scramble
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.cores.reformulation cimport Reformulation
from ipamir_py.engine.cores.store cimport Core
from ipamir_py.engine.methods.oll.domains cimport PROBING_TICKS, looks_like_domain
from ipamir_py.engine.sat.oracle cimport Oracle
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper, internal

cdef enum:
    SMALLEST_TABLE = 4


cdef inline bint is_domain(
    Tables* tables, OracleWrapper* wrapper, ClauseView clause
) noexcept nogil:
    for lit in clause:
        if tables.domain_of[lit] != NONE:
            return False
    return looks_like_domain(wrapper, clause)


cdef cppclass Tables:
    void take_all(CoreTotalizers* totalizers) noexcept nogil:
        cdef Oracle* oracle = totalizers.objective.wrapper.oracle
        cdef Problem* problem = totalizers.objective.wrapper.query.problem
        cdef uint32_t count = 0
        cdef Vec[Lit] lits
        if not (oracle.propagates and oracle.context.options.at_most_one):
            return
        this.selectors.find(problem)
        for lit in problem.softs:
            count += this.selectors.has(lit)
        if count < SMALLEST_TABLE or 2 * count < problem.soft_count:
            return
        this.find_domains(totalizers)
        this.find_tuples(problem)
        this.tuples.sort()
        for index in range(this.tuples.size):
            lits.push(internal(&totalizers.objective.wrapper, this.tuples[index].item))
            if (index + 1 == this.tuples.size
                    or this.tuples[index + 1].key != this.tuples[index].key):
                this.take_table(totalizers, lits)
                lits.clear()

    void find_domains(CoreTotalizers* totalizers) noexcept nogil:
        cdef OracleWrapper* wrapper = &totalizers.objective.wrapper
        cdef Oracle* oracle = wrapper.oracle
        cdef Problem* problem = wrapper.query.problem
        cdef Stop* stop = &oracle.context.stop
        cdef uint64_t deadline = stop.ticks + PROBING_TICKS
        this.domain_of.grow_with(2 * problem.variables, NONE)
        oracle.suspend()
        if oracle.prepare_probing():
            for clause in problem.clauses:
                if stop.ticks >= deadline or stop.stopped:
                    break
                if (clause.size > 2 and this.selectors.first_among(clause.lits, clause.size) == NONE
                        and is_domain(this, wrapper, clause)):
                    for lit in clause:
                        this.domain_of[lit] = problem.clauses.place_of(clause)
        oracle.resume()

    void find_tuples(Problem* problem) noexcept nogil:
        cdef uint64_t scope
        cdef bint has_domain
        for clause in problem.clauses:
            selector = this.selectors.first_among(clause.lits, clause.size)
            if selector != NONE:
                scope = 0
                has_domain = False
                for lit in clause:
                    domain = this.domain_of[negate(lit)]
                    if domain != NONE:
                        scope += scramble(~<uint64_t>domain)
                        has_domain = True
                    elif lit != selector:
                        scope += scramble(var_of(lit) + 1)
                if has_domain:
                    this.tuples.push(ranked(scope, selector))

    void take_table(CoreTotalizers* totalizers, Vec[Lit]& lits) noexcept nogil:
        # Only equal weights share a sum: layers of sums would make more literals than they save.
        cdef Reformulation* objective = totalizers.objective
        cdef Vec[Ranked] by_weight
        cdef Core table
        for lit in lits:
            if objective.residual.weights[lit]:
                by_weight.push(ranked(objective.residual.weights[lit], lit))
        by_weight.sort()
        for index in range(by_weight.size):
            table.members.push(by_weight[index].item)
            if index + 1 < by_weight.size and by_weight[index + 1].key == by_weight[index].key:
                continue
            if table.members.size >= SMALLEST_TABLE:
                totalizers.add_abstraction(&table)
            table.members.clear()
