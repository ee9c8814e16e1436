#pragma once

#include <concepts>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/term_call.hpp"
#include "daavm/models/ergm/terms/weight.hpp"

namespace daavm::detail::ergm {

/// What a count, of a node's edges or a pair's partners, adds to each of a term's statistics.
class Weights {
 public:
  explicit Weights(std::vector<Weight> each = {}) : each_(std::move(each)) {}

  /// A statistic for each count from 1 to `most`, at a cost that does not grow with it.
  static Weights histogram(int most) {
    Weights weights;
    weights.most_ = most;
    return weights;
  }

  [[nodiscard]] int size() const { return most_ + static_cast<int>(each_.size()); }

  template <std::invocable<int, double> Add>
  void for_each_value(int count, Add&& add) const {
    if (count > 0 && count <= most_) add(count - 1, 1.0);
    for (int statistic = 0; const Weight& weight : each_) add(statistic++, weight.at(count));
  }

  /// What the statistics gain as the count rises by one.
  template <std::invocable<int, double> Add>
  void for_each_step(int count, Add&& add) const {
    if (count > 0 && count <= most_) add(count - 1, -1.0);
    if (count < most_) add(count, 1.0);
    for (int statistic = 0; const Weight& weight : each_) add(statistic++, weight.step(count));
  }

  [[nodiscard]] double value(Coefficients theta, int count) const {
    double sum = 0;
    for_each_value(count, [&](int statistic, double value) { sum += theta[statistic] * value; });
    return sum;
  }

  [[nodiscard]] double step(Coefficients theta, int count) const {
    double sum = 0;
    for_each_step(count, [&](int statistic, double value) { sum += theta[statistic] * value; });
    return sum;
  }

  [[nodiscard]] bool is_linear() const {
    return most_ == 0 && std::ranges::all_of(each_, &Weight::is_linear);
  }

 private:
  std::vector<Weight> each_;
  int most_ = 0;
};

/// The weights of a term and a name for each, before any attribute splits them.
struct NamedWeights {
  std::vector<std::string> names;
  Weights weights;
  std::string curve{};  ///< As in `TermShape`.

  NamedWeights() = default;
  NamedWeights(const std::string& name, const Weight& weight) : names{name}, weights({weight}) {}

  NamedWeights(const std::string& prefix, const std::vector<int>& counts, Weight (*weight)(int),
               const std::string& suffix = "") {
    std::vector<Weight> each;
    for (const int count : counts) {
      names.push_back(prefix + std::to_string(count));
      names.back() += suffix;
      each.push_back(weight(count));
    }
    weights = Weights(std::move(each));
  }
};

/// A geometrically weighted term. With a fixed decay it is one statistic, named `fixed` and the
/// decay. Otherwise it is the histogram `counted`#1, #2 and so on, under the curve `curve`.
inline NamedWeights geometric_weights(const TermCall& call, const std::string& fixed,
                                      const std::string& curve, const std::string& counted) {
  if (call.flag("fixed")) {
    const double decay = call.number("decay");
    if (decay < 0) throw InputError("the decay cannot be negative");
    return {fixed + to_text(decay, 15), Weight::geometric(decay)};
  }
  NamedWeights named;
  named.curve = curve;
  named.weights = Weights::histogram(call.graph().nodes() - 1);
  for (int count = 1; count < call.graph().nodes(); ++count) {
    named.names.push_back(counted + "#" + std::to_string(count));
  }
  return named;
}

}  // namespace daavm::detail::ergm
