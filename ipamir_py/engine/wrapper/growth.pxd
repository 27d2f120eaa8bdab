from libc.stdint cimport uint64_t

from ipamir_py.engine.problem.problem cimport Problem, constraint_words
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# Encodings that served earlier queries stay in the oracle. This tells when they have piled up, so
# that a search can begin afresh and its memory stays level.
cdef struct Growth:
    uint64_t fresh_size  # after the first query on this oracle
    bint is_inherited  # the oracle has served an earlier query


cdef inline bint has_outgrown(
    Growth* growth, OracleWrapper* wrapper, uint64_t stored, uint64_t live
) noexcept nogil:
    """Ask once, at the start of each query. An owner that keeps cores gives their literals, and
    those of the cores that still carry weight."""
    cdef Problem* problem = wrapper.query.problem
    cdef uint64_t size = stored + wrapper.oracle.model.size - wrapper.internal_vars.size
    if not growth.is_inherited:
        growth.is_inherited = True
        growth.fresh_size = size
    return size > (max(3 * growth.fresh_size, 16 * live) + problem.variables
                   + constraint_words(problem) // 8
                   + <uint64_t>wrapper.query.context.options.encoding_slack)
