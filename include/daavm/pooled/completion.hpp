#pragma once

#include <algorithm>
#include <cmath>
#include <memory>

#include "daavm/core/matrix_loops.hpp"
#include "daavm/diagnostics/convergence.hpp"
#include "daavm/pooled/inner_chain.hpp"

namespace daavm::detail {

/// A source whose chains start as the observed data, or as one typical completion of them.
struct SettledSource : ChainSource {
  /// The cycles that a completion takes for an effective draw of its slowest score.
  int completion_memory = 0;

  /// The cycles in which a completion follows theta to another point of the posterior.
  [[nodiscard]] int completion_length() const {
    constexpr int memories = 3;  // They leave a four-hundredth of an exponential lag.
    return memories * completion_memory;
  }
};

/// Runs a completion at `centre` until it is typical, and then measures its memory. The model's own
/// may lie hundreds of sds away, which no inner length allows for.
inline SettledSource settled_source(const ChainSource& source, const Prior& prior,
                                    const Vector& centre, int inner, const SetupOptions& options) {
  constexpr int least_settling = 64;
  constexpr Index measured_cycles = 256;
  SettledSource settled{source};
  if (!source.has_unseen_data) return settled;

  Rng rng = Rng{options.seed}.stream("typical completion");
  const std::shared_ptr<InnerChain> typical = source.start();
  typical->advance_unseen(centre, std::max(least_settling, completion_settling * inner), rng);
  const SearchSpace space{prior};
  const Vector free = space.coordinates().to_free(centre);
  Matrix scores(source.coupled, measured_cycles);
  for (Index cycle = 0; cycle < measured_cycles; ++cycle) {
    report_setup(options);
    typical->advance_unseen(centre, 1, rng);
    set_column(scores, cycle, typical->score(space, free));
  }
  double memory = 1;
  Matrix series(measured_cycles, 1);
  for (Index i = 0; i < scores.rows(); ++i) {
    for (Index cycle = 0; cycle < measured_cycles; ++cycle) series(cycle) = scores(i, cycle);
    // A score that never changes has no ESS, and no memory.
    memory = std::fmax(memory, measured_cycles / ess_mean(series));
  }
  settled.completion_memory = static_cast<int>(std::ceil(memory));
  settled.start = [start = source.start, typical] {
    std::unique_ptr<InnerChain> chain = start();
    chain->restart_from(*typical);
    return chain;
  };
  return settled;
}

}  // namespace daavm::detail
