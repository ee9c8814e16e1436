#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/core/errors.hpp"

// Each parser has a `ParserCheck` in this folder. libFuzzer and the seeded property tests share it.

namespace daavm::test {

struct ParserCheck {
  /// Valid inputs, from which the others are made.
  std::vector<std::string> (*samples)();
  /// Parses, and tests what must hold of the result. Only an `InputError` may leave it.
  void (*parse)(std::string_view bytes);

  /// Whether the parser took the input. A refusal must say why.
  [[nodiscard]] bool accepts(std::string_view bytes) const {
    try {
      parse(bytes);
      return true;
    } catch (const InputError& error) {
      if (*error.what() == '\0') throw std::logic_error("a refusal gave no cause");
      return false;
    }
  }
};

inline void expect(bool holds, const char* property) {
  if (!holds) throw std::logic_error(std::string("does not hold: ") + property);
}

}  // namespace daavm::test
