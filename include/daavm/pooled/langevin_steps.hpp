#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/core/gaussian.hpp"
#include "daavm/core/matrix_loops.hpp"
#include "daavm/diagnostics/inner_decay.hpp"
#include "daavm/estimators/score_sampler.hpp"

// The sizes of Langevin steps on a noisy gradient. The inner chain's noise and its lag both heat
// theta, so the noise that is added is less by as much. docs/pooled.md has the formulas.

namespace daavm::detail {

/// In the coordinates of `axes`, a move is `drift` times the gradient plus `noise` times standard
/// normals.
struct LangevinSteps {
  Matrix axes;  ///< In the free coordinates, a column each, one sd long. The quickest comes first.
  Matrix drift;
  Matrix noise;
  int spacing = 1;  ///< The cycles between moves.

  /// The same steps, turning the other way: the quicker axis of each pair is reversed.
  [[nodiscard]] LangevinSteps mirrored() const {
    LangevinSteps other = *this;
    for (Index i = 0; i < axes.rows() * (axes.cols() / 2); ++i) other.axes(i) = -axes(i);
    return other;
  }

  /// Moves closer than this are so alike that keeping them would only slow the diagnostics.
  [[nodiscard]] int thin() const {
    constexpr double share_relaxed = 0.2;  // Along the slowest axis. It costs about 1% of the ESS.
    return std::max(1, static_cast<int>(share_relaxed / drift(drift.size() - 1)));
  }

  /// As a journal keeps it: the three matrices, and a column that holds the spacing.
  [[nodiscard]] Matrix stored() const {
    const Index p = axes.rows();
    Matrix columns = Matrix::Constant(p, 3 * p + 1, spacing);
    for (double* next = columns.data(); const Matrix* part : {&axes, &drift, &noise})
      next = std::copy_n(part->data(), p * p, next);
    return columns;
  }

  static LangevinSteps from(const Matrix& columns, Index p) {
    constexpr double least_rate = 1e-9;
    constexpr double widest_spacing = 1e9;
    if (columns.rows() != p || columns.cols() != 3 * p + 1 ||
        !(columns(0, 3 * p) >= 1 && columns(0, 3 * p) <= widest_spacing) ||
        !(columns(p - 1, 2 * p - 1) > least_rate)) {
      throw InputError("the checkpoint's pool does not fit this model");
    }
    const auto part = [&](Index i) -> Matrix {
      return Eigen::Map<const Matrix>{columns.data() + i * p * p, p, p};
    };
    return {part(0), part(1), part(2), static_cast<int>(columns(0, 3 * p))};
  }
};

/// The score's covariance, that of unseen data if `missing` has one, and four times the sum of the
/// score's autocovariances.
inline Matrix heat_of(const Restarts& restarts, const Matrix& missing) {
  const Index stops = restarts.paths.front().cols();
  const Index settled = stops / 3;
  const Moments moments = column_moments(scores_between(restarts.paths, settled, stops));
  const auto centred = [&](Index first, Index last) {
    return plus_columns(scores_between(restarts.paths, first, last), -1, moments.mean);
  };
  Matrix heat =
      missing.size() > 0 ? plus_scaled(moments.covariance, 1, missing) : moments.covariance;
  for (Index lag = 1; lag <= settled; ++lag) {
    const Matrix early = centred(settled, stops - lag);
    const Matrix products = product(early, transposed(centred(settled + lag, stops)));
    heat = plus_scaled(heat, 4 / static_cast<double>(early.cols()), symmetric_part(products));
  }
  return heat;
}

/// `memories` are in moves, and in rising order. Each axis has a rate that suits its memory. The
/// slowest also turns about the quickest, and so on inwards, which lends it the other's speed
/// without a longer step (Hwang, Hwang-Ma and Sheu, 2005).
inline Matrix langevin_drift(const Vector& memories) {
  // The share of the way that theta relaxes in one memory. Where the memory changes with theta, the
  // mean is off in proportion to this.
  constexpr double pace = 0.15;
  constexpr double least_memory = 2;  // It bounds the error of the discrete steps.
  // In units of a pair's slower rate. A quicker partner would damp the turn, and pass on less.
  constexpr double quickest_partner = 2, least_turn = 0.5;
  const Index p = memories.size();
  Matrix drift = Matrix::Zero(p, p);
  for (Index k = 0; k < p; ++k) drift(k, k) = pace / (memories[k] + least_memory);
  for (Index quick = 0, slow = p - 1; quick < slow; ++quick, --slow) {
    const double slower = drift(slow, slow);
    drift(quick, quick) = std::min(drift(quick, quick), quickest_partner * slower);
    const double turn = drift(quick, quick) - slower + least_turn * slower;
    drift(quick, slow) = std::min(turn, pace / memories[slow]);
    drift(slow, quick) = -drift(quick, slow);
  }
  return drift;
}

/// A root of the covariance that keeps a standard normal posterior as it is.
/// Test: "Langevin steps keep a Gaussian, whatever the inner chain's memories".
inline Matrix langevin_noise(const Matrix& drift, const Vector& memories) {
  const Index p = memories.size();
  Matrix heating = drift;
  for (Index k = 0; k < p; ++k) {
    // Theta relaxes a little within the chain's memory, and so feels only a part of its heat.
    const double lag = std::max(memories[k] - 1 / memories[k], 0.0) / 2;
    heating.col(k) *= std::sqrt(memories[k] / (1 + drift(k, k) * lag));
  }
  const Matrix cooling = plus_diagonal(Matrix::Zero(p, p), 2, diagonal_of(drift));
  return Cholesky{plus_scaled(cooling, -2, outer_square(heating))}.root();
}

/// Tunes the steps on the set-up's restarts at the mode. `missing` is the covariance of the score
/// of unseen data, or empty.
inline LangevinSteps tune_langevin(const Restarts& restarts, const Gaussian& laplace,
                                   const Matrix& missing) {
  const Matrix root = Cholesky{laplace.covariance()}.root();
  const Spectrum parts = spectrum(in_basis(heat_of(restarts, missing), root));
  Vector memories = parts.values;
  for (double& memory : memories) memory = (1 + std::max(memory, 0.0)) / 2;
  const Matrix drift = langevin_drift(memories);
  return {product(root, parts.vectors), drift, langevin_noise(drift, memories), restarts.spacing};
}

}  // namespace daavm::detail
