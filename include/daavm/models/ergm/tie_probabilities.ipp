#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/core/compiled.hpp"
#include "daavm/models/ergm/log_odds.hpp"
#include "daavm/models/ergm/setup.hpp"
#include "daavm/models/ergm/tie_probabilities.hpp"

namespace daavm {

DAAVM_INLINE std::vector<double> tie_probabilities(const detail::ergm::ModelCore& model,
                                                   const Matrix& draws, int inner, int count,
                                                   const SetupOptions& options) {
  namespace ergm = detail::ergm;
  if (draws.rows() == 0 || count < 1) throw InputError("tie probabilities need at least one draw");
  constexpr int settling_rounds = 5;
  const ergm::Setup& setup = ergm::ModelAccess::setup(model);
  const std::vector<Edge>& dyads = model.network().unknown_ties();
  std::vector<double> chances(dyads.size());
  Rng rng = Rng{options.seed}.stream("tie probabilities");
  ergm::ModelCore::Data y = model.observed();
  ergm::ModelCore::Scratch space = model.scratch();
  ergm::LogOdds odds(setup.terms, setup.blocks);
  std::vector<double> coefficients;
  int used = 0;
  for (Index item = 0; item < count; ++item) {
    detail::report_setup(options);
    const Vector theta = draws.row(item * draws.rows() / count).transpose();
    try {
      const int cycles = std::max(inner, 1) * (used == 0 ? settling_rounds : 1);
      ergm::ModelAccess::advance_unknown(model, y, theta, cycles, rng, space);
    } catch (const RunawayError&) {
      y = model.observed();
      continue;
    }
    ++used;
    Graph graph = y.graph();
    setup.layout.fill(theta, coefficients);
    odds.prepare(coefficients, graph);
    odds.cover(ergm::highest_degree(graph));
    for (std::size_t at = 0; const auto& [from, to] : dyads) {
      double chance = graph.has_edge(from, to) ? 1 : 0;
      if (setup.space.may_toggle(graph, from, to)) {
        const bool tied = chance == 1;
        if (tied) graph.remove_edge(from, to);
        chance = 1 / (1 + std::exp(-odds.at(from, to)));
        if (tied) graph.add_edge(from, to);
      }
      chances[at++] += chance;
    }
  }
  for (double& chance : chances) chance /= used;
  return chances;
}

}  // namespace daavm
