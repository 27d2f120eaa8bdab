// The few things that Cython cannot say without Python: templates and `new`.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <new>
#include <numeric>
#include <type_traits>

#include "blocks.h"
#include "failure.h"

namespace ipamir {

template <class T> T *create() { return new T(); }

// Elements move as bytes, so they must not point into themselves. A Vec cannot be copied
// by accident, which turns Cython's hidden temporaries into compile errors.
template <class T> class Vec {
public:
  T *data = nullptr;
  uint32_t size = 0;

  Vec() = default;
  Vec(const Vec &) = delete;
  Vec &operator=(const Vec &) = delete;
  ~Vec() { release(); }

  T &operator[](size_t index) {
    IPAMIR_CHECK(index < size, "index within bounds");
    return data[index];
  }
  T *begin() { return data; }
  T *end() { return data + size; }
  T &last() { return (*this)[size - 1]; }

  void reserve(size_t wanted) {
    if (wanted > capacity) reallocate(wanted);
  }
  [[gnu::always_inline]] void push(T value) {
    if (__builtin_expect(size == capacity, 0)) reallocate(size_t(size) + 1);
    data[size++] = value;
  }
  void push_reserved(T value) {
    IPAMIR_CHECK(size < capacity, "room was reserved");
    data[size++] = value;
  }
  T *push_blank() {
    reserve(size_t(size) + 1);
    T *element = new (data + size) T();
    size++;
    return element;
  }
  T pop() {
    T value = last();
    size--;
    return value;
  }
  void extend(const T *values, size_t count) {
    reserve(size + count);
    if (count) std::memcpy(data + size, values, count * sizeof(T));
    size += count;
  }
  void copy_from(Vec &other) {
    clear();
    extend(other.data, other.size);
  }
  void grow(size_t wanted) {
    if (wanted > size) append_zeros(wanted);
  }
  void grow_with(size_t wanted, T value) {
    reserve(wanted);
    if (size < wanted) std::fill(data + size, data + wanted, value), size = wanted;
  }
  void fill(T value) { std::fill(begin(), end(), value); }
  void truncate(size_t wanted) {
    IPAMIR_CHECK(wanted <= size, "truncation shortens");
    if constexpr (!std::is_trivially_destructible_v<T>)
      while (size > wanted) data[--size].~T();
    size = wanted;
  }
  void erase(size_t first, size_t last) {
    if (first < last) truncate(std::copy(data + last, end(), data + first) - data);
  }
  void clear() { truncate(0); }
  void release() {
    clear();
    free_block(data, capacity * sizeof(T));
    data = nullptr;
    capacity = 0;
  }
  void swap(Vec &other) {
    std::swap(data, other.data);
    std::swap(size, other.size);
    std::swap(capacity, other.capacity);
  }
  void swap_elements(size_t first, size_t second) {
    auto *bytes = reinterpret_cast<char *>(&(*this)[first]);
    if (first != second)
      std::swap_ranges(bytes, bytes + sizeof(T), reinterpret_cast<char *>(&(*this)[second]));
  }

  void sort() {
    Vec scratch;
    for (unsigned step = 0; !sort_partly(step, scratch);) step++;
  }
  // Call it for steps 0, 1, 2... until it returns true. Long vectors are sorted byte by byte.
  bool sort_partly(unsigned step, Vec &scratch) {
    if (size < 4096) std::sort(begin(), end());
    if (size < 4096 || std::is_sorted(begin(), end())) return true;
    if constexpr (std::is_unsigned_v<T>) {
      sort_by_byte([](T value) { return value; }, step, scratch);
    } else if (step < sizeof(data->item)) {
      sort_by_byte([](const T &value) { return value.item; }, step, scratch);
    } else {
      sort_by_byte([](const T &value) { return value.key; }, step - sizeof(data->item), scratch);
    }
    return false;
  }
  bool equals(Vec &other) { return std::equal(begin(), end(), other.begin(), other.end()); }
  bool has_sorted(T value) { return std::binary_search(begin(), end(), value); }
  void reverse() { std::reverse(begin(), end()); }

private:
  uint32_t capacity = 0;

  [[gnu::noinline]] void append_zeros(size_t wanted) {
    size_t old_capacity = capacity;
    reserve(wanted);
    // New pages are zero already, and cost nothing until they are touched.
    bool has_new_pages =
        std::is_arithmetic_v<T> && wanted > old_capacity && is_mapped(wanted * sizeof(T));
    T *last = data + (has_new_pages ? old_capacity : wanted);
    if constexpr (std::is_integral_v<T>)
      if (is_mapped(capacity * sizeof(T))) // reading a page that was never written takes no memory
        while (data + size < last && data[size] == 0) size++;
    for (T *element = data + size; element < last; element++) new (element) T();
    size = wanted;
  }

  template <class Key> void sort_by_byte(Key key, unsigned byte, Vec &scratch) {
    auto digit = [&](const T &value) { return uint64_t(key(value)) >> 8 * byte & 255; };
    auto is_before = [&](const T &first, const T &second) { return key(first) < key(second); };
    auto differs = [&](const T &value) { return digit(value) != digit(data[0]); };
    if (std::none_of(begin(), end(), differs) || std::is_sorted(begin(), end(), is_before)) return;
    uint32_t starts[257] = {};
    for (const T &value : *this) starts[digit(value) + 1]++;
    std::partial_sum(starts, starts + 256, starts);
    scratch.reserve(size);
    scratch.size = size;
    for (const T &value : *this) scratch.data[starts[digit(value)]++] = value;
    swap(scratch);
  }

  [[gnu::noinline, gnu::cold]] void reallocate(size_t wanted) {
    if (wanted > UINT32_MAX)
      limit_reached("over the limit of 2^32 - 1 entries in one table, such as that of the clauses' "
                    "literals");
    size_t doubled = std::clamp<size_t>(2 * size_t(capacity), 4, UINT32_MAX);
    size_t granted = std::max(wanted, doubled);
    void *moved = enlarge_block(data, capacity * sizeof(T), granted * sizeof(T));
    if (!moved) out_of_memory();
    data = static_cast<T *>(moved);
    capacity = granted;
  }
};

struct Ranked {
  uint64_t key;
  uint32_t item;
  bool operator<(const Ranked &other) const {
    return key != other.key ? key < other.key : item < other.item;
  }
};

inline Ranked ranked(uint64_t key, uint32_t item) { return {key, item}; }

} // namespace ipamir
