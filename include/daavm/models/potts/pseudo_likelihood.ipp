#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/core/compiled.hpp"
#include "daavm/models/potts/pseudo_likelihood.hpp"

namespace daavm::detail::potts {

DAAVM_INLINE PseudoLikelihood::PseudoLikelihood(const Color* cells, const Grid& grid, int colors)
    : colors_(colors) {
  for (Index row = 0; row < grid.rows; ++row) {
    for (Index column = 0; column < grid.columns; ++column) {
      const Color own = cells[grid.cell(row, column)];
      if (own == hole) continue;
      const auto [a, b, c, d] = grid.neighbors(row, column);
      const Neighbors around{cells[a], cells[b], cells[c], cells[d]};
      ++sites_[pattern_of(sorted(around))][std::ranges::count(around, own)];
    }
  }
}

DAAVM_INLINE Expansion PseudoLikelihood::operator()(const Vector& theta) const {
  const Weights weight{theta[0]};
  Expansion sum{0, Vector::Zero(1), Matrix::Zero(1, 1)};
  for (int pattern = 0; pattern < patterns; ++pattern) {
    const Neighborhood& around = neighborhoods[pattern];
    const int absent = colors_ - around.distinct;
    if (absent < 0) continue;
    // The moments of n are taken about the likeliest, so that none cancels at a large theta.
    const int likeliest = weight.likeliest(around, absent);
    double total = 0, first = 0, second = 0;
    const auto add = [&](int n, int colors) {
      const double mass = colors * weight(n, likeliest);
      total += mass;
      first += mass * (n - likeliest);
      second += mass * (n - likeliest) * (n - likeliest);
    };
    add(0, absent);
    for (const int n : around.counts) add(n, int{n > 0});
    const double mean = first / total;
    for (int n = 0; n <= 4; ++n) {
      const auto sites = static_cast<double>(sites_[pattern][n]);
      sum.value += sites * (theta[0] * (n - likeliest) - std::log(total));
      sum.gradient[0] += sites * (n - likeliest - mean);
      sum.hessian(0, 0) -= sites * (second / total - mean * mean);
    }
  }
  return sum;
}

}  // namespace daavm::detail::potts
