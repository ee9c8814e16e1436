#pragma once

#include "daavm/core/fit_result.hpp"
#include "daavm/core/matrix_loops.hpp"
#include "daavm/core/symmetric.hpp"

namespace daavm::detail {

/// The free coordinates of a fit's draws, a column each.
inline Matrix free_draws(const Fit& fit) {
  Matrix draws = transposed(fit.draws());
  for (Index i = 0; i < draws.cols(); ++i) {
    set_column(draws, i, fit.support.to_free(column_of(draws, i)));
  }
  return draws;
}

/// The Gaussian with their moments, or the set-up's if the chains moved too seldom to give one.
inline Gaussian shape_of_draws(const Fit& fit) {
  constexpr Index fewest_moves_a_parameter = 20;
  const Matrix draws = free_draws(fit);
  Index moves = 0;
  for (Index i = 1; i < draws.cols(); ++i) moves += draws(0, i) != draws(0, i - 1) ? 1 : 0;
  const Moments moments = column_moments(draws);
  if (moves < fewest_moves_a_parameter * draws.rows() ||
      !is_positive_definite(moments.covariance)) {
    return *fit.approximation;
  }
  return {moments.mean, moments.covariance, fit.support};
}

}  // namespace daavm::detail
