#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "daavm/core/distributions.hpp"
#include "daavm/core/linalg.hpp"

// The texts of --prior and --theta. Each parser throws an `InputError` that names the cause.

namespace daavm::cli {

/// `normal(0, 3)`, `lognormal(0, 1)`, `uniform(0, 2)`, `beta(1, 1)` or `gamma(2, 1)`.
Marginal parse_marginal(std::string_view text);

/// `priors` with each `NAME=normal(0,3)` applied. A parameter's own beats `all`, in any order.
std::vector<Marginal> parse_priors(const std::vector<std::string>& texts,
                                   const std::vector<std::string>& names,
                                   std::vector<Marginal> priors);

/// `1,2` in the order of `names`, or `b=2,a=1`. Messages name `option`.
Vector parse_theta(std::string_view text, const std::vector<std::string>& names,
                   const std::string& option = "--theta");

}  // namespace daavm::cli
