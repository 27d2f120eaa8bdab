#include "allocator.h"

#include <cerrno>
#include <cstdlib>
#include <dlfcn.h>
#include <new>
#include <pthread.h>

Allocations allocations;

// A sanitizer calls this as a thread starts, and dies if the allocations inside it fail.
static thread_local bool is_thread_starting;
static void *const real_getattr = dlsym(RTLD_NEXT, "pthread_getattr_np");

extern "C" int pthread_getattr_np(pthread_t thread, pthread_attr_t *attributes) noexcept {
  void *real = real_getattr ? real_getattr : dlsym(RTLD_NEXT, "pthread_getattr_np");
  is_thread_starting = true;
  int error = reinterpret_cast<int (*)(pthread_t, pthread_attr_t *)>(real)(thread, attributes);
  is_thread_starting = false;
  return error;
}

static bool is_refused() {
  // Relaxed, or the thread sanitizer would take each allocation for a synchronisation.
  constexpr auto RELAXED = std::memory_order_relaxed;
  if (!allocations.is_watched.load(RELAXED) || is_thread_starting) return false;
  long number = allocations.count.fetch_add(1, RELAXED) + 1;
  if (number < allocations.first_failure.load(RELAXED) ||
      number > allocations.last_failure.load(RELAXED))
    return false;
  errno = ENOMEM;
  return true;
}

// The real allocator is a sanitizer's if one is linked, and else glibc's.
#define REAL(name) (__interceptor_##name ? __interceptor_##name : __libc_##name)

extern "C" {
void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
[[gnu::weak]] void *__interceptor_malloc(size_t);
[[gnu::weak]] void *__interceptor_calloc(size_t, size_t);
[[gnu::weak]] void *__interceptor_realloc(void *, size_t);

void *malloc(size_t size) noexcept { return is_refused() ? nullptr : REAL(malloc)(size); }

void *calloc(size_t count, size_t size) noexcept {
  return is_refused() ? nullptr : REAL(calloc)(count, size);
}

void *realloc(void *block, size_t size) noexcept {
  return is_refused() ? nullptr : REAL(realloc)(block, size);
}
}

// A sanitizer's `new` would not go through malloc.
void *operator new(size_t size, const std::nothrow_t &) noexcept { return malloc(size ? size : 1); }
void *operator new[](size_t size, const std::nothrow_t &tag) noexcept {
  return operator new(size, tag);
}
void *operator new[](size_t size) { return operator new(size); }
void *operator new(size_t size) {
  if (void *block = operator new(size, std::nothrow)) return block;
  throw std::bad_alloc();
}
void operator delete(void *block) noexcept { free(block); }
void operator delete(void *block, size_t) noexcept { free(block); }
void operator delete[](void *block) noexcept { free(block); }
void operator delete[](void *block, size_t) noexcept { free(block); }
