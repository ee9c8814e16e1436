#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <span>

#include "daavm/core/compiled.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/models/points/pair_correlation.hpp"

namespace daavm {

DAAVM_INLINE PairCorrelation::PairCorrelation(const Window& window, double max_distance, int rings)
    : width_(max_distance / rings) {
  if (!detail::is_positive(max_distance) || rings < 1 || rings > 10'000) {
    throw InputError("a pair correlation needs a positive distance and 1 to 10000 rings");
  }
  shares_.resize(rings);
  const PointPattern starts = window.even_points(4096);
  for (int ring = 0; ring < rings; ++ring) {
    // The share of steps into this ring that stay in the window corrects for its edge.
    double inside = 0;
    for (double k = 0; const Point& start : starts) {
      const double angle = 2 * std::numbers::pi * std::numbers::sqrt2 * ++k;
      const double outwards = std::fmod(std::numbers::sqrt3 * k, 1.0);
      const double step = width_ * std::sqrt(ring * ring + (2 * ring + 1) * outwards);
      inside +=
          window.contains({start.x + step * std::cos(angle), start.y + step * std::sin(angle)});
    }
    const double ring_area = std::numbers::pi * width_ * width_ * (2 * ring + 1);
    shares_[ring] = ring_area / window.area() * inside / static_cast<double>(starts.size());
  }
}

DAAVM_INLINE Vector PairCorrelation::distances() const {
  return Vector::LinSpaced(shares_.size(), 0.5, static_cast<double>(shares_.size()) - 0.5) * width_;
}

DAAVM_INLINE Vector PairCorrelation::operator()(const PointPattern& points) const {
  const Index rings = shares_.size();
  Vector counts = Vector::Zero(rings);
  detail::PointIndex{points, width_ * static_cast<double>(rings)}.for_each_batch(
      [&](std::span<const detail::ClosePair> pairs) {
        for (const detail::ClosePair& pair : pairs) {
          const auto ring = static_cast<Index>(std::ceil(pair.distance / width_)) - 1;
          ++counts[std::clamp<Index>(ring, 0, rings - 1)];
        }
      });
  const auto n = static_cast<double>(points.size());
  return (counts.array() > 0).select(counts.cwiseQuotient(shares_) / (n * (n - 1) / 2), 0);
}

DAAVM_INLINE PairCorrelationCheck check_pair_correlation(const PointProcess& model,
                                                         const PairCorrelation& estimator,
                                                         const Matrix& draws, int cycles,
                                                         const SetupOptions& options) {
  constexpr Index patterns = detail::checked_patterns;
  if (draws.rows() == 0) throw InputError("a posterior check needs at least one draw");
  const Vector observed = estimator(model.observed());
  Matrix simulated(patterns, observed.size());
  detail::parallel_for(patterns, options, [&](Index k) {
    Rng rng = Rng{options.seed}.stream("pair correlation", static_cast<std::uint64_t>(k));
    PointPattern y = model.observed();
    try {
      model.advance(y, draws.row(k * draws.rows() / patterns), cycles, rng);
    } catch (const RunawayError&) {
      // The pattern as far as it grew shows the misfit well enough.
    }
    simulated.row(k) = estimator(y);
  });
  return detail::banded(estimator.distances(), observed, simulated);
}

DAAVM_INLINE PairCorrelationCheck detail::banded(const Vector& places, const Vector& observed,
                                                 Matrix simulated) {
  for (auto ring : simulated.colwise()) std::sort(ring.begin(), ring.end());
  return {places, observed, simulated.row(1), simulated.row(checked_patterns / 2),
          simulated.row(checked_patterns - 2)};
}

}  // namespace daavm
