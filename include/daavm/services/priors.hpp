#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "daavm/core/distributions.hpp"

// Priors as users write them. Each parser throws an `InputError` that names the cause.

namespace daavm::detail::services {

/// `normal(0, 3)`, `lognormal(0, 1)`, `uniform(0, 2)`, `beta(1, 1)` or `gamma(2, 1)`.
Marginal parse_marginal(std::string_view text);

/// `priors` with each `NAME=normal(0,3)` applied. A parameter's own beats `all`, in any order.
std::vector<Marginal> parse_priors(const std::vector<std::string>& texts,
                                   const std::vector<std::string>& names,
                                   std::vector<Marginal> priors);

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/priors.ipp"
#endif
