// The ways in which one drawn script is tried. Each throws Mismatch, or adds to the counts.
#pragma once

#include "runner.h"

using Counts = std::map<std::string, uint64_t>;
using Campaign = void (*)(const Script &script, Counts &counts);

// These only add calls, so a failure shrinks and replays as any other.
// Under the option `proof`, from the start or from some later call. Every answer must be proved.
Script with_proofs(Script script);
// The same from the start, and no answer is compared with the reference.
Script with_checker_alone(Script script);

void run_plainly(const Script &script, Counts &counts);
// Fails each allocation of the library in turn: that one alone, and it and all later ones.
void fail_each_allocation(const Script &script, Counts &counts);
// Stops each solve at each of its polls in turn, then asks again and goes on with the script.
void stop_at_each_poll(const Script &script, Counts &counts);
// Throws a C++ exception from each call of a callback in turn.
void throw_from_each_callback(const Script &script, Counts &counts);
// Runs it on several solvers at once, which must all do exactly the same work.
void run_in_threads(const Script &script, Counts &counts);
