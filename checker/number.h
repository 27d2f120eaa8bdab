// Integers of any size. Those below 2^126 take no memory of their own.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace checker {

__extension__ typedef __int128 Wide __attribute__((aligned(8)));
__extension__ typedef unsigned __int128 UnsignedWide;

// Arithmetic on magnitudes: digits of 32 bits, the lowest first, with no zero at the end.
namespace digits {

using Digits = std::vector<uint32_t>;

inline void trim(Digits &number) {
  while (!number.empty() && number.back() == 0) number.pop_back();
}

inline bool is_less(const Digits &first, const Digits &second) {
  if (first.size() != second.size()) return first.size() < second.size();
  return std::lexicographical_compare(first.rbegin(), first.rend(), second.rbegin(), second.rend());
}

// With `sign` -1 it subtracts, and the result must not be negative.
inline void add(Digits &total, const Digits &other, int sign) {
  int64_t carry = 0;
  total.resize(std::max(total.size(), other.size()) + 1);
  for (size_t place = 0; place < total.size(); place++) {
    carry += int64_t(total[place]) + (place < other.size() ? sign * int64_t(other[place]) : 0);
    total[place] = uint32_t(carry);
    carry >>= 32;
  }
  trim(total);
}

inline Digits product(const Digits &first, const Digits &second) {
  Digits result(first.size() + second.size());
  for (size_t row = 0; row < first.size(); row++) {
    uint64_t carry = 0;
    for (size_t column = 0; column < second.size(); column++) {
      carry += uint64_t(first[row]) * second[column] + result[row + column];
      result[row + column] = uint32_t(carry);
      carry >>= 32;
    }
    result[row + second.size()] = uint32_t(carry);
  }
  trim(result);
  return result;
}

// Leaves the quotient in `number`, and returns the remainder.
inline uint32_t divide(Digits &number, uint32_t divisor) {
  uint64_t rest = 0;
  for (size_t place = number.size(); place--;) {
    rest = rest << 32 | number[place];
    number[place] = uint32_t(rest / divisor);
    rest %= divisor;
  }
  trim(number);
  return uint32_t(rest);
}

inline Digits divide(Digits &number, const Digits &divisor) {
  const Digits one{1};
  Digits rest;
  for (size_t bit = 32 * number.size(); bit--;) {
    uint32_t &digit = number[bit / 32], mask = 1u << bit % 32;
    add(rest, rest, 1);
    if (digit & mask) add(rest, one, 1);
    digit &= ~mask;
    if (!is_less(rest, divisor)) add(rest, divisor, -1), digit |= mask;
  }
  trim(number);
  return rest;
}

} // namespace digits

class Number {
public:
  Number(int64_t value = 0) : small(value) {}
  Number(const Number &other)
      : small(other.small), large(other.large ? new Digits(*other.large) : nullptr) {}
  Number(Number &&) = default;
  Number &operator=(const Number &other) { return *this = Number(other); }
  Number &operator=(Number &&) = default;

  static Number of_magnitude(UnsignedWide value) {
    return value < UnsignedWide(LIMIT) ? of_small(Wide(value)) : of_digits(1, digits_of(value));
  }

  // Decimal digits, perhaps after a sign.
  static bool is_spelt(std::string_view text) {
    if (!text.empty() && (text[0] == '+' || text[0] == '-')) text.remove_prefix(1);
    auto is_digit = [](char letter) { return letter >= '0' && letter <= '9'; };
    return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
  }

  static Number parse(std::string_view text) {
    Number value;
    for (size_t place = text[0] == '+' || text[0] == '-'; place < text.size();) {
      int64_t chunk = 0, scale = 1;
      for (; place < text.size() && scale < 1000000000000000000; scale *= 10)
        chunk = 10 * chunk + (text[place++] - '0');
      value = value * scale + chunk;
    }
    return text[0] == '-' ? -value : value;
  }

