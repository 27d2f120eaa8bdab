cdef cppclass Auxiliary(Analysis):
    bint lend(Query* query, void* borrower) noexcept nogil:
        if this.solver == NULL:
            this.solver = create[Cdcl]()
            this.wrapper.start(query, this.solver)
            this.solver.keeps_variables = True
        if this.wrapper.loaded_query != query.number:
            this.is_loaded = False
        if this.borrower != borrower or not this.is_loaded:
            this.borrower = borrower
            this.retract_all()
        this.is_loaded = this.is_loaded or this.wrapper.load()
        return this.is_loaded

    void assume(Lit lit) noexcept nogil:
        this.assumptions.push(lit)
        this.solver.assume(lit)

    void retract_all() noexcept nogil:
        for lit in this.assumptions:
            this.solver.retract(lit)
        this.assumptions.clear()
        this.is_posed = False
