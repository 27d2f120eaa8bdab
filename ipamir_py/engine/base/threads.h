// Threads that help with one query. Like containers.h, it says what Cython cannot.
#pragma once

#include <sched.h>
#include <signal.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

namespace ipamir {

inline unsigned core_count() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return std::max(1u, std::thread::hardware_concurrency());
}

// New threads inherit this, so the program's signal handlers never run on ours.
class SignalsBlocked {
public:
  SignalsBlocked() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
  }
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before, nullptr); }

private:
  sigset_t before;
};

class Crew {
public:
  unsigned start(unsigned count, void (*work)(void *), void *state) {
    SignalsBlocked blocked;
    shared = new Shared();
    try {
      while (count--) shared->threads.emplace_back([this, work, state] { serve(work, state); });
    } catch (const std::system_error &) { // the system allows no more
    }
    return shared->threads.size();
  }

  bool is_started() const { return shared; }
  bool was_forked() const { return shared && shared->process != getpid(); }
  bool is_dismissed() const { return shared && shared->is_dismissed; }

  void dismiss() {
    if (shared) shared->is_dismissed = true;
    wake();
  }
  void wake() {
    if (shared) shared->news.notify_all();
  }

  void join() {
    if (std::exception_ptr failure = end_threads()) std::rethrow_exception(failure);
  }

private:
  friend class Lock;
  friend class Joiner;

  // Apart from the Crew, so that the child of a fork can leave it untouched for good.
  struct Shared {
    pid_t process = getpid();
    std::vector<std::thread> threads;
    std::atomic<bool> is_dismissed{false};
    std::mutex mutex;
    std::condition_variable news;
    bool is_spoilt = false; // an exception left the lock
    std::exception_ptr failure;
  } *shared = nullptr;

  void serve(void (*work)(void *), void *state) {
    try {
      work(state);
    } catch (...) {
      std::lock_guard<std::mutex> guard(shared->mutex);
      shared->failure = std::current_exception();
      dismiss();
    }
  }

  std::exception_ptr end_threads() {
    if (!shared || was_forked()) return nullptr;
    {
      std::lock_guard<std::mutex> guard(shared->mutex);
      dismiss();
    }
    for (std::thread &thread : shared->threads) thread.join();
    std::exception_ptr failure = shared->failure;
    delete std::exchange(shared, nullptr);
    return failure;
  }
};

class Lock {
public:
  bool acquire(Crew &crew) {
    if (!crew.shared) return true;
    if (crew.was_forked()) return false;
    shared = crew.shared;
    exceptions = std::uncaught_exceptions();
    guard = std::unique_lock<std::mutex>(shared->mutex);
    return !shared->is_spoilt;
  }
  bool wait() {
    shared->news.wait(guard);
    return !shared->is_spoilt;
  }
  ~Lock() {
    if (guard && std::uncaught_exceptions() > exceptions) shared->is_spoilt = true;
  }

private:
  Crew::Shared *shared = nullptr;
  int exceptions = 0;
  std::unique_lock<std::mutex> guard;
};

class Joiner {
public:
  Crew *crew = nullptr;
  ~Joiner() {
    if (crew) crew->end_threads();
  }
};

} // namespace ipamir
