// system.h for Windows.
#include "system.h"

#define WIN32_LEAN_AND_MEAN
#include <direct.h>
#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <sys/stat.h>
#include <windows.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <string>

namespace ipamir {

const char OWN_FILE[] = "libipamir.dll";
const char HIGHS_FILE[] = "highs.dll", HIGHS_VERSIONED_FILE[] = "libhighs.dll";
const char HIGHS_FOLDER[] = "highs_dist/bin";
const char PATH_SEPARATORS[] = "/\\";

static std::wstring to_utf16(const char *text) {
  std::wstring wide(MultiByteToWideChar(CP_UTF8, 0, text, -1, nullptr, 0), 0);
  MultiByteToWideChar(CP_UTF8, 0, text, -1, wide.data(), wide.size());
  return wide;
}

// Copies the text if it fits, and returns the room that it takes.
static size_t to_utf8(const wchar_t *wide, char *text, size_t capacity) {
  size_t room = WideCharToMultiByte(CP_UTF8, 0, wide, -1, nullptr, 0, nullptr, nullptr);
  if (room <= capacity) WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, room, nullptr, nullptr);
  return room;
}

void *map_pages(size_t bytes) {
  return VirtualAlloc(nullptr, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

void *remap_pages(void *, size_t, size_t) { return nullptr; }

void unmap_pages(void *pages, size_t) { VirtualFree(pages, 0, MEM_RELEASE); }

double seconds_now() {
  LARGE_INTEGER count, frequency;
  QueryPerformanceCounter(&count);
  QueryPerformanceFrequency(&frequency);
  return double(count.QuadPart) / frequency.QuadPart;
}

uint64_t process_id() { return GetCurrentProcessId(); }

unsigned core_count() {
  DWORD_PTR allowed = 0, all;
  GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all);
  return allowed ? __builtin_popcountll(allowed) : GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
}

// Not getenv, which reads a copy that a program with another C runtime does not change.
size_t read_environment_variable(const char *name, char *value, size_t capacity) {
  std::wstring key = to_utf16(name);
  std::wstring found(GetEnvironmentVariableW(key.c_str(), nullptr, 0), 0);
  if (found.empty()) return 0;
  GetEnvironmentVariableW(key.c_str(), found.data(), found.size());
  return to_utf8(found.c_str(), value, capacity);
}

bool file_exists(const char *path) { return _waccess(to_utf16(path).c_str(), 0) == 0; }

bool make_folder(const char *path) {
  return _wmkdir(to_utf16(path).c_str()) == 0 || errno == EEXIST;
}

int open_for_appending(const char *path) {
  int mode = _O_WRONLY | _O_CREAT | _O_APPEND | _O_BINARY | _O_NOINHERIT;
  return _wopen(to_utf16(path).c_str(), mode, _S_IREAD | _S_IWRITE);
}

bool claim_empty_file(int file) {
  // A locked byte cannot be read by others, so the lock is on one far beyond the end.
  auto handle = reinterpret_cast<HANDLE>(_get_osfhandle(file));
  return (LockFile(handle, 0, MAXLONG, 1, 0) || GetLastError() != ERROR_LOCK_VIOLATION) &&
         _filelengthi64(file) <= 0;
}

bool write_all(int file, const char *bytes, size_t count) {
  while (count) {
    int written = _write(file, bytes, std::min<size_t>(count, MAXLONG));
    if (written < 0) return false;
    bytes += written, count -= written;
  }
  return true;
}

void truncate_file(int file, uint64_t size) { _chsize_s(file, size); }
void close_file(int file) { _close(file); }

void *open_library(const char *path, char *problem, size_t capacity) {
  // What it needs in turn is looked for beside it, which takes a full path. A bare name is not
  // looked for in the working directory, where anyone may have left a file.
  std::wstring name = to_utf16(path);
  DWORD places = LOAD_LIBRARY_SEARCH_DEFAULT_DIRS, mode;
  if (std::strpbrk(path, PATH_SEPARATORS)) {
    std::wstring full(GetFullPathNameW(name.c_str(), 0, nullptr, nullptr), 0);
    GetFullPathNameW(name.c_str(), full.size(), full.data(), nullptr);
    name = full;
    places |= LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR;
  }
  SetThreadErrorMode(SEM_FAILCRITICALERRORS, &mode); // no dialogue box
  HMODULE library = LoadLibraryExW(name.c_str(), nullptr, places);
  DWORD error = GetLastError();
  SetThreadErrorMode(mode, nullptr);
  if (library) {
    DWORD pin = GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS;
    GetModuleHandleExW(pin, reinterpret_cast<LPCWSTR>(library), &library);
  } else {
    wchar_t message[200] = L"";
    char cause[600] = "";
    DWORD one_line = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS |
                     FORMAT_MESSAGE_MAX_WIDTH_MASK;
    FormatMessageW(one_line, nullptr, error, 0, message, std::size(message), nullptr);
    to_utf8(message, cause, sizeof cause);
    std::snprintf(problem, capacity, "%s: %s(error %lu)", path, cause, error);
  }
  return library;
}

// Each DLL has its own names.
void *open_private_library(const char *path, const char *, char *problem, size_t capacity) {
  return open_library(path, problem, capacity);
}

void *find_symbol(void *library, const char *name) {
  return reinterpret_cast<void *>(GetProcAddress(static_cast<HMODULE>(library), name));
}

void close_library(void *library) { FreeLibrary(static_cast<HMODULE>(library)); }

bool find_own_folder(char *folder, size_t capacity) {
  DWORD look = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT;
  HMODULE own;
  std::wstring path(capacity, 0);
  if (!GetModuleHandleExW(look, reinterpret_cast<LPCWSTR>(OWN_FILE), &own) ||
      GetModuleFileNameW(own, path.data(), capacity) >= capacity ||
      to_utf8(path.c_str(), folder, capacity) > capacity)
    return false;
  char *slash = std::strrchr(folder, '\\');
  if (!slash || _stricmp(slash + 1, OWN_FILE) != 0) return false;
  *slash = 0;
  return true;
}

struct Thread {
  void (*work)(void *);
  void *state;
  HANDLE handle;
};

Thread *start_thread(void (*work)(void *), void *state) {
  auto run = [](void *self) -> unsigned {
    auto *thread = static_cast<Thread *>(self);
    thread->work(thread->state);
    return 0;
  };
  Thread *thread = new Thread{work, state, nullptr};
  thread->handle = reinterpret_cast<HANDLE>(_beginthreadex(
      nullptr, THREAD_STACK_BYTES, run, thread, STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr));
  if (thread->handle) return thread;
  delete thread;
  return nullptr;
}

void join_thread(Thread *thread) {
  WaitForSingleObject(thread->handle, INFINITE);
  CloseHandle(thread->handle);
  delete thread;
}

struct Monitor::Native {
  SRWLOCK mutex = SRWLOCK_INIT;
  CONDITION_VARIABLE condition = CONDITION_VARIABLE_INIT;
};

Monitor::Monitor() : native(new Native) {}
Monitor::~Monitor() { delete native; }
void Monitor::lock() { AcquireSRWLockExclusive(&native->mutex); }
void Monitor::unlock() { ReleaseSRWLockExclusive(&native->mutex); }
void Monitor::wait() { SleepConditionVariableSRW(&native->condition, &native->mutex, INFINITE, 0); }
void Monitor::wake_all() { WakeAllConditionVariable(&native->condition); }

} // namespace ipamir
