#pragma once

#include <array>
#include <cmath>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/distributions.hpp"
#include "daavm/core/symmetric.hpp"
#include "daavm/io/formula_terms.hpp"
#include "daavm/models/points/trend.hpp"

namespace daavm::detail {

/// In any case, as a formula finds its names.
inline bool mentions(const Expression& expression, const std::string& name) {
  return (expression.kind == Expression::Kind::name &&
          to_lower(expression.word) == to_lower(name)) ||
         std::ranges::any_of(expression.parts,
                             [&](const Expression& part) { return mentions(part, name); });
}

inline std::string box_text(const Box& box) {
  return "x from " + to_text(box.low.x, 10) + " to " + to_text(box.high.x, 10) + " and y from " +
         to_text(box.low.y, 10) + " to " + to_text(box.high.y, 10);
}

DAAVM_INLINE Trend::Trend(const TrendSource& source) try {
  const std::string text = source.formula.empty() ? "~1" : source.formula;
  const Expression formula = right_hand_side(parse_expression(text));
  if (source.covariates.size() > max_covariates) {
    throw InputError("there can be at most " + std::to_string(max_covariates) + " covariates");
  }
  std::vector<std::string> inputs{"x", "y"};
  for (const Covariate& covariate : source.covariates) {
    if (std::ranges::find(inputs, covariate.name) != inputs.end()) {
      throw InputError("the covariate's name " + in_quotes(covariate.name) + " is taken");
    }
    if (mentions(formula, covariate.name)) add_raster(covariate, inputs.size(), source);
    inputs.push_back(covariate.name);
  }
  const auto is_marks = [](const std::string& name) { return to_lower(name) == "marks"; };
  if (mentions(formula, "marks") && std::ranges::none_of(inputs, is_marks)) {
    throw InputError("leave out 'marks': with " + mention_option("marks") +
                     " each type has its own beta, and all share the trend");
  }
  const bool is_smooth = mentions(formula, "x") || mentions(formula, "y");
  const bool is_exact = source.domain.is_rectangle() && !is_smooth;
  Quadrature rule = source.domain.quadrature(is_exact ? 1 : source.nodes, jumps_);
  PointPattern places(source.points.begin(), source.points.end());
  places.insert(places.end(), rule.nodes.begin(), rule.nodes.end());
  const FormulaData data = data_at(places, source);
  formula_.emplace(text, data);
  if (!formula_->has_intercept()) throw InputError("beta is the intercept, and cannot be left out");

  const Design design = formula_->design(data);
  const Index terms = design.values.cols();
  node_areas_ = std::move(rule.areas);
  area_ = source.domain.area();
  has_too_many_cells_ = source.domain.is_rectangle() && !rasters_.empty() && !rule.follows_jumps;
  if (terms == 0 && !formula_->has_offset()) node_areas_ = {area_};
  node_terms_.resize(terms + 1, std::ssize(node_areas_));
  for (Index i = 0; i < node_terms_.cols(); ++i) {
    const Index row = std::ssize(source.points) + i;
    for (Index k = 0; k < terms; ++k) node_terms_(k, i) = design.values(row, k);
    node_terms_(terms, i) = design.offset[row];
  }
  measure_terms();
  if (!is_positive(integral(Vector::Zero(terms)))) {
    throw InputError("the offset's exponential overflows; an offset is a logarithm");
  }
  if (!is_smooth) tabulate();
} catch (const InputError& error) {
  throw InputError(mention_option("trend") + ": " + error.what());
}

DAAVM_INLINE void Trend::add_raster(Covariate covariate, std::size_t input,
                                    const TrendSource& source) {
  constexpr double rounded_cells = 1e-3;  // A file's header has few digits.
  const auto columns = static_cast<double>(covariate.values.cols());
  const auto rows = static_cast<double>(covariate.values.rows());
  auto& [name, values, corner, width, height] = covariate;
  if (width == 0 && height == 0) {
    corner = source.window.bounds().low;
    width = source.window.bounds().width() / columns;
    height = source.window.bounds().height() / rows;
  }
  if (values.size() == 0 || !is_finite(corner) || !is_positive(width) || !is_positive(height)) {
    throw InputError(in_quotes(name) + " needs values, a finite corner and cells of positive size");
  }
  const Box own{corner, {corner.x + columns * width, corner.y + rows * height}};
  const Box& box = source.domain.cover().bounds();
  if (std::max(own.low.x - box.low.x, box.high.x - own.high.x) > rounded_cells * width ||
      std::max(own.low.y - box.low.y, box.high.y - own.high.y) > rounded_cells * height) {
    throw InputError(in_quotes(name) + " covers " + box_text(own) + ", but the window has " +
                     box_text(box));
  }
  for (Index k = 1; k < values.cols(); ++k) {
    jumps_.x.push_back(corner.x + static_cast<double>(k) * width);
  }
  for (Index k = 1; k < values.rows(); ++k) {
    jumps_.y.push_back(corner.y + static_cast<double>(k) * height);
  }
  const Point scale{1 / width, 1 / height};
  rasters_.push_back({std::move(covariate), input, scale});
}

DAAVM_INLINE FormulaData Trend::data_at(const PointPattern& places,
                                        const TrendSource& source) const {
  FormulaData data{places.size(), {{"x"}, {"y"}}, [&](std::size_t row) {
                     const std::string place =
                         "(" + to_text(places[row].x, 10) + ", " + to_text(places[row].y, 10) + ")";
                     return row < source.points.size() ? source.name_point(row) + ", at " + place
                                                       : "in the window at " + place;
                   }};
  for (const Covariate& covariate : source.covariates) data.columns.push_back({covariate.name});
  for (FormulaColumn& column : data.columns) column.numbers.resize(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    data.columns[0].numbers[i] = places[i].x;
    data.columns[1].numbers[i] = places[i].y;
    for (const Grid& grid : rasters_) data.columns[grid.input].numbers[i] = grid.at(places[i]);
  }
  return data;
}

DAAVM_INLINE void Trend::measure_terms() {
  constexpr double least_own_variance = 1e-10;  // As a share of the term's.
  constexpr double least_variation = 1e-11;     // As a share of its mean: the rest is rounding.
  const Index terms = node_terms_.rows() - 1;
  origin_ = spreads_ = Vector::Zero(terms);
  if (terms == 0) return;
  Vector mean = origin_;
  Matrix covariance = Matrix::Zero(terms, terms);
  const auto share = [&](Index i) { return node_areas_[static_cast<std::size_t>(i)] / area_; };
  for (Index i = 0; i < node_terms_.cols(); ++i) {
    for (Index k = 0; k < terms; ++k) mean[k] += share(i) * node_terms_(k, i);
  }
  for (Index i = 0; i < node_terms_.cols(); ++i) {
    for (Index k = 0; k < terms; ++k) {
      const double weighted = share(i) * (node_terms_(k, i) - mean[k]);
      for (Index j = k; j < terms; ++j)
        covariance(j, k) += weighted * (node_terms_(j, i) - mean[j]);
    }
  }
  for (Index k = 0; k < terms; ++k) {
    const std::string name = in_quotes(names()[static_cast<std::size_t>(k)]);
    if (std::sqrt(covariance(k, k)) <= least_variation * std::abs(mean[k])) {
      throw InputError(name + " is the same all over the window");
    }
    const Cholesky so_far{covariance.topLeftCorner(k + 1, k + 1)};
    if (!so_far.ok() || std::pow(so_far.root()(k, k), 2) < least_own_variance * covariance(k, k)) {
      throw InputError(name + " is a combination of the terms before it; leave it out, or if it " +
                       "is a power or a product, centre its parts, as in I((x - 500)^2)");
    }
  }
  const Matrix precision = Cholesky{covariance}.inverse();
  for (Index k = 0; k < terms; ++k) spreads_[k] = 1 / std::sqrt(precision(k, k));
  origin_distance_ = std::sqrt(std::abs(mean.dot(product(precision, mean))));
  if (origin_distance_ <= furthest_zero) return;
  origin_ = mean;
  origin_distance_ = 0;
  for (Index i = 0; i < node_terms_.cols(); ++i) {
    for (Index k = 0; k < terms; ++k) node_terms_(k, i) -= mean[k];
  }
}

DAAVM_INLINE void Trend::tabulate() {
  constexpr Index most_values = Index{1} << 24U;
  if (rasters_.empty()) return;
  const Covariate& first = rasters_[0].covariate;
  const auto is_aligned = [&](const Grid& grid) {
    return grid.covariate.corner == first.corner && grid.scale == rasters_[0].scale &&
           grid.covariate.values.rows() == first.values.rows() &&
           grid.covariate.values.cols() == first.values.cols();
  };
  if (!std::ranges::all_of(rasters_, is_aligned) || first.values.size() * size() > most_values) {
    return;
  }
  const auto terms = static_cast<std::size_t>(size());
  std::vector<double> table(static_cast<std::size_t>(first.values.size()) * (terms + 1));
  for (Index column = 0; column < first.values.cols(); ++column) {
    for (Index up = 0; up < first.values.rows(); ++up) {
      const Point middle{first.corner.x + (static_cast<double>(column) + 0.5) * first.cell_width,
                         first.corner.y + (static_cast<double>(up) + 0.5) * first.cell_height};
      double* row = &table[rasters_[0].cell_of(middle) * (terms + 1)];
      row[terms] = terms_at(middle, {row, terms});
    }
  }
  table_ = std::move(table);
}

DAAVM_INLINE double Trend::terms_at(Point p, std::span<double> terms) const {
  if (!table_.empty()) {
    const double* row = &table_[rasters_[0].cell_of(p) * (terms.size() + 1)];
    std::copy_n(row, terms.size(), terms.begin());
    return row[terms.size()];
  }
  // Clearing it would take longer than the rest.
  std::array<double, max_covariates + 2> inputs;  // NOLINT(*-member-init)
  inputs[0] = p.x;
  inputs[1] = p.y;
  double missing = 0;  // A factor would hide an NA.
  for (const Grid& grid : rasters_) missing += 0 * (inputs[grid.input] = grid.at(p));
  const double offset = formula_->evaluate(inputs, terms);
  for (Index k = 0; double& term : terms) term -= origin_[k++];
  return offset + missing;
}

DAAVM_INLINE double Trend::evaluated(Point p, const Vector& coefficients) const {
  std::array<double, max_design_columns> terms;  // NOLINT(*-member-init)
  double value = terms_at(p, {terms.data(), static_cast<std::size_t>(size())});
  for (Index k = 0; k < size(); ++k) value += terms[static_cast<std::size_t>(k)] * coefficients[k];
  return value;
}

DAAVM_INLINE double Trend::integral(const Vector& coefficients, double power) const {
  double total = 0;
  const double* values = node_terms_.data();
  for (const double area : node_areas_) {
    double value = 0;
    for (Index k = 0; k < size(); ++k) value += *values++ * coefficients[k];
    total += area * std::exp(power * (value + *values++));
  }
  return total;
}

DAAVM_INLINE void Trend::add_to(Hash& hash) const {
  hash.add_each(names()).add_each(formula_->offset_names());
  for (const Grid& grid : rasters_) {
    const auto& [name, values, corner, width, height] = grid.covariate;
    hash.add(name).add(values.rows()).add(corner.x).add(corner.y).add(width).add(height);
    for (Index i = 0; i < values.size(); ++i) {
      hash.add(std::isnan(values.data()[i]) ? infinity : values.data()[i]);
    }
  }
}

}  // namespace daavm::detail
