// Turns a failing script into a short one. Each trial runs in a child process, so that crashes and
// endless loops shrink as wrong answers do.
#pragma once

#include "script.h"

// Saves at `path` a script that fails in the same way, from which no one call or literal can go.
void shrink_and_save(Script script, const std::string &path);
