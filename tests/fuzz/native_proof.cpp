// libFuzzer target for the checker of text proofs. An input is a problem, a zero byte and a proof.
// How the bytes arrive must not change the verdict, and what is proved must be true.
#include "checking.h"

using namespace checking;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  std::string_view input(reinterpret_cast<const char *>(bytes), size);
  size_t end = std::min(input.find('\0'), size);
  std::string_view problem = input.substr(0, end), proof = input.substr(std::min(end + 1, size));
  bool is_opb = problem.find(';') != problem.npos;
  Verdict whole = verify(problem, is_opb, proof, size);
  Verdict pieces = verify(problem, is_opb, proof, 1 + size % 23);
  require(whole.code == pieces.code && whole.lines == pieces.lines && whole.lines.size() == 1);
  if (whole.code == IPAMIR_PROVED) require_true(problem, is_opb, whole.lines[0]);
  if (whole.code == IPAMIR_REFUSED) require(whole.lines[0].rfind("step ", 0) == 0);
  return 0;
}
