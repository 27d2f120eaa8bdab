# Clauses and linear rows. A ClauseView or a Row points into its list, until that list grows.
from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Cost, Lit, Weight

cdef extern from "ipamir_py/engine/base/constraints.h" namespace "ipamir" nogil:
    cdef cppclass ClauseView:
        Lit* lits
        uint32_t size
        Lit* begin()
        Lit* end()

    cdef cppclass ClauseIterator:
        ClauseView operator*()
        ClauseIterator& operator++()
        bint operator!=(ClauseIterator other)

    cdef cppclass ClauseRange:
        ClauseIterator begin()
        ClauseIterator end()

    # Only ever appended to. A clause is named by its place, and the next one's will be `words`.
    cdef cppclass ClauseList:
        uint32_t count
        uint32_t words  # one for each clause and each literal
        void add(const Lit* lits, uint32_t size)
        ClauseView at(uint32_t place)
        ClauseView read(uint32_t* cursor)  # and moves the cursor on
        uint32_t place_of(ClauseView clause)
        ClauseRange since(uint32_t place)
        ClauseIterator begin()
        ClauseIterator end()
        void copy_from(ClauseList& other)
        void swap(ClauseList& other)

    cdef cppclass Term:
        Lit lit
        Weight weight

    Term term_of(Lit lit, Weight weight)

    # The weights of its true literals add up to at most `bound`, unless `relax_lit` is true.
    cdef cppclass Row:
        Term* terms  # no variable twice
        uint32_t size
        Lit relax_lit  # or NONE
        Cost bound
        uint32_t label  # in the proof log; 0 if there is none, or if it is not logged yet
        Term* begin()
        Term* end()

    Row row_of(Vec[Term]& terms, Cost bound, Lit relax_lit)
    Row labelled(Row row, uint32_t label)

    cdef cppclass RowList:
        uint32_t count
        uint32_t term_count
        void add(Row row)
        Row at(uint32_t number)
        void set_label(uint32_t number, uint32_t label)
        void clear()
        void copy_from(RowList& other)
        void swap(RowList& other)


cdef inline Cost total_weight(Row row) noexcept nogil:
    cdef Cost total = 0
    for term in row:
        total += term.weight
    return total


cdef inline bint implies(Row strong, Row weak, Vec[Weight]& weak_weights) noexcept nogil:
    """Each asks that literals of some weight, its degree, are false. One that has the whole degree
    of the weak row satisfies it, so those may be taken to be true. Its weights are by literal."""
    cdef Cost weak_degree = total_weight(weak) - weak.bound
    cdef Cost degree = total_weight(strong) - strong.bound
    if strong.relax_lit != NONE and strong.relax_lit != weak.relax_lit:
        return False
    for term in strong:
        if <Cost>weak_weights[term.lit] < weak_degree:
            degree -= term.weight - min(term.weight, weak_weights[term.lit])
    return degree >= weak_degree
