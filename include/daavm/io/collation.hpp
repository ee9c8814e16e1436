#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <tuple>

#include "daavm/io/names.hpp"
#include "daavm/io/unicode.hpp"

// The order of R's sort() in an English locale, which is that of the Unicode Collation Algorithm.

namespace daavm::detail {

/// Marks, then digits, then letters in either case.
inline char32_t ascii_weight(char letter) {
  constexpr std::string_view marks = " _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$";
  const std::size_t mark = marks.find(letter);
  return static_cast<char32_t>(mark != std::string_view::npos
                                   ? mark
                                   : marks.size() + static_cast<unsigned char>(to_lower(letter)));
}

/// Texts compare by their letters, then by their accents, and then by case.
struct CollationKey {
  std::u32string letters;
  std::u32string accents;

  explicit CollationKey(std::string_view text) {
    while (!text.empty()) {
      const CodePoint next = first_code_point(text);
      add(next.length == 0 ? U'\ufffd' : next.code);
      text.remove_prefix(std::max<std::size_t>(next.length, 1));
    }
  }

 private:
  void add_ascii(std::string_view bases, char32_t accent) {
    constexpr std::u32string_view order =
        U"\u0301\u0300\u0306\u0302\u030c\u030a\u0308\u030b\u0303\u0307\u0338\u0327\u0328\u0304"
        U"\u0335";
    for (const char base : bases) {
      letters += ascii_weight(base);
      accents += static_cast<char32_t>(order.find(accent) + 1);
    }
  }

  void add(char32_t code) {
    if (code < 0x80) return add_ascii(std::string(1, static_cast<char>(code)), 0);
    for (const AccentFamily& family : accent_families) {
      const std::size_t at = family.letters.find(code);
      if (at != std::string_view::npos) return add_ascii(family.bases.substr(at, 1), family.accent);
    }
    // Letters that are no base with an accent, but sort as if they were.
    constexpr std::u32string_view others = U"ØøŁłĐđÐðĦħıȘșȚțÆæŒœß‘’“”–—";
    constexpr std::string_view bases = "o o l l d d d d h h i s s t t aeaeoeoess' ' \" \" - - ";
    if (const std::size_t at = others.find(code); at != std::string_view::npos) {
      return add_ascii(trim(bases.substr(2 * at, 2)), U'\u0335');
    }
    // Greek and Cyrillic capitals.
    if ((code >= 0x391 && code <= 0x3a9) || (code >= 0x410 && code <= 0x42f)) code += 0x20;
    if (code >= 0x400 && code <= 0x40f) code += 0x50;
    constexpr std::u32string_view marked = U"ёάέήίόύώΆΈΉΊΌΎΏ";
    constexpr std::u32string_view plain = U"еαεηιουωαεηιουω";
    const std::size_t at = marked.find(code);
    constexpr char32_t past_ascii = 0x100;
    letters +=
        static_cast<char32_t>(past_ascii + (at == std::string_view::npos ? code : plain[at]));
    accents += at == std::string_view::npos ? U'\0' : U'\1';
  }
};

inline bool collates_before(std::string_view a, std::string_view b) {
  const auto is_ascii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
  // A small letter has the greater code, and comes first.
  if (std::ranges::all_of(a, is_ascii) && std::ranges::all_of(b, is_ascii)) {
    if (std::ranges::equal(a, b, {}, ascii_weight, ascii_weight)) return a > b;
    return std::ranges::lexicographical_compare(a, b, {}, ascii_weight, ascii_weight);
  }
  if (a == b) return false;
  const CollationKey first{a};
  const CollationKey second{b};
  return std::tie(first.letters, first.accents, b) < std::tie(second.letters, second.accents, a);
}

}  // namespace daavm::detail
