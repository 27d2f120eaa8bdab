#include "campaigns.h"

#include <climits>
#include <thread>

#include "allocator.h"

namespace {

constexpr long MOST_TICKS = 10000000; // for the faults of one script or solve
constexpr int THREADS = 4;

// 1, unless the script is so long that the faults must be spread over the places.
long stride_for(long places, const Outcome &outcome) {
  return places * (outcome.counts.at("ticks") + 2000) / MOST_TICKS + 1;
}

Outcome run_with(const std::string &fault, const Script &script,
                 const Conditions &conditions = {}) {
  try {
    return run(script, conditions);
  } catch (const Mismatch &mismatch) {
    throw Mismatch(mismatch.what() + (", with " + fault));
  }
}

Script polling_always(const Script &script) {
  Script changed = {{"option", {}, "poll_interval", "0"}};
  for (const Call &call : script)
    if (call.option != "poll_interval") changed.push_back(call);
  return changed;
}

} // namespace

Script with_proofs(Script script) {
  script.insert(script.begin() + (script.size() % 8 ? 0 : 3 * script.size() / 4), {"prove", {}});
  return script;
}

Script with_checker_alone(Script script) {
  script.insert(script.begin(), {{"prove", {}}, {"trust", {}}});
  return script;
}

void run_plainly(const Script &script, Counts &counts) {
  for (const auto &[name, count] : run(script).counts) counts[name] += count;
}

void fail_each_allocation(const Script &script, Counts &counts) {
  run(script); // loads any shared library that it needs
  allocations.plan(0, 0);
  Outcome whole = run(script);
  long total = allocations.count;
  for (long failure = 1; failure <= total; failure += stride_for(total, whole))
    for (long last : {failure, LONG_MAX}) {
      allocations.plan(failure, last);
      counts["solvers_lost"] +=
          run_with("allocation " + std::to_string(failure) + " failing", script).was_lost;
      counts["faults"]++;
    }
  allocations.plan(0, 0);
}

void stop_at_each_poll(const Script &drawn, Counts &counts) {
  Script script = polling_always(drawn);
  Outcome whole = run(script);
  for (size_t line = 0; line < script.size(); line++) {
    if (script[line].name != "solve" || !script[line].numbers.empty()) continue;
    long polls = run(Script(script.begin(), script.begin() + line + 1)).last_polls;
    Script stopped = script;
    if (script[line - 1].name == "assume") stopped.insert(stopped.begin() + line, script[line - 1]);
    stopped.insert(stopped.begin() + line, {"solve", {0}});
    for (long poll = 0; poll < polls; poll += stride_for(polls, whole)) {
      stopped[line].numbers[0] = poll;
      run_with("call " + std::to_string(line) + " stopped at poll " + std::to_string(poll),
               stopped);
      counts["faults"]++;
    }
  }
}

void throw_from_each_callback(const Script &drawn, Counts &counts) {
  Script script = polling_always(drawn);
  Outcome whole = run(script);
  long total = whole.callbacks;
  for (Conditions conditions{nullptr, 0}; conditions.throwing_callback < total;
       conditions.throwing_callback += stride_for(total, whole)) {
    std::string fault = "callback " + std::to_string(conditions.throwing_callback) + " throwing";
    counts["solvers_lost"] += run_with(fault, script, conditions).was_lost;
    counts["faults"]++;
  }
}

void run_in_threads(const Script &script, Counts &counts) {
  Outcome outcomes[THREADS];
  std::string complaints[THREADS];
  std::vector<std::thread> threads;
  for (int index = 0; index < THREADS; index++)
    threads.emplace_back([&, index] {
      try {
        outcomes[index] = run(script);
      } catch (const Mismatch &mismatch) {
        complaints[index] = mismatch.what();
      }
    });
  for (std::thread &thread : threads) thread.join();
  for (int index = 0; index < THREADS; index++) {
    if (!complaints[index].empty()) throw Mismatch(complaints[index]);
    if (outcomes[index].counts != outcomes[0].counts)
      throw Mismatch("the same calls did different work");
  }
  for (const auto &[name, count] : outcomes[0].counts) counts[name] += THREADS * count;
}
