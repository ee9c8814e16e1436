#include <map>
#include <numeric>

#include "support/catch.hpp"
#include "support/potts.hpp"

namespace {

using namespace daavm;
using test::scalar;

constexpr std::array all_potts_kernels{PottsKernel::gibbs, PottsKernel::swendsen_wang,
                                       PottsKernel::automatic};

/// Pearson's statistic in standard deviations above its mean. Rare cells are pooled.
double pearson_misfit(const std::vector<double>& seen, const std::vector<double>& weights) {
  const double scale = std::accumulate(seen.begin(), seen.end(), 0.0) /
                       std::accumulate(weights.begin(), weights.end(), 0.0);
  double sum = 0, cells = 0, gap = 0, expected = 0;
  for (std::size_t i = 0; i < seen.size(); ++i) {
    gap += seen[i] - scale * weights[i];
    expected += scale * weights[i];
    if (expected < 20) continue;
    sum += gap * gap / expected;
    cells += 1;
    gap = expected = 0;
  }
  // Wilson and Hilferty's cube root makes it nearly normal.
  return (std::cbrt(sum / cells) - 1 + 2 / (9 * cells)) / std::sqrt(2 / (9 * cells));
}

/// Starts from exact draws, so one cycle must give independent exact draws.
void check_potts_invariance(const Potts& model, double theta) {
  const std::vector<int> statistics = test::enumerate_statistics(model);
  const std::vector<test::Site> sites = test::sites_of(model.observed());
  const int colors = model.options().colors;
  std::vector<double> weights, cumulative(statistics.size()), by_number(statistics.size());
  std::vector<double> law(model.neighbour_pairs() + 1), by_statistic(law.size());
  for (const int statistic : statistics)
    law[statistic] += weights.emplace_back(std::exp(theta * statistic));
  std::partial_sum(weights.begin(), weights.end(), cumulative.begin());

  Rng rng{11};
  Lattice y = model.observed();
  Potts::Scratch scratch = model.scratch();
  constexpr int draws = 40'000;
  int moved = 0;
  for (int draw = 0; draw < draws; ++draw) {
    const auto start = std::ranges::lower_bound(cumulative, rng.uniform() * cumulative.back()) -
                       cumulative.begin();
    for (auto rest = start; const auto& [row, column] : sites) {
      y.set(row, column, static_cast<int>(rest % colors));
      rest /= colors;
    }
    model.advance(y, scalar(theta), 1 + draw % 3, rng, scratch);
    Index number = 0;
    for (Index unit = 1; const auto& [row, column] : sites) {
      number += unit * y(row, column);
      unit *= colors;
    }
    moved += int{number != start};
    ++by_number[number];
    ++by_statistic[statistics[number]];
  }
  CHECK(moved > draws / 4);
  CHECK(pearson_misfit(by_number, weights) < 4.5);
  CHECK(pearson_misfit(by_statistic, law) < 4.5);
}

/// One site at a time, with every colour's weight written out.
void plain_potts_sweep(Lattice& y, int colors,
                       const std::map<test::Site, std::set<test::Site>>& graph, double theta,
                       Rng& rng) {
  std::vector<double> weights;
  for (const auto& [site, neighbors] : graph) {
    weights.assign(colors, 1);
    for (const auto& [row, column] : neighbors) weights[y(row, column)] *= std::exp(theta);
    std::partial_sum(weights.begin(), weights.end(), weights.begin());
    const auto color =
        std::ranges::lower_bound(weights, rng.uniform() * weights.back()) - weights.begin();
    y.set(site.first, site.second, static_cast<int>(color));
  }
}

struct BatchMean {
  double mean;
  double error;
};

template <std::invocable Draw>
BatchMean potts_batch_means(int batch_size, const Draw& draw) {
  Eigen::ArrayXd means = Eigen::ArrayXd::Zero(41);
  for (double& mean : means) {
    for (int i = 0; i < batch_size; ++i) mean += draw() / batch_size;
  }
  const Eigen::ArrayXd kept = means.tail(40);
  return {kept.mean(), std::sqrt((kept - kept.mean()).square().sum() / 39 / 40)};
}

}  // namespace

