#pragma once

#include <algorithm>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/models/potts/graph_model.hpp"
#include "daavm/models/potts/site_description.hpp"
#include "daavm/models/potts/site_pseudo_likelihood.hpp"

namespace daavm {

namespace detail::potts {

struct UnknownSites {
  Movable movable;
  std::vector<Place> places;
};

/// Each unknown label becomes the last that was seen, which is often a neighbour's.
inline std::vector<int> filled_in(std::vector<int> labels) {
  const auto seen = std::ranges::find_if(
      labels, [](int label) { return label != PottsWithUnknownLabels::unknown; });
  if (seen == labels.end()) throw InputError("every site's label is unknown");
  for (int last = *seen; int& label : labels) {
    if (label == PottsWithUnknownLabels::unknown) label = last;
    last = label;
  }
  return labels;
}

}  // namespace detail::potts

DAAVM_INLINE GraphPotts::GraphPotts(SiteGraph graph, std::vector<int> labels,
                                    GraphPottsOptions options, FieldTerms field)
    : GraphPotts(std::make_shared<const detail::potts::SiteField>(
                     std::move(graph), std::move(options), std::move(field)),
                 std::move(labels), false) {}

DAAVM_INLINE GraphPotts::GraphPotts(std::shared_ptr<const detail::potts::SiteField> field,
                                    std::vector<int> labels, bool allows_unknown)
    : field_(std::move(field)),
      labels_(std::make_shared<const std::vector<int>>(std::move(labels))),
      observed_(field_->labelling(allows_unknown ? detail::potts::filled_in(*labels_) : *labels_)) {
}

DAAVM_INLINE const SiteGraph& GraphPotts::graph() const { return field_->graph(); }
DAAVM_INLINE const GraphPottsOptions& GraphPotts::options() const { return field_->options(); }
DAAVM_INLINE const FieldTerms& GraphPotts::field() const { return field_->design().terms(); }
DAAVM_INLINE std::vector<int> GraphPotts::labels(const Data& y) const { return field_->labels(y); }

DAAVM_INLINE std::vector<std::string> GraphPotts::parameter_names() const {
  return detail::potts::field_names(*field_);
}

DAAVM_INLINE Prior GraphPotts::default_prior() const {
  return Prior{detail::potts::field_priors(*field_)};
}

DAAVM_INLINE double GraphPotts::log_h(const Data& y, const Vector& theta) const {
  detail::potts::require_parameters(theta, field_->parameters());
  return field_->log_h(y, theta);
}

DAAVM_INLINE void GraphPotts::advance(Data& y, const Vector& theta, int cycles, Rng& rng,
                                      Scratch& scratch) const {
  detail::potts::require_parameters(theta, field_->parameters());
  field_->advance(y, theta, cycles, rng, scratch);
}

DAAVM_INLINE void GraphPotts::advance(Data& y, const Vector& theta, int cycles, Rng& rng) const {
  Scratch space;
  advance(y, theta, cycles, rng, space);
}

DAAVM_INLINE std::function<Expansion(const Vector&)> GraphPotts::pseudo_likelihood() const {
  return detail::potts::SitePseudoLikelihood{*field_, *labels_};
}

DAAVM_INLINE std::optional<KnownConstant> GraphPotts::known_constant(const Vector& centre) const {
  detail::potts::require_parameters(centre, field_->parameters());
  KnownConstant known{centre};
  known.theta[0] = 0;
  const auto field_at = [&](Index site, Index color) {
    return field_->design().at(site, color, centre);
  };
  known.log_z = detail::potts::independent_log_z(*field_, field_at);
  known.log_z_seen = detail::potts::independent_log_z(*field_, [&](Index site, Index color) {
    const int label = (*labels_)[site];
    return label < 0 || label == color ? field_at(site, color) : -detail::infinity;
  });
  return known;
}

DAAVM_INLINE double GraphPotts::cycle_cost() const { return field_->cycle_cost(); }

DAAVM_INLINE Fingerprint GraphPotts::fingerprint() const {
  return {detail::potts::labels_digest(graph(), *labels_),
          detail::potts::settings_digest(*field_, "graph potts").add_each(*labels_).value()};
}

DAAVM_INLINE PottsWithUnknownLabels::PottsWithUnknownLabels(SiteGraph graph,
                                                            std::vector<int> labels,
                                                            GraphPottsOptions options,
                                                            FieldTerms field)
    : GraphPotts(std::make_shared<const detail::potts::SiteField>(
                     std::move(graph), std::move(options), std::move(field)),
                 std::move(labels), true) {
  std::vector<bool> is_unknown;
  std::vector<detail::potts::Place> places;
  for (const int label : *labels_) {
    if (label == unknown) places.push_back(field_->layout().places()[is_unknown.size()]);
    is_unknown.push_back(label == unknown);
  }
  unknown_ = std::make_shared<const detail::potts::UnknownSites>(
      detail::potts::UnknownSites{{field_->layout(), is_unknown}, std::move(places)});
}

DAAVM_INLINE void PottsWithUnknownLabels::advance_unseen(Data& y, const Vector& theta, int cycles,
                                                         Rng& rng, Scratch& scratch) const {
  detail::potts::require_parameters(theta, field_->parameters());
  // A cluster step visits every site, and helps only as far as they are unknown.
  const double share_unknown =
      static_cast<double>(unknown_->places.size()) / static_cast<double>(graph().sites());
  field_->advance(y, theta[0], field_->design().recipe(theta, scratch.linear), unknown_->movable,
                  share_unknown * field_->cluster_share(theta[0]), cycles, rng, scratch);
}

DAAVM_INLINE void PottsWithUnknownLabels::advance_unseen(Data& y, const Vector& theta, int cycles,
                                                         Rng& rng) const {
  Scratch space;
  advance_unseen(y, theta, cycles, rng, space);
}

DAAVM_INLINE std::vector<double> PottsWithUnknownLabels::unseen_values(const Data& y) const {
  field_->require_own(y);
  return detail::potts::pack_colors(y.cells, unknown_->places);
}

DAAVM_INLINE void PottsWithUnknownLabels::restore_unseen(Data& y,
                                                         const std::vector<double>& values) const {
  detail::potts::unpack_colors(values, unknown_->places, *field_, y);
}

}  // namespace daavm
