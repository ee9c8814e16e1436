#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "daavm/core/refinements.hpp"
#include "daavm/models/points/interactions.hpp"
#include "daavm/models/points/point_index.hpp"
#include "daavm/models/points/window.hpp"

namespace daavm::detail {

/// Besag's log pseudo-likelihood: the log conditional intensities of the points, less the
/// conditional intensity's integral over the window. The Hessian is that of Fisher scoring.
class PointPseudoLikelihood {
 public:
  PointPseudoLikelihood(const PointPattern& points, const Window& window, Interaction interaction);

  /// The observed intensity, with a mild interaction.
  [[nodiscard]] Vector start() const;

  Expansion operator()(const Vector& theta) const;

 private:
  using Neighbour = std::pair<std::size_t, double>;

  [[nodiscard]] std::vector<std::vector<double>> point_sums(
      const std::vector<Potential>& potentials) const;

  /// Lists the points near `place` but for `self`. False if one is within the hard core.
  bool find(Point place, std::size_t self, std::vector<Neighbour>& neighbours) const;

  /// log h with a point, less log h without. `sums` lack it if `sign` is 1, and hold it if -1.
  static double log_ratio(const Potential& potential, const std::vector<double>& sums,
                          const std::vector<Neighbour>& neighbours, double sign);

  Interaction interaction_;
  PointIndex index_;
  PointPattern nodes_;
  double node_area_;
};

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/models/points/pseudo_likelihood.ipp"
#endif
