#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "daavm/core/compiled.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/models/ergm/degeneracy.hpp"
#include "daavm/models/ergm/independent_fit.hpp"
#include "daavm/models/ergm/log_odds.hpp"
#include "daavm/models/ergm/model.hpp"
#include "daavm/models/ergm/setup.hpp"

namespace daavm {

struct Ergm::Scratch::Parts {
  explicit Parts(std::shared_ptr<const Setup> model)
      : setup(std::move(model)),
        sweeper({setup->terms, setup->blocks}, setup->terms, setup->blocks,
                setup->network.graph().directed(), setup->sweep) {}

  std::shared_ptr<const Setup> setup;  ///< Keeps alive what the sweeper points to.
  detail::ergm::Sweeper<detail::ergm::LogOdds> sweeper;
  std::vector<double> numbers;
  detail::ergm::Changes changes;
};

DAAVM_INLINE Ergm::Scratch::Scratch(const std::shared_ptr<const Setup>& setup)
    : parts_(std::make_unique<Parts>(setup)) {}
DAAVM_INLINE Ergm::Scratch::Scratch(const Scratch& other)
    : parts_(other.parts_ ? std::make_unique<Parts>(*other.parts_) : nullptr) {}
DAAVM_INLINE Ergm::Scratch::Scratch(Scratch&& other) noexcept = default;
DAAVM_INLINE Ergm::Scratch& Ergm::Scratch::operator=(const Scratch& other) {
  return *this = Scratch{other};
}
DAAVM_INLINE Ergm::Scratch& Ergm::Scratch::operator=(Scratch&& other) noexcept = default;
DAAVM_INLINE Ergm::Scratch::~Scratch() = default;

DAAVM_INLINE Ergm::Ergm(Network network, const Formula& formula, const ErgmOptions& options)
    : setup_(std::make_shared<const Setup>(std::move(network), formula, options)),
      observed_(data(setup_->network.graph())) {}

DAAVM_INLINE const Network& Ergm::network() const { return setup_->network; }

DAAVM_INLINE std::vector<std::string> Ergm::parameter_names() const {
  std::vector<std::string> names;
  for (const int at : setup_->layout.free) names.push_back(terms().names()[at]);
  return names;
}

DAAVM_INLINE Prior Ergm::default_prior() const {
  return Prior(std::vector<Marginal>(setup_->free.size(), Normal{0, std::sqrt(10.0)}));
}

DAAVM_INLINE Ergm::Data Ergm::data(Graph graph) const {
  if (graph.nodes() != network().graph().nodes() ||
      graph.directed() != network().graph().directed()) {
    throw InputError("the graph must have the model's nodes, and be directed only if it is");
  }
  Data y(std::move(graph));
  std::vector<double> sums;
  detail::ergm::Changes space;
  recount(y, sums, space);
  return y;
}

DAAVM_INLINE double Ergm::log_h(const Data& y, const Vector& theta) const {
  setup_->layout.check(theta);
  return theta.dot(y.statistics_) + y.offset_;
}

DAAVM_INLINE Ergm::Scratch Ergm::scratch() const { return Scratch{setup_}; }

DAAVM_INLINE void Ergm::advance(Data& y, const Vector& theta, int cycles, Rng& rng,
                                Scratch& space) const {
  setup_->layout.fill(theta, space.parts_->numbers);
  // With independent dyads the first sweep is already an exact draw.
  const int sweeps = terms().independent() ? std::min(cycles, 1) : cycles;
  space.parts_->sweeper.run(y.graph_, space.parts_->numbers, sweeps, rng);
  recount(y, space.parts_->numbers, space.parts_->changes);
}

DAAVM_INLINE void Ergm::advance(Data& y, const Vector& theta, int cycles, Rng& rng) const {
  Scratch space = scratch();
  advance(y, theta, cycles, rng, space);
}

DAAVM_INLINE const detail::ergm::PseudoLikelihood& Ergm::pseudo_likelihood() const {
  if (!setup_->pseudo) throw InputError("a model that is simulation_only cannot be fitted");
  return *setup_->pseudo;
}

DAAVM_INLINE bool Ergm::is_tractable() const {
  return terms().independent() && setup_->pseudo && setup_->pseudo->groups().exact;
}

DAAVM_INLINE double Ergm::log_likelihood(const Vector& theta) const {
  if (!is_tractable()) throw InputError("this model's likelihood cannot be evaluated");
  return setup_->pseudo->value(theta);
}

DAAVM_INLINE std::optional<KnownConstant> Ergm::known_constant(const Vector& /*centre*/) const {
  return detail::ergm::independent_fit(terms(), setup_->layout, observed_.graph_);
}

DAAVM_INLINE double Ergm::cycle_cost() const {
  constexpr double nanoseconds_a_visit = 35;
  const Graph& graph = observed_.graph_;
  const std::int64_t paths = terms().reach() >= 2 ? detail::ergm::two_path_count(graph) : 0;
  const std::int64_t visits = graph.nodes() + 2 * graph.edge_count() + paths / 2;
  return nanoseconds_a_visit * static_cast<double>(std::min(visits, graph.dyad_count()));
}

DAAVM_INLINE std::vector<Warning> Ergm::check(const Matrix& draws, int inner,
                                              const SetupOptions& options) const {
  if (terms().independent()) return {};
  const Index tried = std::min<Index>(draws.rows(), observed_.graph_.nodes() <= 30 ? 100 : 20);
  std::vector<int> failed(static_cast<std::size_t>(tried));
  detail::parallel_for(tried, options.threads, [&](std::ptrdiff_t item) {
    Rng rng = Rng{options.seed}.stream("degeneracy", static_cast<std::uint64_t>(item));
    Scratch space = scratch();
    setup_->layout.fill(draws.row(item * draws.rows() / tried).transpose(), space.parts_->numbers);
    failed[item] = detail::ergm::is_degenerate(observed_.graph_, inner, [&](Graph& graph) {
      space.parts_->sweeper.run(graph, space.parts_->numbers, 1, rng);
    });
  });
  const auto failures = std::ranges::count(failed, 1);
  if (failures == 0 || 10 * failures < tried) return {};
  return {{"degenerate",
           "the model is degenerate: at " + std::to_string(failures) + " of " +
               std::to_string(tried) + " posterior draws its networks are nearly empty or " +
               "nearly full, or grow far past the data. Use gwesp and gwdegree in place of " +
               "triangle and star terms, or a smaller decay."}};
}

DAAVM_INLINE Fingerprint Ergm::fingerprint() const {
  detail::Hash data;
  detail::Hash settings;
  const Graph& graph = observed_.graph_;
  data.add(graph.nodes()).add(graph.directed());
  graph.for_each_edge([&](Node from, Node to) { data.add(from).add(to); });
  for (const auto& entry : terms().entries()) entry.term->digest(settings);
  settings.add_each(observed_.statistics_).add_each(setup_->layout.fixed);
  return {data.value(), settings.add(setup_->sweep.max_two_paths).value()};
}

DAAVM_INLINE const detail::ergm::TermList& Ergm::terms() const { return setup_->terms; }

DAAVM_INLINE void Ergm::recount(Data& y, std::vector<double>& sums,
                                detail::ergm::Changes& space) const {
  terms().count(y.graph_, sums, space);
  const detail::ergm::CoefficientLayout& layout = setup_->layout;
  y.statistics_.resize(std::ssize(layout.free));
  for (Index at = 0; const int statistic : layout.free) y.statistics_[at++] = sums[statistic];
  y.offset_ = std::inner_product(sums.begin(), sums.end(), layout.fixed.begin(), 0.0);
}

}  // namespace daavm
