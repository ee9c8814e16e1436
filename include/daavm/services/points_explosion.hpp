#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "daavm/estimators/pseudo_likelihood.hpp"
#include "daavm/estimators/trust_region.hpp"
#include "daavm/sampler/options.hpp"

// A pair attraction grows with the square of a cluster's size, so past some size a cluster fills
// the window up to the hard core's limit. Where the data ask for such an attraction, no inner chain
// is long enough, and the set-up would go on lengthening it for hours.

namespace daavm::detail::services {

/// Whether a chain from the data passes `limit` points within `cycles`.
template <AuxiliaryModel M>
bool grows_past(const M& model, const Vector& theta, std::size_t limit, int cycles, Rng rng) {
  constexpr int stride = 4;  // A dense pattern is slow, so the chain must not run far past it.
  Simulator<M> simulator{model};
  try {
    for (int done = 0; done < cycles; done += stride) {
      if (simulator.advance(theta, stride, rng).size() > limit) return true;
    }
  } catch (const RunawayError&) {
    return true;
  }
  return false;
}

/// Throws if half of a few long chains from the data explode at `theta`, which is `what`.
template <AuxiliaryModel M>
void require_stable(const M& model, const Vector& theta, const std::string& what,
                    const SetupOptions& setup) {
  constexpr std::size_t restarts = 6;
  constexpr std::size_t proposals = 2'000'000;  // In a restart.
  constexpr std::size_t fewest_cycles = 32;
  constexpr std::size_t most_cycles = 8192;
  const std::size_t points = model.observed().size();
  const std::size_t limit = 4 * points + 100;
  const auto cycles =
      static_cast<int>(std::clamp(proposals / (points + 1), fewest_cycles, most_cycles));
  std::size_t exploded = 0;
  for (std::size_t restart = 0; restart < restarts && 2 * exploded < restarts; ++restart) {
    report_setup(setup);
    exploded += grows_past(model, theta, limit, cycles, Rng{}.stream("explosion", restart)) ? 1 : 0;
  }
  if (2 * exploded < restarts) return;
  std::vector<std::string> values;
  for (Index k = 0; const std::string& name : model.parameter_names()) {
    values.push_back(name + " = " + to_text(theta[k++], 3));
  }
  throw InputError("the model explodes on these data: at " + what + ", " + join(values) +
                   ", simulations from the " + std::to_string(points) + " points grow past " +
                   std::to_string(limit) +
                   ", as attracting pairs pack together. For a clustered pattern use option "
                   "`model` geyer or area, and for an uneven habitat option `trend`; or keep gamma "
                   "at most 1 with option `prior`");
}

/// Tries the pseudo-likelihood's mode, and then the mode under short chains, which cannot stray.
/// Someone who gives the inner length has chosen to go on, and a stored run always continues.
template <PseudoLikelihoodModel M>
void refuse_explosion(const M& model, const Prior& prior, const RunOptions& run) {
  constexpr int short_inner = 64;
  const std::filesystem::path folder = run.checkpoint.folder;
  if (run.inner || (run.checkpoint.resume && exists(folder / "checkpoint.bin"))) return;
  SetupOptions setup = setup_options(run);
  setup.seed = 1;  // The verdict is about the data.
  const Prior allowed = prior_for(model, prior);
  const SearchSpace space{allowed};
  const Vector safe = checked_start(space, allowed.location());
  const Vector guess = first_guess(model, space, safe).free;
  require_stable(model, space.coordinates().from_free(guess), "the pseudo-likelihood's estimate",
                 setup);
  ScoreSampler scores{model, space, setup};
  const Vector mode = approach_mode(scores, allowed_start(scores, guess), safe, short_inner).free;
  require_stable(model, space.coordinates().from_free(mode), "the posterior's mode", setup);
}

}  // namespace daavm::detail::services
