#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/io/foreign_formats.hpp"
#include "daavm/io/names.hpp"
#include "daavm/io/table_options.hpp"
#include "daavm/io/unicode.hpp"

// From a file's bytes to UTF-8 text with Unix line ends.

namespace daavm::detail {

inline char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u32string_view first_32 =
      U"\u20ac\x81\u201a\u0192\u201e\u2026\u2020\u2021\u02c6\u2030\u0160\u2039\u0152\x8d\u017d\x8f"
      U"\x90\u2018\u2019\u201c\u201d\u2022\u2013\u2014\u02dc\u2122\u0161\u203a\u0153\x9d\u017e"
      U"\u0178";
  return byte >= 0x80 && byte < 0xa0 ? first_32[byte - 0x80] : byte;
}

inline std::string from_utf16(std::string_view bytes, bool big_endian, const std::string& file) {
  const auto unit = [&](std::size_t at) -> char32_t {
    const char32_t first = static_cast<unsigned char>(bytes[at]);
    const char32_t second = static_cast<unsigned char>(bytes[at + 1]);
    return big_endian ? (first << 8U) | second : (second << 8U) | first;
  };
  const auto damaged = [&] {
    return InputError(file + ": this UTF-16 text is damaged or cut off");
  };
  if (bytes.size() % 2 != 0) throw damaged();
  std::string text;
  text.reserve(bytes.size() / 2);
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if (code >= 0xd800 && code < 0xe000) {
      at += 2;
      if (code >= 0xdc00 || at == bytes.size() || unit(at) >> 10U != 0x37) throw damaged();
      code = 0x10000 + ((code - 0xd800) << 10U) + (unit(at) - 0xdc00);
    }
    append_utf8(text, code);
  }
  return text;
}

/// The start of a file in any encoding, as lower-case ASCII without leading blanks: enough to
/// recognise a format by.
inline std::string opening_text(std::string_view bytes) {
  constexpr std::size_t most_bytes = 8192;
  std::string text;
  for (const char byte : bytes.substr(0, most_bytes)) {
    const bool dropped = static_cast<signed char>(byte) <= (text.empty() ? ' ' : 0);
    if (!dropped) text += byte == '\r' ? '\n' : to_lower(byte);
  }
  return text;
}

/// Decodes UTF-8 or UTF-16. Other bytes are taken as Windows-1252, which keeps distinct labels
/// distinct whatever their code page was, and adds a notice.
inline std::string decode_text(std::string_view bytes, const std::string& file,
                               std::vector<Warning>& notices) {
  refuse_foreign_bytes(bytes, file);
  std::string narrowed;
  const bool half_zero = bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0);
  if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff") || half_zero) {
    narrowed = from_utf16(bytes, bytes[0] == '\xfe' || bytes[0] == 0, file);
    bytes = narrowed;
  }
  if (bytes.ends_with('\x1a')) bytes.remove_suffix(1);  // The end-of-file mark of DOS.
  std::string text;
  text.reserve(bytes.size());
  const auto line = [&] { return static_cast<std::size_t>(1 + std::ranges::count(text, '\n')); };
  const auto is_plain = [](char c) {
    return c == '\n' || c == '\t' || static_cast<signed char>(c) >= ' ';
  };
  bool noticed = false;
  const std::size_t most_controls = 4 + bytes.size() / 16;
  std::size_t controls = 0;
  while (true) {
    const auto run = std::ranges::find_if_not(bytes, is_plain) - bytes.begin();
    text += bytes.substr(0, static_cast<std::size_t>(run));
    bytes.remove_prefix(static_cast<std::size_t>(run));
    if (bytes.empty()) return text;
    CodePoint next = first_code_point(bytes);
    if (next.length == 0) {
      next = {from_windows_1252(static_cast<unsigned char>(bytes.front())), 1};
      if (!std::exchange(noticed, true)) {
        notices.push_back({"legacy_encoding", place(file, line()) +
                                                  ": not UTF-8, so read as Windows-1252; if names "
                                                  "look wrong, save the file as UTF-8"});
      }
    } else if (next.code == '\r') {
      // Python on Windows ends rows in \r\r\n.
      next = {'\n', bytes.starts_with("\r\r\n") ? 3U : bytes.starts_with("\r\n") ? 2U : 1U};
    } else if (next.code < ' ') {
      // A stray one is kept as its visible sign. A write that failed leaves zeros at the end.
      if (++controls > most_controls || bytes.back() == '\0') {
        fail_at(file, line(), "binary data, not text; save the table as CSV");
      }
      if (controls == 1) {
        notices.push_back(
            {"control_character",
             place(file, line()) + ": a control character is read as part of its cell"});
      }
      next.code += U'\u2400';
    }
    append_plain(text, next.code);
    bytes.remove_prefix(next.length);
  }
}

}  // namespace daavm::detail
