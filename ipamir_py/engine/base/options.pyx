from libc.string cimport strchr, strcmp, strcspn, strlen, strncmp

cdef enum:
    BILLION = 1000000000


cdef inline int64_t parse_number(const char* text) noexcept nogil:
    """The value of a switch word or of decimal digits, else -1."""
    cdef int64_t value = 0
    cdef size_t length = strlen(text)
    if strcmp(text, "true") == 0 or strcmp(text, "false") == 0:
        return text[0] == c't'
    if length == 0 or length > 18:
        return -1
    for position in range(length):
        if not c'0' <= text[position] <= c'9':
            return -1
        value = 10 * value + (text[position] - c'0')
    return value


cdef inline int64_t parse_choice(const char* text, const char* choices) noexcept nogil:
    cdef int64_t index = 0
    cdef size_t length = strlen(text)
    while strcspn(choices, "|") != length or strncmp(choices, text, length) != 0:
        choices = strchr(choices, c'|')
        if choices == NULL:
            return -1
        choices += 1
        index += 1
    return index


cdef inline Option* add_row(
    Options* options, OptionKind kind, const char* name, const char* default_value, const char* help
) noexcept nogil:
    cdef Option* option = options.rows.push_blank()
    option.kind = kind
    option.name = name
    option.default_value = default_value
    option.help = help
    return option


