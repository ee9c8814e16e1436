// Compares designs of the particle filter on a long series: five years of a seasonal SEIR. A
// chain's cost for each effective draw is in proportion to the variance times the time.
// Usage: bench-filter-designs [RUNS]

#include <algorithm>
#include <array>
#include <boost/random/negative_binomial_distribution.hpp>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <ctime>
#include <numbers>
#include <string>
#include <vector>

#include "daavm/core/resampling.hpp"
#include "daavm/models/state_space/rate_sampler.hpp"
#include "daavm/models/state_space/weights.hpp"

namespace daavm::bench {
namespace {

using detail::BlockColumn;
using detail::Operand;

constexpr Index particles = detail::block_rows;
constexpr int weeks = 260;
constexpr int substeps = 4;
constexpr double true_beta = 22;
constexpr int report_size = 20;
enum Column : Index { susceptible, exposed, infectious, recoveries, outlook, columns };

struct Design {
  const char* name;
  bool spreads = true;        ///< Draws on a lattice. A random stride undoes that.
  double resample_below = 1;  ///< The weights' ESS, as a share of the particles.
  bool sorts = false;         ///< By those infected, before resampling.
  int weeks_ahead = 0;        ///< Weighs each particle by how its mean path suits these too.
  bool correlates = false;    ///< A proposal 1% away in beta has the same random numbers.
};

/// One run of the process or of its filter.
class Town {
 public:
  Town(double people, double beta, const Design& design, std::uint64_t seed)
      : people_(people), beta_(beta), design_(design), rng_(seed), draw_(rng_), sampler_(draw_) {
    for (Index i = 0; i < particles; ++i) {
      x_(i, susceptible) = 0.06 * people;
      x_(i, exposed) = x_(i, infectious) = std::round(4e-4 * people);
    }
  }

  std::vector<double> simulate() {
    std::vector<double> cases;
    for (int week = 0; week < weeks; ++week) {
      step(x_, week, true);
      const double chance = report_size / (report_size + 0.5 * x_(0, recoveries) + 0.1);
      cases.push_back(
          boost::random::negative_binomial_distribution<int>{report_size, chance}(rng_));
    }
    return cases;
  }

  double log_likelihood(const std::vector<double>& cases) {
    double sum = 0;
    Weights weights{particles};
    for (int week = 0; week < weeks; ++week) {
      step(x_, week, true);
      weigh(x_, cases[week], 0.1, weights);
      if (design_.weeks_ahead > 0) look_ahead(cases, week, weights);
      scaled_ = weights.log();
      const auto [log_scale, total] = detail::exponentiate(scaled_, draw_.simd());
      const double u = rng_.uniform();
      if (design_.resample_below < 1 && week + 1 < weeks &&
          total * total > design_.resample_below * particles * scaled_.square().sum()) {
        continue;
      }
      sum += log_scale + std::log(total / particles);
      if (design_.sorts) sort();
      resampler_.choose(scaled_, total, u);
      resampler_.apply(x_, spare_);
      weights.log().setZero();
    }
    return sum;
  }

 private:
  void leave(const double* size, const Field& hazard, bool is_random, BlockColumn& out) {
    if (!is_random) {
      // To second order, which is cheaper than a model file could be.
      for (Index i = 0; i < particles; ++i) out[i] = size[i] * hazard[i] * (1 - hazard[i] / 2);
      return;
    }
    detail::Lattice u = detail::Lattice::draw(rng_);
    if (!design_.spreads) u.stride = static_cast<std::uint32_t>(rng_());
    const Operand column = Operand::column(hazard.data());
    if (quantiles_.find(size, column, detail::BinomialQuantiles::Scale::hazard, u, particles,
                        out.data()))
      return;
    sampler_.leavers(size, column, particles, out.data());
  }

  void step(Particles& x, int week, bool is_random) {
    static const Field onset = Field::Constant(particles, 0.875 / substeps);
    static const Field recovery = Field::Constant(particles, 1.4 / substeps);
    static const Field variance = Field::Constant(widest, 0.05 * 0.05 * substeps);
    const auto column = [](const BlockColumn& values) {
      return Eigen::Map<const Field>{values.data(), particles};
    };
    x.col(recoveries).setZero();
    for (int done = 0; done < substeps; ++done) {
      const double season =
          1 + 0.1 * std::cos(2 * std::numbers::pi * (week + 1.0 * done / substeps) / 52);
      force_ = (x.col(infectious) + 1) * (beta_ * season / people_ / substeps);
      if (is_random) {
        sampler_.unit_gammas({variance.data()}, particles, moves_[0].data());
        force_ *= column(moves_[0]);
      }
      leave(&x(0, susceptible), force_, is_random, moves_[0]);
      leave(&x(0, exposed), onset, is_random, moves_[1]);
      leave(&x(0, infectious), recovery, is_random, moves_[2]);
      x.col(susceptible) += std::round(1e-4 * people_) - column(moves_[0]);
      x.col(exposed) += column(moves_[0]) - column(moves_[1]);
      x.col(infectious) += column(moves_[1]) - column(moves_[2]);
      x.col(recoveries) += column(moves_[2]);
    }
  }

