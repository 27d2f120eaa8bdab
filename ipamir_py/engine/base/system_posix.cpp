// system.h for Linux and macOS.
#include "system.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace ipamir {

#ifdef __APPLE__
const char OWN_FILE[] = "libipamir.dylib";
const char HIGHS_FILE[] = "libhighs.dylib", HIGHS_VERSIONED_FILE[] = "libhighs.1.dylib";
#else
const char OWN_FILE[] = "libipamir.so";
const char HIGHS_FILE[] = "libhighs.so", HIGHS_VERSIONED_FILE[] = "libhighs.so.1";
#endif
const char HIGHS_FOLDER[] = "highs_dist/lib";
const char PATH_SEPARATORS[] = "/";

void *map_pages(size_t bytes) {
  void *pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  return pages == MAP_FAILED ? nullptr : pages;
}

#ifdef __linux__
void *remap_pages(void *pages, size_t bytes, size_t wanted) {
  void *larger = mremap(pages, bytes, wanted, MREMAP_MAYMOVE);
  return larger == MAP_FAILED ? nullptr : larger;
}
#else
void *remap_pages(void *, size_t, size_t) { return nullptr; }
#endif

void unmap_pages(void *pages, size_t bytes) { munmap(pages, bytes); }

double seconds_now() {
  timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

uint64_t process_id() { return getpid(); }

unsigned core_count() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1L, sysconf(_SC_NPROCESSORS_ONLN));
}

size_t read_environment_variable(const char *name, char *value, size_t capacity) {
  const char *found = std::getenv(name);
  return found ? std::snprintf(value, capacity, "%s", found) + 1 : 0;
}

bool file_exists(const char *path) { return access(path, F_OK) == 0; }

bool make_folder(const char *path) { return mkdir(path, 0777) == 0 || errno == EEXIST; }

int open_for_appending(const char *path) {
  return open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
}

bool claim_empty_file(int file) {
  // A file system may have no locks, and a pipe has no size.
  return (flock(file, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) &&
         lseek(file, 0, SEEK_END) <= 0;
}

bool write_all(int file, const char *bytes, size_t count) {
  while (count) {
    ssize_t written = write(file, bytes, count);
    if (written >= 0) bytes += written, count -= written;
    else if (errno != EINTR) return false;
  }
  return true;
}

void truncate_file(int file, uint64_t size) { [[maybe_unused]] int error = ftruncate(file, size); }
void close_file(int file) { close(file); }

void *open_library(const char *path, char *problem, size_t capacity) {
  void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
  if (!library) std::snprintf(problem, capacity, "%s", dlerror());
  return library;
}

#ifndef __GLIBC__ // macOS binds each name to the library that it was linked with
void *open_private_library(const char *path, const char *, char *problem, size_t capacity) {
  return open_library(path, problem, capacity);
}
#endif

void *find_symbol(void *library, const char *name) { return dlsym(library, name); }
void close_library(void *library) { dlclose(library); }

bool find_own_folder(char *folder, size_t capacity) {
  Dl_info own;
  if (!dladdr(OWN_FILE, &own) || !own.dli_fname) return false;
  const char *slash = std::strrchr(own.dli_fname, '/');
  if (!slash || std::strcmp(slash + 1, OWN_FILE) != 0) return false;
  int length = slash - own.dli_fname;
  return size_t(std::snprintf(folder, capacity, "%.*s", length, own.dli_fname)) < capacity;
}

struct Thread {
  void (*work)(void *);
  void *state;
  pthread_t handle;
};

Thread *start_thread(void (*work)(void *), void *state) {
  auto run = [](void *self) -> void * {
    auto *thread = static_cast<Thread *>(self);
    thread->work(thread->state);
    return nullptr;
  };
  Thread *thread = new Thread{work, state, {}};
  pthread_attr_t attributes;
  size_t usual_stack = 0;
  sigset_t all, before;
  pthread_attr_init(&attributes);
  pthread_attr_getstacksize(&attributes, &usual_stack);
  if (usual_stack < THREAD_STACK_BYTES) pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES);
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before); // the new thread inherits this
  int error = pthread_create(&thread->handle, &attributes, run, thread);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  pthread_attr_destroy(&attributes);
  if (!error) return thread;
  delete thread;
  return nullptr;
}

void join_thread(Thread *thread) {
  pthread_join(thread->handle, nullptr);
  delete thread;
}

struct Monitor::Native {
  pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
  pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
};

Monitor::Monitor() : native(new Native) {}
Monitor::~Monitor() {
  pthread_cond_destroy(&native->condition);
  pthread_mutex_destroy(&native->mutex);
  delete native;
}
void Monitor::lock() { pthread_mutex_lock(&native->mutex); }
void Monitor::unlock() { pthread_mutex_unlock(&native->mutex); }
void Monitor::wait() { pthread_cond_wait(&native->condition, &native->mutex); }
void Monitor::wake_all() { pthread_cond_broadcast(&native->condition); }

} // namespace ipamir
