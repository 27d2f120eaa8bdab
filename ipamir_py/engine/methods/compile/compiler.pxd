from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport Lit, Var
from ipamir_py.engine.methods.compile.cache cimport Cache
from ipamir_py.engine.methods.compile.circuit cimport Circuit, Node
from ipamir_py.engine.methods.compile.components cimport Splitter
from ipamir_py.engine.methods.compile.formula cimport Checkpoint, Formula
from ipamir_py.engine.methods.compile.planner cimport Planner
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.structure.occurrences cimport OccurrenceIndex

cdef enum Stage:
    LOADING
    BRANCHING  # the top frame's decision is yet to be made
    SIMPLIFYING  # its cutset is decided
    DESCENDING  # into the next of the components that were left
    PLANNING  # for that component
    RETURNING  # `result` is the node of a child of the top frame
    FINISHED
    TOO_LARGE


# One decision under way, which will become one node.
cdef struct Frame:
    uint32_t component
    bint is_outermost  # of the decisions in that component
    uint32_t cutset_first  # the undecided part of the cutset, in `Compiler.cutsets`
    uint32_t cutset_size

    Lit decision  # NONE at the root
    bint is_second_branch
    uint32_t least_decided  # of the cutset, by either branch
    Checkpoint before
    uint32_t draft_node  # where its branches start in `Compiler.draft`
    uint32_t draft_branch  # where the current one does
    uint32_t first_part  # the components that the current branch left, in the splitter
    uint32_t next_part


# AND/OR search: decides a cutset, splits what is left into components, compiles each unless it
# is cached, and records all that as a circuit. The stack is explicit, so it can pause anywhere.
cdef cppclass Compiler:
    Context* context
    Circuit* circuit
    Formula formula
    Splitter splitter
    Cache cache
    Planner planner

    Stage stage
    Node result
    Vec[Frame] frames
    Vec[Var] cutsets
    Vec[uint32_t] allowances  # by open cutset: decisions it may yet take, should it be no group
    Vec[uint32_t] evenness  # by variable: `least_decided` when it was last a decision
    Vec[uint32_t] draft  # the branches of the frames
    uint32_t deepest  # the most cutsets that were ever open at once
    uint64_t ticks_spent
    uint64_t ticks_to_first_node  # 0 until it has one
    bint has_node

    # The hard clauses must be satisfiable. Clauses added later are not seen.
    void start(Context* context, OccurrenceIndex* index, Vec[uint8_t]& weighted,
               Circuit* circuit) noexcept nogil
    void run() noexcept nogil  # until it must yield, or is FINISHED or TOO_LARGE


cdef inline bint is_compilable(Problem* problem, Context* context) noexcept nogil:
    """Its tables, at about these sizes in bytes, leave room for a circuit."""
    return (8ULL * problem.clauses.words + 24ULL * problem.clauses.count
            + 100ULL * problem.variables < 512 * <uint64_t>context.options.circuit_memory)


cdef inline bint is_deep(Compiler* compiler) noexcept nogil:
    return compiler.deepest > 20


cdef inline bint looks_exponential(Compiler* compiler) noexcept nogil:
    """A deep search that does not end at once hardly ever ends."""
    return is_deep(compiler) and compiler.ticks_spent > 1500000
