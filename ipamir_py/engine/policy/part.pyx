from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.methods.nested cimport run_on_part
from ipamir_py.engine.policy.fallback cimport Fallback
from ipamir_py.engine.policy.registry cimport shares_lemmas
from ipamir_py.engine.problem.problem cimport inherit_names
from ipamir_py.engine.problem.query cimport is_settled
from ipamir_py.engine.proof.logger cimport Logger, add_certificate, begin_derivation, end_step


cdef cppclass Part(Subproblem):
    void start(Context* context, Problem* whole) noexcept nogil:
        this.whole = whole
        this.query.start(context, &this.problem)
        this.query.is_own = True
        this.query.shares_lemmas = shares_lemmas(&context.options)

    void withdraw() noexcept nogil:
        if this.is_posed:
            this.is_posed = False
            this.query.spell_out_premises()
            this.cached.remember(&this.query)
            this.problem.end_query()

    void pose() noexcept nogil:
        if not this.is_posed:
            this.is_posed, this.is_begun, this.spent, this.turn_end = True, False, 0, 0
            inherit_names(&this.problem, this.whole, this.origins)
            this.query.logger = this.problem.logger
            this.query.pool.check_new_constraints(NULL)
            this.query.begin()
            this.cached.follow_weights(&this.query)
            this.cached.offer(&this.query)

    void search_for(uint64_t ticks) noexcept nogil:
        cdef uint64_t began = this.query.context.stop.ticks
        if this.search == NULL:
            this.search = create[Fallback]()
            this.search.start(&this.query)
        if not this.is_begun:
            this.is_begun = True
            this.search.begin()
        run_on_part(this.search, ticks)
        this.spent += this.query.context.stop.ticks - began

    Label bound_constraint() noexcept nogil:
        cdef Logger* logger = &this.query.logger
        if this.query.sealed_certificate() != this.certificate:
            this.certificate, this.constraint = this.query.certificate.sum, begin_derivation(logger)
            add_certificate(logger, this.certificate)
            end_step(logger)
        return this.constraint

    void drop_search() noexcept nogil:
        del this.search
        this.search = NULL
        this.is_begun = False
        this.query.drop_auxiliary()
        if not is_settled(&this.query):  # the next search must not meet this one's objective
            this.query.spell_out_premises()
            this.cached.remember(&this.query)
            this.problem.accept_changes()
            this.query.begin()
            this.cached.offer(&this.query)
