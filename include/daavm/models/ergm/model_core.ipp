#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "daavm/core/compiled.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/models/ergm/degeneracy.hpp"
#include "daavm/models/ergm/independent_fit.hpp"
#include "daavm/models/ergm/inner_sampler.hpp"
#include "daavm/models/ergm/model_core.hpp"

namespace daavm::detail::ergm {

struct ModelCore::Scratch::Parts {
  explicit Parts(std::shared_ptr<const Setup> model) : setup(std::move(model)), sampler(*setup) {}

  std::shared_ptr<const Setup> setup;  ///< Keeps alive what the sampler points to.
  InnerSampler sampler;
  std::vector<double> numbers;
  Changes changes;
};

DAAVM_INLINE ModelCore::Scratch::Scratch(const std::shared_ptr<const Setup>& setup)
    : parts_(std::make_unique<Parts>(setup)) {}
DAAVM_INLINE ModelCore::Scratch::Scratch(const Scratch& other)
    : parts_(other.parts_ ? std::make_unique<Parts>(other.parts_->setup) : nullptr) {}
DAAVM_INLINE ModelCore::Scratch::Scratch(Scratch&& other) noexcept = default;
DAAVM_INLINE ModelCore::Scratch& ModelCore::Scratch::operator=(const Scratch& other) {
  return *this = Scratch{other};
}
DAAVM_INLINE ModelCore::Scratch& ModelCore::Scratch::operator=(Scratch&& other) noexcept = default;
DAAVM_INLINE ModelCore::Scratch::~Scratch() = default;

DAAVM_INLINE ModelCore::ModelCore(Network network, const Formula& formula,
                                  const ErgmOptions& options, bool must_differ)
    : setup_(std::make_shared<const Setup>(std::move(network), formula, options, must_differ)),
      observed_(data(setup_->unknown.completion)) {}

DAAVM_INLINE const Network& ModelCore::network() const { return setup_->network; }

DAAVM_INLINE std::vector<std::string> ModelCore::parameter_names() const {
  return setup_->parameter_names;
}

DAAVM_INLINE Prior ModelCore::default_prior() const {
  std::vector<Marginal> marginals(setup_->free.size(), Normal{0, std::sqrt(coefficient_variance)});
  for (const Curve& curve : setup_->curves) marginals[curve.parameter + 1] = Gamma{2, 2};
  return Prior(marginals);
}

DAAVM_INLINE ModelCore::Data ModelCore::data(Graph graph) const {
  if (graph.nodes() != network().graph().nodes() ||
      graph.directed() != network().graph().directed()) {
    throw InputError("the graph must have the model's nodes, and be directed only if it is");
  }
  require_within(setup_->space, graph, network());
  Data y(std::move(graph));
  std::vector<double> sums;
  Changes space;
  recount(y, sums, space);
  return y;
}

DAAVM_INLINE double ModelCore::log_h(const Data& y, const Vector& theta) const {
  setup_->layout.check(theta);
  double sum = theta.dot(y.statistics_) + y.offset_;
  for (std::size_t at = 0; const Curve& curve : setup_->curves) {
    GeometricWeights weights(theta[curve.parameter + 1]);
    for (const double count : y.counts_[at++]) {
      weights.next();
      sum += theta[curve.parameter] * weights.weight * count;
    }
  }
  return sum;
}

DAAVM_INLINE ModelCore::Scratch ModelCore::scratch() const { return Scratch{setup_}; }

DAAVM_INLINE void ModelCore::advance(Data& y, const Vector& theta, int cycles, Rng& rng,
                                     Scratch& space) const {
  Scratch::Parts& parts = *space.parts_;
  setup_->layout.fill(theta, parts.numbers);
  parts.sampler.run(y.graph_, parts.numbers, cycles, rng);
  recount(y, parts.numbers, parts.changes);
}

DAAVM_INLINE void ModelCore::advance(Data& y, const Vector& theta, int cycles, Rng& rng) const {
  Scratch space = scratch();
  advance(y, theta, cycles, rng, space);
}

DAAVM_INLINE const PseudoLikelihood& ModelCore::pseudo_likelihood() const {
  if (!setup_->pseudo) throw InputError("a model that is simulation_only cannot be fitted");
  return *setup_->pseudo;
}

DAAVM_INLINE std::optional<KnownConstant> ModelCore::known_constant(const Vector& centre) const {
  return known_point(*setup_, centre);
}

DAAVM_INLINE double ModelCore::cycle_cost() const { return InnerSampler::cycle_cost(*setup_); }

DAAVM_INLINE std::vector<Warning> ModelCore::check(const Matrix& draws, int inner,
                                                   const SetupOptions& options) const {
  std::vector<Warning> warnings = setup_->doubts();
  if (setup_->terms.independent() || setup_->space.fixes_edges) return warnings;
  const Graph& seen = observed_.graph_;
  const Index tried = std::min<Index>(draws.rows(), seen.nodes() <= 30 ? 100 : 20);
  std::vector<int> failed(static_cast<std::size_t>(tried));
  parallel_for(tried, options.threads, [&](std::ptrdiff_t item) {
    Rng rng = Rng{options.seed}.stream("degeneracy", static_cast<std::uint64_t>(item));
    Scratch space = scratch();
    Scratch::Parts& parts = *space.parts_;
    setup_->layout.fill(draws.row(item * draws.rows() / tried).transpose(), parts.numbers);
    const auto sweep = [&](Graph& graph) { parts.sampler.run(graph, parts.numbers, 1, rng); };
    // The unknown ties are no part of the graph that was seen, yet count towards its size.
    const double dyads = setup_->blocks.possible_dyads(seen.directed());
    const double share = 1 - static_cast<double>(setup_->unknown.dyads.size()) / dyads;
    failed[item] =
        is_degenerate(seen, {dyads, share, !setup_->space.is_restricted()}, inner, sweep);
  });
  const auto failures = std::ranges::count(failed, 1);
  if (failures == 0 || 10 * failures < tried) return warnings;
  warnings.push_back(
      {"degenerate",
       "the model is degenerate: at " + std::to_string(failures) + " of " + std::to_string(tried) +
           " posterior draws its networks are nearly empty or " +
           "nearly full, or grow far past the data. Use gwesp and gwdegree in place of " +
           "triangle and star terms, or a smaller decay."});
  return warnings;
}

DAAVM_INLINE Fingerprint ModelCore::fingerprint() const {
  Hash data;
  Hash settings;
  const Graph& graph = network().graph();
  data.add(graph.nodes()).add(graph.directed());
  graph.for_each_edge([&](Node from, Node to) { data.add(from).add(to); });
  if (network().first_mode() > 0) data.add(std::string_view("modes")).add(network().first_mode());
  for (const Edge& dyad : network().unknown_ties()) data.add(-1 - dyad.from).add(dyad.to);
  for (const auto& entry : setup_->terms.entries()) entry.term->digest(settings);
  settings.add_each(observed_.statistics_).add_each(setup_->layout.fixed);
  setup_->space.digest(settings);
  return {data.value(), settings.add(setup_->sweep.max_two_paths).value()};
}

DAAVM_INLINE void ModelCore::recount(Data& y, std::vector<double>& sums, Changes& space) const {
  setup_->terms.count(y.graph_, sums, space);
  const CoefficientLayout& layout = setup_->layout;
  y.statistics_.resize(std::ssize(layout.free));
  for (Index at = 0; const int statistic : layout.free) {
    y.statistics_[at++] = statistic < 0 ? 0 : sums[statistic];
  }
  y.offset_ = std::inner_product(sums.begin(), sums.end(), layout.fixed.begin(), 0.0);
  y.counts_.resize(layout.curves.size());
  for (std::size_t at = 0; const Curve& curve : layout.curves) {
    const auto first = sums.begin() + curve.first;
    auto end = first + curve.size;
    while (end != first && end[-1] == 0) --end;
    y.counts_[at++].assign(first, end);
  }
}

DAAVM_INLINE const CoefficientLayout& ModelAccess::layout(const ModelCore& model) {
  return model.setup_->layout;
}

DAAVM_INLINE void ModelAccess::list_statistics(const ModelCore& model,
                                               std::vector<std::string>& names,
                                               std::vector<double>& values) {
  const Setup& setup = *model.setup_;
  for (std::size_t at = 0, curves = 0; at < setup.free.size(); ++at) {
    if (setup.free[at] >= 0) {
      names.push_back(setup.parameter_names[at]);
      values.push_back(model.observed_.statistics_[static_cast<Index>(at)]);
      continue;
    }
    for (int statistic = setup.curves[curves].first;
         const double count : model.observed_.counts_[curves]) {
      names.push_back(setup.terms.names()[statistic++]);
      values.push_back(count);
    }
    ++curves;
    ++at;
  }
}

DAAVM_INLINE void ModelAccess::require_kind(const ModelCore& model, bool curved,
                                            bool allows_unknown) {
  if (!curved && !model.setup_->curves.empty()) {
    throw InputError("a decay is to be estimated (fixed=FALSE, which is statnet's default), " +
                     std::string("which takes a CurvedErgm; or give it with fixed=TRUE"));
  }
  if (!allows_unknown && !model.network().unknown_ties().empty()) {
    throw InputError(std::string("the network has unknown ties, which takes a WithUnknownTies<") +
                     (curved ? "CurvedErgm>" : "Ergm>"));
  }
}

DAAVM_INLINE bool ModelAccess::is_tractable(const ModelCore& model) {
  const Setup& setup = *model.setup_;
  return setup.independent() && setup.pseudo && setup.pseudo->groups().exact;
}

DAAVM_INLINE Vector ModelAccess::score(const ModelCore& model, const Data& y, const Vector& theta) {
  model.setup_->layout.check(theta);
  Vector score = y.statistics_;
  for (std::size_t at = 0; const Curve& curve : model.setup_->curves) {
    GeometricWeights weights(theta[curve.parameter + 1]);
    for (const double count : y.counts_[at++]) {
      weights.next();
      score[curve.parameter] += weights.weight * count;
      score[curve.parameter + 1] += theta[curve.parameter] * weights.slope * count;
    }
  }
  return score;
}

DAAVM_INLINE void ModelAccess::advance_unknown(const ModelCore& model, Data& y, const Vector& theta,
                                               int cycles, Rng& rng, ModelCore::Scratch& space) {
  if (model.setup_->unknown.dyads.empty()) return;
  ModelCore::Scratch::Parts& parts = *space.parts_;
  model.setup_->layout.fill(theta, parts.numbers);
  parts.sampler.run_unknown(y.graph_, parts.numbers, cycles, rng);
  model.recount(y, parts.numbers, parts.changes);
}

DAAVM_INLINE std::vector<double> ModelAccess::unknown_values(const ModelCore& model,
                                                             const Data& y) {
  std::vector<double> tied;
  for (double position = 0; const auto& [from, to] : model.setup_->unknown.dyads) {
    if (y.graph_.has_edge(from, to)) tied.push_back(position);
    ++position;
  }
  return tied;
}

DAAVM_INLINE ModelCore::Data ModelAccess::completed(const ModelCore& model,
                                                    const std::vector<double>& values) {
  const std::vector<Edge>& dyads = model.setup_->unknown.dyads;
  Graph graph = model.network().graph();
  for (const double position : values) {
    if (!(position >= 0 && position < static_cast<double>(dyads.size()))) {
      throw InputError("the checkpoint has a tie that is not among the unknown ones");
    }
    const auto& [from, to] = dyads[static_cast<std::size_t>(position)];
    if (!graph.has_edge(from, to)) graph.add_edge(from, to);
  }
  return model.data(std::move(graph));
}

DAAVM_INLINE std::vector<double> block_groups(const std::string& constraints,
                                              const Network& network) {
  return sample_space(constraints, network).group;
}

}  // namespace daavm::detail::ergm
