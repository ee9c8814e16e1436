#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include "daavm/core/distributions.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/io/names.hpp"

// Priors by the names that users write. `context` opens the message of an `InputError`.

namespace daavm::detail {

inline std::vector<std::string> prior_laws() {
  return {"normal", "lognormal", "uniform", "beta", "gamma"};
}

/// The law's place among `prior_laws`.
inline std::size_t require_prior_law(const std::string& law, const std::string& context) {
  const std::vector<std::string> laws = prior_laws();
  const auto found = std::ranges::find(laws, law);
  if (found == laws.end()) {
    throw InputError(context + ": unknown law " + in_quotes(law) + suggest_name(law, laws));
  }
  return static_cast<std::size_t>(found - laws.begin());
}

inline Marginal make_marginal(const std::string& law, double a, double b,
                              const std::string& context) {
  const std::vector<Marginal> made{Normal{a, b}, LogNormal{a, b}, Uniform{a, b}, Beta{a, b},
                                   Gamma{a, b}};
  const Marginal marginal = made[require_prior_law(law, context)];
  std::visit(
      [&](const auto& one) {
        if (!one.valid()) throw InputError(context + " needs " + one.requirement);
      },
      marginal);
  return marginal;
}

}  // namespace daavm::detail
