from ipamir_py.engine.base.literals cimport is_negative, negate, positive, var_of


cdef inline Lit parent_of(Classes* classes, Lit lit) noexcept nogil:
    return classes.parents[var_of(lit)] ^ is_negative(lit)


cdef cppclass Classes:
    void start(uint32_t variables) noexcept nogil:
        this.is_contradictory = False
        this.parents.clear()
        this.merged.clear()
        for variable in range(variables):
            this.parents.push(positive(variable))

    Lit find(Lit lit) noexcept nogil:
        while parent_of(this, lit) != lit:
            grandparent = parent_of(this, parent_of(this, lit))
            this.parents[var_of(lit)] = grandparent ^ is_negative(lit)
            lit = grandparent
        return lit

    bint merge(Lit first, Lit second) noexcept nogil:
        cdef Lit root = min(this.find(first), this.find(second))
        cdef Lit other = max(this.find(first), this.find(second))
        if var_of(root) == var_of(other):
            this.is_contradictory |= root == negate(other)
            return False
        this.parents[var_of(other)] = root ^ is_negative(other)
        this.merged.push(var_of(other))
        return True

    void prefer_as_roots(Vec[uint8_t]& is_preferred) noexcept nogil:
        for index in range(this.merged.size):
            variable = this.merged[index]
            root = this.find(positive(variable))
            if is_preferred[variable] and not is_preferred[var_of(root)]:
                this.parents[var_of(root)] = positive(variable) ^ is_negative(root)
                this.parents[variable] = positive(variable)
                this.merged[index] = var_of(root)
