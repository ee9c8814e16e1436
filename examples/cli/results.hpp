#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "daavm/core/linalg.hpp"
#include "daavm/io/figure.hpp"

// What a program hands back, as plain data that becomes text, JSON and parts of the report.

namespace daavm::cli {

using detail::Figure;
using detail::Raster;
using detail::Series;

/// One thing to say. In JSON it is `"key": value`, and in text `key  value` with spaces for
/// underscores.
struct Fact {
  std::string key;
  std::variant<double, bool, std::string, std::vector<std::string>> value;
};

/// In JSON it is `"key": [{"name": row, column: value, ...}, ...]`.
struct NumberTable {
  std::string key;
  std::string title;
  std::vector<std::string> columns;
  std::vector<std::string> rows;
  Matrix values;
};

struct Inspection {
  std::vector<Fact> facts{};                   ///< What was read.
  std::vector<std::string> statistic_names{};  ///< The parameters' names if empty.
  Vector statistics{};
  std::optional<Vector> mple{};
  std::optional<double> log_h{};
};

/// A function of the parameters, such as R0, which is summarised as they are.
struct Derived {
  std::string name;
  Matrix by_chain;  ///< A column a chain, as `Fit::by_chain` gives.
};

/// What a program adds to a fit's summary and report.
struct Extras {
  std::vector<Fact> facts{};
  std::vector<Derived> derived{};
  std::vector<NumberTable> tables{};
  std::vector<std::string> remarks{};  ///< Sentences for the reader.
  std::vector<Figure> data{};          ///< The report's pictures of the data.
  std::vector<Figure> checks{};        ///< The report's comparisons of the model with the data.
};

}  // namespace daavm::cli
