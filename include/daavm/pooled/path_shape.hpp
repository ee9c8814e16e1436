#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include "daavm/pooled/annealer.hpp"

// Shapes an annealing path from a few scouting runs. Its variance for given work is in proportion
// to the square of its thermodynamic length, the sum of the sds of its stages' gains.

namespace daavm::detail {

/// What runs saw along a path. Each matrix has a row a stage, and a column for each run, forward
/// and backward in turn, all in the forward sense.
struct Scouting {
  AnnealingPath path;
  Matrix gains;
  Matrix counts{};  ///< The slope of log h along `nudged`, if the path can bend.
};

/// The sd at one stage, among runs that go the same way.
inline double sd_at(const Matrix& values, Index stage) {
  double squares = 0;
  for (Index run = 2; run < values.cols(); ++run)
    squares += std::pow(values(stage, run) - values(stage, run - 2), 2);
  return std::sqrt(squares / static_cast<double>(2 * (values.cols() - 2)));
}

inline double length_of(const Scouting& seen) {
  double length = 0;
  for (Index stage = 0; stage < seen.gains.rows(); ++stage) length += sd_at(seen.gains, stage);
  return length;
}

/// `stages` stages of about equal length, which gives the least variance.
inline AnnealingPath restaged(const Scouting& seen, Index stages, const Annealer& annealer) {
  // A stage that showed no spread in a few runs may still have some.
  constexpr double least_share = 0.15;
  const double floor =
      least_share * std::max(length_of(seen), 1.0) / static_cast<double>(seen.gains.rows());
  std::vector<double> reached{0};
  for (Index k = 0; k < seen.gains.rows(); ++k)
    reached.push_back(reached.back() + floor + sd_at(seen.gains, k));
  AnnealingPath next{seen.path.front()};
  for (std::size_t k = 0; std::ssize(next) < stages;) {
    const double wanted =
        reached.back() * static_cast<double>(next.size()) / static_cast<double>(stages);
    while (reached[k + 1] < wanted) ++k;
    next.push_back(annealer.between(seen.path[k], seen.path[k + 1],
                                    (wanted - reached[k]) / (reached[k + 1] - reached[k])));
  }
  next.push_back(seen.path.back());
  return next;
}

/// A path bends in its first parameter, which usually sets a count: the edges, or the points.
inline bool can_bend(const Vector& from, const Vector& to, const Coordinates& ranges) {
  const bool is_positive = ranges[0].low == 0 && from[0] > 0 && to[0] > 0;
  const bool others_move = !std::equal(from.data() + 1, from.data() + from.size(), to.data() + 1);
  return others_move && !ranges[0].has_high() && (is_positive || ranges[0].is_whole_line());
}

inline Vector nudged(Vector theta, double step, const Coordinates& ranges) {
  theta[0] = ranges[0].has_low() ? theta[0] * std::exp(step) : theta[0] + step;
  return theta;
}

/// A Newton step towards the path on which the count changes evenly. On a straight one it can fall
/// by half and rise again, and it is the slowest thing to follow.
/// Test: "a path that bends is shorter, and gives the same evidence".
inline AnnealingPath bent(const Scouting& seen, const Coordinates& ranges) {
  constexpr int waves = 8;  // Finer bends would follow the noise.
  const Matrix& counts = seen.counts;
  const auto stages = static_cast<double>(counts.rows());
  const auto mean_at = [&](Index stage, Index first_run, Index stride) {
    double sum = 0;
    for (Index run = first_run; run < counts.cols(); run += stride) sum += counts(stage, run);
    return sum * static_cast<double>(stride) / static_cast<double>(counts.cols());
  };
  // Each end is seen best by the runs that settled there.
  const double first = mean_at(0, 0, 2);
  const double last = mean_at(counts.rows() - 1, 1, 2);
  double variance = 0;
  for (Index k = 0; k < counts.rows(); ++k) variance += std::pow(sd_at(counts, k), 2) / stages;

  AnnealingPath path = seen.path;
  for (int wave = 1; wave <= waves && variance > 0; ++wave) {
    const auto sine = [&](double stage) {
      return std::sin(std::numbers::pi * wave * stage / stages);
    };
    double height = 0;
    for (Index k = 0; k < counts.rows(); ++k) {
      const double middle = static_cast<double>(k) + 0.5;
      const double shortfall = std::lerp(first, last, middle / stages) - mean_at(k, 0, 1);
      height += 2 / stages * sine(middle) * shortfall / variance;
    }
    for (std::size_t k = 1; k + 1 < path.size(); ++k)
      path[k] = nudged(path[k], height * sine(static_cast<double>(k)), ranges);
  }
  return path;
}

}  // namespace daavm::detail
