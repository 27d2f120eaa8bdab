from libc.math cimport INFINITY

from ipamir_py.engine.base.literals cimport NONE

cdef extern from *:
    const double SPARE_VIOLATION "1e-7"

cdef enum:
    FEW = 16


cdef inline double reach_up_to(RatioTest* test, double ratio) noexcept nogil:
    cdef double total = 0
    for point in test.breakpoints:
        total += point.reach if point.ratio <= ratio else 0
    return total


cdef inline void flip_up_to(RatioTest* test, double ratio) noexcept nogil:
    cdef uint32_t kept = 0
    for point in test.breakpoints:
        if point.ratio <= ratio:
            test.flipped.push(point.variable)
        else:
            test.breakpoints[kept] = point
            kept += 1
    test.breakpoints.truncate(kept)


cdef inline void drop_beyond(RatioTest* test, double ratio) noexcept nogil:
    cdef uint32_t kept = 0
    for point in test.breakpoints:
        test.breakpoints[kept] = point
        kept += (point.ratio - ratio) * point.rate <= DUAL_TOLERANCE
    test.breakpoints.truncate(kept)


cdef inline double narrow(RatioTest* test, double violation, Stop* stop) noexcept nogil:
    """As quickselect does, so that very many flips take linear time. Returns what is left."""
    cdef uint32_t before = NONE
    cdef double ratio, reach
    while FEW < test.breakpoints.size < before:
        before = test.breakpoints.size
        stop.ticks += before // 3
        ratio = min(test.breakpoints[before // 4].ratio, test.breakpoints[before // 2].ratio,
                    test.breakpoints[3 * before // 4].ratio)
        reach = reach_up_to(test, ratio)
        if reach < violation - SPARE_VIOLATION:
            flip_up_to(test, ratio)
            violation -= reach
        else:
            drop_beyond(test, ratio)
    return violation


cdef cppclass RatioTest:
    uint32_t choose(double violation, double longest, Stop* stop) noexcept nogil:
        cdef Breakpoint steepest
        cdef double limit, reach
        this.flipped.clear()
        drop_beyond(this, longest)
        violation = narrow(this, violation, stop)
        while this.breakpoints.size:
            stop.ticks += 1 + this.breakpoints.size // 2
            limit = INFINITY
            for point in this.breakpoints:
                limit = min(limit, point.ratio + DUAL_TOLERANCE / point.rate)
            reach = reach_up_to(this, limit)
            if 0 < reach < violation - SPARE_VIOLATION:
                flip_up_to(this, limit)
                violation -= reach
                continue
            steepest = Breakpoint(NONE, 0, 0, 0)
            for point in this.breakpoints:
                if point.ratio <= limit and point.rate > steepest.rate:
                    steepest = point
            return steepest.variable
        return NONE
