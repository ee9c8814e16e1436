#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/prior.hpp"
#include "daavm/core/symmetric.hpp"
#include "daavm/surrogates/gaussian_process/kriging.hpp"

namespace daavm::detail::gp {

/// The rows of `points`, grouped so that equal ones are together, in order of first occurrence.
inline std::vector<std::vector<Index>> equal_rows(const Matrix& points) {
  std::map<std::vector<double>, std::size_t> seen;
  std::vector<std::vector<Index>> groups;
  for (Index row = 0; row < points.rows(); ++row) {
    std::vector<double> key(points.cols());
    for (Index i = 0; i < points.cols(); ++i) key[i] = points(row, i);
    const auto [entry, is_new] = seen.try_emplace(std::move(key), groups.size());
    if (is_new) groups.emplace_back();
    groups[entry->second].push_back(row);
  }
  return groups;
}

inline void check_points(const Matrix& points, const Prior& prior) {
  if (points.cols() != prior.dimension()) {
    throw InputError("a design needs a row a point, and a column for each of the " +
                     std::to_string(prior.dimension()) + " parameters");
  }
  for (Index row = 0; row < points.rows(); ++row) {
    if (!prior.support().contains(points.row(row).transpose())) {
      throw InputError("design point " + std::to_string(row + 1) +
                       " is outside the prior's support");
    }
  }
}

/// Takes a parameter to free coordinates, centres it and scales it.
struct Standardiser {
  Coordinates coordinates;
  Vector centre;
  Matrix scaling;

  [[nodiscard]] Input standardise(const Vector& theta) const {
    if (theta.size() != centre.size()) {
      throw InputError("theta has " + std::to_string(theta.size()) +
                       " values, but the surrogate has " + std::to_string(centre.size()));
    }
    Input input = Input::Zero(theta.size());
    for (Index i = 0; i < theta.size(); ++i) {
      input += scaling.col(i) * (coordinates[i].to_free(theta[i]) - centre[i]);
    }
    return input;
  }
};

/// A design's distinct points, standardised.
struct StandardDesign : Standardiser {
  Matrix inputs;  ///< A row a point.
  Vector values;
  double radius = 0;         ///< Of the furthest point.
  double central_value = 0;  ///< At the nearest. A trend with no intercept passes through it.

  StandardDesign(const Matrix& points, const Vector& point_values, const Prior& prior,
                 const GaussianProcessOptions& options, const Coordinates& free_coordinates) {
    coordinates = free_coordinates;
    check_points(points, prior);
    if (point_values.size() != points.rows() || !point_values.allFinite()) {
      throw InputError("each design point needs one finite log-likelihood");
    }
    if (coordinates.dimension() != points.cols())
      throw InputError("the coordinates have the wrong size");
    const std::vector<std::vector<Index>> groups = equal_rows(points);
    check_design_size(std::ssize(groups), points.cols(), options.trend);
    Matrix free(points.cols(), std::ssize(groups));
    values.setZero(free.cols());
    for (Index i = 0; const std::vector<Index>& rows : groups) {
      free.col(i) = coordinates.to_free(points.row(rows.front()).transpose());
      for (const Index row : rows)
        values[i] += point_values[row] / static_cast<double>(rows.size());
      ++i;
    }
    const Moments moments = column_moments(free);
    bool has_constant = false;
    for (Index i = 0; i < free.rows(); ++i)
      has_constant = has_constant || free.row(i).minCoeff() == free.row(i).maxCoeff();
    if (has_constant || !is_positive_definite(moments.covariance)) {
      throw InputError(
          "the design points lie in a plane, so they say nothing of one direction; spread them in "
          "every parameter");
    }
    centre = moments.mean;
    if (options.range == GpRange::shaped) {
      scaling = whitener(moments.covariance).transpose();
    } else {
      scaling = unit_scales(moments.covariance).asDiagonal();
    }
    inputs.resize(free.cols(), free.rows());
    double nearest = infinity;
    for (Index i = 0; i < free.cols(); ++i) {
      const Input input = standardise(points.row(groups[i].front()).transpose());
      inputs.row(i) = input;
      radius = std::max(radius, input.norm());
      if (input.norm() < nearest) central_value = values[i];
      nearest = std::min(nearest, input.norm());
    }
  }
};

}  // namespace daavm::detail::gp
