# Lets tests reach the engine's ceilings without the memory that it takes to get there.
from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport MAX_VARIABLES
from ipamir_py.engine.sat.cdcl.arena cimport IN_ARENA, allocate
from ipamir_py.engine.solver cimport Solver


cdef public void shim_limits_use_up_variables(void* solver) noexcept nogil:
    (<Solver*>solver).problem.variables = MAX_VARIABLES


cdef int overfill_table(void* _state) noexcept nogil:
    cdef Vec[uint32_t] table
    table.reserve(1ULL << 32)
    return 0


cdef int overfill_arena(void* _state) noexcept nogil:
    cdef Vec[uint32_t] arena
    return allocate(arena, NULL, IN_ARENA, 0)


cdef public void shim_limits_overfill_at_next_poll(void* solver, int is_arena) noexcept nogil:
    (<Solver*>solver).terminate = overfill_arena if is_arena else overfill_table
