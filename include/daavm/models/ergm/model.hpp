#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/prior.hpp"
#include "daavm/core/refinements.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/models/ergm/degeneracy.hpp"
#include "daavm/models/ergm/log_odds.hpp"
#include "daavm/models/ergm/setup.hpp"

namespace daavm {

/// An exponential random graph model. One cycle of its inner sampler updates every dyad once.
/// Copies share the network and the terms.
class Ergm {
 public:
  /// A graph with its statistics, as `observed` or `data` made it.
  class Data {
   public:
    [[nodiscard]] const Graph& graph() const { return graph_; }

   private:
    friend class Ergm;
    explicit Data(Graph graph) : graph_(std::move(graph)) {}

    Graph graph_;
    Vector statistics_;
    double offset_ = 0;
  };

  Ergm(Network network, const Formula& formula, const ErgmOptions& options = {})
      : setup_(std::make_shared<const Setup>(std::move(network), formula, options)),
        observed_(data(setup_->network.graph())) {}

  [[nodiscard]] const Network& network() const { return setup_->network; }
  [[nodiscard]] const Data& observed() const { return observed_; }

  /// statnet's names. The statistics inside `offset()` have no parameter and are left out.
  [[nodiscard]] std::vector<std::string> parameter_names() const {
    std::vector<std::string> names;
    for (const int at : setup_->layout.free) names.push_back(terms().names()[at]);
    return names;
  }

  /// The paper's: independent normals with mean 0 and variance 10.
  [[nodiscard]] Prior default_prior() const {
    return Prior(std::vector<Marginal>(setup_->free.size(), Normal{0, std::sqrt(10.0)}));
  }

  /// Another graph on the same nodes.
  [[nodiscard]] Data data(Graph graph) const {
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

  [[nodiscard]] const Vector& statistics(const Data& y) const { return y.statistics_; }

  [[nodiscard]] double log_h(const Data& y, const Vector& theta) const {
    setup_->layout.check(theta);
    return theta.dot(y.statistics_) + y.offset_;
  }

  /// Space for `advance`, for this model and its copies.
  class Scratch {
    friend class Ergm;
    using Sweeper = detail::ergm::Sweeper<detail::ergm::LogOdds>;
    Scratch(std::shared_ptr<const void> setup, Sweeper sweeper)
        : setup_(std::move(setup)), sweeper_(std::move(sweeper)) {}

    std::shared_ptr<const void> setup_;  ///< Keeps alive what the sweeper points to.
    Sweeper sweeper_;
    std::vector<double> numbers_;
    detail::ergm::Changes changes_;
  };

  [[nodiscard]] Scratch scratch() const {
    const detail::ergm::Blocks& blocks = setup_->blocks;
    return {setup_,
            {{terms(), blocks}, terms(), blocks, network().graph().directed(), setup_->sweep}};
  }

  /// After a `RunawayError`, `y` must be assigned anew.
  void advance(Data& y, const Vector& theta, int cycles, Rng& rng, Scratch& space) const {
    setup_->layout.fill(theta, space.numbers_);
    // With independent dyads the first sweep is already an exact draw.
    const int sweeps = terms().independent() ? std::min(cycles, 1) : cycles;
    space.sweeper_.run(y.graph_, space.numbers_, sweeps, rng);
    recount(y, space.numbers_, space.changes_);
  }

  void advance(Data& y, const Vector& theta, int cycles, Rng& rng) const {
    Scratch space = scratch();
    advance(y, theta, cycles, rng, space);
  }

  [[nodiscard]] const detail::ergm::PseudoLikelihood& pseudo_likelihood() const {
    if (!setup_->pseudo) throw InputError("a model that is simulation_only cannot be fitted");
    return *setup_->pseudo;
  }

  [[nodiscard]] bool is_tractable() const {
    return terms().independent() && setup_->pseudo && setup_->pseudo->groups().exact;
  }

  /// Only if `is_tractable()`.
  [[nodiscard]] double log_likelihood(const Vector& theta) const {
    if (!is_tractable()) throw InputError("this model's likelihood cannot be evaluated");
    return setup_->pseudo->value(theta);
  }

  /// Warns if the model is degenerate at a tenth or more of some evenly spaced draws.
  [[nodiscard]] std::vector<Warning> check(const Matrix& draws, int inner,
                                           const SetupOptions& options) const {
    if (terms().independent()) return {};
    const Index tried = std::min<Index>(draws.rows(), observed_.graph_.nodes() <= 30 ? 100 : 20);
    std::vector<int> failed(static_cast<std::size_t>(tried));
    detail::parallel_for(tried, options.threads, [&](std::ptrdiff_t item) {
      Rng rng = Rng{options.seed}.stream("degeneracy", static_cast<std::uint64_t>(item));
      Scratch space = scratch();
      setup_->layout.fill(draws.row(item * draws.rows() / tried).transpose(), space.numbers_);
      failed[item] = detail::ergm::is_degenerate(observed_.graph_, inner, [&](Graph& graph) {
        space.sweeper_.run(graph, space.numbers_, 1, rng);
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

  [[nodiscard]] Fingerprint fingerprint() const {
    detail::Hash data;
    detail::Hash settings;
    const Graph& graph = observed_.graph_;
    data.add(graph.nodes()).add(graph.directed());
    graph.for_each_edge([&](Node from, Node to) { data.add(from).add(to); });
    for (const auto& entry : terms().entries()) entry.term->digest(settings);
    settings.add_each(observed_.statistics_).add_each(setup_->layout.fixed);
    return {data.value(), settings.add(setup_->sweep.max_two_paths).value()};
  }

 private:
  using Setup = detail::ergm::Setup;

  [[nodiscard]] const detail::ergm::TermList& terms() const { return setup_->terms; }

  /// Counting once at the end costs less than following each change, and no rounding builds up.
  void recount(Data& y, std::vector<double>& sums, detail::ergm::Changes& space) const {
    terms().count(y.graph_, sums, space);
    const detail::ergm::CoefficientLayout& layout = setup_->layout;
    y.statistics_.resize(std::ssize(layout.free));
    for (Index at = 0; const int statistic : layout.free) y.statistics_[at++] = sums[statistic];
    y.offset_ = std::inner_product(sums.begin(), sums.end(), layout.fixed.begin(), 0.0);
  }

  std::shared_ptr<const Setup> setup_;
  Data observed_;
};

}  // namespace daavm
