#pragma once

#include "daavm/core/coordinates.hpp"
#include "daavm/models/state_space/variates.hpp"

namespace daavm {

/// The particles' log weights at one time. They start at 0, and each `observe_` call adds the log
/// probability of one count. An argument outside its range gives NaN, which the filter reports.
class Weights {
 public:
  Weights() = default;
  explicit Weights(Index particles, Simd simd = best_simd())
      : log_(Field::Zero(particles)), simd_(detail::require_simd(simd)) {}

  /// Add to this for an observation of any other kind.
  Field& log() { return log_; }
  [[nodiscard]] const Field& log() const { return log_; }

  /// `count` is Binomial(size, probability). Each size is a whole number.
  void observe_binomial(double count, const FieldView& size, const FieldView& probability);

  /// `count` is Poisson with this mean.
  void observe_poisson(double count, const FieldView& mean);

  /// `count` is negative binomial with this mean, and variance mean + mean^2 / size.
  void observe_negative_binomial(double count, const FieldView& mean, const FieldView& size);

 private:
  [[nodiscard]] Index rows_for(double count, const FieldView& first, const FieldView& second) const;

  Field log_;
  Simd simd_ = Simd::portable;
};

namespace detail {

/// The weights, scaled so that the largest is 1.
struct WeightSum {
  double log_scale = 0;  ///< Minus infinity if all are zero.
  double total = 0;      ///< NaN if a log weight is NaN or plus infinity.
};

/// Replaces log weights by scaled weights.
WeightSum exponentiate(Field& weights, Simd simd);

}  // namespace detail
}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/state_space/weights.ipp"
#endif
