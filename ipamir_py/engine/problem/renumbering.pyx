cdef cppclass Renumbering:
    void start(uint32_t variables, Vec[Var]& forgotten) noexcept nogil:
        this.numbers.grow(variables)
        this.kept = 0
        for variable in forgotten:
            this.numbers[variable] = NONE
        for variable in range(variables):
            if this.numbers[variable] != NONE:
                this.numbers[variable] = this.kept
                this.kept += 1

    bint keeps(ClauseView clause) noexcept nogil:
        for lit in clause:
            if this.numbers[var_of(lit)] == NONE:
                return False
        return True

    bint keeps_row(RowList& rows, uint32_t number) noexcept nogil:
        cdef Lit relax_lit = rows.at(number).relax_lit
        if relax_lit == NONE:
            return not (this.superseded_rows.size and this.superseded_rows[number])
        return this.numbers[var_of(relax_lit)] != NONE

    void apply_to_lits(Vec[Lit]& lits) noexcept nogil:
        cdef uint32_t count = 0
        for lit in lits:
            lits[count] = renumbered(this, lit)
            count += lits[count] != NONE
        lits.truncate(count)

    void apply_to_clauses(ClauseList& clauses) noexcept nogil:
        cdef ClauseList remaining
        for clause in clauses:
            if this.keeps(clause):
                for index in range(clause.size):
                    clause.lits[index] = renumbered(this, clause.lits[index])
                remaining.add(clause.lits, clause.size)
        clauses.swap(remaining)

    void apply_to_rows(RowList& rows) noexcept nogil:
        cdef RowList remaining
        for number in range(rows.count):
            if not this.keeps_row(rows, number):
                continue
            row = rows.at(number)
            row.relax_lit = renumbered(this, row.relax_lit)
            for index in range(row.size):
                row.terms[index].lit = renumbered(this, row.terms[index].lit)
            remaining.add(row)
        rows.swap(remaining)
