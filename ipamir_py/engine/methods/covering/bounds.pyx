from libc.stdint cimport uint64_t

from ipamir_py.engine.base.arithmetic cimport lowest_bit
from ipamir_py.engine.base.bits cimport bit_of, count_common, intersect, is_subset
from ipamir_py.engine.base.literals cimport NONE, Weight


# The rows still to be read, without those that one column hits.
cdef struct Scan:
    const uint32_t* row
    const uint32_t* end
    const Word* words
    uint32_t skipped_word
    Word skipped_bit


cdef inline const Word* next_row(Scan* scan) noexcept nogil:
    """The places that hit it; NULL at the end."""
    cdef const Word* positives
    while scan.row != scan.end:
        positives = scan.words + scan.row[0]
        scan.row += 1
        if not positives[scan.skipped_word] & scan.skipped_bit:
            return positives
    return NULL


cdef inline Cost cheapest(
    Matrix* matrix, const Word* positives, const Word* allowed
) noexcept nogil:
    cdef Weight weight = ~0ULL
    cdef Word places
    if matrix.is_uniform:
        return matrix.lightest
    for index in range(matrix.width):
        places = positives[index] & allowed[index]
        while places:
            weight = min(weight, matrix.weights[64 * index + lowest_bit(places)])
            places &= places - 1
    return weight


cdef inline bint refute_by_any_row(Bounds* bounds, Scan* scan) noexcept nogil:
    """For a budget that buys no column."""
    if next_row(scan) == NULL:
        return False
    bounds.reasons.push((scan.row - 1)[0])
    return True


cdef inline bint refute_by_intersection(
    Bounds* bounds, Scan* scan, Word* allowed, uint32_t width
) noexcept nogil:
    """For a budget that buys one column, which must then hit every row."""
    cdef const Word* positives = next_row(scan)
    cdef Word left
    while positives != NULL:
        if bounds.reasons.size == 0 or not is_subset(allowed, positives, width):
            bounds.reasons.push((scan.row - 1)[0])
            left = 0
            for index in range(width):
                allowed[index] &= positives[index]
                left |= allowed[index]
            if not left:
                return True
        positives = next_row(scan)
    return False


cdef inline bint refute_by_packing(
    Bounds* bounds, Scan* scan, Word* allowed, Cost budget, uint32_t width
) noexcept nogil:
    """Rows that share no allowed column need one each."""
    cdef Word* taken = bounds.scratch.data
    cdef const Word* positives = next_row(scan)
    for index in range(width):
        taken[index] = 0
    while positives != NULL:
        if not intersect(positives, taken, width):
            if not intersect(positives, allowed, width):
                bounds.reasons.clear()
                bounds.reasons.push((scan.row - 1)[0])
                return True
            bounds.reasons.push((scan.row - 1)[0])
            budget -= cheapest(bounds.matrix, positives, allowed)
            if budget < 0:
                return True
            for index in range(width):
                taken[index] |= positives[index] & allowed[index]
        positives = next_row(scan)
    if budget < <Cost>bounds.matrix.lightest:
        for index in range(width):
            allowed[index] = taken[index]
    else:
        bounds.reasons.clear()
    return False


cdef cppclass Bounds:
    bint refute(Vec[uint32_t]& rows, uint32_t skipped, Word* allowed, Cost budget) noexcept nogil:
        cdef uint32_t width = this.matrix.width
        cdef Scan scan = Scan(rows.data, rows.end(), this.matrix.words.data, 0, 0)
        cdef bint refuted
        if skipped != NONE:
            scan.skipped_word = skipped >> 6
            scan.skipped_bit = bit_of(skipped)
        this.reasons.clear()
        this.scratch.grow(width)
        if budget < 0:
            refuted = True
        elif budget < <Cost>this.matrix.lightest:
            refuted = refute_by_any_row(this, &scan)
        elif budget < 2 * <Cost>this.matrix.lightest:
            refuted = refute_by_intersection(this, &scan, allowed, width)
        else:
            refuted = refute_by_packing(this, &scan, allowed, budget, width)
        this.stop.ticks += 3 + <uint64_t>(scan.row - rows.data) * (width + 2) // 8
        return refuted

    uint32_t tightest(Vec[uint32_t]& rows, Word* allowed) noexcept nogil:
        cdef uint32_t width = this.matrix.width
        cdef uint32_t count, fewest = NONE, best = NONE
        for row in rows:
            count = count_common(this.matrix.words.data + row, allowed, width)
            if count < fewest:
                fewest = count
                best = row
        this.stop.ticks += <uint64_t>rows.size * (width + 1) // 6
        return best
