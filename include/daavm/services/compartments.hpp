#pragma once

#include <memory>
#include <optional>
#include <string>

#include "daavm/models/compartments/model_file.hpp"
#include "daavm/models/compartments/time_series.hpp"
#include "daavm/services/problem.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm::detail::services {

struct CompartmentSettings {
  std::optional<int> particles{};
  int forecast = 0;  ///< Rows of bands past the data.
};

/// The file at `source`, or else the shipped model of that name.
ModelFile find_model_file(const std::string& source, ModelFileOptions options);

/// The text of a shipped model, or with no name a line about each.
std::string shipped_model_text(const std::string& name);

/// To simulate, only the times and the covariates of `series` count.
std::unique_ptr<Problem> compartment_problem(ModelFile file, TimeSeries series,
                                             const CompartmentSettings& settings = {},
                                             Verb verb = Verb::fit, Simd simd = best_simd());

/// The counterpart of that problem's `store`.
std::unique_ptr<Problem> restore_compartments(Archive& archive);

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/compartments.ipp"
#endif
