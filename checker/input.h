// Bytes and words from a caller's stream.
#pragma once

#include "constraint.h"
#include "ipamir_proofs.h"

namespace checker {

// The caller's function has failed, and knows why.
struct StreamFailure {};

class Bytes {
public:
  static constexpr int END = -1;

  explicit Bytes(const ipamir_stream &stream) : stream(stream), buffer(1 << 16) {}

  int peek() { return next < end || refill() ? static_cast<unsigned char>(buffer[next]) : END; }

  int take() {
    int byte = peek();
    next += byte != END;
    return byte;
  }

private:
  ipamir_stream stream;
  std::vector<char> buffer;
  size_t next = 0, end = 0;
  bool is_over = false;

  bool refill() {
    int64_t count = is_over ? 0 : stream.transfer(stream.state, buffer.data(), buffer.size());
    if (count < 0 || size_t(count) > buffer.size()) throw StreamFailure{};
    next = 0, end = size_t(count), is_over = count == 0;
    return !is_over;
  }
};

// Words are parted by white space. `;` and `:` are words by themselves, and a comparison may touch
// its neighbours. A word that begins with the comment mark ends its line.
class Words {
public:
  std::string word; // the next one; empty at the end
  uint64_t line = 1;

  Words(const ipamir_stream &stream, char comment) : bytes(stream), comment(comment) {
    for (int byte : {0xEF, 0xBB, 0xBF})
      if (bytes.peek() == byte) bytes.take(); // a byte-order mark
    advance();
  }

  void advance() {
    // Some write `2 * x1` for a term, and `p cnf` is a header.
    bool may_comment = comment == '*' ? word.empty() || is(";") : comment != 'c' || !is("p");
    bool is_comment = false;
    word.clear();
    for (int before = 0; bytes.peek() != Bytes::END; before = bytes.take()) {
      int byte = bytes.peek();
      if (byte == '\r' || (byte == '\n' && before != '\r')) line++;
      if (byte == '\r' || byte == '\n') may_comment = true, is_comment = false;
      is_comment |= may_comment && byte == comment;
      if (!is_comment && !is_space(byte)) break;
    }
    while (bytes.peek() != Bytes::END && (word.empty() || goes_on(bytes.peek())))
      word += char(bytes.take());
  }

  bool is(std::string_view expected) const { return word == expected; }
  bool is_number() const { return Number::is_spelt(word); }

  bool accept(std::string_view expected) {
    bool is_there = is(expected);
    if (is_there) advance();
    return is_there;
  }

  void expect(const char *expected) {
    if (!accept(expected)) refuse(std::string("'") + expected + "'");
  }

  Number number() {
    if (!is_number()) refuse("an integer");
    Number value = Number::parse(word);
    advance();
    return value;
  }

  [[noreturn]] void refuse(const std::string &expected) const {
    std::string shown = word.substr(0, 40);
    for (char &letter : shown) letter = letter > ' ' && letter <= '~' ? letter : '?';
    throw Refusal("expected " + expected + ", but " +
                  (word.empty() ? "the file ends" : "found '" + shown + "'"));
  }

private:
  Bytes bytes;
  int comment;

  static bool is_space(int byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }
  static bool is_mark(int byte) { return byte == ';' || byte == ':'; }
  static bool compares(int byte) { return byte == '<' || byte == '=' || byte == '>'; }

  bool goes_on(int byte) const {
    if (is_space(byte) || is_mark(byte) || is_mark(word[0])) return false;
    return compares(byte) == compares(word[0]) || (byte == '>' && is("-"));
  }
};

} // namespace checker
