#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daavm/io/table.hpp"
#include "daavm/models/sir/case_file_options.hpp"
#include "daavm/models/sir/case_series.hpp"

namespace daavm {

namespace detail {

inline const std::vector<std::string> time_column_names{
    "time", "date",  "week",  "day",        "month",      "t",
    "year", "dates", "onset", "date_onset", "onset_date", "date_of_onset"};
inline const std::vector<std::string> cases_column_names{
    "cases", "count", "counts", "reports", "incidence", "prevalence", "infected", "new_cases"};

TableShape case_table_shape(const CaseFileOptions& options);

/// The column of times, if its name shows it, or it is the only one of dates.
std::optional<int> evident_times(const Table& table, const CaseFileOptions& options);

CaseSeries cases_from(const Table& table, const CaseFileOptions& options);

}  // namespace detail

/// Reads a table of times and counts, or of one case a row. A time that is skipped, or whose count
/// is NA or empty, gets no count.
CaseSeries read_cases(const std::string& path, const CaseFileOptions& options = {});

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/sir/read_cases.ipp"
#endif
