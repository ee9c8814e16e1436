#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "daavm/diagnostics/quantiles.hpp"

namespace daavm {

namespace detail {

inline std::vector<double> values_of(const Matrix& draws) {
  return {draws.data(), draws.data() + draws.size()};
}

}  // namespace detail

DAAVM_INLINE double quantile(const Matrix& draws, double probability) {
  if (!(probability >= 0 && probability <= 1)) throw InputError("a probability must lie in [0, 1]");
  if (draws.size() == 0 || draws.hasNaN()) return detail::not_a_number;
  std::vector<double> values = detail::values_of(draws);
  const double position = probability * static_cast<double>(values.size() - 1);
  const auto below = values.begin() + static_cast<std::ptrdiff_t>(position);
  std::nth_element(values.begin(), below, values.end());
  const double share = position - std::floor(position);
  const double above = share > 0 ? *std::min_element(below + 1, values.end()) : *below;
  return above == *below ? above : (1 - share) * *below + share * above;
}

DAAVM_INLINE Interval hpd_interval(const Matrix& draws, double probability) {
  if (!(probability > 0 && probability <= 1)) throw InputError("a probability must lie in (0, 1]");
  if (draws.size() < 2 || draws.hasNaN()) return {detail::not_a_number, detail::not_a_number};
  std::vector<double> values = detail::values_of(draws);
  std::sort(values.begin(), values.end());
  const auto rounded =
      static_cast<std::size_t>(std::nearbyint(static_cast<double>(values.size()) * probability));
  const std::size_t gap = std::clamp<std::size_t>(rounded, 1, values.size() - 1);
  std::size_t best = 0;
  for (std::size_t i = 1; i + gap < values.size(); ++i) {
    if (values[i + gap] - values[i] < values[best + gap] - values[best]) best = i;
  }
  return {values[best], values[best + gap]};
}

}  // namespace daavm
