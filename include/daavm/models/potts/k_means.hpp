#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "daavm/core/coordinates.hpp"
#include "daavm/core/rng.hpp"

// Lloyd's k-means, from the seeds of Arthur and Vassilvitskii's k-means++. It gives a hidden model
// its first labels. Points and centres are columns.

namespace daavm::detail::potts {

struct Nearest {
  Index centre = 0;
  double square = infinity;  ///< Of the distance.
};

/// Among the first `count` centres.
inline Nearest nearest_centre(const double* point, const Matrix& centres, Index count) {
  Nearest best;
  for (Index centre = 0; centre < count; ++centre) {
    double square = 0;
    for (Index i = 0; i < centres.rows(); ++i) {
      square += (point[i] - centres(i, centre)) * (point[i] - centres(i, centre));
    }
    if (square < best.square) best = {centre, square};
  }
  return best;
}

inline Matrix seed_centres(const Matrix& points, Index count, Rng& rng) {
  Matrix centres(points.rows(), count);
  std::vector<double> sums(points.cols());
  for (Index centre = 0; centre < count; ++centre) {
    double total = 0;
    for (Index i = 0; i < points.cols(); ++i) {
      sums[i] = total += centre == 0 ? 1 : nearest_centre(&points(0, i), centres, centre).square;
    }
    const Index chosen =
        std::lower_bound(sums.begin(), sums.end(), rng.uniform() * total) - sums.begin();
    std::copy_n(&points(0, chosen), points.rows(), &centres(0, centre));
  }
  return centres;
}

/// Moves each centre to the mean of its points, and gives their sum of squares before the move.
inline double move_centres(const Matrix& points, Matrix& centres) {
  const Matrix old = centres;
  std::vector<double> counts(centres.cols());
  double squares = 0;
  for (Index i = 0; i < points.cols(); ++i) {
    const auto [centre, square] = nearest_centre(&points(0, i), old, old.cols());
    squares += square;
    const double share = 1 / ++counts[centre];
    for (Index row = 0; row < points.rows(); ++row) {
      centres(row, centre) += share * (points(row, i) - centres(row, centre));
    }
  }
  return squares;
}

/// The best of several tries on a sample of the points, by rising first coordinate.
inline Matrix k_means(const Matrix& points, Index count) {
  constexpr Index most_points = 4000;
  constexpr int tries = 8, most_moves = 40;
  Rng rng;
  Matrix sample(points.rows(), std::min(points.cols(), most_points));
  for (Index i = 0; i < sample.cols(); ++i) {
    const Index chosen =
        points.cols() > most_points ? static_cast<Index>(rng() % points.cols()) : i;
    std::copy_n(&points(0, chosen), points.rows(), &sample(0, i));
  }
  Matrix best;
  double least = infinity;
  for (int attempt = 0; attempt < tries; ++attempt) {
    Matrix centres = seed_centres(sample, count, rng);
    double squares = infinity;
    for (int move = 0; move < most_moves; ++move) {
      const double before = squares;
      squares = move_centres(sample, centres);
      if (squares >= before) break;
    }
    if (squares < least) best = centres;
    least = std::min(least, squares);
  }
  std::vector<Index> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](Index a, Index b) {
    return best(0, a) != best(0, b) ? best(0, a) < best(0, b) : a < b;
  });
  Matrix sorted(best.rows(), count);
  for (Index i = 0; i < count; ++i) std::copy_n(&best(0, order[i]), best.rows(), &sorted(0, i));
  return sorted;
}

}  // namespace daavm::detail::potts
