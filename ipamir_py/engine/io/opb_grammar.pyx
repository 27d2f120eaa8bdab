from libc.stdint cimport int32_t
from libc.string cimport memcmp, strlen

from ipamir_py.engine.base.literals cimport fits_64_bits
from ipamir_py.engine.io.grammar cimport IPAMIR_READ_END, IPAMIR_READ_MORE
from ipamir_py.engine.io.opb_constraints cimport (
    IPAMIR_OPB_AT_LEAST, IPAMIR_OPB_AT_MOST, IPAMIR_OPB_EXACTLY)
from ipamir_py.engine.io.tokens cimport (
    FRACTIONAL, LARGEST_VARIABLE, NOT_A_NUMBER, TOO_LARGE, WHOLE, Spelling, is_digit, is_space,
    is_word, read_number, read_weight)


cdef inline bint has_64_bits_at_most(Cost number) noexcept nogil:
    return fits_64_bits(number) or fits_64_bits(-number)


cdef inline uint32_t find_count(const char* text, uint32_t size, const char* label,
                                const char** digits) noexcept nogil:
    """Finds the digits after a label of the header, and gives how many there are."""
    cdef uint32_t start = strlen(label)
    cdef uint32_t label_size = start
    cdef uint32_t length = 0
    while start < size and memcmp(text + start - label_size, label, label_size) != 0:
        start += 1
    while start < size and is_space(text[start]):
        start += 1
    while start + length < size and is_digit(text[start + length]):
        length += 1
    digits[0] = text + min(start, size)
    return length


