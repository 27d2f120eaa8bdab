from libc.errno cimport errno
from libc.string cimport strchr, strlen

from ipamir_py.engine.base.arithmetic cimport lowest_bit
from ipamir_py.engine.base.literals cimport NONE, Var, literal, var_of
from ipamir_py.engine.base.system cimport (
    PATH_SEPARATORS, claim_empty_file, close_file, make_folder, open_for_appending, process_id,
    truncate_file, write_all)
from ipamir_py.engine.io.numbered cimport next_free_number, numbered, put_cost, put_text
from ipamir_py.engine.problem.problem cimport weight_changes
from ipamir_py.engine.proof.buffer cimport begin_record, put_natural
from ipamir_py.engine.proof.logger cimport (
    Logger, end_list, logger_for, put_lit, put_lits, put_name, put_row, put_term)


# ---- The files ----

cdef inline int open_in(Vec[char]& folder, const char* name) noexcept nogil:
    cdef Vec[char] path
    put_text(path, folder.data)
    path.push(c'/')
    path.extend(name, strlen(name) + 1)
    return open_for_appending(path.data)


cdef inline int claim_folder(const char* path, Vec[char]& folder) noexcept nogil:
    """The first of PATH, PATH.2, PATH.3... that has no log. Returns its file, or -1 with errno."""
    cdef Vec[char] stem, name
    cdef uint64_t number = 1
    cdef int file
    put_text(stem, path)
    while stem.size > 1 and strchr(PATH_SEPARATORS, stem.last()) != NULL:
        stem.pop()
    stem.push(0)
    while True:
        folder.clear()
        put_text(folder, numbered(name, stem.data, number))
        folder.push(0)
        file = open_in(folder, "log") if make_folder(folder.data) else -1
        if file < 0 or claim_empty_file(file):
            return file
        close_file(file)
        number = next_free_number(stem.data, number)


cdef inline void write_answer_line(ProofLog* log, LoggedAnswer* answer) noexcept nogil:
    cdef Vec[char] line
    if answer.failed != NULL:
        put_text(line, "INF")
    else:
        put_cost(line, answer.lower_bound)
    line.push(c' ')
    if answer.solution == NULL:
        put_text(line, "INF")
    else:
        put_cost(line, answer.cost)
    line.push(c'\n')
    if log.buffer.error_number == 0 and not write_all(log.answers, line.data, line.size):
        log.buffer.error_number = errno


# ---- The records ----

cdef inline uint32_t begin_statement(ProofLog* log, char kind) noexcept nogil:
    """Returns where its fields begin, for the next function."""
    begin_record(&log.buffer, kind)
    return log.buffer.bytes.size


cdef inline void end_statement(ProofLog* log, uint32_t first) noexcept nogil:
    """Damage to one could leave a valid proof of something else, so they have a checksum."""
    cdef uint64_t fingerprint = log.fingerprint
    for index in range(first, log.buffer.bytes.size):
        fingerprint = (fingerprint ^ log.buffer.bytes[index]) * 0x100000001B3ULL
    log.fingerprint = fingerprint


cdef inline void log_variables(ProofLog* log) noexcept nogil:
    cdef Vec[Name]* names = &log.problem.names
    while names.size < log.problem.variables:
        first, label = begin_statement(log, c'v'), log.buffer.new_label()
        put_natural(&log.buffer, label)
        put_natural(&log.buffer, log.variables.numbers.get(names.size))
        end_statement(log, first)
        names.push(2 * label)


cdef inline void log_constraints(ProofLog* log) noexcept nogil:
    cdef Problem* problem = log.problem
    while log.clause_cursor < problem.clauses.words:
        first, clause = begin_statement(log, c'c'), problem.clauses.read(&log.clause_cursor)
        put_lits(&problem.logger, clause.lits, clause.size)
        end_list(&problem.logger)
        end_statement(log, first)
        if clause.size == 1 and problem.is_released(clause.lits[0]):
            log.cleared.set_bit(var_of(clause.lits[0]), True)
    while log.row_cursor < problem.rows.count:
        first, label = begin_statement(log, c'r'), log.buffer.new_label()
        put_natural(&log.buffer, label)
        put_row(&problem.logger, problem.rows.at(log.row_cursor))
        end_statement(log, first)
        problem.rows.set_label(log.row_cursor, label)
        log.row_cursor += 1


