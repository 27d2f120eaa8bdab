from libc.math cimport INFINITY
from libc.stdint cimport int8_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from ipamir_py.engine.base.constraints cimport Row, RowList, Term
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.hash_index cimport HashIndex
from ipamir_py.engine.base.literals cimport (
    INFINITE_COST, Cost, Lit, Var, Weight, is_negative, literal, var_of)
from ipamir_py.engine.lp.highs_library cimport HighsLibrary
from ipamir_py.engine.lp.solver cimport LpSolver, LpStatus
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.proof.consequences cimport log_plain_row
from ipamir_py.engine.proof.logger cimport Logger, is_on
from ipamir_py.engine.structure.conflict_graph cimport ConflictGraph

cdef extern from *:
    const double INTEGRALITY "1e-6"


# A row in the relaxation: lower <= the sum of its terms <= upper. A term's literal is over columns,
# and a negative one stands for a negative coefficient.
cdef cppclass ActiveRow:
    Vec[Term] terms  # by column; the first is positive, so that twins can be told
    Cost lower
    Cost upper
    Label[2] labels  # of those two in a proof; 0 for one that always holds
    uint64_t fingerprint
    double scale  # by which the LP solver has it
    double norm  # the sum of its weights
    uint32_t idle_solves
    bint is_cut
    bint is_pinned  # it is tight at the top of the tree, so it stays however long it is idle


# The linear relaxation in exact integers, and the LP solver that has it in doubles. It holds only
# the rows that have been violated of late, and only the variables that they or the objective need.
# Every row follows from the hard constraints, so all of this outlives a query.
#
# That is not so for a *restriction* of it, in which some variables are *settled*: they are fixed
# for good and have no column. Its rows, cuts and bounds hold only with those values.
cdef cppclass Lp:
    Context* context
    Problem* problem
    Logger logger  # for a restriction, under the guard and the aim that it needs
    LpSolver* solver
    HighsLibrary highs
    bint has_highs
    bint has_looked_for_highs

    Vec[Var] variables  # by column
    Vec[uint32_t] columns  # by variable, or NONE
    Vec[ActiveRow] rows
    HashIndex by_fingerprint
    RowList cut_pool  # cuts that were added once, and may be needed again

    Vec[Cost] costs  # by column: what it adds when true
    Cost offset  # with all variables false
    Cost total_cost  # the sum of the costs' sizes
    Weight unit  # divides every cost
    double cost_scale
    bint perturbs_zeros  # only once it has stalled, as most solves take fewer pivots without
    uint64_t known_changes  # of weight

    Vec[int8_t] fixed  # by variable: 1, -1, or 0 while it is free
    Vec[double] point  # by the problem's literal: its value in the latest optimum

    bint is_restricted
    Vec[Lit] settled
    Vec[uint8_t] is_settled  # by variable
    bint needs_guard  # its settled literals and cuts may rest on more than facts
    Label settling  # in a proof, the constraint by which those imply the settled literals; or 0
    RowList constraints  # what is left of the problem's
    ConflictGraph conflicts  # that those show

    void start(Context* context, Problem* problem, Logger logger) noexcept nogil
    void __dealloc__() noexcept nogil
    void update_objective() noexcept nogil  # once per query
    void settle(Lit lit) noexcept nogil  # before that
    # Scales them up if the gap is lost in the solver's tolerances. After LP_OPTIMAL.
    bint refine_costs(Cost cutoff) noexcept nogil
    void fix(Var variable, int8_t value) noexcept nogil

    # Over the problem's literals, with no relaxation literal. False if it tightens nothing.
    bint add_row(Row row, bint is_cut) noexcept nogil
    # One of the two sides of an active row, over the problem's literals.
    Row read_row(uint32_t number, bint is_upper, Vec[Term]& terms) noexcept nogil
    void pin_tight_rows() noexcept nogil  # after LP_OPTIMAL, like the next
    void remove_idle_rows(uint32_t patience, bint only_cuts) noexcept nogil

    LpStatus solve(Cost cutoff) noexcept nogil  # it may stop early above the cutoff


cdef inline Lit problem_lit(Lp* lp, Lit column_lit) noexcept nogil:
    return literal(lp.variables[var_of(column_lit)], not is_negative(column_lit))


cdef inline bint is_fractional(double value) noexcept nogil:
    return INTEGRALITY < value < 1 - INTEGRALITY


cdef inline bint has_integral_point(Lp* lp) noexcept nogil:
    cdef double value
    for value in lp.solver.values:
        if is_fractional(value):
            return False
    return True


cdef inline double objective_of(Lp* lp) noexcept nogil:
    """At the latest optimum, in the problem's units."""
    return <double>lp.offset + lp.solver.objective / lp.cost_scale


cdef inline double activity_of(Lp* lp, ActiveRow* row) noexcept nogil:
    cdef double activity = 0
    cdef Term term
    for term in row.terms:
        activity += lp.solver.values[var_of(term.lit)] * (
            -<double>term.weight if is_negative(term.lit) else <double>term.weight)
    return activity


cdef inline double solver_limit(Lp* lp, Cost cutoff) noexcept nogil:
    """The solver's objective above which a solve may stop."""
    if cutoff == INFINITE_COST:
        return INFINITY
    return (<double>(cutoff - lp.offset) + 0.01 * lp.unit) * lp.cost_scale


cdef inline uint64_t sort_key(double size) noexcept nogil:
    """Orders numbers that are not negative."""
    cdef uint64_t bits
    memcpy(&bits, &size, sizeof(bits))
    return bits


cdef inline Row justified(Lp* lp, Row row) noexcept nogil:
    """A clause or an at-most-one is logged only when it is needed."""
    if row.label == 0 and is_on(&lp.logger):
        row.label = log_plain_row(&lp.logger, row)
    return row
