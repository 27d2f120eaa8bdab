// The memory of vectors. Large blocks come straight from the kernel, which grows them without
// copying: realloc may copy them, and no stop could interrupt that.
#pragma once

#include <sys/mman.h>

#include <cstdlib>
#include <cstring>

namespace ipamir {

// AddressSanitizer guards only what comes from malloc.
constexpr bool is_mapped([[maybe_unused]] size_t bytes) {
#ifdef __SANITIZE_ADDRESS__
  return false;
#else
  return bytes >= size_t(1) << 20;
#endif
}

inline void free_block(void *block, size_t bytes) {
  if (is_mapped(bytes)) munmap(block, bytes);
  else std::free(block);
}

// Returns null, and leaves the block as it was, if there is no memory.
inline void *enlarge_block(void *block, size_t bytes, size_t wanted) {
  if (!is_mapped(wanted)) return std::realloc(block, wanted);
  void *larger = is_mapped(bytes) ? mremap(block, bytes, wanted, MREMAP_MAYMOVE)
                                  : mmap(nullptr, wanted, PROT_READ | PROT_WRITE,
                                         MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (larger == MAP_FAILED) return nullptr;
  if (is_mapped(bytes)) return larger;
  if (bytes) std::memcpy(larger, block, bytes);
  std::free(block);
  return larger;
}

} // namespace ipamir
