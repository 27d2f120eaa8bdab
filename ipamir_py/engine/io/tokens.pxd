# What the words of a DIMACS-like file mean.
from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.literals cimport Cost

cdef enum:
    MAX_TOKEN = 64
    MAX_DIGITS = 36  # a TOP may be a sum of many weights, so numbers go well past 64 bits
    LARGEST_VARIABLE = 2147483647

cdef enum Spelling:
    WHOLE
    NEGATIVE
    FRACTIONAL  # with a decimal point or an exponent
    TOO_LARGE
    NOT_A_NUMBER


cdef inline bint is_space(unsigned char byte) noexcept nogil:
    # 26 is Ctrl-Z, with which DOS ends a text file.
    return byte <= 32 and (byte == 32 or 9 <= byte <= 13 or byte == 26)


cdef inline bint is_line_end(unsigned char byte) noexcept nogil:
    return byte == c'\n' or byte == c'\r'


cdef inline bint is_digit(unsigned char byte) noexcept nogil:
    return <unsigned char>(byte - 48) < 10


cdef inline bint fits_64_bits(Cost number) noexcept nogil:
    return <Cost><uint64_t>number == number


cdef inline Spelling read_number(const char* token, uint32_t size, Cost* magnitude) noexcept nogil:
    cdef uint32_t first = 1 if token[0] == c'-' or token[0] == c'+' else 0
    cdef uint32_t significant = 0
    cdef uint32_t index
    cdef bint fractional = False
    cdef char byte
    magnitude[0] = 0
    if first == size or not (is_digit(token[first]) or token[first] == c'.'):
        return NOT_A_NUMBER
    for index in range(first, size):
        byte = token[index]
        if is_digit(byte):
            significant += significant > 0 or byte != c'0'
            if significant <= MAX_DIGITS:
                magnitude[0] = magnitude[0] * 10 + (byte - 48)
        elif byte == c'.' or byte == c'e' or byte == c'E':
            fractional = True
        elif not (fractional and (byte == c'-' or byte == c'+')):
            return NOT_A_NUMBER
    if fractional:
        return FRACTIONAL
    if significant > MAX_DIGITS:
        return TOO_LARGE
    return NEGATIVE if token[0] == c'-' else WHOLE
