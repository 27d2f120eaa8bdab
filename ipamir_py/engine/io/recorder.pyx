from libc.errno cimport errno
from libc.stdint cimport INT32_MAX

from ipamir_py.engine.base.literals cimport NONE, is_negative, negate, var_of
from ipamir_py.engine.base.system cimport (
    claim_empty_file, close_file, open_for_appending, process_id, truncate_file, write_all)
from ipamir_py.engine.encodings.row cimport encode_row
from ipamir_py.engine.io.numbered cimport next_free_number, numbered, put_number, put_text
from ipamir_py.engine.problem.problem cimport weight_changes
from ipamir_py.engine.problem.variables cimport find_lit


cdef enum:
    FLUSH_SIZE = 1 << 16


cdef inline void flush(Recorder* recorder) noexcept nogil:
    if (recorder.is_open and recorder.process == process_id()
            and not write_all(recorder.descriptor, recorder.buffer.data, recorder.buffer.size)):
        recorder.error_number = errno
        recorder.is_open = False
        truncate_file(recorder.descriptor, recorder.whole_bytes)
        close_file(recorder.descriptor)
    recorder.bytes_written += recorder.buffer.size
    recorder.buffer.clear()


cdef inline void end_record(Recorder* recorder) noexcept nogil:
    flush(recorder)
    recorder.whole_bytes = recorder.bytes_written


cdef inline int32_t take_spare_number(Recorder* recorder) noexcept nogil:
    while find_lit(recorder.variables, recorder.next_spare) != NONE:
        recorder.next_spare -= 1
    recorder.next_spare -= 1
    return recorder.next_spare + 1


cdef inline void number_new_variables(Recorder* recorder) noexcept nogil:
    cdef int32_t taken_above = recorder.next_spare
    cdef int32_t number
    cdef Var variable
    for variable in range(recorder.numbers.size, recorder.problem.variables):
        number = recorder.variables.numbers.get(variable)
        recorder.numbers.push(number if 0 < number <= taken_above else take_spare_number(recorder))
        if number > taken_above:
            put_text(recorder.buffer, "c variable ")
            put_number(recorder.buffer, number)
            put_text(recorder.buffer, " is recorded as ")
            put_number(recorder.buffer, recorder.numbers.last())
            put_text(recorder.buffer, "\n")


cdef inline void end_line(Recorder* recorder, const Lit* lits, uint32_t size) noexcept nogil:
    cdef uint32_t index
    for index in range(size):
        recorder.buffer.push(c' ')
        if is_negative(lits[index]):
            recorder.buffer.push(c'-')
        put_number(recorder.buffer, recorder.numbers[var_of(lits[index])])
    put_text(recorder.buffer, " 0\n")
    if recorder.buffer.size >= FLUSH_SIZE:
        flush(recorder)


cdef cppclass Recorder(ClauseSink):
    void start(const char* path, Problem* problem, Variables* variables) noexcept nogil:
        cdef Vec[char] name
        cdef uint64_t number = 1
        this.problem = problem
        this.variables = variables
        this.process = process_id()
        this.next_spare = INT32_MAX
        while not this.is_open:
            this.descriptor = open_for_appending(numbered(name, path, number))
            if this.descriptor < 0:
                this.error_number = errno
                return
            this.is_open = claim_empty_file(this.descriptor)
            if not this.is_open:
                close_file(this.descriptor)
                number = next_free_number(path, number)
        put_text(this.buffer, "c recorded by IPAMIR_TRACE\n")
        end_record(this)

    void __dealloc__() noexcept nogil:
        if this.is_open:
            close_file(this.descriptor)

    void record_query() noexcept nogil:
        cdef Problem* problem = this.problem
        cdef Lit lit, preferred
        number_new_variables(this)
        while this.clause_cursor < problem.clauses.words:
            clause = problem.clauses.read(&this.clause_cursor)
            this.add_clause(clause.lits, clause.size)
        while this.row_cursor < problem.rows.count:
            encode_row(problem.rows.at(this.row_cursor), this)
            this.numbers.truncate(problem.variables)
            this.row_cursor += 1
        problem.reweighted_since(&this.weight_cursor, this.reweighted)
        for lit in this.reweighted:
            preferred = negate(lit)
            put_number(this.buffer, problem.weights[lit])
            end_line(this, &preferred, 1)
        this.buffer.push(c'r')
        end_line(this, problem.assumptions.data, problem.assumptions.size)
        end_record(this)

    void record_answer(bint feasible, uint64_t cost) noexcept nogil:
        put_text(this.buffer, "c expect ")
        if feasible:
            put_number(this.buffer, cost)
        else:
            put_text(this.buffer, "unsat")
        put_text(this.buffer, "\n")
        end_record(this)

    void renumber(Renumbering* renumbering) noexcept nogil:
        if not this.is_open:
            return
        for old in range(renumbering.numbers.size):
            if renumbering.numbers[old] != NONE:
                this.numbers[renumbering.numbers[old]] = this.numbers[old]
        this.numbers.truncate(renumbering.kept)
        this.clause_cursor, this.row_cursor = this.problem.clauses.words, this.problem.rows.count
        this.weight_cursor = weight_changes(this.problem)

    Var new_variable() noexcept nogil:
        this.numbers.push(take_spare_number(this))
        return this.numbers.size - 1

    void add_clause(const Lit* lits, uint32_t size) noexcept nogil:
        this.buffer.push(c'h')
        end_line(this, lits, size)
