from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.statistics cimport Statistics
from ipamir_py.engine.methods.search cimport Search


cdef inline void run_on_part(Search* search, uint64_t ticks) noexcept nogil:
    """A turn for a search of another problem than the query's. Its work counts, but its cores and
    solutions are not the user's."""
    cdef Context* context = search.query.context
    cdef Statistics before = context.statistics
    cdef uint64_t slice_end = context.stop.slice_end
    context.stop.slice_end = min(slice_end, context.stop.ticks + ticks)
    search.run()
    context.stop.slice_end = slice_end
    context.statistics.cores_found = before.cores_found
    context.statistics.cores_reused = before.cores_reused
    context.statistics.solutions = before.solutions


cdef inline void run_nested(Search* search, uint64_t ticks) noexcept nogil:
    """The same within a method, which alone gets the credit."""
    cdef Context* context = search.query.context
    cdef Statistics before = context.statistics
    finder, prover = context.finder, context.prover
    run_on_part(search, ticks)
    memcpy(context.statistics.methods, before.methods, sizeof(before.methods))
    context.finder, context.prover = finder, prover
