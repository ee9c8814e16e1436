#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <span>
#include <variant>
#include <vector>

#include "daavm/models/points/point_index.hpp"
#include "daavm/models/points/potential.hpp"

// log h in double precision. The sampler's single-precision sums never enter it.

namespace daavm::detail {

/// Each point's sum over its neighbours, under one potential.
class ExactSums {
 public:
  ExactSums(const Potential& potential, std::size_t points)
      : potential_(&potential), sums_(points) {}

  void add(std::span<const ClosePair> pairs) {
    std::visit([&](const auto& curve) { add(curve, pairs); }, potential_->curve);
  }

  [[nodiscard]] double operator[](std::size_t i) const {
    return sums_[i].folded + (sums_[i].product == 1 ? 0 : std::log(sums_[i].product));
  }

  [[nodiscard]] double capped_total() const {
    double total = 0;
    for (std::size_t i = 0; i < sums_.size(); ++i) total += potential_->capped((*this)[i]);
    return total;
  }

  [[nodiscard]] double log_h() const {
    return potential_->log_h(static_cast<double>(sums_.size()), capped_total());
  }

 private:
  /// Multiplying the values of phi takes one logarithm a point, in place of one a pair.
  struct Sum {
    double folded = 0;
    double product = 1;

    void multiply(double phi) {
      const double next = product * phi;
      if (next > 1e-200 && next < 1e200) [[likely]] {
        product = next;
      } else {
        folded += std::log(product) + std::log(phi);
        product = 1;
      }
    }
  };

  void add(NeighbourCount /*curve*/, std::span<const ClosePair> pairs) {
    for (const ClosePair& pair : pairs) {
      ++sums_[pair.first].folded;
      ++sums_[pair.second].folded;
    }
  }

  template <std::invocable<double> Curve>
  void add(const Curve& curve, std::span<const ClosePair> pairs) {
    for (const ClosePair& pair : pairs) {
      const double phi = curve(pair.distance);
      sums_[pair.first].multiply(phi);
      sums_[pair.second].multiply(phi);
    }
  }

  const Potential* potential_;
  std::vector<Sum> sums_;
};

/// The sums under each of `potentials`, from one search for pairs. Empty if a pair lies within
/// `hard_core`.
inline std::vector<ExactSums> exact_sums(const PointIndex& index, double hard_core,
                                         std::span<const Potential> potentials) {
  std::vector<ExactSums> all;
  all.reserve(potentials.size());
  for (const Potential& potential : potentials) all.emplace_back(potential, index.points().size());
  index.for_each_batch([&](std::span<const ClosePair> pairs) {
    for (const ClosePair& pair : pairs) {
      if (pair.distance <= hard_core) all.clear();
    }
    for (ExactSums& sums : all) sums.add(pairs);
  });
  return all;
}

/// The potential at theta, then with each parameter after the first moved a little, for slopes by
/// forward differences. The slope in the first, the activity, is known exactly.
struct NearbyPotentials {
  std::vector<Potential> potentials;
  Vector steps;

  template <std::invocable<const Vector&> Make>
  NearbyPotentials(const Make& make, const Vector& theta, const Coordinates& support)
      : potentials{make(theta)}, steps(Vector::Zero(theta.size())) {
    for (Index k = 1; k < theta.size(); ++k) {
      const Interval& range = support[k];
      const double size = 1e-7 * (theta[k] != 0 ? std::abs(theta[k]) : 1);
      Vector moved = theta;
      moved[k] += range.high - theta[k] > size ? size : -size;
      steps[k] = moved[k] - theta[k];
      potentials.push_back(make(moved));
    }
  }

  /// Turns the values under `potentials` into a gradient, in place.
  void differentiate(Vector& values, double activity_slope) const {
    for (Index k = 1; k < values.size(); ++k) values[k] = (values[k] - values[0]) / steps[k];
    values[0] = activity_slope;
  }
};

}  // namespace daavm::detail
