from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport Lit, Var
from ipamir_py.engine.methods.compile.components cimport Component
from ipamir_py.engine.methods.compile.formula cimport Formula


# Chooses a component's cutset: the variables to decide before it is split again.
#
# A literal's gain is the number of variables it assigns and clauses it satisfies. The cutset is
# either one frequent variable that gains on both sides, or a group: variables that together
# encode one choice among many, such as an exactly-one constraint with its auxiliaries. No single
# member of a group looks good, and mixing the members of several groups multiplies their sizes.
# A group shows as the consequences of a literal that gains far more than its negation: the two
# values of any one of them decide nearly all the others between them.
# The cutset that gains more per bit of choice wins.
cdef cppclass Planner:
    Formula* formula
    Vec[Var] cutset  # the answer

    uint32_t look_ahead_size  # smaller components just take their most frequent variable
    uint64_t random_state
    uint32_t[64] plans_by_size  # the first components of a size stand for many, so get more care
    Vec[uint32_t] strengths  # by variable: its larger gain when last probed, if that was lopsided

    Vec[Var] candidates  # the frequent ones first
    uint32_t frequent_count
    uint32_t steps
    uint32_t total_gain  # of a literal that left nothing of the component
    Var best_variable
    uint64_t best_product  # of its two gains
    Lit strongest
    uint32_t strongest_gain
    uint32_t failed_tests  # of the group that it suggests

    Vec[uint8_t] covered  # by place in `cutset`
    Vec[Ranked] ranking

    void start(Formula* formula, uint32_t look_ahead_size, uint64_t seed) noexcept nogil
    # Both return True when the cutset is ready. Until then, call `step`, which probes one variable.
    bint begin(Component* component, Var* variables) noexcept nogil
    bint step() noexcept nogil
