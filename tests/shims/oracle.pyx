# Lets tests use the built-in CDCL solver with no search above it.
from libc.stdint cimport int64_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec, create
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.sat.oracle cimport Guidance, model_holds


cdef cppclass LoneOracle:
    Context context
    Cdcl oracle
    Vec[Lit] implications


cdef inline Cdcl* opened(void* handle) noexcept nogil:
    return &(<LoneOracle*>handle).oracle


cdef public void* shim_oracle_new(int64_t reduce_interval, int64_t simplify) noexcept nogil:
    cdef LoneOracle* lone = create[LoneOracle]()
    lone.context.options.start()
    lone.context.options.reduce_interval = reduce_interval
    lone.context.options.simplify = simplify
    lone.context.stop.begin_query(lone.context.options.poll_interval)
    lone.oracle.start(&lone.context)
    return lone


cdef public void shim_oracle_free(void* handle) noexcept nogil:
    cdef LoneOracle* lone = <LoneOracle*>handle
    del lone


cdef public void shim_oracle_new_variable(void* handle) noexcept nogil:
    opened(handle).new_variable()


cdef public void shim_oracle_add_clause(void* handle, Lit* lits, uint32_t size) noexcept nogil:
    opened(handle).add_clause(lits, size)


cdef public void shim_oracle_add_lemma(void* handle, Lit* lits, uint32_t size) noexcept nogil:
    opened(handle).add_lemma(lits, size, 1)


cdef public void shim_oracle_yield_after(void* handle, uint64_t ticks) noexcept nogil:
    opened(handle).context.stop.slice_end = opened(handle).context.stop.ticks + ticks


cdef public void shim_oracle_split_cases(void* handle, Lit* lits, uint32_t size) noexcept nogil:
    cdef LoneOracle* lone = <LoneOracle*>handle
    cdef Vec[Lit] clause
    clause.extend(lits, size)
    lone.implications.clear()
    lone.oracle.split_cases(clause, lone.implications)


cdef public uint32_t shim_oracle_implications(void* handle, Lit** lits) noexcept nogil:
    lits[0] = (<LoneOracle*>handle).implications.data
    return (<LoneOracle*>handle).implications.size


cdef public void shim_oracle_assume(void* handle, Lit lit) noexcept nogil:
    opened(handle).assume(lit)


cdef public void shim_oracle_retract(void* handle, Lit lit) noexcept nogil:
    opened(handle).retract(lit)


cdef public void shim_oracle_set_phase(void* handle, Lit lit) noexcept nogil:
    opened(handle).set_phase(lit)


cdef public void shim_oracle_prefer(void* handle, Lit lit) noexcept nogil:
    opened(handle).prefer(lit)


cdef public void shim_oracle_guide(void* handle, Lit lit) noexcept nogil:
    opened(handle).guide(lit)


cdef public void shim_oracle_set_guidance(void* handle, int guidance) noexcept nogil:
    opened(handle).guidance = <Guidance>guidance


cdef public int shim_oracle_solve(void* handle, int64_t conflict_budget) noexcept nogil:
    return opened(handle).solve(conflict_budget)


cdef public int shim_oracle_holds(void* handle, Lit lit) noexcept nogil:
    return model_holds(opened(handle), lit)


cdef public int shim_oracle_implied(void* handle, Lit lit) noexcept nogil:
    return opened(handle).implied(lit)


cdef public uint32_t shim_oracle_core(void* handle, Lit** lits) noexcept nogil:
    lits[0] = opened(handle).core.data
    return opened(handle).core.size


cdef public uint64_t shim_oracle_clauses_deleted(void* handle) noexcept nogil:
    return opened(handle).context.statistics.clauses_deleted


cdef public uint64_t shim_oracle_variables_eliminated(void* handle) noexcept nogil:
    return opened(handle).context.statistics.variables_eliminated


cdef public uint64_t shim_oracle_variables_restored(void* handle) noexcept nogil:
    return opened(handle).context.statistics.variables_restored
