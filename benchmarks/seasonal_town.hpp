#pragma once

#include <array>
#include <boost/random/negative_binomial_distribution.hpp>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <optional>
#include <vector>

#include "daavm/core/resampling.hpp"
#include "daavm/models/state_space/particle_sorter.hpp"
#include "daavm/models/state_space/rate_sampler.hpp"
#include "daavm/models/state_space/weights.hpp"

// Five years of a seasonal SEIR with births and noise, whose filter can be of several designs.

namespace daavm::bench {

/// The defaults are those of a model file's filter.
struct FilterDesign {
  const char* name = "";
  bool spreads = true;        ///< Draws on a lattice. A random stride undoes that.
  bool sorts = true;          ///< By those infected.
  double resample_below = 1;  ///< The weights' ESS, as a share of the particles.
  int weeks_ahead = 0;        ///< Weighs each particle by how its mean path suits these too.
};

class SeasonalTown {
 public:
  static constexpr int weeks = 260;
  static constexpr int weeks_a_seed = 13;
  using Seeds = std::array<std::uint64_t, weeks / weeks_a_seed>;
  /// Logs of ratios to the truth, but for the seasons' two coefficients.
  enum Parameter : Index { first_growth, first_susceptible, cosine, sine, reported, parameters };

  SeasonalTown(double people, const Vector& theta, Index particles, const FilterDesign& design)
      : people_(people), theta_(theta), design_(design), x_(Particles::Zero(particles, columns)) {
    x_.col(susceptible) = std::round(0.06 * people * std::exp(theta[first_susceptible]));
    x_.col(exposed) = x_.col(infectious) = std::round(4e-4 * people);
  }

  std::vector<double> simulate() {
    reseed(0);
    std::vector<double> cases;
    for (int week = 0; week < weeks; ++week) {
      step(x_, week, true);
      const double chance = report_size / (report_size + 0.5 * x_(0, recoveries) + 0.1);
      cases.push_back(
          boost::random::negative_binomial_distribution<int>{report_size, chance}(rng_));
    }
    return cases;
  }

  double log_likelihood(const std::vector<double>& cases, const Seeds& seeds) {
    const auto particles = static_cast<double>(x_.rows());
    double sum = 0;
    Weights weights{x_.rows()};
    for (int week = 0; week < weeks; ++week) {
      if (week % weeks_a_seed == 0) reseed(seeds[week / weeks_a_seed]);
      step(x_, week, true);
      if (design_.sorts) sorter_.sort(spare_field_ = x_.col(exposed) + x_.col(infectious), x_);
      weights.log() = x_.col(log_weight);
      weigh(x_, cases[week], 0.1, weights);
      if (design_.weeks_ahead > 0) look_ahead(cases, week, weights);
      x_.col(log_weight) = weights.log();
      const auto [log_scale, total] = detail::exponentiate(weights.log(), best_simd());
      if (design_.resample_below < 1 && week + 1 < weeks &&
          total * total > design_.resample_below * particles * weights.log().square().sum()) {
        continue;
      }
      sum += log_scale + std::log(total / particles);
      resampler_.choose(weights.log(), total, rng_.uniform());
      resampler_.apply(x_, spare_);
      x_.col(log_weight) = 0;
    }
    return sum;
  }

 private:
  enum Column : Index {
    susceptible,
    exposed,
    infectious,
    recoveries,
    log_weight,
    outlook,
    columns
  };
  static constexpr int substeps = 4;
  static constexpr int report_size = 20;

  void reseed(std::uint64_t seed) {
    rng_ = Rng{seed};
    Variates draw{rng_};
    sampler_.emplace(draw);
  }

  [[nodiscard]] Eigen::Map<Field> moved(Column from) { return {moves_[from].data(), x_.rows()}; }

  void leave(const Particles& x, Column from, detail::Operand hazard, bool is_random) {
    double* const out = moves_[from].data();
    if (!is_random) {
      // To second order, which is cheaper than a model file's rates would allow.
      for (Index i = 0; i < x.rows(); ++i) out[i] = x(i, from) * hazard[i] * (1 - hazard[i] / 2);
      return;
    }
    detail::LatticeUniforms u = detail::LatticeUniforms::draw(rng_);
    if (!design_.spreads) u.stride = static_cast<std::uint32_t>(rng_());
    if (!quantiles_.find(&x(0, from), hazard, detail::ChanceScale::hazard, u, x.rows(), out)) {
      sampler_->leavers(&x(0, from), hazard, x.rows(), out);
    }
  }

  void step(Particles& x, int week, bool is_random) {
    static const Field onset = Field::Constant(detail::widest_lanes, 0.875 / substeps);
    static const Field recovery = Field::Constant(detail::widest_lanes, 1.4 / substeps);
    static const Field variance = Field::Constant(detail::widest_lanes, 0.05 * 0.05 * substeps);
    const double beta = 22 * std::exp(theta_[first_growth] - theta_[first_susceptible]);
    x.col(recoveries) = 0;
    for (int done = 0; done < substeps; ++done) {
      const double angle = 2 * std::numbers::pi * (week + 1.0 * done / substeps) / 52;
      const double season =
          1 + (0.1 + theta_[cosine]) * std::cos(angle) + theta_[sine] * std::sin(angle);
      spare_field_ = (x.col(infectious) + 1) * (beta * season / people_ / substeps);
      if (is_random) {
        sampler_->unit_gammas({variance.data()}, x.rows(), moves_[0].data());
        spare_field_ *= moved(susceptible);
      }
      leave(x, susceptible, detail::Operand::column(spare_field_.data()), is_random);
      leave(x, exposed, {onset.data()}, is_random);
      leave(x, infectious, {recovery.data()}, is_random);
      x.col(susceptible) += std::round(1e-4 * people_) - moved(susceptible);
      x.col(exposed) += moved(susceptible) - moved(exposed);
      x.col(infectious) += moved(exposed) - moved(infectious);
      x.col(recoveries) += moved(infectious);
    }
  }

  void weigh(const Particles& x, double count, double least_mean, Weights& weights) {
    static const Field size = Field::Constant(detail::block_rows, report_size);
    spare_field_ = 0.5 * std::exp(theta_[reported]) * x.col(recoveries) + least_mean;
    weights.observe_negative_binomial(count, spare_field_, size.head(x.rows()));
  }

  /// An auxiliary filter. The mean path is surer than the process, so its weights are tempered.
  void look_ahead(const std::vector<double>& cases, int week, Weights& weights) {
    constexpr double tempering = 0.7;
    spare_ = x_;
    Weights future{x_.rows()};
    for (int next = week + 1; next <= week + design_.weeks_ahead && next < weeks; ++next) {
      step(spare_, next, false);
      weigh(spare_, cases[next], 0.5, future);
    }
    weights.log() += tempering * future.log() - x_.col(outlook);
    x_.col(outlook) = tempering * future.log();
  }

  std::array<detail::BlockColumn, 3> moves_{};
  detail::BinomialQuantiles quantiles_{best_simd()};
  std::optional<detail::RateSampler> sampler_;
  double people_;
  Vector theta_;
  FilterDesign design_;
  Rng rng_;
  detail::Resampler resampler_;
  detail::ParticleSorter sorter_;
  Particles x_;
  Particles spare_;
  Field spare_field_;
};

}  // namespace daavm::bench
