#pragma once

#include <string>

#include "daavm/models/compartments/model_file.hpp"
#include "daavm/models/compartments/time_series.hpp"
#include "daavm/models/sir/read_cases.hpp"

namespace daavm {

/// Reads the times of a table as `read_cases` does, and the columns that `model` names. If the
/// model observes one series, `cases_column` may say which column that is.
TimeSeries read_series(const std::string& path, const ModelFile& model,
                       const CaseFileOptions& options = {});

namespace detail::compartments {

/// The same from a table that is already in memory.
TimeSeries series_from(Table table, const ModelFile& model, const CaseFileOptions& options);

}  // namespace detail::compartments
}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/compartments/read_series.ipp"
#endif
