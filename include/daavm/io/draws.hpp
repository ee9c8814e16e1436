#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "daavm/core/fit_result.hpp"

namespace daavm {

namespace detail {

/// Distinct names of letters, digits and underscores. CmdStan's readers take a dot for an index,
/// and a name that ends in two underscores for the sampler's own.
std::vector<std::string> stan_names(std::vector<std::string> names);

/// One chain in CmdStan's form.
void write_stan_csv(std::ostream& out, const Fit& fit, const ChainDraws& chain,
                    const std::string& model);

}  // namespace detail

/// Writes the draws as CSV, with the columns `.chain`, `.iteration` and `.draw` that R's posterior
/// package expects. Every number reads back exactly.
void write_draws(std::ostream& out, const Fit& fit);

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/io/draws.ipp"
#endif
