#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "daavm/core/compiled.hpp"
#include "daavm/io/numbers.hpp"
#include "daavm/models/points/birth_death.hpp"
#include "daavm/models/points/exact_sums.hpp"
#include "daavm/models/points/gibbs_process.hpp"
#include "daavm/models/points/marked_chain.hpp"
#include "daavm/models/points/near_poisson.hpp"
#include "daavm/models/points/scan_kernels.hpp"

namespace daavm {

DAAVM_INLINE std::vector<Index> GibbsProcess::reciprocal_parameters() const {
  if (!setting_->coupling.scanned) return {};
  std::vector<Index> shifted = setting_->coupling.scanned->reciprocals;
  for (Index& k : shifted) k += setting_->first_order() - 1;
  return shifted;
}

DAAVM_INLINE Prior GibbsProcess::default_prior() const {
  constexpr double log_beta_sd = 3;
  constexpr double effect_sd = 2;  // On the log intensity, of one standard deviation of a term.
  const detail::GibbsSetting& all = *setting_;
  if (all.coupling.priors.size() < all.coupling.names.size()) {
    throw InputError("a pair interaction of your own has no default prior");
  }
  const auto rounded = [](double value, int digits) {
    return detail::parse_number(detail::to_text(value, digits)).value_or(value);
  };
  // Log beta is extrapolated to the terms' zero. Its prior must leave that free.
  const double width = log_beta_sd * std::hypot(1, effect_sd * all.trend.origin_distance());
  const double exposure = all.trend.integral(Vector::Zero(all.trend.size()));
  std::vector<Marginal> priors;
  for (Index k = 0; k < all.activities(); ++k) {
    const double count = std::max(1.0, all.observed_totals.values[k]);
    priors.emplace_back(LogNormal{rounded(std::log(count / exposure), 5), rounded(width, 3)});
  }
  for (const double spread : all.trend.spreads()) {
    priors.emplace_back(Normal{0, rounded(effect_sd / spread, 3)});
  }
  priors.insert(priors.end(), all.coupling.priors.begin(), all.coupling.priors.end());
  return Prior{priors};
}

DAAVM_INLINE double GibbsProcess::log_h(const detail::GibbsTotals& totals, const MarkedPattern& y,
                                        const Vector& theta) const {
  const detail::GibbsSetting& all = *setting_;
  all.require_valid(theta);
  double sum = totals.offset;
  for (Index k = 0; k < theta.size() && sum > -detail::infinity; ++k) {
    if (totals.values[k] == 0) continue;
    sum += totals.values[k] * (all.support[k].is_whole_line() ? theta[k] : std::log(theta[k]));
  }
  if (all.coupling.tally) return sum;
  const detail::Tally tally = all.coupling.scanned.value().potential(all.scanned_part(theta));
  return all.add_tally(y, tally, &sum) ? sum : -detail::infinity;
}

DAAVM_INLINE double GibbsProcess::log_h(const MarkedPattern& y, const Vector& theta) const {
  return log_h(setting_->totals(y), y, theta);
}

DAAVM_INLINE Vector GibbsProcess::log_h_each(const MarkedPattern& y, const Matrix& thetas) const {
  const detail::GibbsTotals totals = setting_->totals(y);
  Vector values(thetas.cols());
  for (Index k = 0; k < values.size(); ++k) values[k] = log_h(totals, y, thetas.col(k));
  return values;
}

DAAVM_INLINE Vector GibbsProcess::score(const MarkedPattern& y, const Vector& theta) const {
  const detail::GibbsSetting& all = *setting_;
  all.require_valid(theta);
  Vector slopes = all.totals(y).values;
  for (Index k = 0; k < theta.size(); ++k) {
    if (slopes[k] != 0 && !all.support[k].is_whole_line()) slopes[k] /= theta[k];
  }
  if (all.coupling.tally) return slopes;
  const detail::Interaction& pairs = all.coupling.scanned.value();
  const detail::NearbyPotentials nearby{pairs.potential, all.scanned_part(theta), pairs.support};
  Vector values = Vector::Zero(all.coupling.size() + 1);
  for (Index k = 0; const detail::Potential& potential : nearby.potentials) {
    all.add_tally(y, potential, &values[k++]);
  }
  nearby.differentiate(values, 0);
  for (Index k = 1; k < values.size(); ++k) slopes[all.first_order() + k - 1] = values[k];
  return slopes;
}

DAAVM_INLINE std::vector<std::string> GibbsProcess::count_names() const {
  std::vector<std::string> names;
  for (const std::string& type : types()) names.push_back("points." + type);
  if (names.empty()) names.emplace_back("points");
  for (const auto* more : {&setting_->trend.names(), &setting_->coupling.statistic_names}) {
    names.insert(names.end(), more->begin(), more->end());
  }
  return names;
}

DAAVM_INLINE Vector GibbsProcess::counts(const MarkedPattern& y) const {
  const detail::GibbsSetting& all = *setting_;
  Vector values = all.totals(y).values;
  for (Index k = all.activities(); const double origin : all.trend.origin()) {
    values[k++] += origin * static_cast<double>(y.size() - all.fixed_points);
  }
  return values.head(all.first_order() + std::ssize(all.coupling.statistic_names));
}

DAAVM_INLINE void GibbsProcess::advance(MarkedPattern& y, const Vector& theta, int cycles, Rng& rng,
                                        Scratch& space) const {
  // Births beside a parent cost up to half the uniform ones, and gain about the clumping.
  constexpr double least_clumping = 1.5;
  constexpr double near_share = 0.5;
  const detail::GibbsSetting& all = *setting_;
  all.require_valid(theta);
  const Index types = all.activities();
  const bool has_data = all.observed.size() > 0;
  Vector logs = theta;
  for (double& value : logs) value = std::log(value);
  const Vector weights =
      all.coupling.tally ? logs.tail(all.coupling.size()).eval() : Vector::Ones(1);
  const bool clusters = std::ranges::any_of(weights, [](double weight) { return weight > 0; }) &&
                        (!has_data || all.clumping > least_clumping);
  const detail::Habitat habitat{all.domain,
                                all.trend,
                                all.coefficients(theta),
                                all.fixed_points,
                                clusters ? near_share : 0,
                                all.coupling.reach.range};
  const detail::ChainLengths lengths = detail::chain_lengths(
      has_data ? static_cast<double>(all.free_points()) : all.poisson_mean(theta), y.size(),
      all.fixed_points, all.names[0]);

  std::optional<detail::Potential> potential;
  if (all.coupling.scanned) potential = all.coupling.scanned->potential(all.scanned_part(theta));
  if (potential && all.is_scanned()) {
    detail::run_birth_death(y.points, space.scanned,
                            {all.window, *potential, all.coupling.reach,
                             detail::scan_kernel(all.simd), lengths.cycle, lengths.most, &habitat},
                            cycles, rng);
    return;
  }
  std::optional<detail::Tally> own;
  const detail::Tally& tally =
      all.coupling.tally ? *all.coupling.tally : own.emplace(potential.value());
  Vector shares(types);
  for (Index k = 0; k < types; ++k) {
    shares[k] = has_data ? all.observed_totals.values[k] + 1 : theta[k];
  }
  shares /= shares.sum();
  const detail::MarkedTask task{
      all.arena,          habitat,       tally,       weights, logs.head(types), shares,
      !all.types.empty(), lengths.cycle, lengths.most};
  detail::MarkedChain{y, space.tallied, task}.run(
      static_cast<std::size_t>(std::max(cycles, 0)) * lengths.cycle, rng);
}

DAAVM_INLINE void GibbsProcess::advance(MarkedPattern& y, const Vector& theta, int cycles,
                                        Rng& rng) const {
  Scratch space;
  advance(y, theta, cycles, rng, space);
}

DAAVM_INLINE double GibbsProcess::log_likelihood(const Vector& theta) const {
  if (!is_tractable()) throw InputError("only the Poisson process has an exact likelihood");
  const detail::GibbsSetting& all = *setting_;
  return log_h(all.observed, theta) + static_cast<double>(all.activities()) * all.trend.area() -
         all.poisson_mean(theta);
}

DAAVM_INLINE std::optional<KnownConstant> GibbsProcess::known_constant(const Vector& centre) const {
  const detail::GibbsSetting& all = *setting_;
  all.require_valid(centre);
  const double exposure = all.trend.integral(all.coefficients(centre));
  // Points meet as often as uniform ones would in this area.
  const double area = exposure * exposure / all.trend.integral(all.coefficients(centre), 2);
  Vector counts = all.observed_totals.values.head(all.activities());
  for (double& count : counts) count = std::max(count, 1.0);
  // m free points and f fixed ones make as many pairs as sqrt(m^2 + 2 m f) alone.
  const auto fixed = static_cast<double>(all.fixed_points);
  double paired = std::sqrt(counts.sum() * (counts.sum() + 2 * fixed));
  Vector theta = centre;
  Vector part = Vector::Ones(all.coupling.size() + 1);
  if (all.coupling.scanned) {
    part = all.scanned_part(centre);
    paired = detail::weaken(*all.coupling.scanned, part, paired, area);
  } else {
    const double core = all.coupling.widest_hard_core();
    paired = detail::nearly_free_points(paired, area, std::numbers::pi * core * core);
  }
  const double points = paired * paired / (std::hypot(fixed, paired) + fixed);
  for (Index k = 1; k < part.size(); ++k) theta[all.first_order() + k - 1] = part[k];
  for (Index k = 0; k < counts.size(); ++k) {
    theta[k] = points * counts[k] / counts.sum() / exposure;
    if (!all.support[k].contains(theta[k])) return std::nullopt;
  }
  return KnownConstant{theta, points - static_cast<double>(all.activities()) * all.trend.area()};
}

DAAVM_INLINE double GibbsProcess::cycle_cost() const {
  const detail::GibbsSetting& all = *setting_;
  const double share = std::numbers::pi * std::pow(all.coupling.reach.range, 2) / all.window.area();
  const double neighbours =
      std::min(1.0, share * std::max(1.0, all.clumping)) * static_cast<double>(all.observed.size());
  double proposal = 80 + 15 * neighbours;
  if (all.is_scanned()) {
    proposal = 10 + detail::scan_cost(detail::probe_of(all.coupling.scanned.value()), neighbours);
  } else if (all.coupling.tally && std::holds_alternative<AreaInteraction>(*all.coupling.tally)) {
    proposal += 200 * neighbours;
  }
  return std::max(100.0, static_cast<double>(all.free_points())) * proposal;
}

DAAVM_INLINE Fingerprint GibbsProcess::fingerprint() const {
  const detail::GibbsSetting& all = *setting_;
  // A border changes which points are the data, and so which evidences can be compared.
  detail::Hash data;
  for (const Point& p : all.observed.points) data.add(p.x).add(p.y);
  for (const int type : all.observed.types) data.add(all.types[static_cast<std::size_t>(type)]);
  // Each type adds a Poisson process to the reference measure, even a type with no points.
  if (!all.types.empty()) data.add(all.types.size());
  if (all.edge == EdgeCorrection::border && all.coupling.influence > 0)
    data.add(all.coupling.influence);
  detail::Hash settings;
  all.window.add_to(settings);
  all.trend.add_to(settings);
  all.coupling.add_to(settings);
  return {data.value(), settings.add(static_cast<int>(all.edge)).value()};
}

}  // namespace daavm
