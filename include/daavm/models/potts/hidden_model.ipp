#pragma once

#include <algorithm>
#include <boost/random/gamma_distribution.hpp>
#include <cmath>
#include <numbers>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/random.hpp"
#include "daavm/models/potts/bands.hpp"
#include "daavm/models/potts/hidden_model.hpp"
#include "daavm/models/potts/site_description.hpp"
#include "daavm/simd/lane_math.hpp"

namespace daavm {

namespace detail::potts {

inline constexpr double least_relative_sd = 1e-4;

inline double squares_about(const ClassSummary& summary, double mean) {
  return summary.scatter + summary.count * (summary.mean - mean) * (summary.mean - mean);
}

inline double log_normal_density(const ClassSummary& summary, double mean, double sd) {
  return -summary.count * (std::log(sd) + half_log_two_pi) -
         squares_about(summary, mean) / sd / sd / 2;
}

}  // namespace detail::potts

DAAVM_INLINE HiddenPotts::HiddenPotts(SiteGraph graph, Measurements measurements,
                                      GraphPottsOptions options, FieldTerms field)
    : field_(std::make_shared<const detail::potts::SiteField>(std::move(graph), std::move(options),
                                                              std::move(field))),
      bands_(
          std::make_shared<const detail::potts::Bands>(std::move(measurements), field_->layout())),
      observed_{field_->labelling(bands_->first_labels(field_->colors())), {}} {
  observed_.classes.resize(field_->colors() * bands_->size());
  bands_->summarise(observed_);
  blocking_ = {field_->parameters(), first_parameters(), {}};
  for (Index entry = 0; entry < entries(); entry += bands_->size())
    blocking_.rising.push_back(mean_place(entry));
}

DAAVM_INLINE const SiteGraph& HiddenPotts::graph() const { return field_->graph(); }
DAAVM_INLINE const GraphPottsOptions& HiddenPotts::options() const { return field_->options(); }
DAAVM_INLINE const FieldTerms& HiddenPotts::field() const { return field_->design().terms(); }
DAAVM_INLINE const Measurements& HiddenPotts::measurements() const { return bands_->given(); }
DAAVM_INLINE std::vector<int> HiddenPotts::labels(const Data& y) const {
  return field_->labels(y.labels);
}
DAAVM_INLINE Index HiddenPotts::mean_place(Index entry) const {
  return field_->parameters() + entry;
}
DAAVM_INLINE Index HiddenPotts::sd_place(Index entry) const {
  return mean_place(entries() + entry);
}

DAAVM_INLINE std::vector<std::string> HiddenPotts::parameter_names() const {
  std::vector<std::string> names = detail::potts::field_names(*field_);
  for (const std::string kind : {"mean.", "sd."}) {
    for (const std::string& label : options().labels) {
      for (const std::string& band : measurements().bands) {
        names.push_back(kind + label + (bands_->size() > 1 ? "." + band : ""));
      }
    }
  }
  return names;
}

DAAVM_INLINE Prior HiddenPotts::default_prior() const {
  constexpr double mean_width = 2, typical_sd = 0.5, log_sd_width = 1;  // In the band's own sds.
  std::vector<Marginal> priors = detail::potts::field_priors(*field_);
  priors.resize(sd_place(entries()));
  for (Index entry = 0; entry < entries(); ++entry) {
    const auto [mean, sd] = bands_->scaling(entry % bands_->size());
    priors[mean_place(entry)] = Normal{mean, mean_width * sd};
    priors[sd_place(entry)] = LogNormal{std::log(typical_sd * sd), log_sd_width};
  }
  return Prior{priors};
}

DAAVM_INLINE Coordinates HiddenPotts::support() const {
  std::vector<Interval> ranges(sd_place(entries()));
  for (Index entry = 0; entry < entries(); ++entry) {
    ranges[sd_place(entry)].low =
        detail::potts::least_relative_sd * bands_->scaling(entry % bands_->size()).sd;
  }
  return Coordinates{ranges};
}

DAAVM_INLINE Vector HiddenPotts::first_parameters() const {
  constexpr double least_gap = 1e-2;  // In the band's sds, for classes that are empty or tied.
  Vector theta = Vector::Zero(sd_place(entries()));
  theta[0] = field_->rough_critical_theta() / 2;
  const Index bands = bands_->size();
  for (Index entry = 0; entry < entries(); ++entry) {
    const detail::potts::ClassSummary& summary = observed_.classes[entry];
    const double least = least_gap * bands_->scaling(entry % bands).sd;
    double& mean = theta[mean_place(entry)] = summary.mean;
    if (entry >= bands && entry % bands == 0)
      mean = std::max(mean, theta[mean_place(entry - bands)] + least);
    theta[sd_place(entry)] =
        std::max(least, std::sqrt(summary.scatter / std::max(summary.count, 1.0)));
  }
  return theta;
}

DAAVM_INLINE double HiddenPotts::log_h(const Data& y, const Vector& theta) const {
  require_valid(y, theta);
  const Index bands = bands_->size();
  for (Index entry = bands; entry < entries(); entry += bands) {
    if (theta[mean_place(entry)] <= theta[mean_place(entry - bands)]) return -detail::infinity;
  }
  double sum = field_->log_h(y.labels, theta);
  for (Index entry = 0; entry < entries(); ++entry) {
    sum += detail::potts::log_normal_density(y.classes[entry], theta[mean_place(entry)],
                                             theta[sd_place(entry)]);
  }
  return sum;
}

DAAVM_INLINE Vector HiddenPotts::score(const Data& y, const Vector& theta) const {
  require_valid(y, theta);
  Vector gradient(theta.size());
  std::copy_n(y.labels.statistics.data(), field_->parameters(), gradient.data());
  for (Index entry = 0; entry < entries(); ++entry) {
    const detail::potts::ClassSummary& summary = y.classes[entry];
    const double mean = theta[mean_place(entry)], sd = theta[sd_place(entry)];
    gradient[mean_place(entry)] = summary.count * (summary.mean - mean) / sd / sd;
    gradient[sd_place(entry)] =
        (detail::potts::squares_about(summary, mean) / sd / sd - summary.count) / sd;
  }
  return gradient;
}

DAAVM_INLINE void HiddenPotts::advance(Data& y, const Vector& theta, int cycles, Rng& rng,
                                       Scratch& scratch) const {
  require_valid(y, theta);
  field_->advance(y.labels, theta, cycles, rng, scratch);
  bands_->count(y);
  for (Index entry = 0; entry < entries(); ++entry) {
    auto& [count, mean, scatter] = y.classes[entry];
    const double sd = theta[sd_place(entry)];
    mean = theta[mean_place(entry)] +
           sd * detail::standard_normal(rng) / std::sqrt(std::max(count, 1.0));
    scatter = count > 1
                  ? sd * sd * boost::random::gamma_distribution<double>{(count - 1) / 2, 2}(rng)
                  : 0;
  }
}

DAAVM_INLINE void HiddenPotts::advance(Data& y, const Vector& theta, int cycles, Rng& rng) const {
  Scratch space;
  advance(y, theta, cycles, rng, space);
}

DAAVM_INLINE Matrix HiddenPotts::measure(const Data& y, const Vector& theta, Rng& rng) const {
  require_valid(y, theta);
  Matrix values = measurements().values;
  for (Index site = 0; const int label : labels(y)) {
    for (Index band = 0; band < values.cols(); ++band) {
      if (std::isnan(values(site, band))) continue;
      const Index entry = label * values.cols() + band;
      values(site, band) =
          theta[mean_place(entry)] + theta[sd_place(entry)] * detail::standard_normal(rng);
    }
    ++site;
  }
  return values;
}

DAAVM_INLINE void HiddenPotts::advance_unseen(Data& y, const Vector& theta, int cycles, Rng& rng,
                                              Scratch& scratch) const {
  // Measurements pin most labels, so that cluster steps matter only where they say little.
  constexpr double rarity_of_clusters = 0.1;
  require_valid(y, theta);
  scratch.normal.clear();
  for (Index entry = 0; entry < entries(); ++entry) {
    const auto [centre, scale] = bands_->scaling(entry % bands_->size());
    const double sd = theta[sd_place(entry)] / scale;
    for (const double value : {(theta[mean_place(entry)] - centre) / scale,
                               1 / (std::numbers::sqrt2 * sd), std::log(sd)}) {
      scratch.normal.push_back(detail::potts::bounded_float(value));
    }
  }
  detail::potts::WeightRecipe recipe = field_->design().recipe(theta, scratch.linear);
  recipe.bands = &bands_->standardised();
  recipe.normal = scratch.normal.data();
  field_->advance(y.labels, theta[0], recipe, field_->all_sites(),
                  rarity_of_clusters * field_->cluster_share(theta[0]), cycles, rng, scratch);
  bands_->summarise(y);
}

DAAVM_INLINE void HiddenPotts::advance_unseen(Data& y, const Vector& theta, int cycles,
                                              Rng& rng) const {
  Scratch space;
  advance_unseen(y, theta, cycles, rng, space);
}

DAAVM_INLINE std::vector<double> HiddenPotts::unseen_values(const Data& y) const {
  field_->require_own(y.labels);
  return detail::potts::pack_colors(y.labels.cells, field_->layout().places());
}

DAAVM_INLINE void HiddenPotts::restore_unseen(Data& y, const std::vector<double>& values) const {
  detail::potts::unpack_colors(values, field_->layout().places(), *field_, y.labels);
  y.classes.resize(entries());
  bands_->summarise(y);
}

DAAVM_INLINE std::optional<KnownConstant> HiddenPotts::known_constant(const Vector& centre) const {
  require_valid(observed_, centre);
  KnownConstant known{centre};
  known.theta[0] = 0;
  const auto field_at = [&](Index site, Index color) {
    return field_->design().at(site, color, centre);
  };
  known.log_z = detail::potts::independent_log_z(*field_, field_at);
  const Matrix& values = measurements().values;
  known.log_z_seen = detail::potts::independent_log_z(*field_, [&](Index site, Index color) {
    double sum = field_at(site, color);
    for (Index band = 0; band < values.cols(); ++band) {
      if (std::isnan(values(site, band))) continue;
      const Index entry = color * values.cols() + band;
      sum += detail::potts::log_normal_density({1, values(site, band)}, centre[mean_place(entry)],
                                               centre[sd_place(entry)]);
    }
    return sum;
  });
  return known;
}

DAAVM_INLINE double HiddenPotts::cycle_cost() const { return field_->cycle_cost(); }

DAAVM_INLINE Fingerprint HiddenPotts::fingerprint() const {
  // Gaps are left out, so that it does not matter whether their sites are holes.
  const Matrix& values = measurements().values;
  detail::Hash data, settings = detail::potts::settings_digest(*field_, "hidden potts");
  for (Index i = 0; i < values.size(); ++i) {
    if (std::isnan(values(i))) {
      settings.add(i);
    } else {
      data.add(values(i));
    }
  }
  return {data.value(), settings.value()};
}

DAAVM_INLINE void HiddenPotts::require_valid(const Data& y, const Vector& theta) const {
  detail::potts::require_parameters(theta, sd_place(entries()));
  field_->require_own(y.labels);
  if (std::ssize(y.classes) != entries()) throw InputError("these labels belong to another model");
  for (Index entry = 0; entry < entries(); ++entry) {
    if (theta[sd_place(entry)] <= 0) throw InputError("each class's sd must be positive");
  }
}

}  // namespace daavm
