// An array whose copies take constant time and share their pages until one side writes.
// Different copies may be used by different threads.
#pragma once

#include <atomic>
#include <cstdint>
#include <utility>
#include <vector>

namespace ipamir {

// Like std::shared_ptr, but it can tell soundly that no other thread still holds the value.
template <class T> class CopyOnWrite {
public:
  CopyOnWrite() = default;
  CopyOnWrite(const CopyOnWrite &other) noexcept : box(other.box) {
    if (box) box->owners.fetch_add(1, std::memory_order_relaxed);
  }
  CopyOnWrite(CopyOnWrite &&other) noexcept : box(std::exchange(other.box, nullptr)) {}
  CopyOnWrite &operator=(CopyOnWrite other) noexcept {
    std::swap(box, other.box);
    return *this;
  }
  ~CopyOnWrite() {
    if (box && box->owners.fetch_sub(1, std::memory_order_acq_rel) == 1) delete box;
  }

  const T *read() const { return box ? &box->value : nullptr; }
  T &write() {
    if (!box || box->owners.load(std::memory_order_acquire) > 1) detach();
    return box->value;
  }

private:
  struct Box {
    T value;
    std::atomic<uint64_t> owners{1};
  };
  Box *box = nullptr;

  [[gnu::noinline]] void detach() {
    CopyOnWrite own;
    own.box = box ? new Box{box->value} : new Box{};
    std::swap(box, own.box);
  }
};

class SharedWords {
public:
  uint32_t get(uint32_t index) const {
    const uint32_t *word = find(index);
    return word ? *word : 0;
  }
  [[gnu::always_inline]] void prefetch(uint32_t index) const { __builtin_prefetch(find(index)); }
  void set(uint32_t index, uint32_t word) {
    if (get(index) == word) return;
    Pages &all = pages.write();
    if (index / PAGE_WORDS >= all.size()) all.resize(index / PAGE_WORDS + 1);
    all[index / PAGE_WORDS].write().words[index % PAGE_WORDS] = word;
  }

  bool bit(uint32_t index) const { return get(index / 32) >> index % 32 & 1; }
  void set_bit(uint32_t index, bool value) {
    set(index / 32, (get(index / 32) & ~(1u << index % 32)) | uint32_t(value) << index % 32);
  }

  void clear() { pages = {}; }

private:
  static constexpr uint32_t PAGE_WORDS = 2048;
  struct Page {
    uint32_t words[PAGE_WORDS];
  };
  using Pages = std::vector<CopyOnWrite<Page>>;
  CopyOnWrite<Pages> pages;

  const uint32_t *find(uint32_t index) const {
    const Pages *all = pages.read();
    if (!all || index / PAGE_WORDS >= all->size()) return nullptr;
    const Page *page = (*all)[index / PAGE_WORDS].read();
    return page ? &page->words[index % PAGE_WORDS] : nullptr;
  }
};

} // namespace ipamir
