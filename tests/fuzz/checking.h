// What the two targets for ipamir_proofs.h share: streams over memory, and brute force.
#pragma once

#include <cstdlib>
#include <sstream>

#include "checker/problem.h"

namespace checking {

inline void require(bool condition) {
  if (!condition) std::abort();
}

struct Reader {
  std::string_view rest;
  size_t piece_size;
  ipamir_stream stream{transfer, this};

  Reader(std::string_view text, size_t piece_size) : rest(text), piece_size(piece_size) {}

  static int64_t transfer(void *state, char *bytes, size_t size) {
    Reader &reader = *static_cast<Reader *>(state);
    size_t count = reader.rest.copy(bytes, std::min(size, reader.piece_size));
    reader.rest.remove_prefix(count);
    return count;
  }
};

struct Writer {
  std::string text;
  ipamir_stream stream{transfer, this};

  static int64_t transfer(void *state, char *bytes, size_t size) {
    static_cast<Writer *>(state)->text.append(bytes, size);
    return size;
  }
};

struct Verdict {
  int code;
  std::vector<std::string> lines;

  std::unique_ptr<ipamir_listener> listener() {
    return std::make_unique<ipamir_listener>(ipamir_listener{say, this});
  }

  static void say(void *state, const char *line) {
    for (char letter : std::string_view(line)) require(letter >= ' ' && letter <= '~');
    static_cast<Verdict *>(state)->lines.push_back(line);
  }
};

inline Verdict verify(std::string_view problem, bool is_opb, std::string_view proof, size_t piece) {
  Reader first(problem, piece), second(proof, piece);
  Verdict verdict;
  verdict.code =
      ipamir_verify_proof(&first.stream, is_opb, &second.stream, verdict.listener().get());
  return verdict;
}

// Tries every assignment, if there are few, against the bounds in the checker's line.
inline void require_true(std::string_view text, bool is_opb, const std::string &line) {
  using checker::Number;
  checker::Problem problem;
  problem.read(Reader(text, text.size()).stream, is_opb);
  if (problem.names.size() > 8) return;
  std::optional<Number> best;
  checker::Values values(2 * problem.names.size());
  auto holds = [&](const checker::Constraint &each) { return each.slack(values).sign() >= 0; };
  for (unsigned bits = 0; bits >> problem.names.size() == 0; bits++) {
    for (size_t literal = 0; literal < values.size(); literal++)
      values[literal] = (bits >> literal / 2 ^ literal) & 1 ? 1 : -1;
    if (!std::all_of(problem.constraints.begin(), problem.constraints.end(), holds)) continue;
    if (Number cost = problem.objective.slack(values); !best || cost < *best) best = cost;
  }
  std::string lower, upper;
  std::istringstream(line) >> lower >> upper;
  require(!best || (lower != "INF" && Number::parse(lower) <= *best));
  require(upper == "INF" || (best && *best <= Number::parse(upper)));
}

} // namespace checking
