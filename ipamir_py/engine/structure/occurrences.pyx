from ipamir_py.engine.base.constraints cimport Row
from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.base.stop cimport spend


cdef inline void make_room(OccurrenceIndex* index, Span* span) noexcept nogil:
    cdef uint32_t first = index.entries.size
    cdef size_t capacity = 2 * <size_t>span.size if span.size else span.capacity
    index.entries.grow(first + capacity)
    for offset in range(span.size):
        index.entries[first + offset] = index.entries[span.first + offset]
    span.first, span.capacity = first, capacity


cdef inline void list_clause(OccurrenceIndex* index, ClauseView clause) noexcept nogil:
    cdef uint32_t number = index.places.size
    cdef Span* span
    for lit in clause:
        span = &index.lists[lit]
        if span.size and index.entries[span.first + span.size - 1] == number:
            continue
        if span.size == 0 or span.size == span.capacity:
            make_room(index, span)
        index.entries[span.first + span.size] = number
        span.size += 1
    index.places.push(index.problem.clauses.place_of(clause))


cdef inline void list_row(OccurrenceIndex* index, Row row) noexcept nogil:
    for term in row:
        index.rows_with[term.lit].push(RowOccurrence(index.listed_rows, False, term.weight))
    if row.relax_lit != NONE:
        index.rows_with[negate(row.relax_lit)].push(RowOccurrence(index.listed_rows, True, 0))
    index.listed_rows += 1


cdef cppclass OccurrenceIndex(Analysis):
    bint update(Stop* stop) noexcept nogil:
        cdef Problem* problem = this.problem
        this.lists.grow(2 * <size_t>problem.variables)
        this.rows_with.grow(this.lists.size if problem.rows.count else 0)
        while this.counted < problem.clauses.words:
            clause = problem.clauses.read(&this.counted)
            for lit in clause:
                this.lists[lit].capacity += this.lists[lit].size == 0
            if not spend(stop, 1 + clause.size // 4):
                return False
        while this.listed < problem.clauses.words:
            clause = problem.clauses.read(&this.listed)
            list_clause(this, clause)
            if not spend(stop, 1 + clause.size // 2):
                return False
        while this.listed_rows < problem.rows.count:
            row = problem.rows.at(this.listed_rows)
            list_row(this, row)
            if not spend(stop, 1 + row.size):
                return False
        return True
