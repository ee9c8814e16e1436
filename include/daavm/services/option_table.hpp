#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "daavm/core/errors.hpp"

// Options as plain data, from which each front end makes its arguments and its help. A target must
// outlive the table, and its value when it is added is the default that the help shows.

namespace daavm::detail::services {

/// Stores a value, or throws an `InputError`.
using Setter = std::function<void(const std::string&)>;

struct Option {
  std::string name;   ///< Neutral and in snake case. A front end spells it in its own way.
  std::string value;  ///< What the help calls its value; empty for a switch.
  std::string help;   ///< It may mention other options, as a message does.
  Setter set;
  std::string group{};
  std::string default_text{};
  bool is_required = false;
  bool is_repeatable = false;

  /// As `set`, with this option's name in front of an error.
  void store(const std::string& text) const;
  void required() { is_required = true; }
  void repeatable() { is_repeatable = true; }
};

template <class T>
concept Choosable = std::equality_comparable<T> && std::copyable<T>;

template <Choosable T>
using Choices = std::vector<std::pair<std::string, T>>;

/// Takes 1e5 too.
std::int64_t whole_value(const std::string& text, std::int64_t least, std::int64_t most);
double real_value(const std::string& text);

void assign(std::string& target, const std::string& text);
void assign(double& target, const std::string& text);
void assign(std::uint64_t& target, const std::string& text);

template <std::signed_integral Integer>
void assign(Integer& target, const std::string& text) {
  using Limits = std::numeric_limits<Integer>;
  target = static_cast<Integer>(whole_value(text, Limits::min(), Limits::max()));
}

/// `auto` leaves it unset.
template <std::default_initializable T>
void assign(std::optional<T>& target, const std::string& text) {
  target.reset();
  if (text != "auto") assign(target.emplace(), text);
}

template <class T>
concept Assignable = requires(T& target, const std::string& text) {
  assign(target, text);
};

class Options {
 public:
  /// Options added from here on stand under this heading in the help.
  void group(std::string heading) { group_ = std::move(heading); }

  [[nodiscard]] const std::string& group() const { return group_; }

  /// The reference is good until the next option is added.
  Option& custom(std::string name, std::string value, std::string help, Setter set);
  Option& flag(std::string name, bool& target, std::string help);

  /// A string, a number, or an optional one.
  template <Assignable T>
  Option& add(std::string name, std::string value, T& target, std::string help) {
    Option& option = custom(std::move(name), std::move(value), std::move(help),
                            [&target](const std::string& text) { assign(target, text); });
    if constexpr (std::is_arithmetic_v<T>) option.default_text = shown(static_cast<double>(target));
    return option;
  }

  template <Choosable T>
  Option& choice(std::string name, T& target, const std::type_identity_t<Choices<T>>& choices,
                 std::string help) {
    std::vector<std::string> words;
    std::string current;
    for (const auto& [word, value] : choices) {
      words.push_back(word);
      if (value == target) current = word;
    }
    Option& option = pick(std::move(name), words, std::move(help),
                          [&target, choices](std::size_t i) { target = choices[i].second; });
    option.default_text = current;
    return option;
  }

  /// Stores a value by the option's name, or throws an `InputError`.
  void set(const std::string& name, const std::string& text) const;

  /// For a front end that lists its own options among ours.
  void move_before(const std::string& name, const std::string& other);

  [[nodiscard]] const std::vector<Option>& list() const { return list_; }

 private:
  static std::string shown(double value);
  [[nodiscard]] std::ptrdiff_t position(const std::string& name) const;
  Option& pick(std::string name, const std::vector<std::string>& words, std::string help,
               std::function<void(std::size_t)> set);

  std::string group_ = "Options";
  std::vector<Option> list_;
};

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/option_table.ipp"
#endif