cdef inline void log_weights(ProofLog* log) noexcept nogil:
    cdef Vec[Lit] lits
    # After an early stop, a literal is not listed again when it changes again.
    log.weight_cursor = min(log.weight_cursor,
                            log.problem.forgotten_changes + log.problem.first_new_change)
    log.problem.reweighted_since(&log.weight_cursor, lits)
    for lit in lits:
        first = begin_statement(log, c'w')
        put_term(&log.problem.logger, lit, log.problem.weights[lit])
        end_statement(log, first)


cdef inline void put_changes(ProofLog* log, SharedWords* solution) noexcept nogil:
    """The literals that have become true since the last solution."""
    cdef Logger* logger = &log.problem.logger
    cdef uint32_t changed
    cdef Var variable
    for word in range((log.problem.variables + 31) // 32):
        changed = (solution.get(word) | log.cleared.get(word)) ^ log.solution.get(word)
        while changed:
            variable = 32 * word + lowest_bit(changed)
            changed &= changed - 1
            if variable < log.problem.variables:
                log.solution.set_bit(variable, not log.solution.bit(variable))
                put_lit(logger, literal(variable, log.solution.bit(variable)))
    while log.released.size:
        put_name(logger, log.released.pop())
    end_list(logger)


cdef cppclass ProofLog:
    void __dealloc__() noexcept nogil:
        if this.buffer.has_file:
            close_file(this.buffer.file)
            close_file(this.answers)

    int open(const char* path) noexcept nogil:
        cdef const char* header = "ipamir proof log 1\n"
        cdef Vec[char] folder
        cdef int file = claim_folder(path, folder), answers, error_number
        if file < 0:
            return errno
        answers = open_in(folder, "answers")
        if answers < 0 or not write_all(file, header, strlen(header)):
            error_number = errno
            close_file(file)
            if answers >= 0:
                close_file(answers)
            return error_number
        truncate_file(answers, 0)
        this.close()
        this.folder.swap(folder)
        this.buffer.has_file, this.buffer.file, this.answers = True, file, answers
        this.buffer.process, this.buffer.last_label = process_id(), &this.last_label
        this.problem.logger = logger_for(&this.buffer, &this.problem.names)
        return 0

    void close() noexcept nogil:
        if this.buffer.has_file:
            close_file(this.buffer.file)
            close_file(this.answers)
        this.buffer.has_file, this.buffer.error_number, this.is_new = False, 0, True
        this.buffer.bytes.clear()
        this.last_label = this.fingerprint = 0
        this.clause_cursor = this.row_cursor = this.weight_cursor = 0
        this.solution.clear()
        this.cleared.clear()
        this.released.clear()
        this.problem.names.clear()
        this.problem.logger.buffer = NULL
        for number in range(this.problem.rows.count):
            this.problem.rows.set_label(number, 0)

    void log_problem() noexcept nogil:
        log_variables(this)
        log_constraints(this)
        log_weights(this)
        this.assumptions.copy_from(this.problem.assumptions)

    void renumber(Renumbering* renumbering) noexcept nogil:
        # What it has dropped stays in the log, where its true selector satisfies it.
        cdef Vec[Name]* names = &this.problem.names
        cdef SharedWords solution = this.solution
        this.solution.clear()
        this.cleared.clear()
        for old in range(names.size):
            variable = renumbering.numbers[old]
            if variable == NONE:
                this.released.push(names[0][old])
            else:
                names[0][variable] = names[0][old]
                this.solution.set_bit(variable, solution.bit(old))
        names.truncate(renumbering.kept)
        renumbering.apply_to_lits(this.assumptions)
        this.clause_cursor, this.row_cursor = this.problem.clauses.words, this.problem.rows.count
        this.weight_cursor = weight_changes(this.problem)

    void log_answer(LoggedAnswer* answer) noexcept nogil:
        cdef Logger* logger = &this.problem.logger
        cdef uint32_t first = begin_statement(this, c'A')
        put_lits(logger, this.assumptions.data, this.assumptions.size)
        end_list(logger)
        if answer.failed != NULL:
            this.buffer.bytes.push(c'u')
            put_lits(logger, answer.failed.data, answer.failed.size)
            end_list(logger)
        else:
            this.buffer.bytes.push(c'b' if answer.solution == NULL else c's')
            this.buffer.put_number(answer.lower_bound)
            if answer.solution != NULL:
                this.buffer.put_number(answer.cost)
                put_changes(this, answer.solution)
            put_natural(&this.buffer, answer.certificates[0])
            put_natural(&this.buffer, answer.certificates[1])
        end_statement(this, first)
        put_natural(&this.buffer, this.fingerprint)
        this.buffer.flush()
        write_answer_line(this, answer)
