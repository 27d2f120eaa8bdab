from libc.stdint cimport int64_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec


cdef enum OptionKind:
    NUMBER_OPTION  # from `low` to `high`; a switch is a number from 0 to 1
    CHOICE_OPTION  # one of `choices`; the field holds its index
    TEXT_OPTION


cdef cppclass Option:
    OptionKind kind
    const char* name
    const char* default_value
    const char* choices  # separated by "|"
    const char* help
    int64_t low
    int64_t high
    int64_t* field
    Vec[char] text  # the current value, zero-terminated


# The one table of options. Documentation and command-line help are made from its rows.
cdef cppclass Options:
    int64_t algorithm
    int64_t seeding
    int64_t stratify
    int64_t harden
    int64_t minimise
    int64_t thorough_after
    int64_t last_cores
    int64_t exhaust
    int64_t at_most_one
    int64_t case_splits
    int64_t lazy_core_size
    int64_t patience
    int64_t cardinality
    int64_t unary_limit
    int64_t split_limit
    int64_t correction_budget
    int64_t encoding_slack
    int64_t look_ahead
    int64_t core_boosting
    int64_t cut_rounds
    int64_t cut_effort
    int64_t lp_warm_up
    int64_t dense_limit
    int64_t presolve
    int64_t garbage_slack
    int64_t circuit_memory
    int64_t cutset_threshold
    int64_t covering_memory
    int64_t neighbourhood_effort
    int64_t slice_ticks
    int64_t pool_size
    int64_t reduce_interval
    int64_t simplify
    int64_t poll_interval
    int64_t seed
    int64_t threads

    Vec[Option] rows
    uint32_t version  # goes up whenever a value changes

    void start() noexcept nogil
    void copy_from(Options* other) noexcept nogil  # once both are started
    Option* find(const char* name) noexcept nogil  # NULL if there is none
    bint assign(Option* option, const char* value) noexcept nogil  # False: not a legal value
    const char* text(const char* name) noexcept nogil
    bint equals(const char* name, const char* value) noexcept nogil

    void add_number(int64_t* field, const char* name, const char* default_value,
                    int64_t low, int64_t high, const char* help) noexcept nogil
    void add_choice(int64_t* field, const char* name, const char* default_value,
                    const char* choices, const char* help) noexcept nogil
    void add_text(const char* name, const char* default_value, const char* help) noexcept nogil
