#include <numbers>
#include <numeric>

#include "daavm/models/potts/graph_model.hpp"
#include "daavm/models/potts/hidden_model.hpp"
#include "daavm/models/potts/site_field.hpp"
#include "daavm/sampler/likelihoods/blocked.hpp"
#include "support/catch.hpp"
#include "support/sites.hpp"

using namespace daavm;
using namespace daavm::detail::potts;
using test::Edges;
using test::mentions;
using test::WithinAbs;

static_assert(ExponentialFamily<GraphPotts> && PseudoLikelihoodModel<GraphPotts> &&
              !AugmentedModel<GraphPotts> && StoresUnseen<PartlySeenPotts> &&
              StoresUnseen<HiddenPotts> && detail::BlockedModel<HiddenPotts>);

namespace {

Vector vector_of(std::vector<double> values) {
  return Eigen::Map<Vector>(values.data(), std::ssize(values));
}

std::vector<int> random_labels(Index sites, int colors, Rng& rng) {
  std::vector<int> labels(sites);
  for (int& label : labels) label = static_cast<int>(rng() % colors);
  return labels;
}

/// A covariate far from zero, and an offset, that repeat every `period` sites.
double soil(Index site) { return 1000 + std::sin(1.0 + 2.0 * static_cast<double>(site)); }
double shade(Index site) { return 0.2 * static_cast<double>(site % 3); }

FieldTerms repeated_terms(Index sites, Index period) {
  FieldTerms terms{Matrix::Ones(sites, 2), {"", "soil"}, Vector(sites)};
  for (Index site = 0; site < sites; ++site) {
    terms.values(site, 1) = soil(site % period);
    terms.offset[site] = shade(site % period);
  }
  return terms;
}

Vector with_field(double theta, int colors) {
  std::vector<double> values{theta};
  for (int color = 1; color < colors; ++color) {
    const double slope = color % 2 == 1 ? 0.6 : -0.4;
    values.insert(values.end(), {-0.2 * color - 1000 * slope, slope});
  }
  return vector_of(values);
}

test::LogWeight field_of(const Vector& theta) {
  return [theta](Index site, int color) {
    return color == 0 ? 0 : theta[2 * color - 1] + theta[2 * color] * soil(site) + shade(site);
  };
}

/// Pearson's test, to 4.5 standard errors, that independent copies of a small graph have the law
/// `h`. Colourings that are rare are pooled.
void check_law(const std::vector<int>& labels, Index period, int colors,
               const std::vector<double>& h) {
  std::vector<double> counts(h.size());
  for (Index first = 0; first < std::ssize(labels); first += period) {
    std::size_t number = 0;
    for (Index site = period; site-- > 0;) number = number * colors + labels[first + site];
    ++counts[number];
  }
  const Index periods = std::ssize(labels) / period;
  const double scale = static_cast<double>(periods) / std::accumulate(h.begin(), h.end(), 0.0);
  double pearson = 0, freedom = -1, seen = 0, expected = 0;
  for (std::size_t i = 0; i < h.size(); ++i) {
    if (h[i] == 0) REQUIRE(counts[i] == 0);
    seen += counts[i];
    expected += h[i] * scale;
    if (expected < 20) continue;
    pearson += (seen - expected) * (seen - expected) / expected;
    ++freedom;
    seen = expected = 0;
  }
  REQUIRE(freedom >= 3);
  const double variance = 2 / (9 * freedom);
  CHECK((std::cbrt(pearson / freedom) - 1 + variance) / std::sqrt(variance) < 4.5);
}

constexpr Index copies = 8000;

SiteGraph copies_of(Index period, const Edges& edges) {
  Edges all;
  for (Index first = 0; first < copies * period; first += period) {
    for (const auto& [a, b] : edges) all.emplace_back(first + a, first + b);
  }
  return {copies * period, all};
}

SiteGrid random_grid(Rng& rng, bool is_doubled) {
  const auto side = [&](Index most) { return static_cast<Index>(1 + rng() % most); };
  SiteGrid grid{side(9), 2 + side(30), side(4),
                is_doubled ? Neighbours::hexagonal : Neighbours(rng() % 5)};
  if (grid.neighbours != Neighbours::hexagonal) grid.boundary = Boundary(rng() % 2);
  const Index parity = side(2);
  for (Index cell = 0; cell < grid.cells(); ++cell) {
    const Index row = cell / grid.columns % grid.rows, column = cell % grid.columns;
    const bool is_spot = !is_doubled || (row + column + parity) % 2 == 0;
    grid.is_site.push_back(is_spot && (column < 4 || rng.uniform() < 0.85));
  }
  return grid;
}

}  // namespace

