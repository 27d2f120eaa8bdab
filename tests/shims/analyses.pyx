# Lets tests grow a problem, and ask for its index and structure in turns of so many ticks.
from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport Term, row_of, term_of
from ipamir_py.engine.base.containers cimport Vec, create
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.structure.occurrences cimport (
    OccurrenceIndex, clause_count, clauses_with, index_of)
from ipamir_py.engine.structure.structure cimport Structure, structure_of


cdef inline Stop* turn_of(Stop* stop, uint64_t ticks) noexcept nogil:
    stop.ticks = stop.stopped = 0
    stop.slice_end = ticks
    stop.next_poll = ~0ULL
    return stop


cdef public void* shim_analyses_new(uint32_t variables) noexcept nogil:
    cdef Problem* problem = create[Problem]()
    for _ in range(variables):
        problem.new_variable()
    return problem


cdef public void shim_analyses_free(void* handle) noexcept nogil:
    cdef Problem* problem = <Problem*>handle
    del problem


cdef public void shim_analyses_add_clause(void* problem, Lit* lits, uint32_t size) noexcept nogil:
    (<Problem*>problem).add_clause(lits, size)


cdef public void shim_analyses_add_row(
    void* problem, Lit* lits, uint32_t size, Lit relax_lit
) noexcept nogil:
    cdef Vec[Term] terms
    for lit in lits[:size]:
        terms.push(term_of(lit, 1))
    (<Problem*>problem).rows.add(row_of(terms, 1, relax_lit))


cdef public long shim_analyses_index(void* problem, uint64_t ticks) noexcept nogil:
    """The ticks that it took, or -1 if it had to yield."""
    cdef Stop stop
    return -1 if index_of(<Problem*>problem, turn_of(&stop, ticks)) == NULL else <long>stop.ticks


cdef public uint32_t shim_analyses_entries(void* problem) noexcept nogil:
    return (<OccurrenceIndex*>(<Problem*>problem).occurrences.analysis).entries.size


cdef public uint32_t shim_analyses_list(
    void* problem, Lit lit, int of_rows, uint32_t* numbers
) noexcept nogil:
    cdef OccurrenceIndex* index = <OccurrenceIndex*>(<Problem*>problem).occurrences.analysis
    cdef uint32_t count = index.rows_with[lit].size if of_rows else clause_count(index, lit)
    for position in range(count):
        if of_rows:
            numbers[position] = index.rows_with[lit][position].row
        else:
            numbers[position] = clauses_with(index, lit)[position]
    return count


cdef public int shim_analyses_at_most_ones(void* problem, uint64_t ticks) noexcept nogil:
    """-1 if it had to yield."""
    cdef Stop stop
    cdef Structure* structure = structure_of(<Problem*>problem, turn_of(&stop, ticks))
    return -1 if structure == NULL else <int>structure.at_most_ones.count
