#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "daavm/models/ergm/degree_sweep.hpp"
#include "daavm/models/ergm/log_odds.hpp"
#include "daavm/models/ergm/setup.hpp"
#include "daavm/models/ergm/swaps.hpp"
#include "daavm/models/ergm/word_sweep.hpp"

namespace daavm::detail::ergm {

/// The chain that suits a model, which must outlive it.
class InnerSampler {
 public:
  explicit InnerSampler(const Setup& model)
      : model_(&model),
        sweeper_({model.terms, model.blocks}, model.terms, model.blocks,
                 model.network.graph().directed(), model.sweep, &model.space) {
    if (model.space.fixes_edges) swapper_.emplace(model.terms, model.blocks, model.space);
    const Graph& graph = model.network.graph();
    if (!model.tuned || graph.directed() || model.space.is_restricted()) return;
    if (DegreeSweep::suits(model.terms, model.blocks)) {
      by_degrees_.emplace(model.terms, model.blocks, model.sweep.max_two_paths);
    } else if (WordSweep::suits(model.terms, model.blocks, graph, model.sweep)) {
      by_words_.emplace(model.terms, model.blocks);
    }
  }

  void run(Graph& graph, const std::vector<double>& coefficients, int cycles, Rng& rng) {
    if (swapper_) return swapper_->run(graph, coefficients, cycles, rng);
    if (by_words_) return by_words_->run(graph, coefficients, cycles, rng);
    if (by_degrees_ && by_degrees_->run(graph, coefficients, cycles, rng)) return;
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
    if (model.space.fixes_edges) return a_move * Swapper::moves_an_edge * edges;
    const double dyads = model.blocks.possible_dyads(graph.directed());
    const double paths = model.terms.reach() >= 2 ? static_cast<double>(two_path_count(graph)) : 0;
    const bool skips = model.blocks.skips && !model.terms.any(&TermShape::opaque);
    return a_visit * (skips ? std::min(graph.nodes() + 2 * edges + paths / 2, dyads) : dyads);
  }

 private:
  [[nodiscard]] int needed(int cycles) const {
    return model_->independent() ? std::min(cycles, 1) : cycles;
  }

  const Setup* model_;
  Sweeper<LogOdds> sweeper_;
  std::optional<Swapper> swapper_;
  std::optional<DegreeSweep> by_degrees_;
  std::optional<WordSweep> by_words_;
};

}  // namespace daavm::detail::ergm
