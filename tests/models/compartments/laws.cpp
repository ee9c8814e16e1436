#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <numbers>
#include <string>
#include <vector>

#include "daavm/models/compartments.hpp"
#include "daavm/models/sir.hpp"
#include "daavm/services/parameters.hpp"
#include "support/shared_data.hpp"

namespace daavm::test {
namespace {

struct Mean {
  double value = 0;
  double error = 0;
};

Mean mean_of(int repeats, const std::function<double()>& draw) {
  double sum = 0;
  double squares = 0;
  for (int i = 0; i < repeats; ++i) {
    const double x = draw();
    sum += x;
    squares += x * x;
  }
  const double mean = sum / repeats;
  return {mean, std::sqrt((squares / repeats - mean * mean) / (repeats - 1))};
}

double binomial(int k, int n, double p) {
  if (k > n) return 0;
  return std::exp(std::lgamma(n + 1) - std::lgamma(k + 1) - std::lgamma(n - k + 1)) *
         std::pow(p, k) * std::pow(1 - p, n - k);
}

double poisson(int k, double mean) {
  return std::exp(k * std::log(mean) - mean - std::lgamma(k + 1));
}

double negbin(int k, double mean, double size) {
  return std::exp(std::lgamma(k + size) - std::lgamma(size) - std::lgamma(k + 1) +
                  size * std::log(size / (size + mean)) + k * std::log(mean / (size + mean)));
}

/// S, I and the infections since the last row.
using Tiny = std::map<std::array<int, 3>, double>;

/// One substep of the model below, by enumeration.
Tiny step_exactly(const Tiny& law, double t, double rain) {
  constexpr double dt = 0.5;
  constexpr int most_births = 6;
  Tiny next;
  for (const auto& [state, chance] : law) {
    if (chance < 1e-11) continue;
    const auto [s, i, counted] = state;
    const double force = 0.4 * rain * (i + 0.5) / (1 + t);
    const double leaving = -std::expm1(-dt * (force + 0.2));
    for (int left = 0; left <= s; ++left) {
      for (int infected = 0; infected <= left; ++infected) {
        const double so_far =
            chance * binomial(left, s, leaving) * binomial(infected, left, force / (force + 0.2));
        for (int dead = 0; dead <= i; ++dead) {
          const double all_but_births = so_far * binomial(dead, i, -std::expm1(-dt * 0.6));
          for (int born = 0; born <= most_births && all_but_births > 1e-13; ++born) {
            next[{s - left + born, i + infected - dead, counted + infected}] +=
                all_but_births * poisson(born, 0.3 * dt);
          }
        }
      }
    }
  }
  return next;
}

TEST_CASE("a tiny model's likelihood is the forward algorithm's") {
  constexpr double na = detail::not_a_number;
  const ModelFile file{R"(
      -> S : 0.3
      S -> I : beta * rain * (I + 0.5) / (1 + t)
      S -> : 0.2
      I -> : 0.6
      start S = 4 - I
      start I = 2.5 * beta
      a ~ binomial(flow(S -> I), 0.7)
      b ~ negbin(I + 0.1, 3)
      c ~ poisson(I + t)
      d ~ normal(S, 1 + I)
      beta ~ gamma(2, 2)
      substeps 2)"};
  const std::vector<double> a{1, na, 1, 0};
  const std::vector<double> b{2, na, na, 1};
  const std::vector<double> c{na, na, 4, 6};
  const std::vector<double> d{2.2, na, -0.5, na};
  const std::vector<double> rain{2, 0.5, 3, 1};
  const std::vector<double> times{1, 2, 3.5, 4};
  Tiny law{{{3, 1, 0}, 1}};
  for (int row = 0, substep = 0; row < 4; ++row) {
    for (; substep < 2 * times[row]; ++substep) law = step_exactly(law, substep / 2.0, rain[row]);
    Tiny weighed;
    for (const auto& [state, chance] : law) {
      const auto [s, i, counted] = state;
      double weight = chance;
      if (!std::isnan(a[row])) weight *= binomial(static_cast<int>(a[row]), counted, 0.7);
      if (!std::isnan(b[row])) weight *= negbin(static_cast<int>(b[row]), i + 0.1, 3);
      if (!std::isnan(c[row])) weight *= poisson(static_cast<int>(c[row]), i + times[row]);
      if (!std::isnan(d[row])) {
        weight *= std::exp(-std::pow((d[row] - s) / (1 + i), 2) / 2) / (1 + i) /
                  std::sqrt(2 * std::numbers::pi);
      }
      weighed[{s, i, 0}] += 1e3 * weight;  // Scaled, so that what is dropped stays negligible.
    }
    law = weighed;
  }
  double exact = 0;
  for (const auto& entry : law) exact += entry.second / 1e12;

  const TimeSeries series{.columns = {{"a", a}, {"b", b}, {"c", c}, {"d", d}, {"rain", rain}},
                          .times = times};
  for (const int particles : {3, 301}) {
    for (const Simd simd : {Simd::portable, best_simd()}) {
      const CompartmentModel model{file, series, simd};
      const Vector theta = Vector::Constant(1, 0.4);
      Rng rng;
      for (const bool by_seeds : {false, true}) {
        const Mean ratio = mean_of(particles > 3 ? 1000 : 20'000, [&] {
          return std::exp(by_seeds ? model.log_h_from(detail::fresh_seeds(rng), theta, particles)
                                   : model.log_h(theta, particles, rng)) /
                 exact;
        });
        CHECK_THAT(ratio.value, WithinAbs(1, 4 * ratio.error));
        CHECK(ratio.error < 0.02);
      }
    }
  }
}

TEST_CASE("noise and a walk have the moments that they should") {
  const ModelFile file{R"(
      shared = noise(s)
      -> A : 1e9 * shared
      -> B : 1e9 * shared
      -> C : 1e9 * noise(s)
      derived w = walk(2 * s)
      y ~ normal(A, 1)
      s ~ gamma(2, 2)
      substeps 5)"};
  const CompartmentModel model{file, {.times = {1, 2, 3}, .is_to_simulate = true}};
  Rng rng;
  const auto check = [&](double expected,
                         const std::function<double(double, double, double, double)>& of) {
    const Mean found = mean_of(3000, [&] {
      const std::vector<NamedValues> end =
          simulate_trajectories(model, Vector::Constant(1, 0.5), rng).hidden;
      const auto excess = [&](int i) { return end[i].values(2) / 1e9 - 3; };
      return of(excess(0), excess(1), excess(2), end[3].values(2));
    });
    CHECK_THAT(found.value, WithinAbs(expected, 4 * found.error));
  };
  check(0, [](double a, double, double, double) { return a; });
  check(0.75, [](double a, double b, double, double) { return a * b; });
  check(0, [](double a, double, double c, double) { return a * c; });
  check(3, [](double, double, double, double w) { return w * w; });
}

TEST_CASE("SIR as a model file has the built-in SIR's likelihood, with less noise") {
  const Sir sir{{.counts = {4, 9, {}, 40, 61, 38, 20, 9}},
                {.population = 1000,
                 .infected = 8,
                 .step = SirStep::binomial,
                 .substeps = 3,
                 .reports = SirReports::incidence,
                 .noise = SirNoise::negbin}};
  const ModelFile file{R"(
      N = 5
      S -> I : beta * I / N
      I -> : gamma
      start S = N - I
      start I = 8
      cases ~ negbin(rho * flow(S -> I), k)
      beta ~ gamma(2, 1)
      gamma ~ gamma(2, 1)
      rho ~ beta(2, 2)
      k ~ gamma(2, 1))",
                       {.substeps = 3, .population = 1000}};
  const CompartmentModel model{
      file, {.columns = {{"cases", {4, 9, detail::not_a_number, 40, 61, 38, 20, 9}}}}};
  const Vector theta = Eigen::Vector4d{1.7, 0.7, 0.3, 20};
  Rng rng;
  const Mean twin =
      mean_of(200, [&] { return std::exp(ParticleFilter{sir}.log_h(theta, 500, rng)); });
  const Mean ours = mean_of(200, [&] { return std::exp(model.log_h(theta, 500, rng)); });
  CHECK_THAT(ours.value, WithinAbs(twin.value, 4 * std::hypot(ours.error, twin.error)));
  // The ratio is 0.58, and these repeats find it to 7%.
  CHECK(ours.error < 0.58 * (1 + 4 * 0.07) * twin.error);
  CHECK(ours.error < 0.02 * ours.value);
}

TEST_CASE("the log-likelihoods of real series are pomp's") {
  SKIP_WITHOUT_SHARED_DATA();
  for (const nlohmann::json& known : reference("compartments.json")) {
    const ModelFile file = read_model_file(data_file(known.at("model")),
                                           {.substeps = known.at("substeps").get<int>()});
    const CompartmentModel model{file, read_series(data_file(known.at("data")), file)};
    std::vector<double> values = detail::services::parse_theta(known.at("theta").get<std::string>(),
                                                               model.parameter_names());
    const Vector theta = Eigen::Map<Vector>(values.data(), std::ssize(values));
    const std::array<double, 2> expected = known.at("loglik_and_se");
    Rng rng;
    const Mean ratio =
        mean_of(40, [&] { return std::exp(model.log_h(theta, 4000, rng) - expected[0]); });
    CHECK_THAT(ratio.value, WithinAbs(1, 4 * std::hypot(ratio.error, expected[1])));
    CHECK(ratio.error < 0.06);
  }
}

}  // namespace
}  // namespace daavm::test
