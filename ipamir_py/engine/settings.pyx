from libc.stdio cimport snprintf
from libc.string cimport strchr, strcmp, strcspn, strerror, strspn

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.options cimport CHOICE_OPTION, Option, Options
from ipamir_py.engine.errors cimport ARGUMENT_ERROR, OK, set_error
from ipamir_py.engine.sat.adapters.ipasir cimport IpasirLibrary


cdef inline char* trimmed(char* text) noexcept nogil:
    cdef char* end = strchr(text, 0)
    while end > text and strchr(" \t\r\n", (end - 1)[0]) != NULL:
        end -= 1
    end[0] = 0
    return text + strspn(text, " \t\r\n")


cdef inline int choose_oracle(Settings* settings, const char* value) noexcept nogil:
    """A library that cannot be used is refused now, not at the next solve."""
    cdef IpasirLibrary ipasir
    ipasir.library.handle = NULL  # only `create` zeroes
    if settings.context.options.equals("sat", value):
        return OK
    if strcmp(value, "builtin") != 0 and settings.refuse_if_proving() != OK:
        return ARGUMENT_ERROR
    if strcmp(value, "builtin") != 0 and not ipasir.load(value):
        return set_error(settings.error, ARGUMENT_ERROR,
                         "option sat takes builtin, an IPASIR library or, through the Python "
                         "package, an installed python-sat solver: %s", ipasir.library.problem)
    settings.context.oracle_hook.function = NULL
    return OK


cdef inline int choose_proof_log(Settings* settings, const char* value) noexcept nogil:
    cdef Options* options = &settings.context.options
    if options.equals("proof", value):
        return OK
    if value[0] == 0:
        settings.proof_log.close()
        return OK
    if not options.equals("sat", "builtin"):
        return set_error(settings.error, ARGUMENT_ERROR, "option proof needs the built-in oracle, "
                         "since no proof comes from %s", options.text("sat"))
    return settings.open_proof_log(value)


cdef cppclass Settings:
    int open_proof_log(const char* folder) noexcept nogil:
        cdef int error_number = this.proof_log.open(folder)
        if error_number == 0:
            return OK
        snprintf(this.error.text, sizeof(this.error.text), "option proof: cannot write in %s: %s",
                 folder, strerror(error_number))
        this.error.kind = ARGUMENT_ERROR
        return ARGUMENT_ERROR

    int refuse_if_proving() noexcept nogil:
        if this.context.options.equals("proof", ""):
            return OK
        return set_error(this.error, ARGUMENT_ERROR, "%s", "only the built-in oracle writes a "
                         "proof, so no other can be chosen while the option proof is set")

    int set(const char* name, const char* value) noexcept nogil:
        cdef Option* option = this.context.options.find(name)
        cdef char* text = this.error.text
        if option == NULL:
            return set_error(this.error, ARGUMENT_ERROR, "there is no option '%s'", name)
        if strcmp(name, "sat") == 0 and choose_oracle(this, value) != OK:
            return ARGUMENT_ERROR
        if strcmp(name, "proof") == 0 and choose_proof_log(this, value) != OK:
            return ARGUMENT_ERROR
        if this.context.options.assign(option, value):
            return OK
        if option.kind == CHOICE_OPTION:
            snprintf(text, sizeof(this.error.text), "option %s takes one of %s, not '%s'",
                     name, option.choices, value)
        else:
            snprintf(text, sizeof(this.error.text), "option %s takes %lld to %lld, not '%s'",
                     name, <long long>option.low, <long long>option.high, value)
        this.error.kind = ARGUMENT_ERROR
        return ARGUMENT_ERROR

    int set_all(const char* settings) noexcept nogil:
        cdef Vec[char] setting
        cdef size_t length
        cdef char* equals
        while settings[0] != 0:
            length = strcspn(settings, ",")
            setting.clear()
            setting.extend(settings, length)
            setting.push(0)
            settings += length + (settings[length] == c',')
            equals = strchr(setting.data, c'=')
            if equals != NULL:
                equals[0] = 0
                if this.set(trimmed(setting.data), trimmed(equals + 1)) != OK:
                    return ARGUMENT_ERROR
            elif trimmed(setting.data)[0] != 0:
                return set_error(this.error, ARGUMENT_ERROR, "'%s' is not NAME=VALUE",
                                 setting.data)
        return OK
