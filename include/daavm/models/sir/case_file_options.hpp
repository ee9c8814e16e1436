#pragma once

#include <optional>
#include <string>

#include "daavm/io/table_options.hpp"

namespace daavm {

struct CaseFileOptions {
  /// A name or a number from 1. With `none`, or a single column, the rows are consecutive times.
  std::string time_column{};
  std::string cases_column{};
  /// The model's time unit, in the time column's units, which are days for dates. If unset, it is
  /// 1 for numbers, and for dates their least spacing.
  std::optional<double> time_step{};
  TableOptions table{};
  bool cumulative = false;  ///< The counts are running totals, whose differences are the new cases.
  bool spans = false;       ///< A count covers all the time since the one before it.
  bool line_list = false;   ///< A row is one case. A file with no counts is taken so anyway.
};

}  // namespace daavm
