#include "shrinker.h"

#include <cstring>

#include "process.h"
#include "runner.h"

namespace {

constexpr double TRIAL_SECONDS = 1;
constexpr size_t COMPLAINT_BYTES = 1024;

// How the script fails, or "" if it does not.
std::string failure_of(const Script &script, const Conditions &conditions = {}) {
  static char *complaint = static_cast<char *>(memory_shared_with_children(COMPLAINT_BYTES));
  auto passes = [&] {
    limit_time(TRIAL_SECONDS);
    try {
      return run(script, conditions), true;
    } catch (const Mismatch &mismatch) {
      return std::snprintf(complaint, COMPLAINT_BYTES, "%s", mismatch.what()), false;
    }
  };
  switch (run_apart(passes, true)) { // a sanitizer has given its report already
  case Ending::PASSED: return "";
  case Ending::FAILED: return complaint;
  case Ending::ENDLESS: return "no end";
  default: return "a crash";
  }
}

// The place from which a call's numbers are literals that can go, or 0 if there is none.
size_t first_removable(const Call &call) {
  return call.name == "clause" || call.name == "soft_clause" || call.name == "assume" ||
         call.name == "hint";
}

bool shrink_once(Script &script, const std::string &failure) {
  bool has_shrunk = false;
  auto keep_if_failing = [&](const Script &shorter) {
    if (failure_of(shorter) != failure) return false;
    script = shorter;
    return has_shrunk = true;
  };
  for (size_t length = (script.size() + 1) / 2; length > 0; length /= 2)
    for (size_t end = script.size(); end >= length; end -= length) {
      Script shorter = script;
      shorter.erase(shorter.begin() + end - length, shorter.begin() + end);
      keep_if_failing(shorter);
    }
  if (failure == "no end") return false; // each success costs a whole trial
  for (size_t line = 0; line < script.size(); line++)
    for (size_t place = first_removable(script[line]);
         place && place < script[line].numbers.size();) {
      Script shorter = script;
      shorter[line].numbers.erase(shorter[line].numbers.begin() + place);
      place += !keep_if_failing(shorter);
    }
  return has_shrunk;
}

} // namespace

void shrink_and_save(Script script, const std::string &path) {
  // The logged calls do not depend on the solver's choices, so they outlive changes to it.
  Conditions logging;
  logging.log = std::fopen(path.c_str(), "w");
  if (!logging.log) throw std::runtime_error("cannot write " + path + ": " + std::strerror(errno));
  std::string failure = failure_of(script, logging);
  std::fclose(logging.log);
  script = read_script(path);
  while (!failure.empty() && shrink_once(script, failure)) {
  }
  write_script(script, failure.empty() ? "did not fail by itself" : failure, path);
}