TEST_CASE("each Potts kernel keeps the enumerated law") {
  constexpr int x = Lattice::hole;
  const std::vector<std::tuple<Lattice, int, Boundary>> cases{
      {Lattice{3, 3}, 3, Boundary::free},
      {Lattice{3, 3}, 3, Boundary::torus},
      {Lattice{3, 4}, 2, Boundary::torus},
      {Lattice{4, 3}, 2, Boundary::torus},
      {Lattice{4, 4}, 2, Boundary::torus},
      {Lattice{5, 3}, 2, Boundary::torus},
      {Lattice{2, 3}, 5, Boundary::torus},
      {Lattice{1, 7}, 3, Boundary::torus},
      {Lattice{6, 1}, 4, Boundary::free},
      {Lattice{1, 2}, 255, Boundary::free},
      {Lattice{3, 3, {0, 0, x, 0, 0, 0, 0, x, 0}}, 4, Boundary::torus},
      {Lattice{3, 4, {0, x, 0, 0, x, 0, 0, 0, 0, 0, x, 0}}, 3, Boundary::free}};
  for (const auto& [lattice, colors, boundary] : cases) {
    CAPTURE(lattice.rows(), lattice.columns(), colors, boundary);
    for (const PottsKernel kernel : all_potts_kernels) {
      CAPTURE(kernel);
      const Potts model{lattice, {colors, boundary, kernel}};
      check_potts_invariance(model, 0.88 * model.critical_theta());
    }
    check_potts_invariance(Potts{lattice, {colors, boundary, PottsKernel::swendsen_wang}}, -0.6);
  }
}

TEST_CASE("each Potts kernel agrees with a plain sweep on lattices of many blocks") {
  const std::vector<std::tuple<Index, Index, int, double>> cases{
      {12, 16, 3, 0.8}, {13, 11, 4, 0.9}, {3, 131, 2, 0.6}, {70, 3, 6, 1.0}, {9, 10, 200, 1.8}};
  for (const auto& [rows, columns, colors, coupling] : cases) {
    CAPTURE(rows, columns);
    Rng rng{5};
    const Lattice start = test::random_lattice(rows, columns, colors, 0.05, rng);
    const Vector theta = scalar(coupling);
    std::map<test::Site, std::set<test::Site>> graph;
    for (const test::Site& site : test::sites_of(start)) {
      graph[site] = test::neighbors_of(start, site, Boundary::torus);
    }
    const auto pairs = test::pairs_of(start, Boundary::torus);
    Lattice y = start;
    const BatchMean plain = potts_batch_means(300, [&, q = colors] {
      plain_potts_sweep(y, q, graph, theta[0], rng);
      return static_cast<double>(test::equal_among(y, pairs));
    });
    for (const PottsKernel kernel : all_potts_kernels) {
      const Potts model{start, {colors, Boundary::torus, kernel}};
      Potts::Scratch scratch = model.scratch();
      const BatchMean fast = potts_batch_means(500, [&] {
        model.advance(y, theta, 3, rng, scratch);
        return model.statistics(y)[0];
      });
      CHECK(std::abs(fast.mean - plain.mean) < 4.5 * std::hypot(fast.error, plain.error));
    }
  }
}

TEST_CASE("chances finer than the vectors' 16 bits are kept") {
  // Each edge of a chain is unequal with chance 1 / (1 + exp(theta)), here a fifth of 2^-16.
  constexpr Index sites = 1 << 16;
  constexpr int draws = 4000;
  const double theta = std::log(5.0 * sites);
  for (const PottsKernel kernel : {PottsKernel::gibbs, PottsKernel::swendsen_wang}) {
    Lattice dominoes{1, sites / 2 * 3};
    for (Index column = 2; column < dominoes.columns(); column += 3)
      dominoes.set(0, column, Lattice::hole);
    const Potts model{dominoes, {.kernel = kernel}};
    Potts::Scratch scratch = model.scratch();
    Rng rng{3};
    double unequal = 0;
    for (int draw = 0; draw < draws; ++draw) {
      model.advance(dominoes, scalar(theta), 1, rng, scratch);
      unequal += static_cast<double>(model.neighbour_pairs()) - model.statistics(dominoes)[0];
    }
    const double expected = draws * (sites / 2.0) / (1 + std::exp(theta));
    // Under Swendsen-Wang an unequal pair stays so half the time, which triples the variance.
    CHECK(std::abs(unequal - expected) < 4.5 * std::sqrt(3 * expected));
  }
}

TEST_CASE("at theta 0 every one of many colours is as likely") {
  constexpr int colors = 240;
  for (const PottsKernel kernel : {PottsKernel::gibbs, PottsKernel::swendsen_wang}) {
    Lattice y{256, 256};
    const Potts model{y, {.colors = colors, .kernel = kernel}};
    Rng rng{9};
    std::vector<double> seen(colors);
    const std::vector<test::Site> sites = test::sites_of(y);
    for (int draw = 0; draw < 50; ++draw) {
      model.advance(y, scalar(0), 1, rng);
      for (const auto& [row, column] : sites) ++seen[y(row, column)];
    }
    CHECK(pearson_misfit(seen, std::vector<double>(colors, 1)) < 4.5);
  }
}
