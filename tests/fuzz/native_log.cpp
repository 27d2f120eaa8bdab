// libFuzzer target for the checker of proof logs. The last answer that it accepts must export to a
// proof of the same bounds, and they must be true.
#include "checking.h"

using namespace checking;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  std::string_view log(reinterpret_cast<const char *>(bytes), size);
  Verdict checked, exported;
  Reader first(log, 1 + size % 23), second(log, size);
  checked.code = ipamir_verify_log(&first.stream, size, checked.listener().get());
  if (checked.code != IPAMIR_PROVED) {
    require(checked.code == IPAMIR_REFUSED && checked.lines.back().rfind("step ", 0) == 0);
    checked.lines.pop_back();
  }
  if (checked.lines.empty()) return 0;
  Writer problem, proof;
  exported.code = ipamir_export_proof(&second.stream, size, checked.lines.size(), &problem.stream,
                                      &proof.stream, exported.listener().get());
  require(exported.code == IPAMIR_PROVED && exported.lines.at(0) == checked.lines.back());
  Verdict again = verify(problem.text, true, proof.text, 1 << 16);
  require(again.code == IPAMIR_PROVED && again.lines.at(0) == checked.lines.back() + " min");
  require_true(problem.text, true, again.lines[0]);
  return 0;
}
