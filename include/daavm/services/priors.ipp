#pragma once

#include <algorithm>
#include <optional>

#include "daavm/core/compiled.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/io/names.hpp"
#include "daavm/services/parameters.hpp"
#include "daavm/services/priors.hpp"

namespace daavm::detail::services {

DAAVM_INLINE Marginal parse_marginal(std::string_view text) {
  text = trim(text);
  const std::string context = "option `prior` " + in_quotes(text);
  const std::size_t open = text.find('(');
  if (open == std::string_view::npos || !text.ends_with(')')) {
    throw InputError(context + ": write a law and its two numbers, as in normal(0,3)");
  }
  const std::vector<std::string> laws{"normal", "lognormal", "uniform", "beta", "gamma"};
  const std::string law = fold_name(text.substr(0, open));
  const auto found = std::ranges::find(laws, law);
  if (found == laws.end()) {
    throw InputError(context + ": unknown law " + in_quotes(law) + suggest_name(law, laws));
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

DAAVM_INLINE std::vector<Marginal> parse_priors(const std::vector<std::string>& texts,
                                                const std::vector<std::string>& names,
                                                std::vector<Marginal> priors) {
  std::vector<std::optional<Marginal>> own(names.size());
  std::optional<Marginal> for_all;
  for (const std::string_view text : texts) {
    const std::size_t equals = text.rfind('=', text.rfind('('));
    if (equals == std::string_view::npos) {
      throw InputError("option `prior` " + in_quotes(text) +
                       ": name the parameter, or all, as in 'all=normal(0,3)'");
    }
    const std::string_view name = trim(text.substr(0, equals));
    std::optional<Marginal>& slot =
        name == "all" ? for_all : own[parameter_named(name, names, "option `prior`")];
    if (slot) throw InputError("option `prior` gives " + in_quotes(name) + " twice");
    slot = parse_marginal(text.substr(equals + 1));
  }
  for (std::size_t i = 0; i < priors.size(); ++i) {
    priors[i] = own[i].value_or(for_all.value_or(priors[i]));
  }
  return priors;
}

}  // namespace daavm::detail::services
