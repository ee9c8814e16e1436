#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "daavm/core/distributions.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/models/compartments/graph.hpp"
#include "daavm/models/compartments/limits.hpp"

// A model file once every name has its meaning. A particle's fields are the compartments, and then
// the walks and the counted flows in the order of their first use.

namespace daavm::detail::compartments {

/// The values that a quantity may take.
struct Range {
  double low;
  double high;
  const char* text;
  bool is_whole = false;

  [[nodiscard]] bool contains(double value) const {
    return low <= value && value <= high && (!is_whole || value == std::floor(value));
  }
};

inline constexpr Range non_negative{0, 1e300, "finite, and 0 or more"};
inline constexpr Range positive{1e-300, 1e300, "finite and positive"};
inline constexpr Range any_finite{-1e300, 1e300, "finite"};
inline constexpr Range zero_to_one{0, 1, "from 0 to 1"};
inline constexpr Range head_count{0, max_people, "a whole number from 0 to 1e15", true};

/// A value that is checked whenever it is worked out.
struct Checked {
  NodeId node = 0;
  Range range = non_negative;
  std::string what{};      ///< `seir.model, line 3, column 10: the rate of S -> E`
  double shown_scale = 1;  ///< Undoes a scaling by dt, for the message.
};

struct Flow {
  std::optional<std::size_t> from{};
  std::optional<std::size_t> to{};
  std::string text{};                    ///< `S -> E`
  std::string rate_text{};               ///< As written.
  NodeId hazard = 0;                     ///< The rate times dt. For births, their mean.
  NodeId share = 0;                      ///< Of those that no earlier arrow from `from` took.
  std::optional<std::size_t> counter{};  ///< The field that counts it, if `flow` asks.
};

/// All the flows out of one compartment.
struct Exit {
  std::size_t from = 0;
  NodeId hazard = 0;
  std::vector<std::size_t> flows{};
};

struct Walk {
  std::size_t field = 0;
  NodeId step_sd = 0;
};

struct Observation {
  enum class Law { poisson, binomial, negbin, normal };

  std::string name{};
  std::size_t column = 0;
  Law law = Law::poisson;
  std::vector<Checked> arguments{};
  NodeId log_density = 0;  ///< Only for the normal law.
};

struct Derived {
  std::string name;
  NodeId node;
};

/// The nodes to work out for one purpose, in order.
struct Schedule {
  std::vector<NodeId> fixed{};   ///< Those that only theta changes.
  std::vector<NodeId> moving{};  ///< The others.
};

struct System {
  Graph graph{};
  int substeps = 1;
  std::size_t fields = 0;
  std::vector<std::string> compartments{};
  std::vector<std::string> parameters{};
  std::vector<Marginal> priors{};
  std::vector<std::size_t> covariates{};  ///< Their columns.
  std::vector<Checked> starts{};          ///< One for each compartment.
  std::vector<Flow> flows{};
  std::vector<Exit> exits{};
  std::vector<Walk> walks{};
  std::vector<Checked> step_checks{};  ///< The sds of noise and walks, and then the rates.
  std::vector<Observation> observations{};
  std::vector<Derived> derived{};
  Schedule starting{};
  Schedule stepping{};
  Schedule weighing{};
  std::vector<Warning> notices{};
};

}  // namespace daavm::detail::compartments
