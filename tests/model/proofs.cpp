#include "proofs.h"

#include <fstream>
#include <sstream>

#include "ipamir_proofs.h"
#include "runner.h"

namespace {

struct Text {
  std::stringstream bytes;
  ipamir_stream reader{read, this}, writer{write, this};

  static int64_t read(void *text, char *bytes, size_t size) {
    return static_cast<Text *>(text)->bytes.read(bytes, size).gcount();
  }
  static int64_t write(void *text, char *bytes, size_t size) {
    return static_cast<Text *>(text)->bytes.write(bytes, size), size;
  }
};

template <class Function, class... Arguments>
std::vector<std::string> said_by(const char *what, Function function, Arguments... arguments) {
  using Lines = std::vector<std::string>;
  Lines lines;
  auto say = [](void *state, const char *line) { static_cast<Lines *>(state)->push_back(line); };
  ipamir_listener listener{say, &lines};
  if (function(arguments..., &listener) != IPAMIR_PROVED)
    throw Mismatch(std::string("the checker refuses ") + what + ": " + lines.back());
  return lines;
}

} // namespace

void check_proof_log(const std::string &folder, const std::vector<std::string> &answers) {
  Text log;
  log.bytes << std::ifstream(folder + "/log", std::ios::binary).rdbuf();
  uint64_t size = log.bytes.tellp();
  std::vector<std::string> proved = said_by("the log", ipamir_verify_log, &log.reader, size);
  if (proved.size() != answers.size()) throw Mismatch("the log has another number of queries");
  for (size_t query = 0; query < answers.size(); query++) {
    if (!answers[query].empty() && proved[query] != answers[query])
      throw Mismatch("the log proves " + proved[query] + ", but the answer was " + answers[query]);
    if (query + 1 < answers.size() && query != size % answers.size()) continue;
    Text opb, proof;
    log.bytes.clear(), log.bytes.seekg(0);
    said_by("an export", ipamir_export_proof, &log.reader, size, query + 1, &opb.writer,
            &proof.writer);
    if (said_by("an exported proof", ipamir_verify_proof, &opb.reader, 1, &proof.reader).at(0) !=
        proved[query] + " min")
      throw Mismatch("an exported proof shows another answer");
  }
}
