from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport Row, Term, labelled, row_of, term_of
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport NONE, Cost, Lit, Var, is_negative, var_of
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.presolve.autarky cimport Autarky, formula_lit
from ipamir_py.engine.presolve.constraints cimport ConstraintId
from ipamir_py.engine.presolve.restrictions cimport Restrictions
from ipamir_py.engine.presolve.solved_bounds cimport SolvedBounds
from ipamir_py.engine.problem.pool cimport Pool
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.reconstruction cimport Reconstruction
from ipamir_py.engine.problem.renumbering cimport Renumbering


# The one problem that every method reads, kept in step with the stated one.
#
# It starts as the stated problem itself, which costs nothing. Once it has been rebuilt, it has just
# the active variables, under numbers of its own, and constraints that are stated or follow from
# those and its restrictions. So whatever a search learns stays true until those are lifted. Each of
# its solutions extends to one of the stated problem that costs the autarky's offset more. It only
# grows, until it is rebuilt again.
cdef cppclass Formula:
    Context* context
    Problem* stated
    Problem* problem  # that one, or `simplified`
    Pool* pool  # of its solutions
    Problem simplified

    # While it is the stated problem, these three exist only during a review.
    Autarky* autarky
    Vec[Var] origins  # by variable: the stated one
    Vec[ConstraintId] sources  # of its constraints
    Restrictions restrictions  # if an update breaks them, it must not be searched

    Vec[Lit] reweighted  # stated literals, whose weights it has yet to get
    uint32_t copied  # of the autarky's new constraints
    Vec[Lit] lits
    SolvedBounds solved_bounds

    Reconstruction solution
    Vec[Var] unlisted  # the pool may flip them without saying so
    bint is_solution_stale  # in more than those, and those that the pool lists
    Vec[Var] flipped

    void start(Context* context, Problem* stated, Pool* pool) noexcept nogil
    void __dealloc__() noexcept nogil
    # Follows the stated problem's edits and assumptions. False if it was stopped: call it again.
    bint update(Stop* stop) noexcept nogil
    void end_query() noexcept nogil
    void copy_constraint(ConstraintId id, Problem* target) noexcept nogil  # by the links' numbers

    # Works out afresh what is active, and leaves that as the autarky's news. `keep` or `rebuild`
    # must follow. It may give up, at a stop or above a size; then it is `keep`.
    bint review(uint64_t largest_size) noexcept nogil
    void keep() noexcept nogil  # everything in it is active again
    # Drops the rest from it. The pool must follow the renumbering, and then it is refilled.
    void rebuild(Renumbering* renumbering) noexcept nogil
    void refill() noexcept nogil
    # A review and a rebuild, after the stated problem was renumbered. What presolve knew is lost,
    # and the restrictions are lifted.
    void follow_renumbering(Renumbering* of_stated, Renumbering* own) noexcept nogil

    bint holds(Lit stated) noexcept nogil  # in the pool's best solution
    void record_solution() noexcept nogil  # makes `solution` the pool's best


cdef enum Numbering:
    STATED
    OWN


cdef inline bint is_whole(Formula* formula) noexcept nogil:
    return formula.problem == formula.stated


cdef inline Cost offset_of(Formula* formula) noexcept nogil:
    """Outside a review."""
    return 0 if is_whole(formula) else formula.autarky.offset


cdef inline uint64_t derived_words(Formula* formula) noexcept nogil:
    """Of all the consequences so far. Only `follow_renumbering` frees those that are out of use."""
    if is_whole(formula):
        return 0
    return (<uint64_t>formula.autarky.constraints.derived_clauses.words
            + formula.autarky.constraints.derived_rows.term_count)


cdef inline Lit stated_lit(Formula* formula, Lit lit) noexcept nogil:
    return lit if is_whole(formula) else (formula.origins[var_of(lit)] << 1) | is_negative(lit)


cdef inline Lit translated_lit(Formula* formula, Lit lit, Numbering wanted) noexcept nogil:
    if lit == NONE:
        return NONE
    return stated_lit(formula, lit) if wanted == STATED else formula_lit(formula.autarky, lit)


cdef inline Row translated_row(
    Formula* formula, Row row, Numbering wanted, Vec[Term]& terms
) noexcept nogil:
    """From the other numbering. The result points into `terms`."""
    cdef uint32_t index
    terms.clear()
    for index in range(row.size):
        terms.push(term_of(translated_lit(formula, row.terms[index].lit, wanted),
                           row.terms[index].weight))
    return labelled(row_of(terms, row.bound, translated_lit(formula, row.relax_lit, wanted)),
                    row.label)