TEST_CASE("each neighbourhood joins the cells that touch, and a batch holds no two of them") {
  Rng rng{1};
  for (int trial = 0; trial < 150; ++trial) {
    CAPTURE(trial);
    const bool is_doubled = trial % 5 == 0;
    const SiteGrid grid = random_grid(rng, is_doubled);
    const Edges edges = test::edges_of(grid, is_doubled);
    const SiteGraph graph{grid};
    REQUIRE((graph.pairs() == SiteGraph(graph.sites(), edges).pairs()));
    if (edges.empty()) continue;

    const SiteField field{graph, {.colors = 3}, {}};
    const std::vector<int> labels = random_labels(graph.sites(), 3, rng);
    const Labelling y = field.labelling(labels);
    CHECK(y.statistics[0] == std::ranges::count_if(edges, [&](const auto& edge) {
            return labels[edge.first] == labels[edge.second];
          }));
    std::vector<SiteGraph::Pair> linked, wanted;
    for (const Batch& batch : field.layout().batches()) {
      for (Index i = 0; i < batch.degree * batch_size; ++i) {
        const auto own = static_cast<Place>(batch.first + i % batch_size);
        const Place other = field.layout().neighbour(batch, i / batch_size, i % batch_size);
        if (y.cells.at(other) != hole && y.cells[own] != hole) linked.push_back({own, other});
      }
    }
    for (const auto& [a, b] : field.layout().pairs()) wanted.insert(wanted.end(), {{a, b}, {b, a}});
    std::sort(linked.begin(), linked.end());
    std::sort(wanted.begin(), wanted.end());
    CHECK((linked == wanted));
    CHECK(std::ranges::none_of(
        wanted, [](const auto& pair) { return pair[0] / batch_size == pair[1] / batch_size; }));
  }
}

TEST_CASE("the sweep for any graph draws as its plain twin does, on every instruction set") {
  Rng rng{2};
  for (int trial = 0; trial < 60; ++trial) {
    CAPTURE(trial);
    const SiteGraph graph{random_grid(rng, false)};
    const int colors = trial % 10 == 0 ? 255 : 2 + trial % 5;
    const SiteField field{graph, {.colors = colors}, repeated_terms(graph.sites(), 50)};
    const Vector theta = with_field(3 * rng.uniform() - 1, colors);
    const Cells start = field.labelling(random_labels(graph.sites(), colors, rng)).cells;
    SiteScratch scratch;
    const WeightRecipe recipe = field.design().recipe(theta, scratch.linear);
    const auto draw = [&](Simd simd, bool is_plain) {
      const WeightTable weights =
          weigh(recipe, field.layout(), field.layout().batches(), simd, scratch.weights);
      const Place last = field.layout().places().back();
      const test::LogWeight exact = field_of(theta);
      CHECK_THAT(std::log(weights(last, 1) / weights(last, 0)),
                 WithinAbs(exact((graph.sites() - 1) % 50, 1), 1e-5));
      SiteSweep sweep{field.layout(), field.all_sites(), weights, theta[0]};
      if (is_plain) sweep.use_no_vectors();
      Rng own{7};
      detail::LaneRng lanes{own};
      Cells cells = start;
      sweep.run(cells.data(), 2, lanes, simd);
      return cells;
    };
    const Cells plain = draw(Simd::portable, true);
    for (const Simd simd : {Simd::portable, Simd::avx2, Simd::avx512}) {
      if (simd_available(simd)) CHECK((draw(simd, false) == plain));
    }
  }
}

TEST_CASE("each kernel with a field has the law that enumeration gives") {
  const Edges kite{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {3, 4}};
  for (const PottsKernel kernel :
       {PottsKernel::gibbs, PottsKernel::swendsen_wang, PottsKernel::automatic}) {
    const auto check = [&](const SiteGraph& graph, const Edges& edges, int colors,
                           double coupling) {
      CAPTURE(kernel, colors, coupling, edges.size());
      const Index period = graph.sites() / copies;
      const GraphPotts model{graph,
                             std::vector<int>(graph.sites()),
                             {.colors = colors, .kernel = kernel},
                             repeated_terms(graph.sites(), period)};
      const Vector theta = with_field(coupling, colors);
      Labelling y = model.observed();
      Rng rng{3};
      model.advance(y, theta, 40, rng);
      check_law(model.labels(y), period, colors,
                test::enumerate_h(period, colors, edges, coupling, field_of(theta)));
    };
    check(copies_of(5, kite), kite, 3, 1.2);
    check(copies_of(5, kite), kite, 3, -0.8);
    for (const auto& [neighbours, coupling] : {std::pair{Neighbours::four, 0.8},
                                               {Neighbours::eight, 0.5},
                                               {Neighbours::hexagonal, 0.6}}) {
      // Ten sites make clusters that need logarithms.
      check(SiteGraph{{2, 5, copies, neighbours}}, test::edges_of({2, 5, 1, neighbours}), 2,
            coupling);
    }
  }
}

