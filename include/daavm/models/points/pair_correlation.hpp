#pragma once

#include "daavm/core/progress.hpp"
#include "daavm/models/points/point_process.hpp"

namespace daavm {

/// Estimates the pair correlation function in rings of equal width: the pairs in each ring, over
/// the number that as many uniform points in the same window would give.
class PairCorrelation {
 public:
  PairCorrelation(const Window& window, double max_distance, int rings);

  /// The middle of each ring.
  [[nodiscard]] Vector distances() const;

  /// 0 in a ring without pairs.
  [[nodiscard]] Vector operator()(const PointPattern& points) const;

 private:
  double width_;
  Vector shares_;  ///< The chance that two uniform points make a pair in each ring.
};

/// The observed pair correlation, beside a pointwise 95% band from the posterior.
struct PairCorrelationCheck {
  Vector distance;
  Vector observed;
  Vector low;
  Vector median;
  Vector high;

  /// The rings in which the observed value lies outside the band.
  [[nodiscard]] Index outside() const {
    return (observed.array() < low.array() || observed.array() > high.array()).count();
  }
};

namespace detail {

inline constexpr Index checked_patterns = 79;

/// `simulated` has a row for each of the `checked_patterns`.
PairCorrelationCheck banded(const Vector& places, const Vector& observed, Matrix simulated);

}  // namespace detail

/// Simulates a pattern by `cycles` of the inner sampler at each of 79 of `draws`, which has a row
/// a draw. The band runs from the second lowest value in each ring to the second highest.
PairCorrelationCheck check_pair_correlation(const PointProcess& model,
                                            const PairCorrelation& estimator, const Matrix& draws,
                                            int cycles, const SetupOptions& options = {});

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/points/pair_correlation.ipp"
#endif
