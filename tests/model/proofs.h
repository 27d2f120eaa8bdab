// Checks what a solver has logged under the option `proof`, with the library's checker.
#pragma once

#include <string>
#include <vector>

// For the option `proof`. This process and its children take turns with one temporary folder, so
// the last one's logs are removed first. After a crash, the parent can still clear up.
std::string fresh_proof_folder();
void remove_proof_folders();

// `answers` has the line that the checker should say for each solve, or "" if any will do. The
// last query and one more are also written out, and checked in the kernel format. Throws Mismatch.
void check_proof_log(const std::string &folder, const std::vector<std::string> &answers);
