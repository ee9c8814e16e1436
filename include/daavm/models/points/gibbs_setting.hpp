#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "daavm/models/points/gibbs_options.hpp"
#include "daavm/models/points/tallied_pattern.hpp"
#include "daavm/models/points/trend.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm {

namespace detail {

/// What log h needs of a pattern's free points, whatever theta is.
struct GibbsTotals {
  Vector values;  ///< In the parameters' order. Zeros for an interaction that is not log-linear.
  double offset = 0;  ///< Minus infinity if the pattern is impossible.
};

/// A `GibbsProcess`'s data and parts, checked against each other.
class GibbsSetting {
 public:
  GibbsSetting(const PointPattern& points, const Window& whole, Coupling interaction,
               const GibbsOptions& options);

  [[nodiscard]] Index activities() const { return types.empty() ? 1 : std::ssize(types); }
  /// Where the interaction's parameters start.
  [[nodiscard]] Index first_order() const { return activities() + trend.size(); }
  [[nodiscard]] std::size_t free_points() const { return observed.size() - fixed_points; }
  /// Whether the vector kernels can simulate it.
  [[nodiscard]] bool is_scanned() const {
    return coupling.scanned && !arena.wraps && types.empty();
  }
  /// The nodes that an integral over the domain takes.
  [[nodiscard]] std::size_t nodes() const;

  /// The ends of the support are allowed, but for a beta of 0.
  void require_valid(const Vector& theta) const;
  [[nodiscard]] Vector coefficients(const Vector& theta) const {
    return theta.segment(activities(), trend.size());
  }
  /// The mean number of free points, if they did not interact.
  [[nodiscard]] double poisson_mean(const Vector& theta) const {
    return theta.head(activities()).sum() * trend.integral(coefficients(theta));
  }
  /// The part of theta that `coupling.scanned` knows, with its activity first.
  [[nodiscard]] Vector scanned_part(const Vector& theta) const;

  [[nodiscard]] GibbsTotals totals(const MarkedPattern& y) const;
  /// Adds what the free points give under `tally`. False if they break the hard core.
  bool add_tally(const MarkedPattern& y, const Tally& tally, double* statistics) const;

  Window window;
  EdgeCorrection edge;
  TypeNames types;
  Coupling coupling;
  Arena arena;
  std::vector<Warning> notices;
  Domain domain;
  std::vector<std::size_t> rows;  ///< Where each observed point stood in the user's pattern.
  std::size_t fixed_points = 0;
  MarkedPattern observed;
  Trend trend;
  std::vector<std::string> names;
  Coordinates support;
  Simd simd;
  GibbsTotals observed_totals;
  /// The observed points' neighbours, over those of as many uniform points.
  double clumping = 0;

 private:
  /// Sets `rows` and `fixed_points` too.
  MarkedPattern arranged(const PointPattern& points, const GibbsOptions& options);
  void require_hard_cores(const PointSource& source) const;
  void name_parameters();
  void measure_clumping();
};

}  // namespace detail
}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/points/gibbs_setting.ipp"
#endif
