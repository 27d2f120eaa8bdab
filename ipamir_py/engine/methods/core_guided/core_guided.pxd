from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.cores.minimiser cimport Minimiser
from ipamir_py.engine.cores.reformulation cimport Reformulation
from ipamir_py.engine.cores.store cimport Core
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.sat.oracle cimport Oracle


# The loop of the searches that transform the formula by one core at a time. The reformulation
# splits the weights: each member of a core gives up the lightest, which goes to the lower bound and
# to the soft literals that `transform` puts in the members' place.
cdef cppclass CoreGuided(Search):
    Reformulation* objective  # NULL when the next step needs a new one
    bint is_loaded

    Minimiser minimiser
    Vec[Lit] failed  # the latest core, as assumptions
    Core core

    # A large core takes long to encode, so that goes one member at a time.
    uint32_t open_step
    uint32_t members_left
    Lit chain  # what one member's encoding hands to the next; NONE at first
    Label links  # in a proof: the certificate that adds up what each member's encoding keeps

    void __dealloc__() noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

    # What an algorithm defines.
    Lit transform(Lit member) noexcept nogil  # returns the new soft literal, or NONE
    Oracle* start_afresh() noexcept nogil  # returns the oracle for a new reformulation
    void step() noexcept nogil

    void take_core() noexcept nogil  # from `failed`
    void take_model() noexcept nogil
    # `core` into the reformulation; False if it was known.
    bint enter(uint32_t forced) noexcept nogil
    void restart() noexcept nogil
    void load() noexcept nogil
    void transform_next() noexcept nogil