TEST_CASE("a hub of 300 neighbours, and a huge theta, take the plain sweep") {
  Edges star;
  for (Index leaf = 1; leaf <= 300; ++leaf) star.emplace_back(0, leaf);
  std::vector<int> labels(301, 2);
  labels[0] = PartlySeenPotts::unknown;
  std::fill_n(labels.begin() + 1, 40, 1);  // A byte would hold 260 as 4.
  const PartlySeenPotts model{{301, star}, labels, {.colors = 3}};
  Labelling y = model.observed();
  Rng rng;
  for (const auto& [theta, color] : {std::pair{0.1, 2}, {-1e300, 0}, {1e300, 2}}) {
    model.advance_unseen(y, vector_of({theta}), 1, rng);
    CHECK(model.labels(y)[0] == color);
  }
}

TEST_CASE(
    "unknown and hidden labels move by the law given what was seen, whose constant is known") {
  const SiteGrid one{2, 3};
  const Edges edges = test::edges_of(one);
  const std::vector<int> seen{-1, -1, 2, -1, -1, -1};
  const std::vector<double> measured{0.3, 1.4, detail::not_a_number, 0.9, 1.1, 2.2};
  const Vector theta = with_field(1.1, 3);
  std::vector<double> all(theta.begin(), theta.end());
  all.insert(all.end(), {0.1, 1, 1.8, 0.9, 0.6, 1.3});
  const Vector hidden_theta = vector_of(all);
  const test::LogWeight field = field_of(theta);
  const test::LogWeight given_labels = [&](Index site, int color) {
    return seen[site] < 0 || seen[site] == color ? field(site, color) : -detail::infinity;
  };
  const test::LogWeight given_values = [&](Index site, int color) {
    const double sd = all[8 + color], z = (measured[site] - all[5 + color]) / sd;
    return field(site, color) -
           (std::isnan(z) ? 0 : z * z / 2 + std::log(sd * std::sqrt(2 * std::numbers::pi)));
  };
  const auto log_sum = [&](const test::LogWeight& weight) {
    const std::vector<double> h = test::enumerate_h(6, 3, edges, 0, weight);
    return std::log(std::accumulate(h.begin(), h.end(), 0.0));
  };

  const SiteGraph graph{{2, 3, copies}};
  std::vector<int> labels(graph.sites());
  Matrix values(graph.sites(), 1);
  for (Index site = 0; site < graph.sites(); ++site) {
    labels[site] = seen[site % 6];
    values(site) = measured[site % 6];
  }
  const auto check = [&]<AugmentedModel M>(const M& model, const Vector& at, int cycles,
                                           const test::LogWeight& given) {
    typename M::Data y = model.observed(), restored = y;
    Rng rng{4};
    model.advance_unseen(y, at, cycles, rng);
    check_law(model.labels(y), 6, 3, test::enumerate_h(6, 3, edges, at[0], given));
    model.restore_unseen(restored, model.unseen_values(y));
    CHECK((model.labels(restored) == model.labels(y)));
    CHECK(model.log_h(restored, at) == model.log_h(y, at));
    CHECK_THROWS_WITH(model.restore_unseen(restored, {1.0}), mentions("another model"));

    const std::vector<int> drawn = model.labels(y);
    double log_h = 0;
    for (const auto& [a, b] : graph.pairs()) log_h += drawn[a] == drawn[b] ? at[0] : 0;
    for (Index site = 0; site < graph.sites(); ++site) log_h += given(site % 6, drawn[site]);
    CHECK_THAT(model.log_h(y, at), WithinAbs(log_h, 1e-3));
    const KnownConstant known = model.known_constant(at).value();
    CHECK(known.theta[0] == 0);
    CHECK_THAT(known.log_z / copies, WithinAbs(log_sum(field), 1e-8));
    CHECK_THAT(known.log_z_seen / copies, WithinAbs(log_sum(given), 1e-8));
  };
  for (const PottsKernel kernel : {PottsKernel::automatic, PottsKernel::swendsen_wang}) {
    const GraphPottsOptions options{.colors = 3, .kernel = kernel};
    check(PartlySeenPotts{graph, labels, options, repeated_terms(graph.sites(), 6)}, theta, 60,
          given_labels);
    check(HiddenPotts{graph, {values}, options, repeated_terms(graph.sites(), 6)}, hidden_theta, 60,
          given_values);
  }
}

