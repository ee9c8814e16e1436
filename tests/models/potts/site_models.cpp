#include <numbers>

#include "daavm/models/potts/hidden_model.hpp"
#include "daavm/models/potts/site_field.hpp"
#include "daavm/sampler/likelihoods/blocked.hpp"
#include "site_laws.hpp"

using namespace daavm;
using namespace daavm::detail::potts;
using namespace daavm::test::site_laws;
using test::Edges;
using test::mentions;
using test::WithinAbs;

static_assert(ExponentialFamily<GraphPotts> && PseudoLikelihoodModel<GraphPotts> &&
              !AugmentedModel<GraphPotts> && StoresUnseen<PottsWithUnknownLabels> &&
              StoresUnseen<HiddenPotts> && detail::BlockedModel<HiddenPotts>);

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
    check(PottsWithUnknownLabels{graph, labels, options, repeated_terms(graph.sites(), 6)}, theta,
          60, given_labels);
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
  const Vector theta = model.blocking().first;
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
  CHECK_THROWS_WITH(PottsWithUnknownLabels(graph, std::vector<int>(6, -1), {}),
                    mentions("every site"));
  CHECK_THROWS_WITH(HiddenPotts(graph, {Matrix::Ones(6, 1)}, {}), mentions("not all the same"));
}
