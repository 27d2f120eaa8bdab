#include "proofs.h"

#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

#include "ipamir_proofs.h"
#include "runner.h"

namespace {

const std::string FOLDER_NAME = "ipamir-proofs-" + text_of(std::random_device()());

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

std::string fresh_proof_folder() {
  remove_proof_folders();
  std::filesystem::path parent = std::filesystem::temp_directory_path() / FOLDER_NAME;
  std::error_code ignored; // the solver will say that it cannot write there
  std::filesystem::create_directory(parent, ignored);
  return (parent / "log").string();
}

void remove_proof_folders() {
  std::error_code ignored; // the other campaigns need no temporary folder
  std::filesystem::path temporary = std::filesystem::temp_directory_path(ignored);
  if (!ignored) std::filesystem::remove_all(temporary / FOLDER_NAME, ignored);
}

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
