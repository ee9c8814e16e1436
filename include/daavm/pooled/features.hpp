#pragma once

#include <cstdint>
#include <functional>

#include "daavm/core/matrix_loops.hpp"
#include "daavm/pooled/inner_chain.hpp"

// Reweighting needs log h of every record at every theta. What matters of it is the contrast
//
//   c(y, theta) = log h(y | theta) - log h(x | theta), less the same at the centre,
//
// and that is kept as a short dot product, weights(theta) . of(y). With unseen data, x is one
// typical completion.

namespace daavm::detail {

struct Features {
  Index rank = 0;
  std::function<Vector(const InnerChain&)> of;
  /// Not finite where the data rule theta out.
  std::function<Vector(const Vector& theta)> weights;
  /// For an exponential family: `of`, from the statistics.
  std::function<Vector(const Vector&)> of_statistics{};
  std::int64_t simulations = 0;
};

/// An exponential family's, whitened so that single precision can hold them. `laplace` is of the
/// coupled parameters.
inline Features statistics_features(const InnerChain& data, const Gaussian& laplace) {
  const Vector centre = laplace.centre();
  const Cholesky spread{scaled(laplace.covariance(), laplace.coordinates().slopes(centre))};
  const auto of_statistics = [root = transposed(spread.root()),
                              observed = data.statistics(centre)](const Vector& statistics) {
    return product(root, plus_scaled(statistics, -1, observed));
  };
  return {centre.size(), [=](const InnerChain& y) { return of_statistics(y.statistics(centre)); },
          [=, inverse = spread.inverse_root()](const Vector& theta) {
            return product(inverse, plus_scaled(leading_part(theta, centre.size()), -1, centre));
          },
          of_statistics};
}

}  // namespace daavm::detail
