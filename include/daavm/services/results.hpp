#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "daavm/io/figure.hpp"

// What a problem hands back, as plain data that a front end shows in its own way.

namespace daavm::detail::services {

using Numbers = std::vector<double>;

/// One thing to say, under a key in snake case.
struct Fact {
  std::string key;
  std::variant<double, bool, std::string, std::vector<std::string>> value;
  bool is_message = false;  ///< The text is ours and may mention options; otherwise it is data.
};

struct NumberTable {
  std::string key;
  std::string title;
  std::vector<std::string> columns;
  std::vector<std::string> rows;
  std::vector<Numbers> values;  ///< One for each row.
};

/// A table too large to print. The programs keep it in the run's folder, as `key`.csv.
struct LongTable {
  /// Every key there is, so that a folder can tell its own files from the user's.
  static constexpr std::array<std::string_view, 2> keys{"site_probabilities", "tie_probabilities"};

  struct Column {
    std::string name;
    std::variant<Numbers, std::vector<std::string>> values;
  };
  std::string key;
  std::vector<Column> columns{};  ///< All of one length.
};

struct Inspection {
  std::vector<Fact> facts{};  ///< What the data hold.
  std::vector<std::string> statistic_names{};
  Numbers statistics{};
  std::optional<Numbers> mple{};
  std::optional<double> log_h{};
};

/// A function of the parameters, such as R0, which is summarised as they are.
struct Derived {
  std::string name;
  std::vector<Numbers> chains;  ///< Its draws in each chain.
};

/// What a model adds to a fit's summary and report.
struct ModelCheck {
  std::vector<Fact> facts{};
  std::vector<Derived> derived{};
  std::vector<NumberTable> tables{};
  std::vector<std::string> remarks{};    ///< Sentences for the reader.
  std::vector<Figure> data{};            ///< Pictures of the data.
  std::vector<Figure> checks{};          ///< Comparisons of the model with the data.
  std::vector<LongTable> long_tables{};  ///< Like the figures, made only if they are asked for.
};

}  // namespace daavm::detail::services