TEST_CASE(
    "a hidden model's score is the slope of log h, and has mean 0 in its classes' parameters") {
  Rng rng{5};
  Matrix values(30, 2);
  for (Index i = 0; i < values.size(); ++i) values(i) = rng.uniform();
  const HiddenPotts model{SiteGraph{{5, 6}}, {values, {"red", "blue"}}, {}};
  CHECK(model.parameter_names().at(2) == "mean.1.blue");
  const Vector theta = model.first_parameters();
  HiddenPotts::Data y = model.observed();
  constexpr int draws = 4000;
  std::vector<double> sums(9), squares(9);
  for (int draw = 0; draw < draws; ++draw) {
    model.advance(y, theta, 1, rng);
    for (Index i = 0; const double value : model.score(y, theta)) {
      sums[i] += value;
      squares[i++] += value * value;
    }
  }
  for (Index i = 0; i < 9; ++i) {
    if (i > 0) CHECK(std::abs(sums[i]) < 4 * std::sqrt(squares[i]));
    Vector up = theta, down = theta;
    up[i] += 1e-6;
    down[i] -= 1e-6;
    CHECK_THAT(model.score(y, theta)[i],
               WithinAbs((model.log_h(y, up) - model.log_h(y, down)) / 2e-6, 1e-4));
  }
  Vector swapped = theta;
  std::swap(swapped[1], swapped[3]);
  CHECK(model.log_h(y, swapped) == -detail::infinity);
}

TEST_CASE("the pseudo-likelihood with a field is the sum of the sites' conditionals") {
  Rng rng{6};
  const SiteGraph graph{{4, 5, 1, Neighbours::eight}};
  FieldTerms terms = repeated_terms(20, 20);
  for (Index site = 0; site < 20; ++site) terms.values(site, 1) -= 1000;
  const std::vector<int> labels = random_labels(20, 3, rng);
  const GraphPotts model{graph, labels, {.colors = 3}, terms};
  const Vector theta = vector_of({0.4, -0.3, 0.5, 0.2, -0.7});
  double value = 0;
  for (Index site = 0; site < 20; ++site) {
    double total = 0;
    for (std::vector<int> other = labels; const int color : {0, 1, 2}) {
      other[site] = color;
      total +=
          std::exp(model.log_h(GraphPotts{graph, other, {.colors = 3}, terms}.observed(), theta));
    }
    value += model.log_h(model.observed(), theta) - std::log(total);
  }
  const auto objective = model.pseudo_likelihood();
  const Expansion found = objective(theta);
  CHECK_THAT(found.value, WithinAbs(value, 1e-9));
  for (Index i = 0; i < 5; ++i) {
    Vector moved = theta;
    moved[i] += 1e-6;
    const Expansion near = objective(moved);
    CHECK_THAT(found.gradient[i], WithinAbs((near.value - found.value) / 1e-6, 1e-3));
    for (Index j = 0; j < 5; ++j) {
      CHECK_THAT(found.hessian(i, j),
                 WithinAbs((near.gradient[j] - found.gradient[j]) / 1e-6, 1e-3));
    }
  }
}

TEST_CASE("Potts models of one lattice share its digest, and refuse what they cannot use") {
  const std::vector<int> labels{1, 0, 0, 1, 1, 0};
  const SiteGraph graph{{2, 3}};
  const Fingerprint own = GraphPotts{graph, labels, {}, FieldTerms::intercept(6)}.fingerprint();
  CHECK(own.data == Potts{Lattice{2, 3, {0, 1, 1, 0, 0, 1}}, {}}.fingerprint().data);
  CHECK(own.settings != GraphPotts{graph, labels, {}}.fingerprint().settings);

  CHECK_THROWS_WITH(SiteGraph(3, {{1, 1}}), mentions("two different sites"));
  CHECK_THROWS_WITH(SiteGraph(3, {{1, 3}}), mentions("from 0 to 2"));
  CHECK_THROWS_WITH(SiteGraph({3, 3, 1, Neighbours::hexagonal, Boundary::torus}),
                    mentions("torus"));
  CHECK_THROWS_WITH(GraphPotts(SiteGraph(6, {}), labels, {}), mentions("no two sites"));
  CHECK_THROWS_WITH(GraphPotts(graph, {0, 1}, {}), mentions("6 sites"));
  CHECK_THROWS_WITH(GraphPotts(graph, {0, 1, 0, 1, -1, 0}, {}), mentions("site 4 has colour -1"));
  CHECK_THROWS_WITH(GraphPotts(graph, labels, {}, FieldTerms::intercept(5)), mentions("6 sites"));
  CHECK_THROWS_WITH(PartlySeenPotts(graph, std::vector<int>(6, -1), {}), mentions("every site"));
  CHECK_THROWS_WITH(HiddenPotts(graph, {Matrix::Ones(6, 1)}, {}), mentions("not all the same"));
}
