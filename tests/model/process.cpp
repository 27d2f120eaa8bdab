#include "process.h"

#include <cstdio>
#include <cstdlib>

#ifdef _WIN32

#include <windows.h>

Ending run_apart(const std::function<bool()> &work, bool) {
  return work() ? Ending::PASSED : Ending::FAILED;
}

void *memory_shared_with_children(size_t bytes) { return std::calloc(bytes, 1); }

void limit_time(double seconds) {
  static HANDLE timer;
  auto give_up = [](void *, BOOLEAN) { std::puts("no end"), std::fflush(stdout), _exit(1); };
  if (timer) DeleteTimerQueueTimer(nullptr, timer, INVALID_HANDLE_VALUE);
  CreateTimerQueueTimer(&timer, nullptr, give_up, nullptr, 1000 * seconds, 0, 0);
}

#else

#include <csignal>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

Ending run_apart(const std::function<bool()> &work, bool is_quiet) {
  int status = -1;
  std::fflush(stdout);
  pid_t child = fork();
  if (child == 0) {
    if (is_quiet) close(STDERR_FILENO);
    (is_quiet ? _exit : std::exit)(work() ? 0 : 3);
  }
  waitpid(child, &status, 0);
  if (status == 0) return Ending::PASSED;
  if (WIFEXITED(status) && WEXITSTATUS(status) == 3) return Ending::FAILED;
  return WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF ? Ending::ENDLESS : Ending::CRASHED;
}

void *memory_shared_with_children(size_t bytes) {
  return mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANON, -1, 0);
}

void limit_time(double seconds) {
  itimerval timer = {{0, 0}, {time_t(seconds), suseconds_t(1e6 * (seconds - time_t(seconds)))}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

#endif
