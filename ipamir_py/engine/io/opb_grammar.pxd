from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.io.grammar cimport Grammar
from ipamir_py.engine.io.opb_constraints cimport OpbConstraints
from ipamir_py.engine.io.opb_variables cimport OpbVariables

cdef extern from "ipamir_reader.h":
    enum:
        IPAMIR_OPB_DECISION
        IPAMIR_OPB_MIN
        IPAMIR_OPB_MAX
        IPAMIR_OPB_WBO


cdef enum OpbToken:
    NUMBER_TOKEN  # and whatever else is none of the others
    NAME_TOKEN
    RELATION_TOKEN
    SYMBOL_TOKEN  # one of ; : [ ] ~ *
    COMMENT_TOKEN

cdef enum OpbPlace:
    BETWEEN_STATEMENTS
    BEFORE_COLON  # after min, max or soft
    BEFORE_TOP
    BEFORE_SOFT_WEIGHT
    BEFORE_CLOSING_BRACKET
    BEFORE_TERM
    BEFORE_FACTOR  # after a coefficient, a * or a ~
    AFTER_FACTOR
    BEFORE_BOUND
    BEFORE_SEMICOLON


# Turns the tokens of OPB and WBO into constraints and an objective. It never sees spaces.
cdef cppclass OpbGrammar:
    # The event, line, error, counts and clauses, which the caller reads there for every format.
    Grammar* common

    OpbVariables variables
    OpbConstraints constraints
    int problem  # IPAMIR_OPB_DECISION until a statement says otherwise
    Vec[Cost] objective  # the coefficient to minimise, by provisional variable
    uint64_t objective_line
    Cost offset  # the objective's value, as minimised, at a cost of 0
    bint has_top
    Cost top
    bint declares_constraints

    # The statement being read.
    OpbPlace place
    uint64_t statement_line  # 0 before the first
    uint64_t previous_line  # of the token before this one
    bint in_objective
    bint is_soft
    uint64_t weight
    char sign  # a + or - that stands apart from its number; or 0
    Cost coefficient
    bint negated
    int relation

    void take_token(OpbToken kind, const char* token, uint32_t size) noexcept nogil
    void take_comment(const char* text, uint32_t size) noexcept nogil  # or its beginning
    void end_file() noexcept nogil

    void begin_statement(OpbToken kind, const char* token, uint32_t size) noexcept nogil
    void take_keyword(const char* token, uint32_t size) noexcept nogil
    void take_top(const char* token, uint32_t size) noexcept nogil
    void take_soft_weight(const char* token, uint32_t size) noexcept nogil
    void begin_term(OpbToken kind, const char* token, uint32_t size) noexcept nogil
    void take_factor(OpbToken kind, const char* token, uint32_t size) noexcept nogil
    void end_term() noexcept nogil
    void take_relation(const char* token, uint32_t size) noexcept nogil
    void take_bound(const char* token, uint32_t size) noexcept nogil
    void end_objective() noexcept nogil
    void give_objective() noexcept nogil
    # False after a lone sign, or after refusing the token. `stray` is for one that is no number.
    bint read_integer(const char* token, uint32_t size, const char* stray,
                      Cost* number) noexcept nogil
    void refuse_at(uint64_t line, const char* complaint, const char* token,
                   uint32_t size) noexcept nogil
