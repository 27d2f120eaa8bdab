// The entry points of ipamir_proofs.h, and the checker's one translation unit.
#pragma GCC visibility push(default)
#include "ipamir_proofs.h"
#pragma GCC visibility pop

#include "export/file_exporter.h"
#include "kernel.h"

namespace {

using namespace checker;

template <class Check> int verdict_of(const ipamir_listener *listener, Check check) {
  auto fail = [&](int verdict, const char *cause) {
    listener->say(listener->state, cause);
    return verdict;
  };
  try {
    check();
    return IPAMIR_PROVED;
  } catch (const StreamFailure &) {
    return fail(IPAMIR_STREAM_FAILED, "a stream failed");
  } catch (const OtherProblem &cause) {
    return fail(IPAMIR_OTHER_PROBLEM, cause.what());
  } catch (const std::bad_alloc &) {
    return fail(IPAMIR_REFUSED, "the problem does not fit in memory");
  } catch (const std::exception &cause) {
    return fail(IPAMIR_REFUSED, cause.what());
  }
}

void tell(const ipamir_listener *listener, const Bounds &bounds, const char *ending = "") {
  auto spelt = [](const std::optional<Number> &bound) { return bound ? bound->text() : "INF"; };
  std::string line = spelt(bounds.lower) + " " + spelt(bounds.upper) + ending;
  listener->say(listener->state, line.c_str());
}

void read_problem(Problem &problem, const ipamir_stream *stream, bool is_opb) {
  try {
    problem.read(*stream, is_opb);
  } catch (const Refusal &cause) {
    throw OtherProblem(cause.what());
  }
}

const char *sense_of(const Problem &problem) {
  return problem.maximises ? " max" : problem.has_objective ? " min" : " none";
}

Bounds export_query(Exporter &exporter, uint64_t query, const ipamir_stream *opb,
                    const ipamir_stream *proof) {
  std::optional<Answer> answer;
  for (uint64_t count = 0; count < query && (answer = exporter.next_answer());) count++;
  require(answer.has_value(), "the log has no such query");
  exporter.write(*answer, *opb, *proof);
  return answer->bounds;
}

std::vector<std::string> lines_of(std::string_view text) {
  std::vector<std::string> lines;
  for (size_t end; (end = text.find('\n')) != text.npos; text.remove_prefix(end + 1))
    lines.emplace_back(text.substr(0, end));
  return lines;
}

} // namespace

int ipamir_verify_proof(const ipamir_stream *file, int is_opb, const ipamir_stream *proof,
                        const ipamir_listener *listener) {
  return verdict_of(listener, [&] {
    Problem problem;
    read_problem(problem, file, is_opb);
    tell(listener, Kernel(problem, *proof).check(), sense_of(problem));
  });
}

int ipamir_verify_log(const ipamir_stream *stream, uint64_t size, const ipamir_listener *listener) {
  return verdict_of(listener, [&] {
    Log log(*stream, size);
    while (auto answer = log.next_answer()) tell(listener, answer->bounds);
  });
}

int ipamir_export_proof(const ipamir_stream *log, uint64_t size, uint64_t query,
                        const ipamir_stream *opb, const ipamir_stream *proof,
                        const ipamir_listener *listener) {
  return verdict_of(listener, [&] {
    Exporter exporter(*log, size);
    tell(listener, export_query(exporter, query, opb, proof));
  });
}

int ipamir_export_file_proof(const ipamir_stream *log, uint64_t size, const ipamir_stream *file,
                             int is_opb, const char *names, const ipamir_stream *opb,
                             const ipamir_stream *proof, const ipamir_listener *listener) {
  return verdict_of(listener, [&] {
    Problem problem;
    read_problem(problem, file, is_opb);
    std::vector<std::string> spellings = lines_of(names);
    for (const std::string &name : spellings)
      if (!Problem::is_name(name)) throw OtherProblem("a variable's name does not suit VeriPB");
    FileExporter exporter(*log, size, problem, std::move(spellings));
    tell(listener, export_query(exporter, 1, opb, proof), sense_of(problem));
  });
}
