from ipamir_py.engine.base.containers cimport limit_reached


cdef cppclass Definitions:
    Var define() noexcept nogil:
        cdef uint32_t count = this.forgotten + this.starts.size
        if count + 1 >= MAX_VARIABLES:
            limit_reached("over the limit of 2^30 variables, with those of the encodings")
        this.starts.push(this.clauses.words)
        return MAX_VARIABLES + count

    void forget() noexcept nogil:
        cdef ClauseList none
        this.forgotten += this.starts.size
        this.starts.release()
        this.names.release()
        this.clauses.swap(none)

    void follow(Definitions* original) noexcept nogil:
        if this.forgotten != original.forgotten:
            this.forget()
            this.forgotten = original.forgotten
        this.starts.extend(original.starts.data + this.starts.size,
                           original.starts.size - this.starts.size)
        this.names.extend(original.names.data + this.names.size,
                          original.names.size - this.names.size)
        for clause in original.clauses.since(this.clauses.words):
            this.clauses.add(clause.lits, clause.size)
