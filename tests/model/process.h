// Runs work in a child process, so that a crash or an endless loop can be reported and shrunk.
// Windows cannot fork: there the work runs in this process, and either of those ends the tester.
#pragma once

#include <cstddef>
#include <functional>

enum class Ending { PASSED, FAILED, CRASHED, ENDLESS };

// `work` says whether it passed. A quiet child makes no report of its own, not even of leaks.
Ending run_apart(const std::function<bool()> &work, bool is_quiet = false);

// Zeroed memory, in which this process sees what its children write.
void *memory_shared_with_children(size_t bytes);

// Ends this process after so much more time.
void limit_time(double seconds);
