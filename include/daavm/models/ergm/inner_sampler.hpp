#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "daavm/models/ergm/degree_sweep.hpp"
#include "daavm/models/ergm/dense_sweep.hpp"
#include "daavm/models/ergm/log_odds.hpp"
#include "daavm/models/ergm/setup.hpp"
#include "daavm/models/ergm/swaps.hpp"
#include "daavm/models/ergm/sweep.hpp"

namespace daavm::detail::ergm {

/// The chain that suits a model, which must outlive it. Every sweep has the plain one's law from
/// any graph, so the graph at hand may choose among them.
class InnerSampler {
 public:
  explicit InnerSampler(const Setup& model)
      : model_(&model),
        sweeper_({model.terms, model.blocks}, model.terms, model.blocks,
                 model.network.graph().directed(), model.sweep, &model.space) {
    if (Swapper::moves_an_edge(model.space) > 0)
      swapper_.emplace(model.terms, model.blocks, model.space);
    if (!model.sweep.counts_bits() || model.network.graph().directed() ||
        model.space.is_restricted()) {
      return;
    }
    if (DegreeSweep::serves(model.terms, model.blocks))
      by_degrees_.emplace(model.terms, model.blocks, model.sweep.max_two_paths);
#ifdef DAAVM_X86_KERNELS
    if (DenseSweep::serves(model.terms, model.blocks, model.sweep))
      dense_.emplace(model.terms, model.blocks);
#endif
  }

  void run(Graph& graph, const std::vector<double>& coefficients, int cycles, Rng& rng) {
    if (swapper_) {
      if (model_->space.fixes_edges) return swapper_->run(graph, coefficients, cycles, rng);
      for (int done = 0; done < cycles; ++done) {
        sweeper_.run(graph, coefficients, 1, rng);
        swapper_->run(graph, coefficients, 1, rng);
      }
      return;
    }
#ifdef DAAVM_X86_KERNELS
    if (dense_ && DenseSweep::pays(graph, model_->terms))
      return dense_->run(graph, coefficients, cycles, rng);
#endif
    if (by_degrees_ && DegreeSweep::pays(graph) &&
        by_degrees_->run(graph, coefficients, cycles, rng)) {
      return;
    }
    sweeper_.run(graph, coefficients, needed(cycles), rng);
  }

  void run_unknown(Graph& graph, const std::vector<double>& coefficients, int cycles, Rng& rng) {
    sweeper_.run(graph, coefficients, needed(cycles), rng, model_->unknown.ranks);
  }

  /// In nanoseconds, roughly.
  static double cycle_cost(const Setup& model) {
    constexpr double a_visit = 35;
    constexpr double a_move = 150;
    const Graph& graph = model.network.graph();
    const auto edges = static_cast<double>(graph.edge_count());
    const double moves = a_move * Swapper::moves_an_edge(model.space) * edges;
    if (model.space.fixes_edges) return moves;
    const double dyads = model.blocks.possible_dyads(graph.directed());
    const double paths = model.terms.reach() >= 2 ? static_cast<double>(two_path_count(graph)) : 0;
    const bool skips = model.blocks.skips && !model.terms.any(&TermShape::opaque);
    return moves +
           a_visit * (skips ? std::min(graph.nodes() + 2 * edges + paths / 2, dyads) : dyads);
  }

 private:
  [[nodiscard]] int needed(int cycles) const {
    return model_->independent() ? std::min(cycles, 1) : cycles;
  }

  const Setup* model_;
  Sweeper<LogOdds> sweeper_;
  std::optional<Swapper> swapper_;
  std::optional<DegreeSweep> by_degrees_;
#ifdef DAAVM_X86_KERNELS
  std::optional<DenseSweep> dense_;
#endif
};

}  // namespace daavm::detail::ergm
