#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>

#include "daavm/core/compiled.hpp"
#include "daavm/core/text.hpp"
#include "daavm/io/names.hpp"
#include "daavm/io/numbers.hpp"
#include "daavm/services/option_table.hpp"

namespace daavm::detail::services {

DAAVM_INLINE double real_value(const std::string& text) {
  const auto value = parse_number(trim(text));
  if (!value) throw InputError(in_quotes(text) + " is not a finite number");
  return *value;
}

DAAVM_INLINE std::int64_t whole_value(const std::string& text, std::int64_t least,
                                      std::int64_t most) {
  const double value = real_value(text);
  const std::string shown = in_quotes(text);
  if (value != std::floor(value)) throw InputError(shown + " is not a whole number");
  constexpr std::int64_t exact = std::int64_t{1} << 53U;
  least = std::max(least, -exact);
  most = std::min(most, exact);
  if (value < static_cast<double>(least)) {
    throw InputError(shown + " is too small; the least is " + std::to_string(least));
  }
  if (value > static_cast<double>(most)) {
    throw InputError(shown + " is too large; the most is " + std::to_string(most));
  }
  return static_cast<std::int64_t>(value);
}

DAAVM_INLINE void assign(std::string& target, const std::string& text) { target = text; }

DAAVM_INLINE void assign(double& target, const std::string& text) { target = real_value(text); }

DAAVM_INLINE void assign(std::uint64_t& target, const std::string& text) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), target);
  if (error == std::errc{} && end == text.data() + text.size()) return;
  target =
      static_cast<std::uint64_t>(whole_value(text, 0, std::numeric_limits<std::int64_t>::max()));
}

DAAVM_INLINE Option& Options::custom(std::string name, std::string value, std::string help,
                                     Setter set) {
  list_.push_back({std::move(name), std::move(value), std::move(help), std::move(set), group_});
  return list_.back();
}

DAAVM_INLINE Option& Options::flag(std::string name, bool& target, std::string help) {
  return custom(std::move(name), "", std::move(help), [&target](const std::string& text) {
    const std::string word = to_lower(text);
    if (!word.empty() && word != "true" && word != "false") {
      throw InputError(in_quotes(text) + " is neither true nor false");
    }
    target = word != "false";
  });
}

DAAVM_INLINE std::string Options::shown(double value) {
  return value == 0 ? "" : to_text(value, 10);
}

DAAVM_INLINE Option& Options::pick(std::string name, const std::vector<std::string>& words,
                                   std::string help, std::function<void(std::size_t)> set) {
  return custom(
      std::move(name), join(words, "|"), std::move(help),
      [words, store = std::move(set)](const std::string& text) {
        const auto found = std::ranges::find(words, to_lower(text));
        if (found == words.end()) {
          throw InputError("unknown value " + in_quotes(text) + suggest_name(text, words));
        }
        store(static_cast<std::size_t>(found - words.begin()));
      });
}

DAAVM_INLINE void Option::store(const std::string& text) const {
  try {
    set(text);
  } catch (const InputError& error) {
    throw InputError(mention_option(name) + ": " + error.what());
  }
}

DAAVM_INLINE std::ptrdiff_t Options::position(const std::string& name) const {
  std::vector<std::string> known;
  for (const Option& option : list_) {
    if (option.name == name) return std::ssize(known);
    known.push_back(option.name);
  }
  throw InputError("unknown option " + in_quotes(name) + suggest_name(name, known));
}

DAAVM_INLINE void Options::set(const std::string& name, const std::string& text) const {
  list_[position(name)].store(text);
}

DAAVM_INLINE void Options::move_before(const std::string& name, const std::string& other) {
  const auto moved = list_.begin() + position(name);
  const auto place = list_.begin() + position(other);
  if (place < moved) std::rotate(place, moved, moved + 1);
}

}  // namespace daavm::detail::services
