// libFuzzer target for OPB and WBO in ipamir_reader.h. Whatever the text, feeding it whole and
// in small pieces must give the same tables, and they must be as the header describes them.
#include <algorithm>
#include <cstdlib>
#include <string>
#include <tuple>
#include <vector>

#include "ipamir_reader.h"

namespace {

void require(bool condition) {
  if (!condition) std::abort();
}

struct Output {
  std::vector<int32_t> literals, products, hard, soft, general_literals;
  std::vector<std::vector<uint64_t>> tables;
  std::vector<uint64_t> weights, numbers;
  std::vector<char> names, general;
  std::string error;
  int64_t variables;

  auto fields() const {
    return std::tie(literals, products, hard, soft, tables, weights, numbers, names, error,
                    general, general_literals);
  }
};

template <class Function, class... Arguments> auto copy(Function output, Arguments... arguments) {
  size_t length;
  auto *start = output(arguments..., &length);
  return std::vector(start, start + length);
}

template <class T> size_t count(const std::vector<T> &all, T value) {
  return std::count(all.begin(), all.end(), value);
}

Output read(int format, const uint8_t *text, size_t size, size_t piece_size) {
  void *reader = ipamir_reader_init(format);
  int event = IPAMIR_READ_MORE;
  while (event == IPAMIR_READ_MORE) {
    // A copy of exactly this size lets the sanitizer see a look past the piece's end.
    std::vector<char> piece(text, text + std::min(size, piece_size));
    size_t used;
    event = ipamir_reader_feed(reader, piece.data(), piece.size(), &used);
    require(used <= piece.size() && (event != IPAMIR_READ_MORE || used == piece.size()));
    text += used;
    size -= used;
  }
  Output output;
  output.literals = copy(ipamir_reader_opb_literals, reader);
  output.products = copy(ipamir_reader_opb_products, reader);
  output.names = copy(ipamir_reader_opb_names, reader);
  output.general = copy(ipamir_reader_opb_general, reader);
  output.general_literals = copy(ipamir_reader_opb_general_literals, reader);
  output.hard = copy(ipamir_reader_hard, reader);
  output.soft = copy(ipamir_reader_soft, reader);
  output.weights = copy(ipamir_reader_weights, reader);
  for (int which = IPAMIR_OPB_COEFFICIENTS; which <= IPAMIR_OPB_LINES; which++)
    output.tables.push_back(copy(ipamir_reader_opb_table, reader, which));
  for (int which = IPAMIR_READER_LINE; which <= IPAMIR_READER_DOUBTFUL_LINE; which++)
    output.numbers.push_back(ipamir_reader_number(reader, which));
  for (int which = IPAMIR_OPB_PROBLEM; which <= IPAMIR_OPB_DECLARES_CONSTRAINTS; which++)
    output.numbers.push_back(ipamir_reader_opb_number(reader, which));
  output.variables = ipamir_reader_opb_number(reader, IPAMIR_OPB_VARIABLES);
  output.error = ipamir_reader_error(reader);
  require(event == (output.error.empty() ? IPAMIR_READ_END : IPAMIR_READ_MALFORMED));
  ipamir_reader_release(reader);
  return output;
}

void check_constraints(const Output &output) {
  const auto &coefficients = output.tables[IPAMIR_OPB_COEFFICIENTS];
  size_t rows = count(output.literals, 0), position = 0;
  require(coefficients.size() == output.literals.size());
  for (int which = IPAMIR_OPB_KINDS; which <= IPAMIR_OPB_LINES; which++)
    require(output.tables[which].size() == rows);
  for (size_t row = 0; row < rows; row++, position++) {
    uint64_t kind = output.tables[IPAMIR_OPB_KINDS][row];
    uint64_t bound = output.tables[IPAMIR_OPB_BOUNDS][row];
    bool is_clause = (kind & ~IPAMIR_OPB_SOFT) == IPAMIR_OPB_CLAUSE;
    require(output.tables[IPAMIR_OPB_STARTS][row] == position && (bound > 0 || !is_clause));
    require(kind & IPAMIR_OPB_SOFT || output.tables[IPAMIR_OPB_WEIGHTS][row] == 0);
    for (; output.literals[position]; position++)
      require(coefficients[position] >= (is_clause ? bound : 1));
  }
  require(position == output.literals.size());
}

void check_format(int format, const uint8_t *text, size_t size) {
  Output whole = read(format, text, size, size);
  require(whole.fields() == read(format, text, size, 1 + size % 23).fields());
  require(format == IPAMIR_FORMAT_OPB_GENERAL || whole.general.empty());
  // Each line has a word for each of its literals, and three more.
  require(count(whole.general, ' ') ==
          whole.general_literals.size() + 2 * count(whole.general, '\n'));
  check_constraints(whole);
  int64_t largest = whole.variables + count(whole.products, 0);
  require(largest <= INT32_MAX);
  for (auto *literals : {&whole.literals, &whole.hard, &whole.soft, &whole.general_literals})
    for (int64_t literal : *literals) require(std::abs(literal) <= largest);
  for (int64_t factor : whole.products) require(std::abs(factor) <= whole.variables);
  require(whole.soft.size() == 2 * whole.weights.size());
  require(whole.names.empty() || count(whole.names, '\n') == size_t(whole.variables));
  for (char letter : whole.error) require(letter >= ' ' && letter <= '~');
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *text, size_t size) {
  check_format(IPAMIR_FORMAT_OPB, text, size);
  check_format(IPAMIR_FORMAT_OPB_GENERAL, text, size);
  return 0;
}
