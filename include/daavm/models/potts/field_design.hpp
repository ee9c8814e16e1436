#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/distributions.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/models/potts/site_weights.hpp"

namespace daavm::detail::potts {

struct Scaling {
  double mean = 0;
  double sd = 0;  ///< Exactly 0 if the values are all the same.
};

/// Of the values that are not NaN.
inline Scaling scaling_of(const double* values, Index size) {
  double count = 0, mean = 0, scatter = 0;
  for (Index i = 0; i < size; ++i) {
    if (std::isnan(values[i])) continue;
    const double gap = values[i] - mean;
    mean += gap / ++count;
    scatter += gap * (values[i] - mean);
  }
  return {mean, count > 0 ? std::sqrt(scatter / count) : 0};
}

/// Small enough that the kernels' sums and squares of such numbers are finite.
inline float bounded_float(double value) {
  constexpr double largest = 1e9;
  return static_cast<float>(std::clamp(value, -largest, largest));
}

/// An external field. Its coefficients follow theta, colour by colour from the second. The kernels
/// get the terms standardised, so that floats hold them whatever their unit.
class FieldDesign {
 public:
  FieldDesign(FieldTerms terms, const SiteLayout& layout, Index colors)
      : terms_(std::move(terms)), colors_(colors) {
    const Index sites = std::ssize(layout.places());
    if ((size() > 0 && terms_.values.rows() != sites) || std::ssize(terms_.names) != size() ||
        (has_offset() && terms_.offset.size() != sites)) {
      throw InputError("a field needs a name for each term, and a value for each of the " +
                       std::to_string(sites) + " sites");
    }
    Index varying = 0;
    for (Index term = 0; term < size() + Index{has_offset()}; ++term) {
      scalings_.push_back(scaling_of(column(term), sites));
      if (!std::all_of(column(term), column(term) + sites,
                       [](double x) { return std::isfinite(x); }) ||
          !std::isfinite(scalings_.back().sd)) {
        throw InputError("the field's " +
                         (term < size() ? "term '" + terms_.names[term] + "'" : "offset") +
                         " must be finite at every site");
      }
      varying += Index{scalings_.back().sd > 0};
    }
    covariates_ = {layout, varying};
    for (Index term = 0, next = 0; const auto& [mean, sd] : scalings_) {
      const double* const values = column(term++);
      if (sd == 0) continue;
      for (Index site = 0; site < sites; ++site) {
        covariates_.set(layout.places()[site], next, (values[site] - mean) / sd);
      }
      ++next;
    }
  }

  [[nodiscard]] const FieldTerms& terms() const { return terms_; }
  [[nodiscard]] Index size() const { return terms_.values.cols(); }
  [[nodiscard]] bool has_offset() const { return terms_.offset.size() > 0; }
  /// Where theta holds a coefficient.
  [[nodiscard]] Index place(Index color, Index term) const {
    return 1 + (color - 1) * size() + term;
  }

  /// A term's values. The offset follows the last.
  [[nodiscard]] const double* column(Index term) const {
    return term < size() ? &terms_.values(0, term) : terms_.offset.data();
  }

  [[nodiscard]] double at(Index site, Index color, const Vector& theta) const {
    if (color == 0) return 0;
    double sum = has_offset() ? terms_.offset[site] : 0;
    for (Index term = 0; term < size(); ++term)
      sum += theta[place(color, term)] * terms_.values(site, term);
    return sum;
  }

  /// It refers to `linear`.
  [[nodiscard]] WeightRecipe recipe(const Vector& theta, std::vector<float>& linear) const {
    const Index width = 1 + covariates_.columns;
    linear.assign(colors_ * width, 0);
    for (Index color = 1; color < colors_; ++color) {
      double intercept = 0;
      for (Index term = 0, next = 1; const auto& [mean, sd] : scalings_) {
        const double coefficient = term < size() ? theta[place(color, term)] : 1;
        intercept += coefficient * mean;
        if (sd > 0) linear[color * width + next++] = bounded_float(coefficient * sd);
        ++term;
      }
      linear[color * width] = bounded_float(intercept);
    }
    return {colors_, &covariates_, linear.data()};
  }

  /// A term's effect over one sd of its values is within a few units, and so is the field where
  /// every term is at its mean.
  [[nodiscard]] Normal default_prior(Index term) const {
    constexpr double typical_effect = 2;
    const Scaling& own = scalings_[term];
    if (own.sd > 0) return {0, typical_effect / own.sd};
    double variance = 1;
    for (Index other = 0; other < size(); ++other) {
      const Scaling& scaling = scalings_[other];
      if (scaling.sd > 0) variance += std::pow(scaling.mean / scaling.sd, 2);
    }
    return {0, typical_effect * std::sqrt(variance) / (own.mean != 0 ? std::abs(own.mean) : 1)};
  }

 private:
  FieldTerms terms_;
  Index colors_;
  std::vector<Scaling> scalings_;  ///< Of each term, and then of the offset.
  SiteValues covariates_;          ///< Those of them that vary.
};

}  // namespace daavm::detail::potts
