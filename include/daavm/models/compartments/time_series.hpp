#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "daavm/core/errors.hpp"

namespace daavm {

/// Observed series and covariates, at times that may be uneven. A row covers the span since the
/// row before it, and the first row covers one time unit.
struct TimeSeries {
  struct Column {
    std::string name;            ///< As the model spells it.
    std::vector<double> values;  ///< One for each row, or NaN where there is none.
  };
  std::vector<Column> columns{};
  std::vector<double> times{};        ///< Each row's `t`, in time units; 1, 2, ... if empty.
  std::vector<std::string> labels{};  ///< Each time as the user knows it; may be empty.
  std::vector<std::string> places{};  ///< Each row's file and line, for messages; may be empty.
  std::string unit{};                 ///< The time unit in words, such as `7 days`; may be empty.
  std::vector<Warning> notices{};     ///< What was assumed in reading.
  /// Flows run on through a row that observes nothing, up to the next that does.
  bool spans = false;
  bool is_to_simulate = false;        ///< An observed series may then lack its column.
  std::vector<std::string> unread{};  ///< The names of the file's other columns, for messages.
};

}  // namespace daavm
