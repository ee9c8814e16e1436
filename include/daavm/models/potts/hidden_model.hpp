#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "daavm/core/prior.hpp"
#include "daavm/core/refinements.hpp"
#include "daavm/core/unseen_data.hpp"
#include "daavm/models/potts/measurements.hpp"
#include "daavm/models/potts/site_graph.hpp"

namespace daavm {

namespace detail::potts {

class Bands;

inline const Vector& coupled_statistics(const MeasuredLabelling& y) { return y.labels.statistics; }

}  // namespace detail::potts

/// The hidden Potts model. The labels follow `GraphPotts` and are not seen. Given its label, each
/// of a site's bands is normal, with the mean and sd of that class and band.
///
/// Classes are ordered by their first band's mean, and log h is minus infinity elsewhere.
class HiddenPotts {
 public:
  using Data = detail::potts::MeasuredLabelling;
  using Scratch = detail::potts::SiteScratch;

  HiddenPotts(SiteGraph graph, Measurements measurements, GraphPottsOptions options,
              FieldTerms field = {});

  /// With the labels that k-means gives.
  [[nodiscard]] const Data& observed() const { return observed_; }
  [[nodiscard]] const SiteGraph& graph() const;
  [[nodiscard]] const GraphPottsOptions& options() const;
  [[nodiscard]] const FieldTerms& field() const;
  [[nodiscard]] const Measurements& measurements() const;
  /// The class of each site.
  [[nodiscard]] std::vector<int> labels(const Data& y) const;

  /// Those of `GraphPotts`, then `mean.LABEL` for each class, then `sd.LABEL`. With several bands
  /// they are `mean.LABEL.BAND` and `sd.LABEL.BAND`.
  [[nodiscard]] std::vector<std::string> parameter_names() const;
  /// It is the same for each class, and follows each band's unit.
  [[nodiscard]] Prior default_prior() const;
  /// An sd is at least 1/10,000 of its band's, since tied values would let it fall to zero.
  [[nodiscard]] Coordinates support() const;

  /// For the sampler. Z depends on theta and the field alone.
  [[nodiscard]] const detail::Blocking& blocking() const { return blocking_; }

  [[nodiscard]] double log_h(const Data& y, const Vector& theta) const;
  [[nodiscard]] Vector score(const Data& y, const Vector& theta) const;

  [[nodiscard]] static Scratch scratch() { return {}; }
  /// Moves the labels by their own law, and draws the summaries of fresh measurements.
  void advance(Data& y, const Vector& theta, int cycles, Rng& rng, Scratch& scratch) const;
  void advance(Data& y, const Vector& theta, int cycles, Rng& rng) const;
  /// Fresh measurements for these labels, with the gaps that the observed ones have.
  [[nodiscard]] Matrix measure(const Data& y, const Vector& theta, Rng& rng) const;

  /// Moves the labels given the observed measurements.
  void advance_unseen(Data& y, const Vector& theta, int cycles, Rng& rng, Scratch& scratch) const;
  void advance_unseen(Data& y, const Vector& theta, int cycles, Rng& rng) const;
  [[nodiscard]] std::vector<double> unseen_values(const Data& y) const;
  void restore_unseen(Data& y, const std::vector<double>& values) const;

  /// At a theta of 0 the model is a mixture of normals.
  [[nodiscard]] std::optional<KnownConstant> known_constant(const Vector& centre) const;
  [[nodiscard]] double cycle_cost() const;
  [[nodiscard]] Fingerprint fingerprint() const;

 private:
  /// Where theta holds the mean and the sd of `Data::classes[entry]`.
  [[nodiscard]] Index mean_place(Index entry) const;
  [[nodiscard]] Index sd_place(Index entry) const;
  [[nodiscard]] Index entries() const { return std::ssize(observed_.classes); }
  [[nodiscard]] Vector first_parameters() const;
  void require_valid(const Data& y, const Vector& theta) const;

  std::shared_ptr<const detail::potts::SiteField> field_;
  std::shared_ptr<const detail::potts::Bands> bands_;
  Data observed_;
  detail::Blocking blocking_;
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/potts/hidden_model.ipp"
#endif
