#pragma once

#include "daavm/core/fit_result.hpp"
#include "values.h"

// A `Fit` as plain R data, which `saveRDS` keeps. R/fit.R gives the format its version.

namespace daavm::r {

cpp11::sexp r_fit(const Fit& fit);

/// Throws if the list is not one that `r_fit` made.
Fit fit_from(SEXP stored);

cpp11::sexp r_warnings(const std::vector<Warning>& warnings);
std::vector<Warning> warnings_from(SEXP stored);

}  // namespace daavm::r
