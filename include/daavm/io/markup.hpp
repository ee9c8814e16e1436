#pragma once

#include <cmath>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "daavm/core/text.hpp"
#include "daavm/io/unicode.hpp"

// HTML and SVG as strings. Every text passes through `escaped`, so that users' text stays text.

namespace daavm::detail {

/// Safe as content or as an attribute's value. What XML forbids becomes the replacement mark.
inline std::string escaped(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const CodePoint next = first_code_point(text);
    const bool control = next.code < ' ' && next.code != '\n' && next.code != '\t';
    if (control || next.code == 0xfffe || next.code == 0xffff) {
      append_utf8(safe, 0xfffd);
    } else if (std::u32string_view(U"&<>\"'").find(next.code) != std::u32string_view::npos) {
      safe += "&#" + std::to_string(static_cast<unsigned>(next.code)) + ";";
    } else {
      safe += text.substr(0, next.length);
    }
    text.remove_prefix(next.length > 0 ? next.length : 1);
  }
  return safe;
}

using Attributes = std::initializer_list<std::pair<std::string_view, std::string_view>>;

/// `markup` is taken as it is.
inline std::string element(std::string_view name, Attributes attributes,
                           std::string_view markup = "") {
  std::string text = "<" + std::string(name);
  for (const auto& [key, value] : attributes) {
    text += " " + std::string(key) + "=\"" + escaped(value) + "\"";
  }
  return text.append(">").append(markup).append("</").append(name).append(">");
}

inline std::string text_element(std::string_view name, std::string_view text,
                                Attributes attributes = {}) {
  return element(name, attributes, escaped(text));
}

/// A coordinate, to a tenth of a pixel.
inline std::string pixels(double value) { return to_text(std::round(value * 10) / 10); }

/// The letters in UTF-8 text.
inline std::size_t letter_count(std::string_view text) {
  std::size_t count = 0;
  for (const char byte : text) count += static_cast<unsigned char>(byte) >> 6U == 2 ? 0 : 1;
  return count;
}

/// At most `most` letters. The middle goes, as names from one term differ at their ends.
inline std::string shortened(std::string_view text, std::size_t most) {
  const std::size_t letters = letter_count(text);
  if (letters <= most) return std::string(text);
  std::string kept;
  const std::size_t head = (most - 1) / 2;
  for (std::size_t letter = 0; const char byte : text) {
    const bool starts = static_cast<unsigned char>(byte) >> 6U != 2;
    letter += starts ? 1 : 0;
    if (letter <= head || letter > letters - (most - 1 - head)) kept += byte;
    if (starts && letter == head + 1) append_utf8(kept, 0x2026);
  }
  return kept;
}

}  // namespace daavm::detail
