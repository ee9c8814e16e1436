#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "daavm/core/refinements.hpp"
#include "daavm/models/potts/site_field.hpp"

namespace daavm::detail::potts {

/// Besag's log pseudo-likelihood with a field, which is that of a multinomial logit. A site whose
/// label is negative is left out, and is nobody's neighbour.
class SitePseudoLikelihood {
 public:
  /// The arguments must outlive this.
  SitePseudoLikelihood(const SiteField& field, const std::vector<int>& labels)
      : field_(&field), labels_(&labels), counts_(labels.size() * field.colors()) {
    for (const auto& [a, b] : field.graph().pairs()) {
      if (labels[a] < 0 || labels[b] < 0) continue;
      ++counts_[a * field.colors() + labels[b]];
      ++counts_[b * field.colors() + labels[a]];
    }
  }

  Expansion operator()(const Vector& theta) const {
    const Index p = field_->parameters();
    Expansion sum{0, Vector::Zero(p), Matrix::Zero(p, p)};
    std::vector<double> chances(field_->colors());
    for (Index site = 0; site < std::ssize(*labels_); ++site) {
      if ((*labels_)[site] >= 0) add_site(site, theta, chances, sum);
    }
    for (Index j = 0; j < p; ++j) {
      for (Index i = 0; i < j; ++i) sum.hessian(i, j) = sum.hessian(j, i);
    }
    return sum;
  }

 private:
  /// Adds to the Hessian's lower triangle only.
  void add_site(Index site, const Vector& theta, std::vector<double>& chances,
                Expansion& sum) const {
    const FieldDesign& design = field_->design();
    const Index colors = field_->colors();
    const int own = (*labels_)[site];
    // Counts are taken from the site's own, so that none cancels where its colour is all but sure.
    const auto excess = [&](Index color) {
      return static_cast<double>(counts_[site * colors + color] - counts_[site * colors + own]);
    };
    for (Index color = 0; color < colors; ++color) {
      chances[color] = theta[0] * excess(color) + design.at(site, color, theta);
    }
    const double best = std::ranges::max(chances);
    sum.value += chances[own] - best;
    double total = 0, mean = 0;
    for (double& chance : chances) total += chance = std::exp(chance - best);
    sum.value -= std::log(total);
    for (Index color = 0; color < colors; ++color)
      mean += (chances[color] /= total) * excess(color);
    sum.gradient[0] -= mean;

    const Matrix& x = design.terms().values;
    for (Index color = 0; color < colors; ++color) {
      const double deviation = excess(color) - mean;
      sum.hessian(0, 0) -= chances[color] * deviation * deviation;
      for (Index term = 0; color > 0 && term < design.size(); ++term) {
        const Index row = design.place(color, term);
        const double weighted = chances[color] * x(site, term);
        sum.gradient[row] += (color == own ? x(site, term) : 0) - weighted;
        sum.hessian(row, 0) -= weighted * deviation;
        for (Index other = 1; other <= color; ++other) {
          const double share = weighted * ((other == color ? 1 : 0) - chances[other]);
          for (Index second = 0; second < (other == color ? term + 1 : design.size()); ++second) {
            sum.hessian(row, design.place(other, second)) -= share * x(site, second);
          }
        }
      }
    }
  }

  const SiteField* field_;
  const std::vector<int>* labels_;
  std::vector<int> counts_;  ///< Of each site's neighbours in each colour.
};

}  // namespace daavm::detail::potts
