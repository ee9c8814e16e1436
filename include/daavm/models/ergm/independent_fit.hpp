#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "daavm/core/symmetric.hpp"
#include "daavm/models/ergm/dyad_groups.hpp"
#include "daavm/models/ergm/pseudo_likelihood.hpp"

// With the coefficients of its dependent terms at zero, a model's normalising constant is a product
// over the dyads.

namespace daavm::detail::ergm {

/// The variance of the default prior.
inline constexpr double coefficient_variance = 10;

/// The mode of `likelihood` times the default prior, which is concave, by Newton's method.
inline Vector logistic_mode(const PseudoLikelihood& likelihood, Index parameters) {
  constexpr int most_steps = 60;
  const auto penalty = [](const Vector& at) { return at.squaredNorm() / coefficient_variance / 2; };
  Vector theta = Vector::Zero(parameters);
  for (int done = 0; done < most_steps && parameters > 0; ++done) {
    const Expansion here = likelihood(theta);
    const Vector gradient = here.gradient - theta / coefficient_variance;
    Matrix precision = -here.hessian;
    precision.diagonal().array() += 1 / coefficient_variance;
    const Cholesky factor(precision);
    if (!factor.ok()) break;
    Vector step = factor.solve(gradient);
    if (!(step.dot(gradient) > 1e-10)) break;
    for (int halved = 0; halved < most_steps; ++halved, step /= 2) {
      const Vector next = theta + step;
      if (likelihood.value(next) - penalty(next) >= here.value - penalty(theta)) break;
    }
    theta += step;
  }
  return theta;
}

/// The log of the sum of h over all values of the grouped dyads, if they are independent.
inline double log_constant(const DyadGroups& groups, const std::vector<double>& coefficients) {
  double sum = 0;
  for (const DyadGroups::Group& group : groups.groups()) {
    double eta = 0;
    for (const Change& change : groups.changes(group)) {
      eta += coefficients[change.statistic] * change.value;
    }
    sum += group.dyads * (std::max(eta, 0.0) + std::log1p(std::exp(-std::abs(eta))));
  }
  return sum;
}

/// The fit of the dyad-independent terms alone, or of those that read no attribute if the dyads
/// are of too many kinds to count. Nothing if an offset stands in the way.
inline std::optional<KnownConstant> independent_fit(const TermList& terms,
                                                    const CoefficientLayout& layout,
                                                    const Graph& graph) {
  std::vector<Index> parameter_of(layout.fixed.size(), -1);
  for (Index at = 0; const int statistic : layout.free) parameter_of[statistic] = at++;
  for (const bool with_attributes : {true, false}) {
    TermList kept;
    CoefficientLayout own;
    std::vector<Index> parameters;
    for (const TermList::Entry& entry : terms.entries()) {
      const TermShape& shape = entry.term->shape();
      const bool is_offset = parameter_of[entry.first] < 0;
      if (is_offset && !shape.independent) return std::nullopt;
      const bool is_plain = shape.key.empty() && !shape.opaque;
      if (!shape.independent || !(is_offset || is_plain || with_attributes)) continue;
      kept.add(entry.term);
      for (int statistic = entry.first; statistic < entry.first + entry.size; ++statistic) {
        if (!is_offset) {
          own.free.push_back(static_cast<int>(own.fixed.size()));
          parameters.push_back(parameter_of[statistic]);
        }
        own.fixed.push_back(layout.fixed[statistic]);
      }
    }
    const PseudoLikelihood likelihood(DyadGrouper(kept, graph).run(), own);
    if (!likelihood.groups().exact) continue;
    const Vector mode = logistic_mode(likelihood, std::ssize(parameters));
    std::vector<double> coefficients;
    own.fill(mode, coefficients);
    KnownConstant known{Vector::Zero(std::ssize(layout.free)),
                        log_constant(likelihood.groups(), coefficients)};
    for (Index at = 0; at < mode.size(); ++at) known.theta[parameters[at]] = mode[at];
    return known;
  }
  return std::nullopt;
}

}  // namespace daavm::detail::ergm
