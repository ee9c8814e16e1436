#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "daavm/core/compiled.hpp"
#include "daavm/models/points/birth_death.hpp"
#include "daavm/models/points/exact_sums.hpp"
#include "daavm/models/points/near_poisson.hpp"
#include "daavm/models/points/point_process.hpp"
#include "daavm/models/points/scan_kernels.hpp"

namespace daavm {

DAAVM_INLINE PointProcess::PointProcess(detail::Interaction interaction, PointPattern points,
                                        Window window, const PointProcessOptions& options)
    : observed_(std::move(points)),
      window_(std::move(window)),
      interaction_(std::move(interaction)),
      kernel_(detail::scan_kernel(detail::require_simd(options.simd))) {
  detail::Reach& reach = interaction_.reach;
  reach.range += window_.bounds().rounding();
  if (reach.hard_core > 0) reach.hard_core += window_.bounds().rounding();
  notices_ = detail::check_pattern(observed_, window_, reach, options.source);
}

DAAVM_INLINE PointProcess::PointProcess(const PointProcess& whole, Window part)
    : window_(std::move(part)), interaction_(whole.interaction_), kernel_(whole.kernel_) {
  std::ranges::copy_if(whole.observed_, std::back_inserter(observed_),
                       [&](Point p) { return window_.contains(p); });
}

DAAVM_INLINE Prior PointProcess::default_prior() const {
  std::vector<Marginal> priors = interaction_.priors;
  if (priors.size() < interaction_.names.size()) {
    const double count = std::max(1.0, static_cast<double>(observed_.size()));
    priors.insert(priors.begin(), LogNormal{std::log(count / window_.area()), 3});
  }
  if (priors.size() < interaction_.names.size()) {
    throw InputError("a pair interaction of your own has no default prior");
  }
  return Prior{priors};
}

DAAVM_INLINE double PointProcess::log_h(const PointPattern& y, const Vector& theta) const {
  const detail::Potential potential = potential_at(theta);
  const std::vector<detail::ExactSums> sums =
      detail::exact_sums({y, range()}, interaction_.reach.hard_core, {&potential, 1});
  return sums.empty() ? -detail::infinity : sums[0].log_h();
}

DAAVM_INLINE Vector PointProcess::log_h_each(const PointPattern& y, const Matrix& thetas) const {
  // Each theta that shares a search for pairs needs its own sum for every point.
  constexpr Index most_at_once = 6;
  Vector values = Vector::Constant(thetas.cols(), -detail::infinity);
  for (Index first = 0; first < thetas.cols(); first += most_at_once) {
    std::vector<detail::Potential> potentials;
    for (Index k = first; k < std::min(first + most_at_once, thetas.cols()); ++k) {
      potentials.push_back(potential_at(thetas.col(k)));
    }
    for (Index k = first; const detail::ExactSums& sums : detail::exact_sums(
                              {y, range()}, interaction_.reach.hard_core, potentials)) {
      values[k++] = sums.log_h();
    }
  }
  return values;
}

DAAVM_INLINE Vector PointProcess::score(const PointPattern& y, const Vector& theta) const {
  const detail::NearbyPotentials nearby{[&](const Vector& at) { return potential_at(at); }, theta,
                                        interaction_.support};
  Vector values = Vector::Zero(theta.size());
  for (Index k = 0; const detail::ExactSums& sums : detail::exact_sums(
                        {y, range()}, interaction_.reach.hard_core, nearby.potentials)) {
    values[k++] = sums.log_h();
  }
  nearby.differentiate(values, static_cast<double>(y.size()) / theta[0]);
  return values;
}

DAAVM_INLINE std::vector<std::string> PointProcess::count_names() const {
  std::vector<std::string> names{"points", "close_pairs"};
  if (interaction_.saturation) names.emplace_back("saturated_neighbours");
  return names;
}

DAAVM_INLINE Vector PointProcess::counts(const PointPattern& y) const {
  std::vector<detail::Potential> counters(1);
  if (interaction_.saturation) counters.push_back({.cap = *interaction_.saturation});
  Vector values(1 + std::ssize(counters));
  values[0] = static_cast<double>(y.size());
  for (Index k = 1; const detail::ExactSums& sums :
                    detail::exact_sums({y, range()}, detail::Reach::no_hard_core, counters)) {
    values[k++] = sums.capped_total();
  }
  values[1] /= 2;
  return values;
}

DAAVM_INLINE void PointProcess::advance(PointPattern& y, const Vector& theta, int cycles, Rng& rng,
                                        Scratch& space) const {
  const detail::Potential potential = potential_at(theta);
  const auto [cycle, most] = detail::chain_lengths(
      observed_.empty() ? theta[0] * window_.area() : static_cast<double>(observed_.size()),
      y.size(), 0, interaction_.names[0]);
  detail::run_birth_death(y, space, {window_, potential, interaction_.reach, kernel_, cycle, most},
                          cycles, rng);
}

DAAVM_INLINE void PointProcess::advance(PointPattern& y, const Vector& theta, int cycles,
                                        Rng& rng) const {
  Scratch space;
  advance(y, theta, cycles, rng, space);
}

DAAVM_INLINE detail::PointPseudoLikelihood PointProcess::pseudo_likelihood() const {
  return {observed_, window_, interaction_};
}

DAAVM_INLINE std::optional<KnownConstant> PointProcess::known_constant(const Vector& centre) const {
  static_cast<void>(potential_at(centre));
  const double area = window_.area();
  Vector theta = centre;
  const double points =
      detail::weaken(interaction_, theta, std::max(1.0, static_cast<double>(data_size())), area);
  theta[0] = points / area;
  if (!interaction_.support[0].contains(theta[0])) return std::nullopt;
  return KnownConstant{theta, points - area};
}

DAAVM_INLINE double PointProcess::cycle_cost() const {
  const auto points = static_cast<double>(data_size());
  const double share = std::min(1.0, std::numbers::pi * range() * range() / window_.area());
  const Vector any = interaction_.support.from_free(Vector::Zero(interaction_.support.dimension()));
  return std::max(100.0, points) * detail::scan_cost(potential_at(any), share * points);
}

DAAVM_INLINE std::vector<PointProcess> PointProcess::subsets(int count) const {
  std::vector<PointProcess> models;
  for (Window& part : window_.parts(count)) models.push_back({*this, std::move(part)});
  return models;
}

DAAVM_INLINE Fingerprint PointProcess::fingerprint() const {
  detail::Hash data;
  for (const Point& p : observed_) data.add(p.x).add(p.y);
  detail::Hash settings;
  window_.add_to(settings);
  const Vector probe =
      interaction_.support.from_free(Vector::Constant(interaction_.support.dimension(), 0.3));
  const detail::Potential potential = potential_at(probe);
  const auto& [reach, core] = interaction_.reach;
  settings.add_each(interaction_.names).add(reach).add(core).add(potential.cap);
  if (const auto* phi = std::get_if<detail::CustomCurve>(&potential.curve)) {
    for (const double share : {0.1, 0.3, 0.6, 0.9}) settings.add((*phi)(share * reach));
  }
  return {data.value(), settings.value()};
}

DAAVM_INLINE detail::Potential PointProcess::potential_at(const Vector& theta) const {
  const std::vector<std::string>& names = interaction_.names;
  if (theta.size() != std::ssize(names)) {
    throw InputError("theta needs " + std::to_string(names.size()) + " values (" +
                     detail::join(names) + "), not " + std::to_string(theta.size()));
  }
  for (Index k = 0; k < theta.size(); ++k) {
    const double low = interaction_.support[k].low;
    const double high = interaction_.support[k].high;
    if (!std::isfinite(theta[k]) || theta[k] < low || theta[k] > high || theta[0] == 0) {
      throw InputError(names[static_cast<std::size_t>(k)] + " must lie between " +
                       detail::to_text(low) + " and " + detail::to_text(high) + ", but is " +
                       detail::to_text(theta[k]));
    }
  }
  return interaction_.potential(theta);
}

}  // namespace daavm
