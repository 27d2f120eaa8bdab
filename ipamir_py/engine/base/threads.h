// Threads that help with one query. Like containers.h, it says what Cython cannot.
#pragma once

#include <atomic>
#include <exception>
#include <mutex>
#include <optional>
#include <utility>

#include "containers.h"

namespace ipamir {

class ThreadPool {
public:
  unsigned start(unsigned count, void (*work)(void *), void *state) {
    shared = new Shared{work, state};
    shared->threads.reserve(count);
    while (count--) {
      Thread *thread = start_thread(serve, this);
      if (!thread) break;
      shared->threads.push_reserved(thread);
    }
    return shared->threads.size;
  }

  bool is_started() const { return shared; }
  bool was_forked() const { return shared && shared->process != process_id(); }
  bool is_dismissed() const { return shared && shared->is_dismissed; }

  void dismiss() {
    if (shared) shared->is_dismissed = true;
    wake();
  }
  void wake() {
    if (shared) shared->monitor.wake_all();
  }

  void join() {
    if (std::optional<Failure> failure = end_threads()) throw *failure;
  }

private:
  friend class Lock;
  friend class Joiner;

  // Apart from the ThreadPool, so that the child of a fork can leave it untouched for good.
  struct Shared {
    void (*work)(void *);
    void *state;
    uint64_t process = process_id();
    Vec<Thread *> threads{};
    std::atomic<bool> is_dismissed{false};
    Monitor monitor{};
    bool is_spoilt = false; // an exception left the lock
    std::optional<Failure> failure{};
  } *shared = nullptr;

  static void serve(void *thread_pool) {
    Shared *shared = static_cast<ThreadPool *>(thread_pool)->shared;
    if (!has_spare_memory()) return;
    prepare_to_throw();
    try {
      shared->work(shared->state);
    } catch (...) {
      std::lock_guard<Monitor> guard(shared->monitor);
      shared->failure = current_failure();
      static_cast<ThreadPool *>(thread_pool)->dismiss();
    }
  }

  std::optional<Failure> end_threads() {
    if (!shared || was_forked()) return std::nullopt;
    {
      std::lock_guard<Monitor> guard(shared->monitor);
      dismiss();
    }
    for (Thread *thread : shared->threads) join_thread(thread);
    std::optional<Failure> failure = shared->failure;
    delete std::exchange(shared, nullptr);
    return failure;
  }
};

class Lock {
public:
  bool acquire(ThreadPool &thread_pool) {
    if (!thread_pool.shared) return true;
    if (thread_pool.was_forked()) return false;
    shared = thread_pool.shared;
    exceptions = std::uncaught_exceptions();
    guard = std::unique_lock<Monitor>(shared->monitor);
    return !shared->is_spoilt;
  }
  bool wait() {
    shared->monitor.wait();
    return !shared->is_spoilt;
  }
  ~Lock() {
    if (guard && std::uncaught_exceptions() > exceptions) shared->is_spoilt = true;
  }

private:
  ThreadPool::Shared *shared = nullptr;
  int exceptions = 0;
  std::unique_lock<Monitor> guard;
};

// For moments of work that threads hardly ever want at once. It needs no memory of its own.
struct SpinLock {
  std::atomic<bool> is_held{false};
};

class SpinGuard {
public:
  void hold(SpinLock &wanted) {
    while (wanted.is_held.exchange(true, std::memory_order_acquire)) {}
    lock = &wanted;
  }
  ~SpinGuard() {
    if (lock) lock->is_held.store(false, std::memory_order_release);
  }

private:
  SpinLock *lock = nullptr;
};

class Joiner {
public:
  ThreadPool *thread_pool = nullptr;
  ~Joiner() {
    if (thread_pool) thread_pool->end_threads();
  }
};

} // namespace ipamir
