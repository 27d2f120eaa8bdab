// Checks what a solver has logged under the option `proof`, with the library's checker.
#pragma once

#include <string>
#include <vector>

// `answers` has the line that the checker should say for each solve, or "" if any will do. The
// last query and one more are also written out, and checked in the kernel format. Throws Mismatch.
void check_proof_log(const std::string &folder, const std::vector<std::string> &answers);
