#include "allocator.h"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <new>

Allocations allocations;

#ifdef _WIN32
constexpr bool is_thread_starting = false;
#else
static thread_local bool is_thread_starting;
#endif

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

#ifdef _WIN32

#include <windows.h>

static void *refusing_malloc(size_t size) { return is_refused() ? nullptr : malloc(size); }
static void *refusing_realloc(void *block, size_t size) {
  return is_refused() ? nullptr : realloc(block, size);
}

// A DLL calls the C library through a table of addresses, in which we replace one.
static bool redirect(const char *name, void *replacement) {
  char *dll = reinterpret_cast<char *>(GetModuleHandleA("libipamir.dll"));
  auto *real = reinterpret_cast<void *>(GetProcAddress(GetModuleHandleA("msvcrt.dll"), name));
  auto *headers = reinterpret_cast<IMAGE_NT_HEADERS *>(dll + PIMAGE_DOS_HEADER(dll)->e_lfanew);
  auto table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IAT];
  void **first = reinterpret_cast<void **>(dll + table.VirtualAddress);
  DWORD protection;
  VirtualProtect(first, table.Size, PAGE_READWRITE, &protection);
  std::replace(first, first + table.Size / sizeof(void *), real, replacement);
  return true;
}

static const bool is_redirected = redirect("malloc", reinterpret_cast<void *>(refusing_malloc)) &&
                                  redirect("realloc", reinterpret_cast<void *>(refusing_realloc));

#else

#include <dlfcn.h>
#include <pthread.h>

// A sanitizer calls this as a thread starts, and dies if the allocations inside it fail.
static void *const real_getattr = dlsym(RTLD_NEXT, "pthread_getattr_np");

extern "C" int pthread_getattr_np(pthread_t thread, pthread_attr_t *attributes) noexcept {
  void *real = real_getattr ? real_getattr : dlsym(RTLD_NEXT, "pthread_getattr_np");
  is_thread_starting = true;
  int error = reinterpret_cast<int (*)(pthread_t, pthread_attr_t *)>(real)(thread, attributes);
  is_thread_starting = false;
  return error;
}

// The real allocator is a sanitizer's if one is linked, and else glibc's.
#define REAL(name) (__interceptor_##name ? __interceptor_##name : __libc_##name)

extern "C" {
void *__libc_malloc(size_t) noexcept;
void *__libc_calloc(size_t, size_t) noexcept;
void *__libc_realloc(void *, size_t) noexcept;
[[gnu::weak]] void *__interceptor_malloc(size_t) noexcept;
[[gnu::weak]] void *__interceptor_calloc(size_t, size_t) noexcept;
[[gnu::weak]] void *__interceptor_realloc(void *, size_t) noexcept;

void *malloc(size_t size) noexcept { return is_refused() ? nullptr : REAL(malloc)(size); }

void *calloc(size_t count, size_t size) noexcept {
  return is_refused() ? nullptr : REAL(calloc)(count, size);
}

void *realloc(void *block, size_t size) noexcept {
  return is_refused() ? nullptr : REAL(realloc)(block, size);
}
}

#endif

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
