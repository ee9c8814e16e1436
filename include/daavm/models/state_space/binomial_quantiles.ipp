#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/core/compiled.hpp"
#include "daavm/models/state_space/binomial_quantiles.hpp"
#include "daavm/models/state_space/float_quantiles.hpp"
#include "daavm/simd/dispatch.hpp"

namespace daavm::detail {

DAAVM_INLINE double binomial_quantile(double size, double odds, double u) {
  constexpr double negligible_weight = 1e-17;  // Beside the mode's.
  const auto rise = [=](double count) { return (size - count) * odds / (count + 1); };
  const auto fall = [=](double count) { return count / ((size - count + 1) * odds); };
  const double mode = std::floor((size + 1) * odds / (1 + odds));
  double below = 0;
  double above = 0;
  for (double count = mode, weight = 1; count > 0 && weight > negligible_weight;)
    below += weight *= fall(count--);
  for (double count = mode, weight = 1; weight > negligible_weight;)
    above += weight *= rise(count++);

  double count = mode;
  double weight = 1;
  double rest = u * (below + 1 + above) - below;
  while (rest > weight && count < size && weight > negligible_weight) {
    rest -= weight;
    weight *= rise(count++);
  }
  while (rest <= 0 && count > 0 && weight > negligible_weight) rest += weight *= fall(count--);
  return count;
}

DAAVM_INLINE bool BinomialQuantiles::find(const double* size, Operand chance, ChanceScale scale,
                                          LatticeUniforms u, Index rows, double* out) {
  return with_lanes(simd_, [&]<LaneVector L>() DAAVM_LANEWISE {
    const float_quantiles::Needs needs =
        float_quantiles::describe<L>(size, chance, scale, rows, space_);
    if (!needs.sums && !needs.expansion) return false;
    if (needs.expansion) float_quantiles::expand<L>(u, rows, space_);
    if (needs.sums && needs.expansion) float_quantiles::sum<L, true>(u, rows, space_);
    if (!needs.expansion) float_quantiles::sum<L, false>(u, rows, space_);
    for (Index first = 0; first < rows; first += narrow_lanes) {
      const Int32s<L> counts = Int32s<L>::load(&space_.count[first]);
      counts.store_doubles(out + first);
      if (!counts.any_negative()) continue;
      for (Index i = first; i < std::min(rows, first + narrow_lanes); ++i) {
        if (out[i] >= 0) continue;
        const double x = chance[i];
        out[i] = binomial_quantile(
            size[i], scale == ChanceScale::hazard ? std::expm1(x) : x / (1 - x), u[i]);
      }
    }
    return true;
  });
}

}  // namespace daavm::detail
