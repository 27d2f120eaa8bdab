from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.hash_index cimport HashIndex
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.encodings.totalizer cimport Totalizer, Tree


# Structure sharing (Ihalainen, Berg and Järvisalo, 2021): totalizers over overlapping cores have
# subtrees in common, so what is learnt about a partial sum serves them all. Each list is split
# where its literals' numbers differ in the highest bit, so equal runs mostly get equal subtrees.
cdef cppclass SharedTrees:
    Totalizer* forest
    HashIndex index
    Vec[Tree] trees  # by item of the index

    # Over one or more sorted inputs. The root is new, so no two cores have the same outputs.
    Tree build(const Lit* inputs, uint32_t count) noexcept nogil
