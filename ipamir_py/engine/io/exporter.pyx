from libc.stdint cimport INT32_MAX

from ipamir_py.engine.base.constraints cimport (
    ClauseList, ClauseView, Row, Term, row_of, total_weight)
from ipamir_py.engine.base.literals cimport NONE, Cost, is_negative, negate, var_of
from ipamir_py.engine.encodings.row cimport encode_row
from ipamir_py.engine.encodings.xor cimport encode_xor
from ipamir_py.engine.problem.groups cimport CLAUSE_OF_SUM, CONDITIONAL, ROW_OF_SUM, STATED_XOR
from ipamir_py.engine.problem.shelf cimport Shelf
from ipamir_py.engine.problem.variables cimport export_lit

cdef extern from "ipamir_ext.h":
    enum:
        CLAUSES "IPAMIR_CLAUSES"
        AT_MOST "IPAMIR_AT_MOST"
        AT_LEAST "IPAMIR_AT_LEAST"
        XOR "IPAMIR_XOR"
        ENFORCE_IF "IPAMIR_ENFORCE_IF"

cdef enum:
    FLUSH_SIZE = 1 << 16


cdef inline int32_t number_of(Exporter* exporter, Lit lit) noexcept nogil:
    cdef uint32_t known = exporter.groups.problem.variables
    cdef uint64_t number
    if var_of(lit) < known:
        return export_lit(exporter.groups.variables, lit)
    number = <uint64_t>exporter.groups.variables.largest + 1 + (var_of(lit) - known)
    if number > INT32_MAX:
        exporter.lacks_numbers = exporter.is_stopped = True
        return 0
    return -<int32_t>number if is_negative(lit) else <int32_t>number


cdef inline void tell(
    Exporter* exporter, int kind, Vec[int32_t]& lits, const uint64_t* weights, uint64_t bound
) noexcept nogil:
    if not exporter.is_stopped:
        exporter.is_stopped = exporter.visitor(
            exporter.state, exporter.group, kind, lits.data, weights, lits.size, bound) != 0


cdef inline void flush(Exporter* exporter) noexcept nogil:
    if exporter.clauses.size:
        tell(exporter, CLAUSES, exporter.clauses, NULL, 0)
        exporter.clauses.clear()


cdef inline void tell_lits(
    Exporter* exporter, int kind, const Lit* lits, uint32_t size, uint64_t bound
) noexcept nogil:
    cdef Vec[int32_t] numbers
    for index in range(size):
        numbers.push(number_of(exporter, lits[index]))
    tell(exporter, kind, numbers, NULL, bound)


cdef inline void export_row(Exporter* exporter, Row row) noexcept nogil:
    """In the form with the smaller bound, which fits in 64 bits since the stated one did."""
    cdef Cost least = total_weight(row) - row.bound
    cdef bint is_at_least = least < row.bound
    cdef Vec[int32_t] numbers
    cdef Vec[uint64_t] weights
    if exporter.encoded & (AT_MOST | AT_LEAST):
        encode_row(row, exporter)
        return
    for term in row:
        numbers.push(number_of(exporter, negate(term.lit) if is_at_least else term.lit))
        weights.push(term.weight)
    tell(exporter, AT_LEAST if is_at_least else AT_MOST, numbers, weights.data,
         <uint64_t>min(least, row.bound))


cdef inline void export_xor(Exporter* exporter, const Lit* lits, uint32_t size) noexcept nogil:
    cdef ClauseList clauses
    if not exporter.encoded & XOR:
        tell_lits(exporter, XOR, lits, size, 1)
        return
    encode_xor(lits, size, exporter, &clauses)
    for clause in clauses:
        exporter.add_clause(clause.lits, clause.size)


cdef inline bint is_visible(Exporter* exporter, ClauseView clause) noexcept nogil:
    for lit in clause:
        if export_lit(exporter.groups.variables, lit) == 0:
            return False
    return True


cdef inline void export_hard(Exporter* exporter) noexcept nogil:
    cdef Groups* groups = exporter.groups
    for clause in groups.problem.clauses:
        if is_visible(exporter, clause):
            exporter.add_clause(clause.lits, clause.size)
    for number in range(groups.problem.rows.count):
        if groups.problem.rows.at(number).relax_lit == NONE:
            export_row(exporter, groups.problem.rows.at(number))
    for clause in groups.xors:
        if is_visible(exporter, clause):
            export_xor(exporter, clause.lits, clause.size)


cdef inline void export_contents(Exporter* exporter, Shelf* shelf) noexcept nogil:
    cdef Vec[Lit] lits
    cdef Vec[Term] terms
    cdef Cost bound = 0
    cdef uint32_t cursor = 0
    while cursor < shelf.words.size:
        kind = shelf.read(exporter.groups.variables, &cursor, lits, terms, &bound)
        if kind == ROW_OF_SUM:
            export_row(exporter, row_of(terms, bound, NONE))
        elif kind == STATED_XOR:
            export_xor(exporter, lits.data, lits.size)
        elif kind == CLAUSE_OF_SUM and not exporter.encoded & (AT_MOST | AT_LEAST):
            tell_lits(exporter, AT_LEAST, lits.data, lits.size, 1)
        else:
            exporter.add_clause(lits.data, lits.size)


cdef inline void export_conditions(Exporter* exporter) noexcept nogil:
    """Each is a binary clause, and the only place of a selector's negation."""
    cdef Groups* groups = exporter.groups
    cdef Vec[int32_t] group_of  # by that literal
    cdef Lit condition
    group_of.grow(2 * <size_t>groups.problem.variables)
    for index in groups.filled:
        if groups.table[index].flags & CONDITIONAL:
            group_of[negate(groups.table[index].penalty)] = index + 1
    for clause in groups.problem.clauses:
        if clause.size == 2 and group_of[clause.lits[1]]:
            exporter.group = group_of[clause.lits[1]]
            condition = negate(clause.lits[0])
            tell_lits(exporter, ENFORCE_IF, &condition, 1, 0)


cdef cppclass Exporter(ClauseSink):
    void start(Groups* groups, int encoded, void* state, Visitor visitor) noexcept nogil:
        this.groups, this.encoded, this.state, this.visitor = groups, encoded, state, visitor
        this.is_stopped = this.lacks_numbers = False
        this.group = this.new_variables = 0

    void run() noexcept nogil:
        cdef Shelf shelf
        export_hard(this)
        flush(this)
        for index in range(this.groups.table.size):
            this.group = index + 1
            this.groups.copy_contents(index, &shelf)
            export_contents(this, &shelf)
            flush(this)
        export_conditions(this)

    Var new_variable() noexcept nogil:
        this.new_variables += 1
        return this.groups.problem.variables + this.new_variables - 1

    void add_clause(const Lit* lits, uint32_t size) noexcept nogil:
        for index in range(size):
            this.clauses.push(number_of(this, lits[index]))
        this.clauses.push(0)
        if this.clauses.size >= FLUSH_SIZE:
            flush(this)
