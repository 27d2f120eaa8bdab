from libc.stdint cimport uint64_t

cdef enum:
    ALWAYS_DIRECT = 1 << 16
    DIRECT_PER_VARIABLE = 16  # array entries that each variable in use may pay for
    FEWEST_SLOTS = 64


cdef inline bint fits_directly(Variables* variables, uint32_t number) noexcept nogil:
    return number < <uint64_t>variables.count * DIRECT_PER_VARIABLE + ALWAYS_DIRECT


cdef inline uint32_t slot_for(Variables* variables, uint32_t number) noexcept nogil:
    """The slot that holds `number`, or else the free one where it belongs."""
    cdef uint64_t mixed = number * 0x9E3779B97F4A7C15ULL
    cdef uint32_t mask = variables.hashed_slots - 1
    cdef uint32_t slot = (((mixed ^ (mixed >> 32)) * 0x9E3779B97F4A7C15ULL) >> 32) & mask
    cdef uint32_t occupant = variables.hashed.get(2 * slot)
    while occupant != 0 and occupant != number:
        slot = (slot + 1) & mask
        occupant = variables.hashed.get(2 * slot)
    return slot


cdef inline void store(Variables* variables, uint32_t number, Var variable) noexcept nogil:
    cdef uint32_t slot
    if fits_directly(variables, number):
        variables.direct.set(number, variable + 1)
        return
    slot = slot_for(variables, number)
    variables.hashed.set(2 * slot + 1, variable)
    variables.hashed.set(2 * slot, number)
    variables.hashed_count += 1
    variables.largest_hashed = max(variables.largest_hashed, number)


cdef inline void rehash(Variables* variables, uint32_t slots) noexcept nogil:
    """Also moves to the array whatever fits there by now. Running out of memory changes nothing."""
    cdef Variables rebuilt = variables[0]
    cdef uint32_t slot, number
    rebuilt.hashed.clear()
    rebuilt.hashed_count = 0
    rebuilt.hashed_slots = slots
    rebuilt.largest_hashed = 0
    for slot in range(variables.hashed_slots):
        number = variables.hashed.get(2 * slot)
        if number != 0:
            store(&rebuilt, number, variables.hashed.get(2 * slot + 1))
    variables[0] = rebuilt


cdef cppclass Variables:
    void renumber(Renumbering* renumbering) noexcept nogil:
        cdef SharedWords numbers = this.numbers
        cdef uint32_t number
        this.numbers.clear()
        for old in range(renumbering.numbers.size):
            number, variable = numbers.get(old), renumbering.numbers[old]
            if number == 0:
                continue
            this.numbers.set(variable, number)
            if this.direct.get(number):
                this.direct.set(number, variable + 1)
            else:
                this.hashed.set(2 * slot_for(this, number) + 1, variable)

    Var find_hashed(uint32_t number) noexcept nogil:
        cdef uint32_t slot
        if number > this.largest_hashed or number == 0:
            return NONE
        slot = slot_for(this, number)
        return this.hashed.get(2 * slot + 1) if this.hashed.get(2 * slot) == number else NONE

    Var find_hashed_or_add(Problem* problem, uint32_t number) noexcept nogil:
        cdef Var variable = this.find_hashed(number)
        if variable != NONE:
            return variable
        variable = problem.new_variable()
        this.numbers.set(variable, number)
        this.count += 1
        this.largest = max(this.largest, number)
        if this.hashed_count and fits_directly(this, this.largest_hashed):
            rehash(this, 0)
        if not fits_directly(this, number) and 2 * this.hashed_count >= this.hashed_slots:
            rehash(this, max(2 * this.hashed_slots, <uint32_t>FEWEST_SLOTS))
        store(this, number, variable)
        return variable
