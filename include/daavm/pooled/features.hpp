#pragma once

#include <cstdint>
#include <functional>

#include "daavm/core/matrix_loops.hpp"
#include "daavm/pooled/inner_chain.hpp"

// Reweighting needs log h of every record at every theta. What matters of it is the contrast
//
//   c(y, theta) = log h(y | theta) - log h(x | theta), less the same at the centre,
//
// and that is kept as a short dot product, weights(theta) . of(y).

namespace daavm::detail {

struct Features {
  Index rank = 0;
  std::function<Vector(const InnerChain&)> of;
  /// Not finite where the data rule theta out.
  std::function<Vector(const Vector& theta)> weights;
  /// For an exponential family: `of`, from the statistics less the data's.
  std::function<Vector(const Vector&)> of_statistics{};
  std::int64_t simulations = 0;
};

/// An exponential family's, whitened so that single precision can hold them.
inline Features statistics_features(const InnerChain& data, const Gaussian& laplace) {
  const Vector centre = laplace.centre();
  const Cholesky spread{scaled(laplace.covariance(), laplace.coordinates().slopes(centre))};
  const auto of_statistics = [root = transposed(spread.root())](const Vector& gap) {
    return product(root, gap);
  };
  return {centre.size(),
          [=, observed = data.statistics(centre)](const InnerChain& y) {
            return of_statistics(plus_scaled(y.statistics(centre), -1, observed));
          },
          [=, inverse = spread.inverse_root()](const Vector& theta) {
            return product(inverse, plus_scaled(theta, -1, centre));
          },
          of_statistics};
}

}  // namespace daavm::detail
