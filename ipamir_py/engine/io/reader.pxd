from libc.stdint cimport uint32_t

from ipamir_py.engine.io.grammar cimport Grammar
from ipamir_py.engine.io.opb_lexer cimport OpbLexer
from ipamir_py.engine.io.tokens cimport MAX_TOKEN


# Cuts text into tokens, comments and lines for the grammar. A piece of text may end anywhere, so
# all that is unfinished lives in these fields.
cdef cppclass Reader:
    Grammar grammar
    OpbLexer opb  # OPB has other tokens, so this does the cutting for that format
    char[MAX_TOKEN + 1] held  # the start of the unfinished token or comment
    uint32_t held_size  # MAX_TOKEN + 1 for anything longer
    bint in_comment
    bint line_has_token
    bint after_carriage_return

    # Stops early at an event of the grammar. Returns the number of bytes read.
    size_t feed(const char* text, size_t length) noexcept nogil
    void finish() noexcept nogil

    # Each takes the text from `cursor` to `end`, and returns how far it got.
    const char* read_literals(const char* cursor, const char* end) noexcept nogil
    const char* read_token(const char* cursor, const char* end) noexcept nogil
    const char* read_comment(const char* cursor, const char* end) noexcept nogil
    void read_space(char byte) noexcept nogil
    void pass_on_held() noexcept nogil
