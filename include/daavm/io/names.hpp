#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Comparing users' words, and showing them in messages.

namespace daavm::detail {

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

inline char to_lower(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

inline bool is_letter(char letter) { return to_lower(letter) >= 'a' && to_lower(letter) <= 'z'; }

inline std::string to_lower(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) letter = to_lower(letter);
  return lower;
}

inline std::string_view trim(std::string_view text) {
  while (!text.empty() && (text.front() == ' ' || text.front() == '\t')) text.remove_prefix(1);
  while (!text.empty() && (text.back() == ' ' || text.back() == '\t')) text.remove_suffix(1);
  return text;
}

/// A name without its case and word breaks, so that `Node ID`, `node.id` and `node_id` agree.
inline std::string fold_name(std::string_view name) {
  std::string folded = to_lower(name);
  std::erase_if(folded, [](char c) { return c == ' ' || c == '_' || c == '.' || c == '-'; });
  return folded;
}

/// A user's text for a message: in quotes, on one line, and cut short if it is long.
inline std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  const auto inside_letter = [&] { return (static_cast<unsigned char>(text[length]) >> 6U) == 2; };
  while (length > 0 && length < text.size() && inside_letter()) --length;
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(
      shown, [](char letter) { return static_cast<unsigned char>(letter) < ' '; }, ' ');
  return "'" + shown + (length < text.size() ? "...'" : "'");
}

/// The fewest insertions, deletions, changes and swaps of neighbours that turn `a` into `b`.
inline std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  for (std::size_t j = 0; j <= b.size(); ++j) row[j] = j;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

/// The known name that `name` most likely misspells, if any is near.
inline std::optional<std::string> nearest_name(std::string_view name,
                                               const std::vector<std::string>& known) {
  constexpr std::size_t compared_letters = 64;
  const std::string folded = fold_name(name.substr(0, compared_letters));
  std::optional<std::string> nearest;
  std::size_t least = folded.size() / 2 + 1;
  for (const std::string& candidate : known) {
    const std::size_t distance =
        edit_distance(folded, fold_name(std::string_view(candidate).substr(0, compared_letters)));
    if (distance < least) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

/// The first names of a list, for a message.
inline std::string list_names(const std::vector<std::string>& names) {
  constexpr std::size_t most = 30;
  std::string list;
  for (std::size_t i = 0; i < std::min(names.size(), most); ++i) {
    list += (i > 0 ? ", " : "") + in_quotes(names[i]);
  }
  return names.size() > most ? list + ", ..." : list;
}

/// Ends a message about an unknown name: `; did you mean 'edges'?`, or else the choices.
inline std::string suggest_name(std::string_view name, const std::vector<std::string>& known) {
  if (const auto nearest = nearest_name(name, known)) {
    return "; did you mean " + in_quotes(*nearest) + "?";
  }
  return known.empty() ? "" : "; the choices are " + list_names(known);
}

}  // namespace daavm::detail
