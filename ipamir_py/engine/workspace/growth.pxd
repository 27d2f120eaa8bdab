from libc.stdint cimport uint64_t

from ipamir_py.engine.workspace.workspace cimport Workspace


# Encodings that served earlier queries stay in the oracle. This tells when they have piled up, so
# that a search can begin afresh and its memory stays level.
cdef struct Growth:
    uint64_t fresh_size  # variables of encodings after the first query on this oracle
    bint is_inherited  # the oracle has served an earlier query


cdef inline bint has_outgrown(Growth* growth, Workspace* workspace) noexcept nogil:
    """Ask once, at the start of each query."""
    cdef uint64_t size = workspace.oracle.model.size - workspace.inner_variables.size
    if not growth.is_inherited:
        growth.is_inherited = True
        growth.fresh_size = size
    return size > (3 * growth.fresh_size + workspace.inner_variables.size
                   + <uint64_t>workspace.query.context.options.encoding_slack)
