from libc.string cimport memmove

cdef enum:
    MOST_WORDS = 1 << 17


cdef inline void forget_older_half(Lemmas* lemmas) noexcept nogil:
    cdef uint32_t cut = 0
    while cut < lemmas.words.size // 2:
        cut += LEMMA_HEADER + lemmas.words[cut]
    memmove(lemmas.words.data, lemmas.words.data + cut, (lemmas.words.size - cut) * sizeof(Lit))
    lemmas.words.truncate(lemmas.words.size - cut)
    lemmas.forgotten += cut


cdef cppclass Lemmas:
    void add(Vec[Lit]& lits, uint32_t glue, uint32_t author) noexcept nogil:
        if this.words.size > MOST_WORDS:
            forget_older_half(this)
        this.words.push(lits.size)
        this.words.push(glue)
        this.words.push(author)
        this.words.extend(lits.data, lits.size)
