#pragma once

#include <algorithm>
#include <optional>

#include "daavm/core/compiled.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/io/names.hpp"
#include "daavm/io/numbers.hpp"
#include "daavm/services/parameters.hpp"

namespace daavm::detail::services {

DAAVM_INLINE std::vector<std::string_view> split_at_commas(std::string_view text) {
  std::vector<std::string_view> pieces;
  for (std::size_t at = 0; at <= text.size(); at += pieces.back().size() + 1) {
    pieces.push_back(text.substr(at, text.find(',', at) - at));
  }
  return pieces;
}

DAAVM_INLINE double number_in(std::string_view text, const std::string& context) {
  const auto value = parse_number(trim(text));
  if (!value) throw InputError(context + ": " + in_quotes(trim(text)) + " is not a finite number");
  return *value;
}

DAAVM_INLINE std::size_t parameter_named(std::string_view name,
                                         const std::vector<std::string>& names,
                                         const std::string& context) {
  auto found = std::ranges::find(names, name);
  // From 4.8.1, statnet's ergm writes deg1.Sex.F for deg1.SexF.
  for (std::size_t dot = name.rfind('.');
       found == names.end() && dot != name.npos && dot > name.find('.');
       dot = name.rfind('.', dot - 1)) {
    found = std::ranges::find(names, std::string(name).erase(dot, 1));
  }
  if (found == names.end()) {
    throw InputError(context + ": no parameter " + in_quotes(name) + suggest_name(name, names));
  }
  return static_cast<std::size_t>(found - names.begin());
}

inline std::vector<double> parse_named_theta(std::string_view text,
                                             const std::vector<std::string>& names,
                                             const std::string& option) {
  std::vector<std::optional<double>> values(names.size());
  std::string item;
  for (const std::string_view piece : split_at_commas(text)) {
    // A name made from a label may hold commas, so an item ends only after an equals sign.
    item += (item.empty() ? "" : ",") + std::string(piece);
    if (piece.find('=') == std::string_view::npos) continue;
    const std::size_t equals = item.rfind('=');
    const std::size_t i =
        parameter_named(trim(std::string_view(item).substr(0, equals)), names, option);
    if (values[i]) throw InputError(option + " gives " + in_quotes(names[i]) + " twice");
    values[i] = number_in(item.substr(equals + 1), option);
    item.clear();
  }
  if (!item.empty()) throw InputError(option + ": name every value or none, as in a=1,b=2 or 1,2");
  std::vector<double> theta(names.size());
  for (std::size_t i = 0; i < theta.size(); ++i) {
    if (!values[i]) throw InputError(option + " gives no value for " + in_quotes(names[i]));
    theta[i] = *values[i];
  }
  return theta;
}

DAAVM_INLINE std::vector<double> parse_theta(std::string_view text,
                                             const std::vector<std::string>& names,
                                             const std::string& blamed) {
  const std::string option = mention_option(blamed);
  if (text.find('=') != std::string_view::npos) return parse_named_theta(text, names, option);
  const std::vector<std::string_view> pieces = split_at_commas(text);
  if (pieces.size() != names.size()) {
    throw InputError(option + " needs one value for each of " + list_names(names) + ", but has " +
                     std::to_string(pieces.size()));
  }
  std::vector<double> theta(names.size());
  for (std::size_t i = 0; i < theta.size(); ++i) theta[i] = number_in(pieces[i], option);
  return theta;
}

}  // namespace daavm::detail::services
