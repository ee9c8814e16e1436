#pragma once

#include <array>

#include "daavm/simd/lane_math.hpp"

// The Poisson and binomial laws, as `CountSampler` needs them. A small mean is drawn by inversion.
// A larger one is drawn by Hormann's transformed rejection with a squeeze (PTRS and BTRS, 1993).

namespace daavm::detail {

/// Transformed rejection holds from a mean of 10.
inline constexpr double rejection_threshold = 12;

/// Hormann's hat. A uniform u maps to a candidate count, and a second uniform to a height.
template <LaneVector L>
struct Hat {
  L a;
  L b;
  L centre;

  [[nodiscard]] DAAVM_LANEWISE static L edge_distance(const L& u) { return min(u, 1 - u); }
  [[nodiscard]] DAAVM_LANEWISE L candidate(const L& u) const {
    return floor((2 * a / edge_distance(u) + b) * (u - 0.5) + centre);
  }
  /// The derivative in u of the candidate, before it is rounded down.
  [[nodiscard]] DAAVM_LANEWISE L slope(const L& u) const {
    const L inverse = 1 / edge_distance(u);
    return a * inverse * inverse + b;
  }
};

/// The published hat falls up to 0.6% short of the law at means under 1000, and the squeeze
/// overshoots by as much. This hat is 1% taller, and its squeeze 2% lower.
template <LaneVector L>
struct PoissonLaw {
  static constexpr int arity = 1;
  L mean;

  DAAVM_LANEWISE explicit PoissonLaw(const std::array<L, 1>& arguments) : mean(arguments[0]) {}

  [[nodiscard]] DAAVM_LANEWISE bool valid() const { return ((0 <= mean) & (mean < 1e150)).all(); }
  [[nodiscard]] DAAVM_LANEWISE L result(const L& count) const { return count; }

  [[nodiscard]] DAAVM_LANEWISE L probability_of_zero() const { return exp(-mean); }
  /// P(count) / P(count - 1), times count.
  [[nodiscard]] DAAVM_LANEWISE L growth(double /*count*/) const { return mean; }

  [[nodiscard]] DAAVM_LANEWISE Hat<L> hat() const {
    const L b = 0.931 + 2.53 * sqrt(mean);
    return {-0.059 + 0.02483 * b, b, mean + 0.43};
  }
  /// Whether (u, v) lies in a box that is wholly accepted.
  [[nodiscard]] DAAVM_LANEWISE static auto squeezed(const Hat<L>& hat, const L& u, const L& v) {
    return (0.07 <= hat.edge_distance(u)) & (3.55 <= (0.909 - v) * (hat.b - 2));
  }
  [[nodiscard]] DAAVM_LANEWISE auto accepts(const Hat<L>& hat, const L& u, const L& v,
                                            const L& count) const {
    const L z = max(count, L{0}) + 1;
    const L gap = hat.b - 3.4;
    const L height = v * (1.1352 * gap + 1.1442) * sqrt(z);
    return (0 <= count) & (log_ratio(height, hat.slope(u) * gap) + half_log_two_pi <=
                           count * log_ratio(mean, z) + (z - mean) - stirling_error(z));
  }
};

/// Draws the rarer of the two outcomes, and `result` turns that into the successes.
template <LaneVector L>
struct BinomialLaw {
  static constexpr int arity = 2;
  L size;
  L success;
  L p;
  L mean;
  L odds;

  DAAVM_LANEWISE explicit BinomialLaw(const std::array<L, 2>& arguments)
      : size(arguments[0]),
        success(arguments[1]),
        p(min(success, 1 - success)),
        mean(size * p),
        odds(p / (1 - p)) {}

  [[nodiscard]] DAAVM_LANEWISE bool valid() const {
    return ((0 <= size) & (size <= 0x1p53) & (floor(size) == size) & (0 <= p)).all();
  }
  [[nodiscard]] DAAVM_LANEWISE L result(const L& count) const {
    return L::select(p < success, size - count, count);
  }

  [[nodiscard]] DAAVM_LANEWISE L probability_of_zero() const {
    return exp(size * log_complement(p));
  }
  [[nodiscard]] DAAVM_LANEWISE L growth(double count) const { return (size - (count - 1)) * odds; }

  [[nodiscard]] DAAVM_LANEWISE L sd() const { return sqrt(mean * (1 - p)); }
  [[nodiscard]] DAAVM_LANEWISE Hat<L> hat() const {
    const L b = 1.15 + 2.53 * sd();
    return {-0.0873 + 0.0248 * b + 0.01 * p, b, mean + 0.5};
  }
  [[nodiscard]] DAAVM_LANEWISE static auto squeezed(const Hat<L>& hat, const L& u, const L& v) {
    return (0.07 <= hat.edge_distance(u)) & (4.2 <= (0.92 - v) * hat.b);
  }
  [[nodiscard]] DAAVM_LANEWISE auto accepts(const Hat<L>& hat, const L& u, const L& v,
                                            const L& count) const {
    // P(count) / P(mode) by Stirling's formula, in the factorials' arguments plus one.
    const L mode = floor(mean + p);
    const L inside = max(min(count, size), L{0});
    const L hits = inside + 1;
    const L misses = size - inside + 1;
    const L mode_hits = mode + 1;
    const L mode_misses = size - mode + 1;
    const L log_relative = (mode_hits - 0.5) * log_ratio(mode_hits, hits) +
                           (mode_misses - 0.5) * log_ratio(mode_misses, misses) +
                           (inside - mode) * log_ratio(odds * misses, hits) +
                           stirling_error(mode_hits) + stirling_error(mode_misses) -
                           stirling_error(hits) - stirling_error(misses);
    const L height = v * (2.83 * hat.b + 5.1) * sd();
    return (inside == count) & (log_ratio(height, hat.slope(u) * hat.b) <= log_relative);
  }
};

}  // namespace daavm::detail
