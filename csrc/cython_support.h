// The few names that Cython's code expects from Python.h and from its own support code.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#define CYTHON_INLINE inline
#define CYTHON_UNUSED [[maybe_unused]]
#define PY_LONG_LONG long long
#define __PYX_STD_MOVE_IF_SUPPORTED(value) std::move(value)

using Py_ssize_t = std::ptrdiff_t;

// A reference that is declared first and bound later. Cython can bind one to a temporary, and read
// it when that is gone. Here that is a compile error.
template <class T> class __Pyx_FakeReference {
public:
  __Pyx_FakeReference() = default;
  __Pyx_FakeReference(const T &value) : target(const_cast<T *>(&value)) {}
  __Pyx_FakeReference(T &&) = delete;
  operator T &() const { return *target; }
  T *operator->() const { return target; }
  T *operator&() const { return target; }

private:
  T *target = nullptr;
};
