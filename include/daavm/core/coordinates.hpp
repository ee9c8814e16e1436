#pragma once

#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "daavm/core/linalg.hpp"

namespace daavm {

namespace detail {
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
}  // namespace detail

/// The range of one parameter, and its map onto the whole line: the identity, a logarithm or a
/// logit, as it has no finite end, one or two.
struct Interval {
  double low = -detail::infinity;
  double high = detail::infinity;
  /// With a low end alone, -1 / (theta - low) stands in for the logarithm. It reaches only half the
  /// line, so it suits the shape of a proposal and never a support.
  bool reciprocal = false;

  [[nodiscard]] bool has_low() const { return std::isfinite(low); }
  [[nodiscard]] bool has_high() const { return std::isfinite(high); }
  [[nodiscard]] bool is_whole_line() const { return !has_low() && !has_high(); }
  [[nodiscard]] bool contains(double theta) const { return low < theta && theta < high; }

  [[nodiscard]] double to_free(double theta) const {
    if (reciprocal) return -1 / (theta - low);
    if (has_low()) return std::log(has_high() ? (theta - low) / (high - theta) : theta - low);
    return has_high() ? -std::log(high - theta) : theta;
  }

  [[nodiscard]] double from_free(double free) const {
    if (reciprocal) return low - 1 / free;
    if (has_low())
      return low + (has_high() ? (high - low) / (1 + std::exp(-free)) : std::exp(free));
    return has_high() ? high - std::exp(-free) : free;
  }

  /// The derivative of `from_free`, as a function of theta.
  [[nodiscard]] double slope(double theta) const {
    if (reciprocal) return (theta - low) * (theta - low);
    if (has_low()) return (theta - low) * (has_high() ? (high - theta) / (high - low) : 1);
    return has_high() ? high - theta : 1;
  }

  /// The derivative of `slope` in theta, which is that of its logarithm in the free coordinate.
  [[nodiscard]] double bend(double theta) const {
    if (reciprocal) return 2 * (theta - low);
    if (has_low()) return has_high() ? (low + high - 2 * theta) / (high - low) : 1;
    return has_high() ? -1 : 0;
  }

  bool operator==(const Interval&) const = default;
};

/// Free coordinates for a parameter vector. Estimators and proposals work in them, so that the
/// mode is never on a bound and no step crosses one.
class Coordinates {
 public:
  Coordinates() = default;
  explicit Coordinates(std::vector<Interval> ranges) : ranges_(std::move(ranges)) {}

  static Coordinates identity(Index dimension) {
    return Coordinates{std::vector<Interval>(static_cast<std::size_t>(dimension))};
  }

  [[nodiscard]] Index dimension() const { return std::ssize(ranges_); }
  [[nodiscard]] const Interval& operator[](Index i) const {
    return ranges_[static_cast<std::size_t>(i)];
  }

  /// These coordinates, with another range for parameter `i`.
  [[nodiscard]] Coordinates with(Index i, const Interval& range) const {
    Coordinates changed = *this;
    changed.ranges_.at(static_cast<std::size_t>(i)) = range;
    return changed;
  }

  [[nodiscard]] bool contains(const Vector& theta) const {
    for (Index i = 0; i < dimension(); ++i) {
      if (!(*this)[i].contains(theta[i])) return false;
    }
    return true;
  }

  [[nodiscard]] Vector to_free(Vector theta) const {
    for (Index i = 0; i < dimension(); ++i) theta[i] = (*this)[i].to_free(theta[i]);
    return theta;
  }

  [[nodiscard]] Vector from_free(Vector free) const {
    for (Index i = 0; i < dimension(); ++i) free[i] = (*this)[i].from_free(free[i]);
    return free;
  }

  [[nodiscard]] Vector slopes(Vector theta) const {
    for (Index i = 0; i < dimension(); ++i) theta[i] = (*this)[i].slope(theta[i]);
    return theta;
  }

  /// Add this to a log density of theta to get that of the free coordinates.
  [[nodiscard]] double log_jacobian(const Vector& theta) const {
    double sum = 0;
    for (Index i = 0; i < dimension(); ++i) {
      if (!(*this)[i].is_whole_line()) sum += std::log((*this)[i].slope(theta[i]));
    }
    return sum;
  }

  bool operator==(const Coordinates&) const = default;

 private:
  std::vector<Interval> ranges_;
};

}  // namespace daavm
