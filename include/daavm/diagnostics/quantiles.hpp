#pragma once

#include "daavm/core/compiled.hpp"
#include "daavm/core/coordinates.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/core/linalg.hpp"

namespace daavm {

/// The quantile of all entries, as R's default (type 7) defines it.
double quantile(const Matrix& draws, double probability);

/// The shortest interval that holds `probability` of all entries, as coda's `HPDinterval` has it.
Interval hpd_interval(const Matrix& draws, double probability = 0.95);

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/diagnostics/quantiles.ipp"
#endif
