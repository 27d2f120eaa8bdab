// Lists of clauses and of linear rows, and the views by which every reader goes through them.
#pragma once

#include "containers.h"

namespace ipamir {

// Valid until its list grows.
struct ClauseView {
  uint32_t *lits;
  uint32_t size;

  uint32_t *begin() const { return lits; }
  uint32_t *end() const { return lits + size; }
};

struct ClauseIterator {
  uint32_t *word;

  ClauseView operator*() const { return {word + 1, *word}; }
  ClauseIterator &operator++() { return word += *word + 1, *this; }
  bool operator!=(ClauseIterator other) const { return word != other.word; }
};

struct ClauseRange {
  uint32_t *first, *last;

  ClauseIterator begin() const { return {first}; }
  ClauseIterator end() const { return {last}; }
};

// Each clause is stored as its size, then its literals. Its place is the offset of its size.
class ClauseList {
public:
  uint32_t count = 0;
  uint32_t words = 0;

  void add(const uint32_t *lits, uint32_t size) {
    storage.reserve(size_t(words) + size + 1);
    storage.push_reserved(size);
    for (uint32_t index = 0; index < size; index++) storage.push_reserved(lits[index]);
    words = storage.size;
    count++;
  }

  ClauseView at(uint32_t place) { return *ClauseIterator{&storage[place]}; }
  ClauseView read(uint32_t *cursor) {
    ClauseView clause = at(*cursor);
    *cursor += clause.size + 1;
    return clause;
  }
  uint32_t place_of(ClauseView clause) { return clause.lits - 1 - storage.data; }

  ClauseRange since(uint32_t place) { return {storage.data + place, storage.end()}; }
  ClauseIterator begin() { return {storage.begin()}; }
  ClauseIterator end() { return {storage.end()}; }

  void copy_from(ClauseList &other) {
    storage.copy_from(other.storage);
    count = other.count, words = other.words;
  }
  void swap(ClauseList &other) {
    storage.swap(other.storage);
    std::swap(count, other.count), std::swap(words, other.words);
  }

private:
  Vec<uint32_t> storage;
};

struct Term {
  uint32_t lit;
  uint64_t weight;
};
inline Term term_of(uint32_t lit, uint64_t weight) { return {lit, weight}; }

struct Row {
  Term *terms;
  uint32_t size;
  uint32_t relax_lit;
  __extension__ __int128 bound;
  uint32_t label;

  Term *begin() const { return terms; }
  Term *end() const { return terms + size; }
};
__extension__ inline Row row_of(Vec<Term> &terms, __int128 bound, uint32_t relax_lit) {
  return {terms.data, terms.size, relax_lit, bound, 0};
}

inline Row labelled(Row row, uint32_t label) { return row.label = label, row; }

class RowList {
public:
  uint32_t count = 0;
  uint32_t term_count = 0;

  void add(Row row) {
    terms.extend(row.terms, row.size);
    rows.push({term_count, row.size, row.relax_lit, row.label, row.bound});
    count = rows.size, term_count = terms.size;
  }

  Row at(uint32_t number) {
    const Stored &row = rows[number];
    return {terms.data + row.first, row.size, row.relax_lit, row.bound, row.label};
  }
  void set_label(uint32_t number, uint32_t label) { rows[number].label = label; }

  void clear() { terms.clear(), rows.clear(), count = term_count = 0; }
  void copy_from(RowList &other) {
    terms.copy_from(other.terms), rows.copy_from(other.rows);
    count = other.count, term_count = other.term_count;
  }
  void swap(RowList &other) {
    terms.swap(other.terms), rows.swap(other.rows);
    std::swap(count, other.count), std::swap(term_count, other.term_count);
  }

private:
  struct Stored {
    uint32_t first, size, relax_lit, label;
    __extension__ __int128 bound;
  };
  Vec<Term> terms;
  Vec<Stored> rows;
};

} // namespace ipamir
