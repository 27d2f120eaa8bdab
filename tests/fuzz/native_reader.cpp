// libFuzzer target for ipamir_reader.h. Whatever the text, feeding it whole and feeding it in small
// pieces must tell the same story, and the clauses must be well formed.
#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <string>
#include <tuple>
#include <vector>

#include "ipamir_reader.h"

namespace {

void require(bool condition) {
  if (!condition) std::abort();
}

struct Story {
  std::vector<int32_t> hard, soft, assumptions;
  std::vector<uint64_t> weights, lines, sums, numbers;
  std::vector<uint8_t> objectives;
  std::string error;

  auto fields() const {
    return std::tie(hard, soft, assumptions, weights, lines, sums, numbers, objectives, error);
  }
};

template <class T>
void take(std::vector<T> &all, const T *(*output)(void *, size_t *), void *reader) {
  size_t length;
  const T *start = output(reader, &length);
  all.insert(all.end(), start, start + length);
}

Story read(int format, const uint8_t *text, size_t size, size_t piece_size) {
  Story story;
  void *reader = ipamir_reader_init(format);
  for (int event = IPAMIR_READ_MORE; event < IPAMIR_READ_END;) {
    // A copy of exactly this size lets the sanitizer see a look past the piece's end.
    std::vector<char> piece(text, text + std::min(size, piece_size));
    size_t used;
    event = ipamir_reader_feed(reader, piece.data(), piece.size(), &used);
    require(used <= piece.size() && (event != IPAMIR_READ_MORE || used == piece.size()));
    text += used;
    size -= used;
    take(story.hard, ipamir_reader_hard, reader);
    take(story.soft, ipamir_reader_soft, reader);
    take(story.assumptions, ipamir_reader_assumptions, reader);
    take(story.weights, ipamir_reader_weights, reader);
    take(story.lines, ipamir_reader_lines, reader);
    take(story.sums, ipamir_reader_sums, reader);
    take(story.objectives, ipamir_reader_objectives, reader);
    if (event == IPAMIR_READ_MORE) continue;
    story.numbers.push_back(event);
    for (int which = IPAMIR_READER_LINE; which <= IPAMIR_READER_EXPECTED_COST; which++)
      story.numbers.push_back(ipamir_reader_number(reader, which));
    story.error = ipamir_reader_error(reader);
    require(story.error.empty() == (event != IPAMIR_READ_MALFORMED));
  }
  int64_t largest = ipamir_reader_number(reader, IPAMIR_READER_MAX_VARIABLE);
  for (auto *literals : {&story.hard, &story.soft, &story.assumptions})
    for (int64_t literal : *literals) require(std::abs(literal) <= largest && largest <= INT32_MAX);
  ipamir_reader_release(reader);
  return story;
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *text, size_t size) {
  for (int format : {IPAMIR_FORMAT_WCNF_PLUS, IPAMIR_FORMAT_WCNFI, IPAMIR_FORMAT_BICNF,
                     IPAMIR_FORMAT_MCNF, IPAMIR_FORMAT_WCNF_XOR, IPAMIR_FORMAT_CNF_XOR}) {
    Story whole = read(format, text, size, size);
    require(whole.fields() == read(format, text, size, 1 + size % 23).fields());
    require(whole.hard.empty() || whole.hard.back() == 0);
    require(size_t(std::count(whole.soft.begin(), whole.soft.end(), 0)) == whole.weights.size());
    for (char letter : whole.error) require(letter >= ' ' && letter <= '~');
  }
  return 0;
}
