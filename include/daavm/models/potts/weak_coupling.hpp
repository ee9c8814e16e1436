#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "daavm/models/potts/lattice.hpp"

// The high-temperature series of a square lattice's log Z. With q colours, exp(theta) is
// 1 + q t / (1 - t), and each closed figure of n pairs adds a term in t^n. The least is a square.

namespace daavm::detail::potts {

class WeakCoupling {
 public:
  WeakCoupling(const Lattice& lattice, int colors, bool is_torus, std::int64_t pairs)
      : colors_(colors), pairs_(static_cast<double>(pairs)) {
    constexpr Index shortest_left_out = 6;
    const Index rows = lattice.rows();
    const Index columns = lattice.columns();
    has_short_loops_ = is_torus && std::min(rows, columns) < shortest_left_out;
    const auto has = [&](Index row, Index column) {
      return (is_torus || (row < rows && column < columns)) &&
             lattice(row % rows, column % columns) != Lattice::hole;
    };
    for (Index row = 0; row < rows; ++row) {
      for (Index column = 0; column < columns; ++column) {
        if (!has(row, column)) continue;
        ++sites_;
        if (has(row + 1, column) && has(row, column + 1) && has(row + 1, column + 1)) ++squares_;
      }
    }
  }

  /// Up to here, the figures that `log_z` leaves out add under about 0.01 to it.
  [[nodiscard]] double largest_theta() const {
    constexpr double most_left_out = 0.01, first_t = 0.1, shrink = 0.98;
    constexpr double figures_a_site = 3;  // Two of 6 pairs, two of 7, and room for the rest.
    if (has_short_loops_) return 0;
    double t = std::min(first_t, 1 / std::sqrt(4 * colors_));  // Order sets in near 1 / sqrt(q).
    while (figures_a_site * sites_ * (colors_ - 1) * std::pow(t, 6) * (1 + colors_ * t) >
           most_left_out)
      t *= shrink;
    return std::log1p(colors_ * t / (1 - t));
  }

  [[nodiscard]] double log_z(double theta) const {
    const double excess = std::expm1(theta);
    const double t = excess / (colors_ + excess);
    return sites_ * std::log(colors_) + pairs_ * std::log1p(excess / colors_) +
           squares_ * std::log1p((colors_ - 1) * std::pow(t, 4));
  }

 private:
  double colors_;
  double pairs_;
  double sites_ = 0;
  double squares_ = 0;
  bool has_short_loops_ = false;  ///< Round a narrow torus.
};

}  // namespace daavm::detail::potts
