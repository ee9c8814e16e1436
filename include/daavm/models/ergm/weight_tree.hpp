#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

#include "daavm/models/ergm/graph.hpp"

namespace daavm::detail::ergm {

/// Positive weights with their running sums, in a tree of eight branches. Each entry sums its elder
/// siblings, so no operation has a branch that depends on the weights.
class WeightTree {
 public:
  static constexpr Node capacity = 4095;

  explicit WeightTree(Node size)
      : levels_(size < 512 ? 3 : 4), weights_(size), sums_(offsets.back()) {}

  [[nodiscard]] double at(Node rank) const { return weights_[rank]; }

  /// Rounding builds up from one call of this to the next.
  template <std::invocable<Node> WeightOf>
  void assign(const WeightOf& weight_of) {
    const auto size = static_cast<Node>(weights_.size());
    for (Node rank = 0; rank < size; ++rank) weights_[rank] = weight_of(rank);
    totals_ = weights_;
    for (int level = 0; level < levels_; ++level) {
      totals_.resize((totals_.size() / fan + 1) * fan);
      const std::size_t parents = totals_.size() / fan;
      for (std::size_t parent = 0; parent < parents; ++parent) {
        double sum = 0;
        for (std::size_t child = parent * fan; child < (parent + 1) * fan; ++child) {
          sums_[offsets[level] + child] = sum;
          sum += totals_[child];
        }
        totals_[parent] = sum;
      }
      totals_.resize(parents);
    }
  }

  void set(Node rank, double weight) {
    static constexpr std::array<double, 2 * fan> later{0, 0, 0, 0, 0, 0, 0, 0,
                                                       1, 1, 1, 1, 1, 1, 1, 1};
    const double step = weight - std::exchange(weights_[rank], weight);
    for (std::size_t level = 0, node = rank; level < static_cast<std::size_t>(levels_);
         ++level, node /= fan) {
      double* const siblings = &sums_[offsets[level] + node / fan * fan];
      const double* const is_later = &later[fan - 1 - node % fan];
#pragma GCC unroll 8
      for (std::size_t at = 0; at < fan; ++at) siblings[at] += step * is_later[at];
    }
  }

  [[nodiscard]] double before(Node rank) const {
    const auto node = static_cast<std::size_t>(rank);
    return (sums_[node] + sums_[offsets[1] + node / 8]) +
           (sums_[offsets[2] + node / 64] + sums_[offsets[3] + node / 512]);
  }

  /// The rank in which the running sum passes `sum`.
  [[nodiscard]] Node find(double sum) const {
    std::size_t node = 0;
    for (int level = levels_ - 1; level >= 0; --level) {
      const double* const children = &sums_[offsets[level] + node * fan];
      std::size_t child = 0;
#pragma GCC unroll 7
      for (std::size_t at = 1; at < fan; ++at) child += sum >= children[at] ? 1 : 0;
      sum -= children[child];
      // Rounding may point past the last weight, where no sums are kept.
      node = std::min(node * fan + child, (weights_.size() - 1) >> (3 * level));
    }
    return static_cast<Node>(node);
  }

 private:
  static constexpr std::size_t fan = 8;
  static constexpr std::array<std::size_t, 5> offsets{0, 4104, 4624, 4696,
                                                      4712};  ///< Of the levels.

  int levels_;
  std::vector<double> weights_;
  std::vector<double> sums_;
  std::vector<double> totals_;
};

}  // namespace daavm::detail::ergm
