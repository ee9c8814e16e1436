#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace daavm::detail::gp {

/// The sum of `weight * (1 + r) * exp(-r)` over points on a line, where r is the distance to each.
/// All the points on one side add up to `(a + b r) exp(-r)` in the distance to the nearest of them,
/// so a sum takes a search and two exponentials.
class LineSum {
 public:
  LineSum() = default;

  /// Each point is a position and a weight.
  explicit LineSum(std::vector<std::pair<double, double>> points)
      : below_(points.size()), above_(points.size()) {
    std::sort(points.begin(), points.end());
    for (const auto& point : points) positions_.push_back(point.first);
    const std::size_t last = points.size() - 1;
    below_.front() = Side{}.reaching(0, points.front().second);
    above_.back() = Side{}.reaching(0, points.back().second);
    for (std::size_t i = 1, j = last - 1; i <= last; ++i, --j) {
      below_[i] = below_[i - 1].reaching(positions_[i] - positions_[i - 1], points[i].second);
      above_[j] = above_[j + 1].reaching(positions_[j + 1] - positions_[j], points[j].second);
    }
  }

  [[nodiscard]] double operator()(double position) const {
    const std::size_t next = std::ranges::upper_bound(positions_, position) - positions_.begin();
    return (next > 0 ? below_[next - 1].at(position - positions_[next - 1]) : 0) +
           (next < positions_.size() ? above_[next].at(positions_[next] - position) : 0);
  }

 private:
  struct Side {
    double a = 0;
    double b = 0;

    [[nodiscard]] double at(double r) const { return (a + b * r) * std::exp(-r); }
    /// With one more point, at distance r.
    [[nodiscard]] Side reaching(double r, double weight) const {
      return {at(r) + weight, b * std::exp(-r) + weight};
    }
  };

  std::vector<double> positions_;
  std::vector<Side> below_;
  std::vector<Side> above_;
};

}  // namespace daavm::detail::gp
