// All that the engine needs from the operating system. The system_*.cpp files define it, and no
// other file includes a header of the system.
#pragma once

#include <cstddef>
#include <cstdint>

namespace ipamir {

// ---- Memory. New pages are zero. Null means that there are none, and that nothing changed. ----

void *map_pages(size_t bytes);
void *remap_pages(void *pages, size_t bytes, size_t wanted); // null too if it would have to copy
void unmap_pages(void *pages, size_t bytes);

// Ask before a thread first uses a library's thread-local variables: the C runtime allocates them
// then, and aborts if it cannot.
inline bool has_spare_memory(size_t bytes = 2 << 20) {
  void *pages = map_pages(bytes);
  if (pages) unmap_pages(pages, bytes);
  return pages;
}

// The number in eight bytes, of which the first is the lowest.
inline uint64_t from_little_endian(uint64_t word) {
  return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word;
}

// ---- The process ----

double seconds_now(); // on a clock that never jumps
uint64_t process_id();
unsigned core_count(); // that this process may use

// Copies the variable's value if it fits. Returns the room that it takes, or 0 if it is not set.
size_t read_environment_variable(const char *name, char *value, size_t capacity);

// ---- Files. Paths are UTF-8 where the system has no bytes for names. Failures set errno. ----

extern const char PATH_SEPARATORS[];

bool file_exists(const char *path);
bool make_folder(const char *path); // true if it exists already
int open_for_appending(const char *path); // creates it if need be; negative on failure
// Whether the file is empty and nobody else has claimed it. A claim lasts until the file is closed.
bool claim_empty_file(int file);
bool write_all(int file, const char *bytes, size_t count);
void truncate_file(int file, uint64_t size); // if it is of a kind that can be
void close_file(int file);

// ---- Shared libraries ----

// Its code stays mapped for good, since it may leave destructors with the threads that call it.
void *open_library(const char *path, char *problem, size_t capacity);
// The same for a library of which the program may have another version, before or after: neither
// gets the other's code or data. Where they cannot be kept apart, the result is the program's
// version. `symbol` is one that every version defines.
void *open_private_library(const char *path, const char *symbol, char *problem, size_t capacity);
void *find_symbol(void *library, const char *name);
void close_library(void *library);

// The folder of the shared libipamir. False if this code is linked into something else.
bool find_own_folder(char *folder, size_t capacity);

extern const char HIGHS_FILE[], HIGHS_VERSIONED_FILE[];
extern const char HIGHS_FOLDER[]; // in the package highsbox

// ---- Threads ----

constexpr size_t THREAD_STACK_BYTES = 8 << 20; // at least: macOS and musl would give far less

// The program's signal handlers never run on it. Null if the system allows no more.
struct Thread;
Thread *start_thread(void (*work)(void *), void *state);
void join_thread(Thread *thread);

// A mutex, with a condition that its holder can wait for.
class Monitor {
public:
  Monitor();
  Monitor(const Monitor &) = delete;
  ~Monitor();
  void lock();
  void unlock();
  void wait();
  void wake_all();

private:
  struct Native;
  Native *native;
};

} // namespace ipamir
