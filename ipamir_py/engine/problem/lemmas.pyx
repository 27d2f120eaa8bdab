from ipamir_py.engine.base.literals cimport NONE
from ipamir_py.engine.base.random cimport scramble
from ipamir_py.engine.problem.renumbering cimport renumbered

cdef enum:
    MOST_WORDS = 1 << 17
    FINGERPRINTS = 1024


cdef inline void forget_older_half(Lemmas* lemmas) noexcept nogil:
    cdef uint32_t cut = 0
    while cut < lemmas.words.size // 2:
        cut += LEMMA_HEADER + lemmas.words[cut]
    lemmas.words.erase(0, cut)
    lemmas.forgotten += cut


cdef inline void keep_latest_cores(Lemmas* lemmas, uint64_t words) noexcept nogil:
    cdef ClauseList latest
    for core in lemmas.cores:
        if lemmas.cores.words - lemmas.cores.place_of(core) <= words:
            latest.add(core.lits, core.size)
    lemmas.forgotten_core_words += lemmas.cores.words - latest.words
    lemmas.cores.swap(latest)
    lemmas.fingerprints.release()


cdef cppclass Lemmas:
    void add(Vec[Lit]& lits, uint32_t glue, uint32_t author) noexcept nogil:
        if this.words.size > MOST_WORDS:
            forget_older_half(this)
        this.words.push(lits.size)
        this.words.push(glue)
        this.words.push(author)
        this.words.extend(lits.data, lits.size)

    void add_core(Vec[Lit]& clause) noexcept nogil:
        cdef uint64_t fingerprint = 1
        for lit in clause:
            fingerprint += scramble(lit + 1)
        this.fingerprints.grow(FINGERPRINTS)
        if this.fingerprints[fingerprint % FINGERPRINTS] == fingerprint:
            return
        this.fingerprints[fingerprint % FINGERPRINTS] = fingerprint
        if this.cores.words > MOST_WORDS:
            keep_latest_cores(this, MOST_WORDS // 2)
        this.cores.add(clause.data, clause.size)

    void forget_learnt() noexcept nogil:
        this.forgotten += this.words.size
        this.words.clear()

    LemmaMark mark() noexcept nogil:
        return LemmaMark(this.forgotten + this.words.size, core_end(this), this.implications.size)

    void take(Lemmas* other, LemmaMark first, LemmaMark end) noexcept nogil:
        cdef uint32_t place = max(first.words, other.forgotten) - other.forgotten
        cdef Vec[Lit] lits
        while other.forgotten + place < end.words:
            lits.clear()
            lits.extend(other.words.data + place + LEMMA_HEADER, other.words[place])
            this.add(lits, other.words[place + 1], 0)  # authors count from 1
            place += LEMMA_HEADER + lits.size
        place = core_place(other, first.core_words)
        while place < core_place(other, end.core_words):
            core = other.cores.read(&place)
            lits.clear()
            lits.extend(core.lits, core.size)
            this.add_core(lits)
        this.implications.extend(other.implications.data + first.implications,
                                 end.implications - first.implications)

    void renumber(Renumbering* renumbering, uint64_t most_words) noexcept nogil:
        cdef Vec[Lit] pairs
        this.words.release()
        renumbering.apply_to_clauses(this.cores)
        keep_latest_cores(this, most_words)
        pairs.swap(this.implications)
        for index in range(0, pairs.size, 2):
            first = renumbered(renumbering, pairs[index])
            second = renumbered(renumbering, pairs[index + 1])
            if first != NONE and second != NONE:
                this.implications.push(first)
                this.implications.push(second)
