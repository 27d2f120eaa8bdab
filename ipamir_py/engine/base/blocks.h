// The memory of vectors. Large blocks come straight from the kernel. Linux grows them without
// copying: realloc may copy them, and no stop could interrupt that.
#pragma once

#include <cstdlib>
#include <cstring>

#include "system.h"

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
  if (is_mapped(bytes)) unmap_pages(block, bytes);
  else std::free(block);
}

// Returns null, and leaves the block as it was, if there is no memory.
inline void *enlarge_block(void *block, size_t bytes, size_t wanted) {
  if (!is_mapped(wanted)) return std::realloc(block, wanted);
  if (void *moved = is_mapped(bytes) ? remap_pages(block, bytes, wanted) : nullptr) return moved;
  void *larger = map_pages(wanted);
  if (!larger) return nullptr;
  if (bytes) std::memcpy(larger, block, bytes);
  free_block(block, bytes);
  return larger;
}

} // namespace ipamir