cdef cppclass Options:
    void start() noexcept nogil:
        this.add_choice(&this.algorithm, "algorithm", "auto",
                        "auto|oll|branch-and-bound|branch-and-cut|compile|covering"
                        "|fu-malik|linear-us|msu3|linear-su|pmres|primal-dual|ihs|simplex",
                        "the search method; `simplex` is another name for `branch-and-cut`")
        this.add_text("sat", "builtin",
                      "the SAT oracle: builtin, an IPASIR library's path, or a python-sat name")
        this.add_text("highs", "auto", "the HiGHS library: its path, auto to look for it, or none")
        this.add_text("proof", "", "a folder for a log that proves each answer; empty for none")
        this.add_choice(&this.seeding, "seeding", "auto", "auto|none|soft|all",
                        "the hard clauses that hitting sets obey from the start")
        this.add_number(&this.stratify, "stratify", "1", 0, 1,
                        "look for cores among heavy soft literals first")
        this.add_number(&this.harden, "harden", "1", 0, 1,
                        "fix soft literals that cost more than the gap between the bounds")
        this.add_number(&this.minimise, "minimise", "1", 0, 1,
                        "shrink each core, within a budget")
        this.add_number(&this.thorough_after, "thorough_after", "8", 0, BILLION,
                        "OLL starts afresh to minimise cores by search only after this many cores "
                        "of four or more literals; until then its learnt clauses are worth more")
        this.add_number(&this.last_cores, "last_cores", "8", 0, BILLION,
                        "skip minimising a core if this many of equal weight would close the gap")
        this.add_number(&this.exhaust, "exhaust", "1", 0, 1,
                        "try to raise the bound of each new sum, within a budget")
        this.add_number(&this.at_most_one, "at_most_one", "1", 0, 1,
                        "detect groups of soft literals of which at most one can be free, and "
                        "replace each cost table by one sum")
        this.add_number(&this.case_splits, "case_splits", "5", 0, 1000000,
                        "per cent of OLL's effort for finding binary clauses by case splits")
        this.add_number(&this.lazy_core_size, "lazy_core_size", "100", 0, BILLION,
                        "a larger core gets its totalizer only when a solution violates two or "
                        "more of its literals")
        this.add_number(&this.patience, "patience", "200000", 0, BILLION,
                        "ticks that a query may always spend on old cores before starting afresh")
        this.add_choice(&this.cardinality, "cardinality", "iterative",
                        "none|blocking|weakening|iterative",
                        "how linear-us and msu3 move their bound; fu-malik blocks unless `none`")
        this.add_number(&this.unary_limit, "unary_limit", "4000", 0, BILLION,
                        "size per input at which a linear search gives up its totalizer for adders")
        this.add_number(&this.split_limit, "split_limit", "5", 0, BILLION,
                        "splits of one soft clause after which fu-malik starts afresh; 0 for never")
        this.add_number(&this.correction_budget, "correction_budget", "1000", 0, BILLION,
                        "conflicts that primal-dual may spend on checking a correction set")
        this.add_number(&this.encoding_slack, "encoding_slack", "1000", 0, BILLION,
                        "obsolete variables that are always tolerated before an oracle is rebuilt")
        this.add_number(&this.look_ahead, "look_ahead", "1", 0, 1,
                        "in branch and bound, raise the bound with cores found by propagation")
        this.add_number(&this.core_boosting, "core_boosting", "0", 0, BILLION,
                        "ticks for which branch and bound first reformulates the objective as OLL "
                        "does")
        this.add_number(&this.cut_rounds, "cut_rounds", "50", 0, BILLION,
                        "rounds of cutting planes at the root of the linear relaxation, at most")
        this.add_number(&this.cut_effort, "cut_effort", "33", 0, 100,
                        "per cent of the effort of branch and cut that cutting planes may get; at "
                        "100 they do not wait for it")
        this.add_number(&this.lp_warm_up, "lp_warm_up", "500000", 0, BILLION,
                        "ticks of plain branch and bound on the LP in a query, before any go to "
                        "cuts, strong branching, dives, targets and restarts")
        this.add_number(&this.dense_limit, "dense_limit", "1000000000", 0, BILLION,
                        "tight rows above which HiGHS takes over from the built-in simplex method")
        this.add_number(&this.presolve, "presolve", "20", 0, 1000000,
                        "per cent of the search effort for simplifying the formula; 0 simplifies "
                        "it no further")
        this.add_number(&this.garbage_slack, "garbage_slack", "2000", 0, BILLION,
                        "needless words that are always tolerated in the formula; with 0 it is "
                        "rebuilt as soon as any is found")
        this.add_number(&this.circuit_memory, "circuit_memory", "1048576", 0, 1 << 23,
                        "KiB that `compile` may use for its circuit and cache before it gives up")
        this.add_number(&this.cutset_threshold, "cutset_threshold", "16", 0, BILLION,
                        "variables in a component from which `compile` looks ahead to branch")
        this.add_number(&this.covering_memory, "covering_memory", "524288", 0, 1 << 23,
                        "KiB that `covering` may use for its rows and tree before it gives up")
        this.add_number(&this.slice_ticks, "slice", "200000", 1, BILLION,
                        "ticks in the first turn that `auto` gives a method; also the scale of "
                        "how long `oll` puts off a first solution, and minimising by search")
        this.add_number(&this.pool_size, "pool_size", "32", 1, 63,
                        "earlier solutions kept for later queries; at most 1 + 2^21 / variables")
        this.add_number(&this.reduce_interval, "reduce_interval", "1000", 1, BILLION,
                        "conflicts before the built-in oracle first drops learnt clauses, unless "
                        "they are very long")
        this.add_number(&this.simplify, "simplify", "20", 0, 1000000,
                        "per cent of the built-in oracle's search effort for variable elimination "
                        "and subsumption")
        this.add_number(&this.poll_interval, "poll_interval", "50000", 0, BILLION,
                        "ticks between calls of the terminate callback; long steps are cut to fit")
        this.add_number(&this.seed, "seed", "0", 0, BILLION,
                        "for the built-in oracle, local and neighbourhood search, compile, and the "
                        "optima that oll picks in a refinement loop; a seed's runs are all alike")
        this.add_number(&this.threads, "threads", "1", 0, 1024,
                        "threads on which `auto` works on a hard query; 0 for one on each core")
        this.add_number(&this.neighbourhood_effort, "neighbourhood_effort", "300000", 1, BILLION,
                        "ticks for solving one neighbourhood of a solution: from half of "
                        "this to eight times, and more in a long search")
        for index in range(this.rows.size):
            this.assign(&this.rows[index], this.rows[index].default_value)

    void copy_from(Options* other) noexcept nogil:
        for index in range(this.rows.size):
            this.assign(&this.rows[index], other.rows[index].text.data)

    Option* find(const char* name) noexcept nogil:
        for index in range(this.rows.size):
            if strcmp(this.rows[index].name, name) == 0:
                return &this.rows[index]
        return NULL

    bint assign(Option* option, const char* value) noexcept nogil:
        cdef int64_t parsed = 0
        if option.text.size and strcmp(option.text.data, value) == 0:
            return True
        if option.kind == NUMBER_OPTION:
            parsed = parse_number(value)
            if not option.low <= parsed <= option.high:
                return False
        elif option.kind == CHOICE_OPTION:
            parsed = parse_choice(value, option.choices)
            if parsed < 0:
                return False
        option.text.reserve(strlen(value) + 1)
        option.text.clear()
        option.text.extend(value, strlen(value) + 1)
        if option.field != NULL:
            option.field[0] = parsed
        this.version += 1
        return True

    const char* text(const char* name) noexcept nogil:
        return this.find(name).text.data

    bint equals(const char* name, const char* value) noexcept nogil:
        return strcmp(this.text(name), value) == 0

    void add_number(int64_t* field, const char* name, const char* default_value,
                    int64_t low, int64_t high, const char* help) noexcept nogil:
        cdef Option* option = add_row(this, NUMBER_OPTION, name, default_value, help)
        option.field = field
        option.low = low
        option.high = high

    void add_choice(int64_t* field, const char* name, const char* default_value,
                    const char* choices, const char* help) noexcept nogil:
        cdef Option* option = add_row(this, CHOICE_OPTION, name, default_value, help)
        option.field = field
        option.choices = choices

    void add_text(const char* name, const char* default_value, const char* help) noexcept nogil:
        add_row(this, TEXT_OPTION, name, default_value, help)
