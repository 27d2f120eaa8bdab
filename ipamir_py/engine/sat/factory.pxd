from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.sat.cdcl cimport Cdcl
from ipamir_py.engine.sat.oracle cimport Oracle


cdef inline Oracle* create_oracle(Context* context) noexcept nogil:
    """The oracle that the option `sat` names, not yet started."""
    return create[Cdcl]()
