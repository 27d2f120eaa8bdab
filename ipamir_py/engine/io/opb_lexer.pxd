from libc.stdint cimport uint32_t

from ipamir_py.engine.io.opb_grammar cimport OpbGrammar, OpbToken

cdef enum:
    MAX_OPB_TOKEN = 255


# Cuts OPB and WBO into tokens, which need no space between them, and comments. A piece of text may
# end anywhere, so all that is unfinished lives in these fields.
cdef cppclass OpbLexer:
    OpbGrammar grammar
    OpbToken kind  # of what is held
    char[MAX_OPB_TOKEN + 1] held  # the start of the unfinished token or comment
    uint32_t held_size  # MAX_OPB_TOKEN + 1 for anything longer
    bint line_has_token
    bint after_space
    bint after_carriage_return

    # Stops early at an error. Returns the number of bytes read.
    size_t feed(const char* text, size_t length) noexcept nogil
    void finish() noexcept nogil

    bint continues_held(unsigned char byte) noexcept nogil
    void begin_token(unsigned char byte) noexcept nogil
    void read_space(char byte) noexcept nogil
    void pass_on_held() noexcept nogil
