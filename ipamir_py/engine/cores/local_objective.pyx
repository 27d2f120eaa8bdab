from ipamir_py.engine.base.constraints cimport term_of
from ipamir_py.engine.base.literals cimport NONE, Lit
from ipamir_py.engine.problem.definitions cimport is_defined
from ipamir_py.engine.problem.objective cimport RelaxedCore
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.proof.logger cimport Logger, is_on, replace_in_certificate
from ipamir_py.engine.proof.thresholds cimport log_next_output
from ipamir_py.engine.sat.oracle cimport model_holds
from ipamir_py.engine.wrapper.wrapper cimport internal_if_loaded

cdef enum:
    CORE_GLUE = 2


cdef inline void begin(LocalObjective* objective, OracleWrapper* wrapper) noexcept nogil:
    objective.wrapper = wrapper
    objective.trees.clear()
    objective.totalizer.nodes.clear()
    objective.totalizer.outputs.clear()
    objective.totalizer.start(wrapper)
    objective.totalizer.stop = &wrapper.query.context.stop


cdef inline void add_as_lemma(LocalObjective* objective, RelaxedCore core) noexcept nogil:
    """If it is over outputs. The other cores reach every oracle as they are found."""
    cdef Lit* names = objective.wrapper.query.objective.lits.data + core.first
    cdef bint has_output = False
    cdef Vec[Lit] clause
    for index in range(core.member_count + core.condition_count):
        has_output |= is_defined(names[index])
        clause.push(objective.lits[core.first + index] ^ (index >= core.member_count))
    if has_output and core.forced:
        objective.wrapper.oracle.add_lemma(clause.data, clause.size, CORE_GLUE)


cdef inline uint32_t true_members(LocalObjective* objective, RelaxedCore core) noexcept nogil:
    cdef uint32_t count = 0
    for index in range(core.member_count):
        count += model_holds(objective.wrapper.oracle, objective.lits[core.first + index])
    objective.totalizer.stop.ticks += 1 + core.member_count // 4
    return count


cdef inline void log_output(
    LocalObjective* objective, RelaxedCore* core, Lit output
) noexcept nogil:
    cdef Logger* logger = &objective.wrapper.logger
    cdef Label former = core.constraint
    core.constraint = log_next_output(logger, former, output, core.forced + core.output_count)
    objective.certificate = replace_in_certificate(logger, objective.certificate, former,
                                                   core.constraint, core.amount)


cdef inline bint add_output(LocalObjective* objective, uint32_t number) noexcept nogil:
    """False if it was stopped."""
    cdef RelaxedCore* core = &objective.cores[number]
    objective.trees.grow_with(number + 1, NONE)
    if objective.trees[number] == NONE:
        objective.trees[number] = objective.totalizer.build(objective.lits.data + core.first,
                                                            core.member_count)
    output = objective.totalizer.at_least(objective.trees[number],
                                          core.forced + core.output_count + 1)
    if output != NONE:
        core.output_count += 1
        objective.terms.push(term_of(output, core.amount))
        if is_on(&objective.wrapper.logger):
            log_output(objective, core, output)
    return output != NONE


cdef cppclass LocalObjective(Objective):
    void take(Reformulation* own) noexcept nogil:
        begin(this, &own.wrapper)
        own.write(this)
        this.is_shared = False

    bint take_shared(OracleWrapper* wrapper) noexcept nogil:
        cdef Objective* shared = &wrapper.query.objective
        for term in shared.terms:
            if not wrapper.load_definition(term.lit):
                return False
        for lit in shared.lits:
            if not wrapper.load_definition(lit):
                return False
        begin(this, wrapper)
        this.copy_from(shared)
        for index in range(this.terms.size):
            this.terms[index].lit = internal_if_loaded(wrapper, this.terms[index].lit)
        for index in range(this.lits.size):
            this.lits[index] = internal_if_loaded(wrapper, this.lits[index])
        for core in this.cores:
            add_as_lemma(this, core)
        wrapper.hardened_cursor = 0  # some may have been of outputs that it lacked
        wrapper.query.context.stop.ticks += this.terms.size + this.lits.size
        this.is_shared = True
        return True

    bint extend_paid() noexcept nogil:
        cdef bint any_paid = False
        for number in range(this.cores.size):
            count = true_members(this, this.cores[number])
            while this.cores[number].forced + this.cores[number].output_count < count:
                any_paid = True
                if not add_output(this, number):
                    return True
        return any_paid
