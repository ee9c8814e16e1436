#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "daavm/core/hash.hpp"
#include "daavm/io/model_formula.hpp"
#include "daavm/models/points/domain.hpp"
#include "daavm/models/points/gibbs_options.hpp"

namespace daavm::detail {

/// What a trend is made from. It is checked at the points and all over the domain.
struct TrendSource {
  const std::string& formula;  ///< Empty for a constant.
  const std::vector<Covariate>& covariates;
  const Window& window;
  const Domain& domain;
  std::span<const Point> points;
  std::function<std::string(std::size_t)> name_point;
  std::size_t nodes;  ///< For an integral.
};

/// The logarithm of an intensity, less its intercept: an offset, plus coefficients times terms.
class Trend {
 public:
  /// The most standard deviations that the terms' zero may lie from their mean. Further out, the
  /// intercept's exponential would overflow, so the terms are measured from their means.
  static constexpr double furthest_zero = 40;

  explicit Trend(const TrendSource& source);

  [[nodiscard]] const std::vector<std::string>& names() const { return formula_->names(); }
  [[nodiscard]] Index size() const { return origin_.size(); }
  [[nodiscard]] bool is_constant() const { return size() == 0 && !formula_->has_offset(); }
  [[nodiscard]] const Jumps& jumps() const { return jumps_; }
  /// What is taken from each term. It is nearly always zero.
  [[nodiscard]] const Vector& origin() const { return origin_; }
  /// The standard deviation over the domain of each term, given the others.
  [[nodiscard]] const Vector& spreads() const { return spreads_; }
  /// Mahalanobis's distance from `origin` to the terms' mean.
  [[nodiscard]] double origin_distance() const { return origin_distance_; }
  /// The domain's.
  [[nodiscard]] double area() const { return area_; }
  /// Whether a rectangle's nodes cannot follow the rasters' cells, as they otherwise do.
  [[nodiscard]] bool has_too_many_cells() const { return has_too_many_cells_; }

  /// Fills in the terms at `p`, and returns the offset.
  double terms_at(Point p, std::span<double> terms) const;

  /// NaN where a covariate is NA.
  [[nodiscard]] double operator()(Point p, const Vector& coefficients) const {
    if (table_.empty()) return is_constant() ? 0 : evaluated(p, coefficients);
    const double* row = &table_[rasters_[0].cell_of(p) * static_cast<std::size_t>(size() + 1)];
    double value = row[size()];
    for (Index k = 0; k < size(); ++k) value += row[k] * coefficients[k];
    return value;
  }

  /// Of the exponential of `power` times the trend, over the domain.
  [[nodiscard]] double integral(const Vector& coefficients, double power = 1) const;

  void add_to(Hash& hash) const;

 private:
  static constexpr std::size_t max_covariates = 62;

  struct Grid {
    Covariate covariate;
    std::size_t input;  ///< Its column among the formula's.
    Point scale;        ///< Cells in a unit of length.

    /// As the values are stored. A place beyond the edge takes the nearest cell.
    [[nodiscard]] std::size_t cell_of(Point p) const {
      const Index rows = covariate.values.rows();
      const auto along = [](double cells, Index count) {
        return std::clamp<Index>(static_cast<Index>(cells), 0, count - 1);
      };
      const Index column = along((p.x - covariate.corner.x) * scale.x, covariate.values.cols());
      const Index up = along((p.y - covariate.corner.y) * scale.y, rows);
      return static_cast<std::size_t>(column * rows + rows - 1 - up);
    }
    [[nodiscard]] double at(Point p) const { return covariate.values.data()[cell_of(p)]; }
  };

  void add_raster(Covariate covariate, std::size_t input, const TrendSource& source);
  [[nodiscard]] FormulaData data_at(const PointPattern& places, const TrendSource& source) const;
  void measure_terms();
  /// Works out the terms of each cell, if they depend on the cell alone.
  void tabulate();
  [[nodiscard]] double evaluated(Point p, const Vector& coefficients) const;

  std::optional<ModelFormula> formula_;
  std::vector<Grid> rasters_;  ///< Those that the formula names.
  Jumps jumps_;
  Vector origin_;
  Vector spreads_;
  double origin_distance_ = 0;
  double area_ = 0;
  bool has_too_many_cells_ = false;
  std::vector<double> node_areas_;
  Matrix node_terms_;          ///< A column for each node: its terms, and then its offset.
  std::vector<double> table_;  ///< The same for each cell.
};

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/models/points/trend.ipp"
#endif
