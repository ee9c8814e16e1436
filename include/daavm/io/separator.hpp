#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include "daavm/io/layout.hpp"
#include "daavm/io/names.hpp"
#include "daavm/io/records.hpp"

// The evidence of what separates a file's cells, from its first lines.

namespace daavm::detail {

/// The first lines of `text`, with each quoted or braced cell reduced to a single quote mark.
inline std::vector<std::string> sample_lines(std::string_view text, bool hash_labels) {
  constexpr std::size_t most_lines = 200;
  std::vector<std::string> lines;
  for (std::size_t at = 0; at < text.size() && lines.size() < most_lines; ++at) {
    const std::string_view whole = text.substr(at, text.find('\n', at) - at);
    if (trim(whole).empty() || is_comment(trim(whole), hash_labels)) {
      at += whole.size();
      continue;
    }
    std::string& line = lines.emplace_back();
    for (; at < text.size() && text[at] != '\n'; ++at) {
      const bool starts_cell =
          line.empty() || std::string_view(",;|\t \"").find(line.back()) != std::string_view::npos;
      const bool opens = starts_cell && (text[at] == '"' || text[at] == '{');
      line += opens ? '"' : text[at];
      if (!opens) continue;
      at = std::min(text.find_first_of(text[at] == '"' ? "\"" : "}\n", at + 1), text.size());
      if (at < text.size() && text[at] == '\n') break;
    }
  }
  return lines;
}

inline std::size_t count_cells(std::string_view line, char separator) {
  if (separator != ' ') return 1 + static_cast<std::size_t>(std::ranges::count(line, separator));
  std::size_t words = 0;
  for (bool in_gap = true; const char letter : line) {
    const bool space = letter == ' ' || letter == '\t';
    words += in_gap && !space ? 1 : 0;
    in_gap = space;
  }
  return words;
}

/// How well a separator splits the sample.
struct SeparatorFit {
  std::size_t split = 0;     ///< The lines that it splits.
  std::size_t agreeing = 0;  ///< The most lines that it splits into one number of cells.
};

inline SeparatorFit try_separator(const std::vector<std::string>& lines, char separator) {
  std::map<std::size_t, std::size_t> lines_by_cells;
  SeparatorFit fit;
  for (const std::string& line : lines) {
    const std::size_t cells = count_cells(line, separator);
    if (cells < 2) continue;
    ++fit.split;
    fit.agreeing = std::max(fit.agreeing, ++lines_by_cells[cells]);
  }
  return fit;
}

/// Whether spaces part cells, rather than the words of one column of names or dates.
inline bool spaces_separate(const std::vector<std::string>& lines) {
  const SeparatorFit fit = try_separator(lines, ' ');
  if (2 * fit.split <= lines.size()) return false;
  const auto has_number_or_quote = [](const std::string& line) {
    return is_digit(trim(line).front()) || line.find_first_of("\"\t") != std::string::npos ||
           trim(line).front() == '-';
  };
  return 2 * std::ranges::count_if(lines, has_number_or_quote) > std::ssize(lines) ||
         (fit.split == lines.size());
}

/// Whether every comma sits between digits, with spaces between the numbers, as in `1,5 2,25`.
inline bool commas_are_decimal(const std::vector<std::string>& lines) {
  const auto fits = [](const std::string& line) {
    bool comma_in_word = false;
    for (std::size_t at = 0; at < line.size(); ++at) {
      if (line[at] == ' ' || line[at] == '\t') comma_in_word = false;
      if (line[at] != ',') continue;
      if (comma_in_word || at == 0 || !is_digit(line[at - 1]) || !is_digit(line[at + 1])) {
        return false;
      }
      comma_in_word = true;
    }
    return true;
  };
  return std::ranges::all_of(lines, fits) &&
         try_separator(lines, ' ').agreeing > try_separator(lines, ',').agreeing &&
         try_separator(lines, ' ').split == lines.size();
}

/// The mark that splits the most lines alike, and their number. That is 0 if none splits half.
inline std::pair<char, std::size_t> best_mark(const std::vector<std::string>& lines) {
  std::pair<char, std::size_t> best{',', 0};
  for (const char mark : {'\t', ';', ',', '|'}) {
    const SeparatorFit fit = try_separator(lines, mark);
    if (2 * fit.split >= lines.size() && fit.agreeing > best.second) best = {mark, fit.agreeing};
  }
  return best;
}

/// Whether what stands between tabs, where it holds blanks, is mostly several values: numbers,
/// ids, or words that elsewhere stand alone.
inline bool blanks_part_values(const std::vector<std::string>& lines,
                               const std::function<bool(std::string_view)>& is_id) {
  const auto pieces = [](std::string_view text, char mark) {
    Cells found;
    for (std::size_t at = 0; at < text.size();) {
      const std::size_t end = std::min(text.find(mark, at), text.size());
      if (const auto piece = trim(text.substr(at, end - at)); !piece.empty())
        found.push_back(piece);
      at = end + 1;
    }
    return found;
  };
  std::unordered_set<std::string_view> cells;
  for (const std::string& line : lines) {
    for (const std::string_view cell : pieces(line, '\t')) cells.insert(cell);
  }
  const auto is_value = [&](std::string_view word) {
    return looks_like_number(word) || cells.contains(word) || (is_id && is_id(word));
  };
  int balance = 0;
  bool any = false;
  for (const std::string_view cell : cells) {
    if (cell.find(' ') == std::string_view::npos) continue;
    const bool whole = is_number_or_date(cell) || (is_id && is_id(cell));
    const bool several = !whole && std::ranges::all_of(pieces(cell, ' '), is_value);
    balance += several ? 1 : -1;
    any = any || several;
  }
  return any && balance >= 0;
}

}  // namespace daavm::detail
