#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/prior.hpp"
#include "daavm/core/refinements.hpp"
#include "daavm/models/ergm/formula.hpp"
#include "daavm/models/ergm/options.hpp"
#include "daavm/models/ergm/pseudo_likelihood.hpp"

namespace daavm {

namespace detail::ergm {
struct Setup;
}  // namespace detail::ergm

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

  Ergm(Network network, const Formula& formula, const ErgmOptions& options = {});

  [[nodiscard]] const Network& network() const;
  [[nodiscard]] const Data& observed() const { return observed_; }

  /// statnet's names. The statistics inside `offset()` have no parameter and are left out.
  [[nodiscard]] std::vector<std::string> parameter_names() const;

  /// The paper's: independent normals with mean 0 and variance 10.
  [[nodiscard]] Prior default_prior() const;

  /// Another graph on the same nodes.
  [[nodiscard]] Data data(Graph graph) const;

  [[nodiscard]] const Vector& statistics(const Data& y) const { return y.statistics_; }

  [[nodiscard]] double log_h(const Data& y, const Vector& theta) const;

  /// Space for `advance`, for this model and its copies.
  class Scratch {
   public:
    Scratch(const Scratch& other);
    Scratch(Scratch&& other) noexcept;
    Scratch& operator=(const Scratch& other);
    Scratch& operator=(Scratch&& other) noexcept;
    ~Scratch();

   private:
    friend class Ergm;
    struct Parts;
    explicit Scratch(const std::shared_ptr<const detail::ergm::Setup>& setup);

    std::unique_ptr<Parts> parts_;
  };

  [[nodiscard]] Scratch scratch() const;

  /// After a `RunawayError`, `y` must be assigned anew.
  void advance(Data& y, const Vector& theta, int cycles, Rng& rng, Scratch& space) const;

  void advance(Data& y, const Vector& theta, int cycles, Rng& rng) const;

  [[nodiscard]] const detail::ergm::PseudoLikelihood& pseudo_likelihood() const;

  [[nodiscard]] bool is_tractable() const;

  /// Only if `is_tractable()`.
  [[nodiscard]] double log_likelihood(const Vector& theta) const;

  /// The fit of the dyad-independent terms alone. Nothing if a dependent term is an offset.
  [[nodiscard]] std::optional<KnownConstant> known_constant(const Vector& centre) const;

  [[nodiscard]] double cycle_cost() const;

  /// Warns if the model is degenerate at a tenth or more of some evenly spaced draws.
  [[nodiscard]] std::vector<Warning> check(const Matrix& draws, int inner,
                                           const SetupOptions& options) const;

  [[nodiscard]] Fingerprint fingerprint() const;

 private:
  using Setup = detail::ergm::Setup;

  [[nodiscard]] const detail::ergm::TermList& terms() const;

  /// Counting once at the end costs less than following each change, and no rounding builds up.
  void recount(Data& y, std::vector<double>& sums, detail::ergm::Changes& space) const;

  std::shared_ptr<const Setup> setup_;
  Data observed_;
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/ergm/model.ipp"
#endif