  static void weigh(const Particles& x, double count, double floor, Weights& weights) {
    static const Field size = Field::Constant(particles, report_size);
    weights.observe_negative_binomial(count, 0.5 * x.col(recoveries) + floor, size);
  }

  /// An auxiliary filter. The mean path is surer than the process, so its weights are tempered.
  void look_ahead(const std::vector<double>& cases, int week, Weights& weights) {
    constexpr double tempering = 0.7;
    spare_ = x_;
    Weights future{particles};
    for (int next = week + 1; next <= week + design_.weeks_ahead && next < weeks; ++next) {
      step(spare_, next, false);
      weigh(spare_, cases[next], 0.5, future);
    }
    weights.log() += tempering * future.log() - x_.col(outlook);
    x_.col(outlook) = tempering * future.log();
  }

  /// A counting sort, into as many bins as there are particles.
  void sort() {
    force_ = x_.col(exposed) + x_.col(infectious);
    force_ -= force_.minCoeff();
    force_ *= particles / (force_.maxCoeff() + 1);
    std::array<int, particles + 1> starts{};
    for (const double bin : force_) ++starts[static_cast<int>(bin) + 1];
    for (Index bin = 0; bin < particles; ++bin) starts[bin + 1] += starts[bin];
    const Field unsorted = scaled_;
    spare_ = x_;
    for (Index i = 0; i < particles; ++i) {
      const int place = starts[static_cast<int>(force_[i])]++;
      scaled_[place] = unsorted[i];
      for (Index j = 0; j < columns; ++j) x_(place, j) = spare_(i, j);
    }
  }

  static constexpr Index widest = detail::widest_lanes;

  double people_;
  double beta_;
  Design design_;
  Rng rng_;
  Variates draw_;
  detail::RateSampler sampler_;
  detail::BinomialQuantiles quantiles_{best_simd()};
  detail::Resampler resampler_;
  Particles x_ = Particles::Zero(particles, columns);
  Particles spare_;
  Field force_;
  Field scaled_;
  std::array<BlockColumn, 3> moves_{};
};

void compare(double people, int runs) {
  const std::vector<Design> designs{
      {.name = "as it is"},
      {.name = "no lattice", .spreads = false},
      {.name = "resample under half", .resample_below = 0.5},
      {.name = "sorted", .sorts = true},
      {.name = "a week ahead", .weeks_ahead = 1},
      {.name = "two weeks ahead", .weeks_ahead = 2},
      {.name = "sorted, correlated", .sorts = true, .correlates = true}};
  const std::vector<double> cases = Town{people, true_beta, designs[0], 0}.simulate();
  std::printf("%.0f people\n%-20s %8s %8s %6s %6s\n", people, "design", "log mean", "variance",
              "ms", "gain");
  double first_cost = 0;
  for (const Design& design : designs) {
    Field estimates(runs);
    Field proposed(runs);
    double ms = detail::infinity;
    for (int run = 0; run < runs; ++run) {
      const std::clock_t start = std::clock();
      estimates[run] = Town{people, true_beta, design, run + 1U}.log_likelihood(cases);
      ms = std::min(ms, 1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
      if (design.correlates)
        proposed[run] = Town{people, 1.01 * true_beta, design, run + 1U}.log_likelihood(cases);
    }
    const double highest = estimates.maxCoeff();
    const double log_mean = highest + std::log((estimates - highest).exp().mean());
    // What counts is the noise in the log ratio, which is twice an independent estimate's.
    if (design.correlates) estimates = (proposed - estimates) / std::numbers::sqrt2;
    const double variance = (estimates - estimates.mean()).square().sum() / (runs - 1);
    if (first_cost == 0) first_cost = variance * ms;
    std::printf("%-20s %8.2f %8.3f %6.2f %6.2f\n", design.name, log_mean, variance, ms,
                first_cost / (variance * ms));
  }
}

}  // namespace
}  // namespace daavm::bench

int main(int argc, char** argv) {
  for (const double people : {1e5, 1e6})
    daavm::bench::compare(people, argc > 1 ? std::stoi(argv[1]) : 500);
}
