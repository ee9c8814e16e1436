#pragma once

#include <algorithm>
#include <concepts>
#include <initializer_list>
#include <optional>

// A piece of evidence about a file, and the reading that it speaks for.

namespace daavm::detail {

template <std::semiregular Reading>
struct Clue {
  bool holds = false;
  std::optional<Reading> reading{};  ///< Empty if the file reads two ways, and the user must say.
  const char* doubt = nullptr;       ///< Set if the reading is only likely: why, for a notice.
};

/// The first clue that holds. If none does, the question is open.
template <std::semiregular Reading>
Clue<Reading> strongest(std::initializer_list<Clue<Reading>> clues) {
  const auto* found = std::ranges::find(clues, true, &Clue<Reading>::holds);
  return found == clues.end() ? Clue<Reading>{} : *found;
}

/// What a table's first row or first column holds.
enum class Margin { names, data };

}  // namespace daavm::detail
