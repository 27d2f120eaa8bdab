# Names for what several solvers write to one path, and the text of which they are made.
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport strlen, strpbrk, strrchr

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.base.system cimport PATH_SEPARATORS, file_exists


cdef inline void put_text(Vec[char]& buffer, const char* text) noexcept nogil:
    buffer.extend(text, strlen(text))


cdef inline void put_number(Vec[char]& buffer, uint64_t number) noexcept nogil:
    cdef char[20] digits
    cdef uint32_t first = 20
    while number or first == 20:
        first -= 1
        digits[first] = c'0' + number % 10
        number //= 10
    buffer.extend(&digits[first], 20 - first)


cdef inline const char* numbered(Vec[char]& name, const char* path, uint64_t number) noexcept nogil:
    """trace.wcnfi, trace.2.wcnfi, trace.3.wcnfi..."""
    cdef const char* extension = strrchr(path, c'.')
    if number == 1:
        return path
    if extension == NULL or strpbrk(extension, PATH_SEPARATORS) != NULL:
        extension = path + strlen(path)
    name.clear()
    name.extend(path, extension - path)
    name.push(c'.')
    put_number(name, number)
    name.extend(extension, strlen(extension) + 1)
    return name.data


cdef inline uint64_t next_free_number(const char* path, uint64_t taken) noexcept nogil:
    """By doubling and halving, since a program may make thousands of solvers."""
    cdef Vec[char] name
    cdef uint64_t step = 1
    while file_exists(numbered(name, path, taken + step)):
        taken += step
        step *= 2
    while step > 1:
        step //= 2
        if file_exists(numbered(name, path, taken + step)):
            taken += step
    return taken + 1


cdef inline void put_cost(Vec[char]& buffer, Cost cost) noexcept nogil:
    if cost >> 64:
        put_cost(buffer, cost // 10)
        cost %= 10
    put_number(buffer, <uint64_t>cost)
