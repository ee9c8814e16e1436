#pragma once

namespace daavm::detail {

/// The share of an estimated difference to believe, when its square is `signal` and chance alone
/// would give `noise`: the positive-part James-Stein factor.
inline double shrinkage_weight(double signal, double noise) {
  return signal > noise ? 1 - noise / signal : 0;
}

}  // namespace daavm::detail
