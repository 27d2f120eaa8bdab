// Precompiled, and included before each file that Cython generates.
//
// No Python ever imports these modules. Making the initialiser static leaves it, and all the
// Python support code that only it reaches, unused: the compiler drops them before it optimises.

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>
#include <string>
#include <unordered_map>
#include <vector>

#undef PyMODINIT_FUNC
#define PyMODINIT_FUNC [[maybe_unused]] static PyObject *
