#include "cli/parameters.hpp"

#include <algorithm>
#include <optional>

#include "daavm/core/errors.hpp"
#include "daavm/io/names.hpp"
#include "daavm/io/numbers.hpp"

namespace daavm::cli {
namespace {

using detail::in_quotes;
using detail::trim;

std::vector<std::string_view> split_at_commas(std::string_view text) {
  std::vector<std::string_view> pieces;
  for (std::size_t at = 0; at <= text.size(); at += pieces.back().size() + 1) {
    pieces.push_back(text.substr(at, text.find(',', at) - at));
  }
  return pieces;
}

double number_in(std::string_view text, const std::string& context) {
  const auto value = detail::parse_number(trim(text));
  if (!value) throw InputError(context + ": " + in_quotes(trim(text)) + " is not a finite number");
  return *value;
}

std::size_t parameter_named(std::string_view name, const std::vector<std::string>& names,
                            const std::string& option) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    throw InputError(option + ": no parameter " + in_quotes(name) +
                     detail::suggest_name(name, names));
  }
  return static_cast<std::size_t>(found - names.begin());
}

Vector parse_named_theta(std::string_view text, const std::vector<std::string>& names,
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
  Vector theta(std::ssize(names));
  for (Index i = 0; i < theta.size(); ++i) {
    if (!values[i]) throw InputError(option + " gives no value for " + in_quotes(names[i]));
    theta[i] = *values[i];
  }
  return theta;
}

}  // namespace

Marginal parse_marginal(std::string_view text) {
  text = trim(text);
  const std::string context = "--prior " + in_quotes(text);
  const std::size_t open = text.find('(');
  if (open == std::string_view::npos || !text.ends_with(')')) {
    throw InputError(context + ": write a law and its two numbers, as in normal(0,3)");
  }
  const std::vector<std::string> laws{"normal", "lognormal", "uniform", "beta", "gamma"};
  const std::string law = detail::fold_name(text.substr(0, open));
  const auto found = std::ranges::find(laws, law);
  if (found == laws.end()) {
    throw InputError(context + ": unknown law " + in_quotes(law) + detail::suggest_name(law, laws));
  }
  const auto arguments = split_at_commas(text.substr(open + 1, text.size() - open - 2));
  if (arguments.size() != 2) throw InputError(context + ": " + law + " takes two numbers");
  const double a = number_in(arguments[0], context);
  const double b = number_in(arguments[1], context);
  const std::vector<Marginal> made{Normal{a, b}, LogNormal{a, b}, Uniform{a, b}, Beta{a, b},
                                   Gamma{a, b}};
  const Marginal marginal = made[static_cast<std::size_t>(found - laws.begin())];
  std::visit(
      [&](const auto& one) {
        if (!one.valid()) throw InputError(context + " needs " + one.requirement);
      },
      marginal);
  return marginal;
}

std::vector<Marginal> parse_priors(const std::vector<std::string>& texts,
                                   const std::vector<std::string>& names,
                                   std::vector<Marginal> priors) {
  std::vector<std::optional<Marginal>> own(names.size());
  std::optional<Marginal> for_all;
  for (const std::string_view text : texts) {
    const std::size_t equals = text.rfind('=', text.rfind('('));
    if (equals == std::string_view::npos) {
      throw InputError("--prior " + in_quotes(text) +
                       ": name the parameter, or all, as in 'all=normal(0,3)'");
    }
    const std::string_view name = trim(text.substr(0, equals));
    std::optional<Marginal>& slot =
        name == "all" ? for_all : own[parameter_named(name, names, "--prior")];
    if (slot) throw InputError("--prior gives " + in_quotes(name) + " twice");
    slot = parse_marginal(text.substr(equals + 1));
  }
  for (std::size_t i = 0; i < priors.size(); ++i) {
    priors[i] = own[i].value_or(for_all.value_or(priors[i]));
  }
  return priors;
}

Vector parse_theta(std::string_view text, const std::vector<std::string>& names,
                   const std::string& option) {
  if (text.find('=') != std::string_view::npos) return parse_named_theta(text, names, option);
  const std::vector<std::string_view> pieces = split_at_commas(text);
  if (pieces.size() != names.size()) {
    throw InputError(option + " needs one value for each of " + detail::list_names(names) +
                     ", but has " + std::to_string(pieces.size()));
  }
  Vector theta(std::ssize(names));
  for (Index i = 0; i < theta.size(); ++i) theta[i] = number_in(pieces[i], option);
  return theta;
}

}  // namespace daavm::cli
