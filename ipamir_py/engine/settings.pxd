from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.errors cimport Error
from ipamir_py.engine.io.proof_log cimport ProofLog


# Sets options as the user names them. Both methods return OK, or the kind of the error they set.
cdef cppclass Settings:
    Context* context
    Error* error
    ProofLog* proof_log

    int set(const char* name, const char* value) noexcept nogil
    int open_proof_log(const char* folder) noexcept nogil
    int refuse_if_proving() noexcept nogil  # for an oracle other than the built-in one
    int set_all(const char* settings) noexcept nogil  # "name=value,name=value"
