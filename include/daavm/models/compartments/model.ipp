#pragma once

#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/models/compartments/compiler.hpp"
#include "daavm/models/compartments/fingerprint.hpp"
#include "daavm/models/compartments/model.hpp"
#include "daavm/models/compartments/process.hpp"
#include "daavm/models/state_space/particle_filter.hpp"

namespace daavm {

namespace detail::compartments {

/// A filter for one call, with the space that its process works in.
struct OneFilter {
  Run run;
  ParticleFilter<Process> filter;

  OneFilter(const CompartmentModel& model, Purpose purpose)
      : run(model.system(), model.series(), purpose, model.simd()),
        filter({&model.system(), &model.series(), &run}, model.simd()) {}
};

}  // namespace detail::compartments

DAAVM_INLINE CompartmentModel::CompartmentModel(ModelFile file, TimeSeries series, Simd simd)
    : file_(std::move(file)), series_(std::move(series)), simd_(detail::require_simd(simd)) {
  detail::compartments::settle_times(series_, file_.substeps());
  system_ = detail::compartments::Compiler{file_, series_}.compile();
  detail::compartments::check_values(system_, series_);
}

DAAVM_INLINE std::vector<Warning> CompartmentModel::notices() const {
  std::vector<Warning> all = series_.notices;
  all.insert(all.end(), system_.notices.begin(), system_.notices.end());
  return all;
}

DAAVM_INLINE Fingerprint CompartmentModel::fingerprint() const {
  return detail::compartments::fingerprint_of(file_, system_, series_);
}

DAAVM_INLINE double CompartmentModel::log_h(const Vector& theta, int particles, Rng& rng) const {
  using namespace detail::compartments;
  return OneFilter{*this, Purpose::estimate}.filter.log_h(theta, particles, rng);
}

DAAVM_INLINE double CompartmentModel::log_h_from(const detail::FilterSeeds& seeds,
                                                 const Vector& theta, int particles) const {
  using namespace detail::compartments;
  OneFilter one{*this, Purpose::estimate};
  one.run.follow(seeds);
  Rng first{seeds.front()};
  return one.filter.log_h(theta, particles, first);
}

DAAVM_INLINE std::optional<Matrix> CompartmentModel::draw_path(const Vector& theta, int particles,
                                                               Rng& rng) const {
  using namespace detail::compartments;
  return OneFilter{*this, Purpose::path}.filter.draw_path(theta, particles, rng);
}

DAAVM_INLINE void CompartmentModel::filter_swarm(Eigen::ArrayXXd& swarm,
                                                 const Perturbation& perturb, Rng& rng) const {
  using namespace detail::compartments;
  OneFilter{*this, Purpose::swarm}.filter.filter_swarm(swarm, perturb, rng);
}

DAAVM_INLINE std::string CompartmentModel::explain_zero(const Vector& theta, int particles,
                                                        Rng& rng) const {
  using namespace detail::compartments;
  return OneFilter{*this, Purpose::estimate}.filter.explain_zero(theta, particles, rng);
}

DAAVM_INLINE CompartmentModel CompartmentModel::extended(int rows) const {
  CompartmentModel longer = *this;
  longer.series_ = detail::compartments::extended(series_, system_, rows);
  return longer;
}

}  // namespace daavm
