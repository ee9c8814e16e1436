#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <vector>

#include "daavm/pooled/inner_chain.hpp"

// Annealing (Neal, 2001). A chain is carried from one theta to another, and adds up the gains in
// log h on the way. The exponential of that sum is unbiased for the ratio of their constants.

namespace daavm::detail {

/// The thetas at which a chain stops. A stage leads from one to the next.
using AnnealingPath = std::vector<Vector>;

/// What is annealed: whole simulations, for Z, or completions of unseen data, for their sum.
struct Annealer {
  /// Is shown the chain at `here`, before the stage to `next`.
  using Visitor = std::function<void(const InnerChain&, const Vector& here, const Vector& next)>;

  const ChainSource* source;
  Coordinates ranges;  ///< The model's.
  int inner = 1;
  bool moves_unseen = false;

  /// The cycles at each stage. A stage costs a log h, so it spans a good part of a memory.
  [[nodiscard]] int spacing() const {
    constexpr int stages_a_length = 5;
    return std::max(1, inner / stages_a_length);
  }

  /// The point at `share` of the way: straight, in logarithms for a positive parameter.
  [[nodiscard]] Vector between(const Vector& from, const Vector& to, double share) const {
    Vector theta = share < 1 ? from : to;
    for (Index i = 0; i < theta.size() && share < 1; ++i) {
      const bool in_logs = ranges[i].low == 0 && from[i] > 0 && to[i] > 0;
      theta[i] = in_logs ? from[i] * std::pow(to[i] / from[i], share)
                         : from[i] + share * (to[i] - from[i]);
    }
    return theta;
  }

  [[nodiscard]] AnnealingPath straight(const Vector& from, const Vector& to, Index stages) const {
    AnnealingPath path;
    for (Index k = 0; k <= stages; ++k)
      path.push_back(between(from, to, static_cast<double>(k) / static_cast<double>(stages)));
    return path;
  }

  /// Settles a new chain at the start for `settling` cycles, and carries it along.
  void carry(const AnnealingPath& path, int settling, Rng& rng, const Visitor& visit) const {
    const std::unique_ptr<InnerChain> chain = source->start();
    for (std::size_t stage = 0; stage + 1 < path.size(); ++stage) {
      const int cycles = stage == 0 ? settling : spacing();
      if (moves_unseen) {
        chain->advance_unseen(path[stage], stage == 0 ? completion_settling * cycles : cycles, rng);
      } else {
        chain->advance(path[stage], cycles, rng);
      }
      visit(*chain, path[stage], path[stage + 1]);
    }
  }

  [[nodiscard]] double gain(const AnnealingPath& path, int settling, Rng& rng) const {
    double sum = 0;
    carry(path, settling, rng,
          [&](const InnerChain& chain, const Vector& here, const Vector& next) {
            sum += chain.log_h_gain(here, next);
          });
    return sum;
  }
};

}  // namespace daavm::detail
