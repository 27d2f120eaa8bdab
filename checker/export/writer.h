// Text for a caller's stream.
#pragma once

#include "../input.h"

namespace checker {

class Writer {
public:
  explicit Writer(const ipamir_stream &stream) : stream(stream) {}

  // With a space after it, unless it ends a line.
  Writer &operator<<(std::string_view word) {
    buffer += word;
    if (buffer.back() != '\n') buffer += ' ';
    if (buffer.size() > 1 << 16) flush();
    return *this;
  }

  Writer &operator<<(const Number &number) { return *this << number.text(); }

  Writer &glue(char letter) { return buffer += letter, *this; }

  void flush() {
    if (stream.transfer(stream.state, buffer.data(), buffer.size()) < 0) throw StreamFailure{};
    buffer.clear();
  }

private:
  ipamir_stream stream;
  std::string buffer;
};

} // namespace checker
