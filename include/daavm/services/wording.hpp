#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/core/errors.hpp"

namespace daavm::detail::services {

/// How a front end writes the option of this neutral name.
using OptionSpelling = std::function<std::string(const std::string&)>;

/// `message` with each option that it mentions written as `spelling` has it.
inline std::string worded(std::string_view message, const OptionSpelling& spelling) {
  constexpr std::string_view opening = option_opening;
  constexpr std::string_view name_letters = "abcdefghijklmnopqrstuvwxyz0123456789_";
  std::string text;
  for (std::size_t at = 0; (at = message.find(opening)) != std::string_view::npos;) {
    text += message.substr(0, at);
    message.remove_prefix(at + opening.size());
    const std::string name{message.substr(0, message.find_first_not_of(name_letters))};
    if (name.empty() || !message.substr(name.size()).starts_with('`')) {
      text += opening;
      continue;
    }
    text += spelling(name);
    message.remove_prefix(name.size() + 1);
  }
  return text += message;
}

/// The neutral names of the options that an error's or a warning's message blames, each once.
inline std::vector<std::string> blamed_options(std::string_view message) {
  std::vector<std::string> names;
  worded(message, [&](const std::string& name) {
    if (std::ranges::count(names, name) == 0) names.push_back(name);
    return name;
  });
  return names;
}

}  // namespace daavm::detail::services
