#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "daavm/core/refinements.hpp"
#include "daavm/models/points/gibbs_setting.hpp"

namespace daavm::detail {

/// Besag's log pseudo-likelihood of the free points, as a Poisson regression (Berman and Turner).
/// The Hessian is that of Fisher scoring.
class GibbsPseudoLikelihood {
 public:
  explicit GibbsPseudoLikelihood(std::shared_ptr<const GibbsSetting> setting);

  /// The observed intensities, with no trend and a mild interaction.
  [[nodiscard]] Vector start() const;

  Expansion operator()(const Vector& theta) const;

 private:
  /// Log conditional intensities, each linear in the `natural` parameters: first those of the
  /// observed points, and then one for each node and type.
  struct Rows {
    struct Entry {
      Index parameter;
      double value;
    };
    struct Row {
      double constant;  ///< A node's includes the logarithm of its area.
      std::size_t end;  ///< Of its entries.
    };
    std::vector<Entry> entries;
    std::vector<Row> rows;
  };

  /// Whether parameter `k` enters through its logarithm.
  [[nodiscard]] bool is_logged(Index k) const;
  /// An interaction that is not log-linear is replaced by its tangent at `theta`.
  [[nodiscard]] Rows rows_at(const Vector& theta) const;

  std::shared_ptr<const GibbsSetting> setting_;
  Quadrature rule_;
  Rows fixed_rows_;  ///< If the interaction is log-linear.
};

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/models/points/gibbs_pseudo_likelihood.ipp"
#endif
