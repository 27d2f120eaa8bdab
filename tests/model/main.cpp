// The model-based tester. docs/development.md says how to use it.
#include <cstdlib>
#include <filesystem>

#include "campaigns.h"
#include "process.h"
#include "proofs.h"
#include "shrinker.h"

namespace {

const char *const USAGE = "usage: model_tester CAMPAIGN FIRST_SEED COUNT [--save FOLDER] "
                          "[--seconds EACH] [OPTION=VALUE]...\n"
                          "       model_tester replay FILE...\n"
                          "campaigns: sequences, proofs, checker, allocations, stops, exceptions, "
                          "threads\n";

struct Plan {
  Campaign campaign;
  Script (*adapted)(Script) = [](Script script) { return script; };
};

const std::map<std::string, Plan> PLANS = {{"sequences", {run_plainly}},
                                           {"proofs", {run_plainly, with_proofs}},
                                           {"checker", {run_plainly, with_checker_alone}},
                                           {"allocations", {fail_each_allocation}},
                                           {"stops", {stop_at_each_poll}},
                                           {"exceptions", {throw_from_each_callback}},
                                           {"threads", {run_in_threads}}};

struct Job {
  Plan plan;
  uint64_t first_seed, count;
  Script fixed_options;
  std::string folder; // for a shrunk failure
  double seconds;     // after which one seed counts as endless

  Script script(uint64_t seed) const { return plan.adapted(draw_script(seed, fixed_options)); }
};

bool run_seeds(const Job &job, volatile uint64_t &seed) {
  Counts counts;
  for (seed = job.first_seed; seed < job.first_seed + job.count; seed = seed + 1) {
    limit_time(job.seconds);
    try {
      job.plan.campaign(job.script(seed), counts);
    } catch (const Mismatch &mismatch) {
      std::printf("%s\n", mismatch.what());
      return false;
    }
    counts["sequences"]++;
  }
  for (const auto &[name, count] : counts)
    std::printf("%s %s\n", name.c_str(), text_of(count).c_str());
  return true;
}

// The work is done by a child, so that even after a crash its seed is known.
int supervise(const Job &job) {
  uint64_t &seed = *static_cast<uint64_t *>(memory_shared_with_children(sizeof(uint64_t)));
  Ending ending = run_apart([&] { return run_seeds(job, seed); });
  if (ending == Ending::PASSED) return std::printf("passed %s\n", text_of(job.count).c_str()), 0;
  if (ending != Ending::FAILED) std::puts(ending == Ending::ENDLESS ? "no end" : "a crash");
  if (seed == job.first_seed + job.count) return std::puts("failed at exit"), 1;
  std::printf("failed at seed %s\n", text_of(seed).c_str());
  std::fflush(stdout);
  if (!job.folder.empty()) {
    std::filesystem::create_directories(job.folder);
    std::string path = job.folder + "/seed-" + text_of(seed) + ".calls";
    shrink_and_save(job.script(seed), path);
    std::printf("saved as %s\n", path.c_str());
  }
  return 1;
}

int replay(const std::vector<std::string> &paths) {
  int failures = 0;
  for (const std::string &path : paths) {
    limit_time(10);
    try {
      run(read_script(path));
    } catch (const Mismatch &mismatch) {
      std::printf("%s: %s\n", path.c_str(), mismatch.what());
      failures++;
    }
  }
  return failures > 0;
}

Job parse_job(const std::vector<std::string> &words) {
  Job job{PLANS.at(words.at(0)), std::stoull(words.at(1)), std::stoull(words.at(2)), {}, {}, 0};
  job.seconds = job.plan.campaign == run_plainly ? 20 : 300;
  for (size_t index = 3; index < words.size(); index++) {
    size_t equals = words[index].find('=');
    if (words[index] == "--save")
      job.folder = words.at(++index);
    else if (words[index] == "--seconds")
      job.seconds = std::stod(words.at(++index));
    else if (equals == std::string::npos)
      throw std::invalid_argument(words[index]);
    else
      job.fixed_options.push_back(
          {"option", {}, words[index].substr(0, equals), words[index].substr(equals + 1)});
  }
  return job;
}

} // namespace

int main(int count, char **arguments) {
  std::vector<std::string> words(arguments + 1, arguments + count);
  try {
    int status = words.at(0) == "replay" ? replay({words.begin() + 1, words.end()})
                                         : supervise(parse_job(words));
    remove_proof_folders();
    return status;
  } catch (const std::logic_error &) {
    std::fputs(USAGE, stderr);
  } catch (const std::runtime_error &error) {
    std::fprintf(stderr, "%s\n", error.what());
  }
  return 2;
}
