#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <utility>

#include "daavm/core/linalg.hpp"

namespace daavm::detail::gp {

using Pair = Eigen::Vector2d;

/// Nelder and Mead's search for the maximum of a function of two numbers. It stops when its
/// triangle's values lie within `tolerance`.
inline Pair maximise_pair(const std::function<double(const Pair&)>& function, const Pair& start,
                          double step, double tolerance) {
  struct Corner {
    Pair at;
    double value;
  };
  const auto corner = [&](const Pair& at) { return Corner{at, function(at)}; };
  std::array corners{corner(start), corner(start + Pair{step, 0}), corner(start + Pair{0, step})};
  auto& [best, middle, worst] = corners;
  for (int round = 0;; ++round) {
    if (middle.value > best.value) std::swap(best, middle);
    if (worst.value > middle.value) std::swap(middle, worst);
    if (middle.value > best.value) std::swap(best, middle);
    if (round == 100 || best.value - worst.value < tolerance) return best.at;
    const Pair centre = (best.at + middle.at) / 2;
    const Pair away = centre - worst.at;
    const Corner reflected = corner(centre + away);
    if (reflected.value > best.value) {
      const Corner further = corner(centre + 2 * away);
      worst = further.value > reflected.value ? further : reflected;
    } else if (reflected.value > middle.value) {
      worst = reflected;
    } else {
      const Corner nearer = corner(centre + (reflected.value > worst.value ? 0.5 : -0.5) * away);
      if (nearer.value > std::max(worst.value, reflected.value)) {
        worst = nearer;
      } else {
        middle = corner((best.at + middle.at) / 2);
        worst = corner((best.at + worst.at) / 2);
      }
    }
  }
}

}  // namespace daavm::detail::gp
