#pragma once

#include <algorithm>
#include <optional>

#include "daavm/core/compiled.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/io/names.hpp"
#include "daavm/io/prior_laws.hpp"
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
  const std::string law = fold_name(text.substr(0, open));
  require_prior_law(law, context);
  const auto arguments = split_at_commas(text.substr(open + 1, text.size() - open - 2));
  if (arguments.size() != 2) throw InputError(context + ": " + law + " takes two numbers");
  const double a = number_in(arguments[0], context);
  return make_marginal(law, a, number_in(arguments[1], context), context);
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
