// How the engine gives up: it throws, and the C interface catches.
#pragma once

#include <cxxabi.h>

#include <cstdio>
#include <exception>
#include <new>
#include <stdexcept>

namespace ipamir {

#ifdef IPAMIR_CHECKED
constexpr bool CHECKED = true;
#else
constexpr bool CHECKED = false;
#endif

[[noreturn, gnu::noinline]] inline void fail(const char *claim) { throw std::logic_error(claim); }
[[noreturn, gnu::noinline]] inline void out_of_memory() { throw std::bad_alloc(); }

// A ceiling of the engine's own. It is handled like a lack of memory, but says what it is.
struct LimitReached : std::bad_alloc {
  const char *text;
  explicit LimitReached(const char *text) : text(text) {}
  const char *what() const noexcept override { return text; }
};
[[noreturn, gnu::noinline]] inline void limit_reached(const char *text) { throw LimitReached(text); }

// A macro, so that a release build does not evaluate the condition.
#define IPAMIR_CHECK(condition, claim) ((ipamir::CHECKED && !(condition)) ? ipamir::fail(claim) : void())

// The C++ runtime allocates a few bytes for a thread's first exception, and aborts if it cannot.
// This makes it do so now, rather than when memory has run out.
inline void prepare_to_throw() { [[maybe_unused]] volatile int count = std::uncaught_exceptions(); }

// What an exception comes to. It can be kept, and thrown again on another thread.
struct Failure {
  bool is_lack_of_memory;
  char text[1024];
};

// Inside a catch block.
[[gnu::cold, gnu::noinline]] inline Failure current_failure() {
  auto described = [](bool is_lack_of_memory, const char *text) {
    Failure failure{is_lack_of_memory, ""};
    std::snprintf(failure.text, sizeof failure.text, "%s", text);
    return failure;
  };
  try {
    throw;
#ifdef __GLIBCXX__
  } catch (const abi::__forced_unwind &) {
    throw; // a callback is ending its thread, and stopping that would abort the process
#endif
  } catch (const Failure &failure) {
    return failure;
  } catch (const LimitReached &limit) {
    return described(true, limit.what());
  } catch (const std::bad_alloc &) {
    return described(true, "out of memory");
  } catch (const std::exception &error) {
    return described(false, error.what());
  } catch (...) {
    return described(false, "a callback threw an exception");
  }
}

} // namespace ipamir
