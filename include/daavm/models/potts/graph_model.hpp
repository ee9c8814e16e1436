#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "daavm/core/prior.hpp"
#include "daavm/core/refinements.hpp"
#include "daavm/models/potts/labelling.hpp"
#include "daavm/models/potts/site_graph.hpp"

namespace daavm {

namespace detail::potts {
struct UnknownSites;
}  // namespace detail::potts

/// The Potts model on any graph, with an external field. log h is theta times the number of
/// neighbouring pairs of one colour, plus each site's field for its own colour.
class GraphPotts {
 public:
  using Data = detail::potts::Labelling;
  using Scratch = detail::potts::SiteScratch;

  /// `labels` has a colour from 0 for each site.
  GraphPotts(SiteGraph graph, std::vector<int> labels, GraphPottsOptions options,
             FieldTerms field = {});

  [[nodiscard]] const Data& observed() const { return observed_; }
  [[nodiscard]] const SiteGraph& graph() const;
  [[nodiscard]] const GraphPottsOptions& options() const;
  [[nodiscard]] const FieldTerms& field() const;
  /// The colour of each site.
  [[nodiscard]] std::vector<int> labels(const Data& y) const;
  /// As they were given.
  [[nodiscard]] const std::vector<int>& labels() const { return *labels_; }

  /// `theta`, and then `field.LABEL` or `field.LABEL.TERM`, label by label.
  [[nodiscard]] std::vector<std::string> parameter_names() const;
  /// Uniform on (0, 2) for theta. The field's priors are normal, and follow its terms' units.
  [[nodiscard]] Prior default_prior() const;

  [[nodiscard]] static const Vector& statistics(const Data& y) { return y.statistics; }
  [[nodiscard]] double log_h(const Data& y, const Vector& theta) const;

  [[nodiscard]] static Scratch scratch() { return {}; }
  void advance(Data& y, const Vector& theta, int cycles, Rng& rng, Scratch& scratch) const;
  void advance(Data& y, const Vector& theta, int cycles, Rng& rng) const;

  /// The model must outlive the result.
  [[nodiscard]] std::function<Expansion(const Vector&)> pseudo_likelihood() const;

  /// At a theta of 0 the sites are independent, whatever the field.
  [[nodiscard]] std::optional<KnownConstant> known_constant(const Vector& centre) const;
  [[nodiscard]] double cycle_cost() const;
  [[nodiscard]] Fingerprint fingerprint() const;

 private:
  friend class PottsWithUnknownLabels;
  GraphPotts(std::shared_ptr<const detail::potts::SiteField> field, std::vector<int> labels,
             bool allows_unknown);

  std::shared_ptr<const detail::potts::SiteField> field_;
  std::shared_ptr<const std::vector<int>> labels_;
  Data observed_;
};

/// The same model, where some sites' labels were not seen.
class PottsWithUnknownLabels : public GraphPotts {
 public:
  static constexpr int unknown = -1;

  PottsWithUnknownLabels(SiteGraph graph, std::vector<int> labels, GraphPottsOptions options,
                         FieldTerms field = {});

  void advance_unseen(Data& y, const Vector& theta, int cycles, Rng& rng, Scratch& scratch) const;
  void advance_unseen(Data& y, const Vector& theta, int cycles, Rng& rng) const;
  [[nodiscard]] std::vector<double> unseen_values(const Data& y) const;
  void restore_unseen(Data& y, const std::vector<double>& values) const;

 private:
  std::shared_ptr<const detail::potts::UnknownSites> unknown_;
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/potts/graph_model.ipp"
#endif
