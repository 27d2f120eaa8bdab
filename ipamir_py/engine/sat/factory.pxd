from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.sat.adapters.callback cimport CallbackOracle
from ipamir_py.engine.sat.adapters.ipasir cimport Ipasir
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.sat.oracle cimport Oracle


cdef inline bint uses_builtin_oracle(Context* context) noexcept nogil:
    return context.options.equals("sat", "builtin")


cdef inline Oracle* create_oracle(Context* context) noexcept nogil:
    """The oracle that the option `sat` names, not yet started."""
    if uses_builtin_oracle(context):
        return create[Cdcl]()
    if context.oracle_hook.function != NULL:
        return create[CallbackOracle]()
    return create[Ipasir]()