  std::string text() const {
    if (is_word()) return std::to_string(int64_t(small));
    std::string letters;
    for (Digits rest = magnitude(); !rest.empty();) {
      uint32_t chunk = digits::divide(rest, 1000000000u);
      for (int place = 0; place < 9 && (chunk || !rest.empty()); place++, chunk /= 10)
        letters += char('0' + chunk % 10);
    }
    if (small < 0) letters += '-';
    return {letters.rbegin(), letters.rend()};
  }

  int sign() const { return (small > 0) - (small < 0); }
  bool is_word() const { return !large && small == int64_t(small); }
  int64_t word() const { return int64_t(small); }

  Number operator-() const {
    Number negated(*this);
    negated.small = -small;
    return negated;
  }
  Number &operator+=(const Number &other) { return add(other, 1); }
  Number &operator-=(const Number &other) { return add(other, -1); }
  friend Number operator+(Number first, const Number &second) { return std::move(first += second); }
  friend Number operator-(Number first, const Number &second) { return std::move(first -= second); }

  friend Number operator*(const Number &first, const Number &second) {
    if (!first.large && !second.large && first.bits() + second.bits() <= 126)
      return of_small(first.small * second.small);
    return of_digits(first.sign() * second.sign(),
                     digits::product(first.magnitude(), second.magnitude()));
  }

  // By a positive number.
  Number divided_upwards(const Number &divisor) const {
    if (!large && !divisor.large)
      return of_small(small / divisor.small + (small % divisor.small > 0));
    Digits quotient = magnitude();
    bool has_rest = !digits::divide(quotient, divisor.magnitude()).empty();
    return of_digits(sign(), std::move(quotient)) + (has_rest && small > 0);
  }

  friend bool operator<(const Number &first, const Number &second) {
    return first.large || second.large ? (first - second).sign() < 0 : first.small < second.small;
  }
  friend bool operator>(const Number &first, const Number &second) { return second < first; }
  friend bool operator<=(const Number &first, const Number &second) { return !(second < first); }
  friend bool operator==(const Number &one, const Number &two) { return one <= two && two <= one; }

private:
  using Digits = digits::Digits;
  static constexpr Wide LIMIT = Wide(1) << 126;
  Wide small;                    // the value, or the sign of a large one
  std::unique_ptr<Digits> large; // the magnitude, from LIMIT on

  static Number of_small(Wide value) {
    Number number;
    number.small = value;
    return number;
  }

  static Digits digits_of(UnsignedWide value) {
    Digits result;
    for (; value; value >>= 32) result.push_back(uint32_t(value));
    return result;
  }

  [[gnu::noinline]] static Number of_digits(int sign, Digits magnitude) {
    Number number;
    if (magnitude.size() > 4 || (magnitude.size() == 4 && magnitude[3] >> 30)) {
      number.small = sign;
      number.large = std::make_unique<Digits>(std::move(magnitude));
      return number;
    }
    for (size_t place = magnitude.size(); place--;)
      number.small = number.small << 32 | magnitude[place];
    number.small *= sign;
    return number;
  }

  Digits magnitude() const { return large ? *large : digits_of(small < 0 ? -small : small); }

  // Of a small one's magnitude; at least 1.
  int bits() const {
    UnsignedWide size = small < 0 ? -small : small;
    return size >> 64 ? 128 - __builtin_clzll(uint64_t(size >> 64))
                      : 64 - __builtin_clzll(uint64_t(size) | 1);
  }

  Number &add(const Number &other, int factor) {
    Wide total = factor > 0 ? small + other.small : small - other.small;
    if (large || other.large || total >= LIMIT || total <= -LIMIT) return add_large(other, factor);
    small = total;
    return *this;
  }

  [[gnu::noinline]] Number &add_large(const Number &other, int factor) {
    Digits greater = magnitude(), lesser = other.magnitude();
    int greater_sign = sign(), lesser_sign = factor * other.sign();
    if (digits::is_less(greater, lesser)) {
      greater.swap(lesser);
      std::swap(greater_sign, lesser_sign);
    }
    digits::add(greater, lesser, greater_sign * lesser_sign);
    return *this = of_digits(greater_sign, std::move(greater));
  }
};

} // namespace checker
