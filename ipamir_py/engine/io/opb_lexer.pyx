from ipamir_py.engine.io.grammar cimport IPAMIR_READ_MORE
from ipamir_py.engine.io.opb_grammar cimport (
    AFTER_FACTOR, BETWEEN_STATEMENTS, COMMENT_TOKEN, NAME_TOKEN, NUMBER_TOKEN, RELATION_TOKEN,
    SYMBOL_TOKEN)
from ipamir_py.engine.io.tokens cimport is_digit, is_line_end, is_space


cdef inline bint begins_name(unsigned char byte) noexcept nogil:
    return c'a' <= (byte | 32) <= c'z' or byte == c'_'


cdef inline bint is_in_name(unsigned char byte) noexcept nogil:
    return is_digit(byte) or begins_name(byte) or byte in b"[](){}.^#$'"


cdef inline bint is_in_relation(unsigned char byte) noexcept nogil:
    return byte in b"<=>!"


cdef inline bint is_symbol(unsigned char byte) noexcept nogil:
    return byte in b";:[]~*"


cdef cppclass OpbLexer:
    size_t feed(const char* text, size_t length) noexcept nogil:
        cdef size_t used = 0
        cdef char byte
        while used < length and this.grammar.common.event == IPAMIR_READ_MORE:
            byte = text[used]
            if this.held_size == 0:
                if is_space(byte):
                    this.read_space(byte)
                else:
                    this.begin_token(byte)
            elif not this.continues_held(byte) or (
                    this.held_size > MAX_OPB_TOKEN and this.kind != COMMENT_TOKEN):
                this.pass_on_held()
                continue
            elif this.held_size <= MAX_OPB_TOKEN:
                this.held[this.held_size] = byte
                this.held_size += 1
            used += 1
        return used

    bint continues_held(unsigned char byte) noexcept nogil:
        if this.kind == NAME_TOKEN:
            return is_in_name(byte)
        if this.kind == NUMBER_TOKEN:
            if byte == c'+' or byte == c'-':  # only in an exponent
                return (this.held[this.held_size - 1] | 32) == c'e'
            return not (is_space(byte) or is_symbol(byte) or is_in_relation(byte))
        if this.kind == COMMENT_TOKEN:
            return not is_line_end(byte)
        return this.kind == RELATION_TOKEN and is_in_relation(byte)

    void begin_token(unsigned char byte) noexcept nogil:
        if begins_name(byte):
            this.kind = NAME_TOKEN
        elif is_in_relation(byte):
            this.kind = RELATION_TOKEN
        elif not is_symbol(byte):
            this.kind = NUMBER_TOKEN
        elif byte == c'*' and (
                not this.line_has_token or this.grammar.place == BETWEEN_STATEMENTS):
            this.kind = COMMENT_TOKEN
        else:
            this.kind = SYMBOL_TOKEN
            # The words of a comment would silently become further factors.
            if byte == c'*' and this.after_space and this.grammar.place == AFTER_FACTOR:
                this.grammar.common.refuse(
                    "a '*' after a variable and a space is ambiguous: a comment begins a line or "
                    "follows a ';', and a product is written x1 x2", NULL, 0)
        this.held[0] = byte
        this.held_size = 1
        this.line_has_token = True
        this.after_space = False
        this.after_carriage_return = False

    void read_space(char byte) noexcept nogil:
        if is_line_end(byte):
            this.grammar.common.line += byte == c'\r' or not this.after_carriage_return
            this.line_has_token = False
        this.after_space = True
        this.after_carriage_return = byte == c'\r'

    void pass_on_held() noexcept nogil:
        if this.kind == COMMENT_TOKEN:
            this.grammar.take_comment(this.held, this.held_size)
        elif this.held_size > MAX_OPB_TOKEN:
            this.grammar.common.refuse("the token '%s' is over the limit of 255 characters",
                                       this.held, this.held_size)
        else:
            this.grammar.take_token(this.kind, this.held, this.held_size)
        this.held_size = 0

    void finish() noexcept nogil:
        if this.held_size:
            this.pass_on_held()
        if this.grammar.common.event == IPAMIR_READ_MORE:
            this.grammar.end_file()