cdef cppclass OpbGrammar:
    void take_token(OpbToken kind, const char* token, uint32_t size) noexcept nogil:
        cdef char symbol = token[0] if kind == SYMBOL_TOKEN else 0
        if this.place == BEFORE_FACTOR:
            this.take_factor(kind, token, size)
        elif this.place == AFTER_FACTOR:
            if kind == NAME_TOKEN or symbol == c'~' or symbol == c'*':
                this.take_factor(kind, token, size)
            else:
                this.end_term()
                this.begin_term(kind, token, size)
        elif this.place == BEFORE_TERM:
            this.begin_term(kind, token, size)
        elif this.place == BETWEEN_STATEMENTS:
            this.begin_statement(kind, token, size)
        elif this.place == BEFORE_BOUND:
            this.take_bound(token, size)
        elif this.place == BEFORE_TOP:
            this.take_top(token, size)
        elif this.place == BEFORE_SOFT_WEIGHT:
            this.take_soft_weight(token, size)
        elif this.place == BEFORE_COLON:
            if symbol != c':':
                this.common.refuse("expected ':' after min, max or soft, but found '%s'",
                                   token, size)
            this.place = BEFORE_TERM if this.in_objective else BEFORE_TOP
        elif this.place == BEFORE_CLOSING_BRACKET:
            if symbol != c']':
                this.common.refuse("expected ']' after the weight, but found '%s'", token, size)
            this.place = BEFORE_TERM
        elif symbol == c';':
            this.place = BETWEEN_STATEMENTS
        else:
            this.refuse_at(this.previous_line, "missing ';' before '%s'", token, size)
        this.previous_line = this.common.line

    void begin_statement(OpbToken kind, const char* token, uint32_t size) noexcept nogil:
        this.statement_line = this.common.line
        this.is_soft = token[0] == c'['
        if kind == NAME_TOKEN:
            this.take_keyword(token, size)
        elif this.is_soft:
            if this.problem != IPAMIR_OPB_WBO:
                this.common.refuse("a constraint has a [weight] only after 'soft: TOP ;' or "
                                   "'soft: ;'", NULL, 0)
            this.place = BEFORE_SOFT_WEIGHT
        elif token[0] != c';':
            this.place = BEFORE_TERM
            this.begin_term(kind, token, size)

    void take_keyword(const char* token, uint32_t size) noexcept nogil:
        cdef bint is_second = this.problem != IPAMIR_OPB_DECISION
        if is_word(token, size, "min"):
            this.problem = IPAMIR_OPB_MIN
        elif is_word(token, size, "max"):
            this.problem = IPAMIR_OPB_MAX
        elif is_word(token, size, "soft"):
            this.problem = IPAMIR_OPB_WBO
        else:
            this.common.refuse("expected 'min:', 'max:', 'soft:' or a coefficient, but found '%s'",
                               token, size)
            return
        if is_second:
            this.common.refuse("'%s:' is a second objective: a file has one 'min:', 'max:' or "
                               "'soft:' at most", token, size)
        this.in_objective = this.problem != IPAMIR_OPB_WBO
        this.place = BEFORE_COLON

    void take_top(const char* token, uint32_t size) noexcept nogil:
        if token[0] == c';' and not this.sign:
            this.place = BETWEEN_STATEMENTS
        elif this.read_integer(token, size, "expected TOP or ';' after 'soft:', but found '%s'",
                               &this.top):
            if this.top < 0:
                this.common.refuse("negative TOP %s", token, size)
            this.has_top = True
            this.place = BEFORE_SEMICOLON

    void take_soft_weight(const char* token, uint32_t size) noexcept nogil:
        cdef Cost number
        if this.read_integer(token, size, "expected a weight after '[', but found '%s'", &number):
            if number < 0:
                this.common.refuse("negative weight %s: for signed costs, use min: or "
                                   "ipamir_py.objectives", token, size)
            elif not fits_64_bits(number):
                this.common.refuse("the weight %s does not fit in 64 bits", token, size)
            this.weight = <uint64_t>number
            this.place = BEFORE_CLOSING_BRACKET

    void begin_term(OpbToken kind, const char* token, uint32_t size) noexcept nogil:
        if this.sign or not (kind == RELATION_TOKEN or token[0] == c';'):
            if this.read_integer(token, size, "expected a coefficient, but found '%s': a term is "
                                 "written as +1 x1", &this.coefficient):
                if not has_64_bits_at_most(this.coefficient):
                    this.common.refuse("the coefficient %s does not fit in 64 bits", token, size)
                this.place = BEFORE_FACTOR
        elif kind == RELATION_TOKEN:
            this.take_relation(token, size)
        elif this.in_objective:
            this.end_objective()
        else:
            this.common.refuse("the constraint ends without >=, = or <=", NULL, 0)

    void take_factor(OpbToken kind, const char* token, uint32_t size) noexcept nogil:
        if kind == NAME_TOKEN:
            this.variables.add_factor(token, size, this.negated)
            this.negated = False
            this.place = AFTER_FACTOR
        elif (token[0] == c'~' or token[0] == c'*') and not this.negated:
            this.negated = token[0] == c'~'
            this.place = BEFORE_FACTOR
        else:
            this.common.refuse("expected a variable, but found '%s'", token, size)

    void end_term() noexcept nogil:
        cdef int32_t literal = this.variables.end_product()
        cdef Cost amount = this.coefficient
        this.place = BEFORE_TERM
        if not this.in_objective:
            this.constraints.add_term(amount, literal)
            return
        if this.problem == IPAMIR_OPB_MAX:
            amount = -amount
        if literal < 0:  # c (not x) is c - c x
            this.offset += amount
            amount = -amount
            literal = -literal
        this.objective.grow(<size_t>literal + 1)
        this.objective[literal] = this.objective[literal] + amount

    void take_relation(const char* token, uint32_t size) noexcept nogil:
        if this.in_objective:
            this.refuse_at(this.statement_line, "missing ';' after the objective, which runs into "
                           "a '%s'", token, size)
        elif is_word(token, size, ">="):
            this.relation = IPAMIR_OPB_AT_LEAST
        elif is_word(token, size, "<="):
            this.relation = IPAMIR_OPB_AT_MOST
        elif is_word(token, size, "="):
            this.relation = IPAMIR_OPB_EXACTLY
        else:
            this.common.refuse("expected >=, = or <=, but found '%s'", token, size)
        this.place = BEFORE_BOUND

    void take_bound(const char* token, uint32_t size) noexcept nogil:
        cdef Cost bound
        if not this.read_integer(token, size, "expected a number on the right side, but found "
                                 "'%s'", &bound):
            return
        if not this.constraints.end_constraint(this.relation, bound, this.statement_line):
            this.common.refuse("the bound %s is over the limit: it must be within 2^64 - 1 of the "
                               "least or the greatest value of the left side", token, size)
            return
        if this.is_soft:
            this.constraints.soften_last(this.weight)
        this.common.clause_count += 1
        this.place = BEFORE_SEMICOLON

    void end_objective() noexcept nogil:
        cdef uint32_t variable
        for variable in range(this.objective.size):
            if not has_64_bits_at_most(this.objective[variable]):
                this.refuse_at(this.statement_line, "the coefficients of a variable or product "
                               "that is repeated in the objective add up past 64 bits", NULL, 0)
                return
        this.in_objective = False
        this.objective_line = this.statement_line
        this.place = BETWEEN_STATEMENTS

    bint read_integer(const char* token, uint32_t size, const char* stray,
                      Cost* number) noexcept nogil:
        cdef uint32_t has_sign = token[0] == c'+' or token[0] == c'-'
        cdef bint negative = token[0] == c'-' or this.sign == c'-'
        cdef Spelling spelling = NOT_A_NUMBER
        if has_sign and size == 1 and not this.sign:
            this.sign = token[0]
            return False
        if not (has_sign and this.sign):
            spelling = read_weight(token + has_sign, size - has_sign, number)
        this.sign = 0
        if spelling == FRACTIONAL:
            this.common.refuse("fractional number %s: numbers are whole, and in digits only from "
                               "2^53 on; for fractional costs, use ipamir_py.objectives",
                               token, size)
        elif spelling == TOO_LARGE:
            this.common.refuse("the number %s does not fit in 64 bits", token, size)
        elif spelling != WHOLE:
            this.common.refuse(stray, token, size)
        elif negative:
            number[0] = -number[0]
        return spelling == WHOLE

    void take_comment(const char* text, uint32_t size) noexcept nogil:
        cdef const char* digits
        cdef uint32_t length
        cdef Cost number
        if this.statement_line or this.common.header_line:
            return
        length = find_count(text, size, "#variable=", &digits)
        if length == 0:
            return
        if read_number(digits, length, &number) != WHOLE or number > LARGEST_VARIABLE:
            this.common.refuse("%s variables are over the limit of 2147483647", digits, length)
            return
        this.common.header_line = this.common.line
        this.common.declared_variables = <uint64_t>number
        length = find_count(text, size, "#constraint=", &digits)
        if length == 0:
            return
        if read_number(digits, length, &number) != WHOLE or not fits_64_bits(number):
            this.common.refuse("the number of constraints, %s, does not fit in 64 bits",
                               digits, length)
        this.declares_constraints = True
        this.common.declared_clauses = <uint64_t>number

    void end_file() noexcept nogil:
        if this.place != BETWEEN_STATEMENTS:
            this.refuse_at(this.statement_line, "the last statement has no closing ';': the file "
                           "may be cut short", NULL, 0)
        elif not this.variables.assign_numbers(this.common.declared_variables):
            this.common.refuse("the variables and the products together are over the limit of "
                               "2147483647", NULL, 0)
        if this.common.event != IPAMIR_READ_MORE:
            return
        this.variables.renumber(this.constraints.literals)
        this.variables.define_products(this.common.hard)
        this.give_objective()
        this.common.max_variable = this.variables.largest_named
        this.common.event = IPAMIR_READ_END

    void give_objective() noexcept nogil:
        cdef uint32_t variable
        cdef int32_t costly
        cdef Cost amount
        for variable in range(this.objective.size):
            amount = this.objective[variable]
            costly = this.variables.numbers[variable]
            if amount < 0:
                this.offset += amount
                amount = -amount
                costly = -costly
            if amount > 0:
                this.common.soft.push(-costly)
                this.common.soft.push(0)
                this.common.weights.push(<uint64_t>amount)
                this.common.lines.push(this.objective_line)

    void refuse_at(uint64_t line, const char* complaint, const char* token,
                   uint32_t size) noexcept nogil:
        this.common.line = line
        this.common.refuse(complaint, token, size)
