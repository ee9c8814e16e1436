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

namespace daavm::detail::ergm {

struct Setup;
struct ModelAccess;

/// What every network model has. The sampler tells their kinds apart by type, so each public class
/// adds the members of its kind. Copies share the network and the terms.
class ModelCore {
 public:
  /// A graph with its statistics, as `observed` or `data` made it.
  class Data {
   public:
    [[nodiscard]] const Graph& graph() const { return graph_; }

   private:
    friend class ModelCore;
    friend struct ModelAccess;
    explicit Data(Graph graph) : graph_(std::move(graph)) {}

    Graph graph_;
    Vector statistics_;                        ///< By parameter; zero at those of a curve.
    std::vector<std::vector<double>> counts_;  ///< Each curve's, up to the last that is not zero.
    double offset_ = 0;
  };

  /// Takes any network and formula. With `must_differ`, statistics whose coefficients cannot be
  /// told apart are an error.
  ModelCore(Network network, const Formula& formula, const ErgmOptions& options,
            bool must_differ = true);

  [[nodiscard]] const Network& network() const;
  [[nodiscard]] const Data& observed() const { return observed_; }

  /// statnet's names. The statistics inside `offset()` have no parameter and are left out.
  [[nodiscard]] std::vector<std::string> parameter_names() const;

  /// The paper's: independent normals with mean 0 and variance 10. A decay is gamma(2, 2).
  [[nodiscard]] Prior default_prior() const;

  /// Another graph on the same nodes.
  [[nodiscard]] Data data(Graph graph) const;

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
    friend class ModelCore;
    friend struct ModelAccess;
    struct Parts;
    explicit Scratch(const std::shared_ptr<const Setup>& setup);

    std::unique_ptr<Parts> parts_;
  };

  [[nodiscard]] Scratch scratch() const;

  /// After a `RunawayError`, `y` must be assigned anew.
  void advance(Data& y, const Vector& theta, int cycles, Rng& rng, Scratch& space) const;

  void advance(Data& y, const Vector& theta, int cycles, Rng& rng) const;

  [[nodiscard]] const PseudoLikelihood& pseudo_likelihood() const;

  /// The fit of the dyad-independent terms alone, or zero if the edges are fixed. Nothing under a
  /// dependent offset, a lower bound on degrees, or constraints whose graphs cannot be counted.
  [[nodiscard]] std::optional<KnownConstant> known_constant(const Vector& centre) const;

  [[nodiscard]] double cycle_cost() const;

  /// Warns if the model is degenerate at a tenth or more of some evenly spaced draws, or if
  /// its sampler may not reach every network.
  [[nodiscard]] std::vector<Warning> check(const Matrix& draws, int inner,
                                           const SetupOptions& options) const;

  [[nodiscard]] Fingerprint fingerprint() const;

 private:
  friend struct ModelAccess;

  /// Counting once at the end costs less than following each change, and no rounding builds up.
  void recount(Data& y, std::vector<double>& sums, Changes& space) const;

  std::shared_ptr<const Setup> setup_;
  Data observed_;
};

/// What the public classes and the services need of the core.
struct ModelAccess {
  using Data = ModelCore::Data;

  static const Setup& setup(const ModelCore& model) { return *model.setup_; }
  static const CoefficientLayout& layout(const ModelCore& model);
  static const Vector& statistics(const Data& y) { return y.statistics_; }

  /// The observed ones. A curve has its histogram, up to the last count that is not zero.
  static void list_statistics(const ModelCore& model, std::vector<std::string>& names,
                              std::vector<double>& values);

  /// Throws unless the model is of this kind, and names the class that it needs.
  static void require_kind(const ModelCore& model, bool curved, bool allows_unknown);

  static bool is_tractable(const ModelCore& model);
  static Vector score(const ModelCore& model, const Data& y, const Vector& theta);

  static void advance_unknown(const ModelCore& model, Data& y, const Vector& theta, int cycles,
                              Rng& rng, ModelCore::Scratch& space);
  /// The positions, among the unknown dyads, of those that are ties in `y`.
  static std::vector<double> unknown_values(const ModelCore& model, const Data& y);
  static Data completed(const ModelCore& model, const std::vector<double>& values);
};

/// Each node's block if the constraints have `blockdiag`, and otherwise nothing.
std::vector<double> block_groups(const std::string& constraints, const Network& network);

}  // namespace daavm::detail::ergm

#ifndef DAAVM_COMPILED
#include "daavm/models/ergm/model_core.ipp"
#endif
