#include <numeric>

#include "daavm/models/ergm/dyad_grouper.hpp"
#include "examples.hpp"

using namespace daavm;
using namespace daavm::test;

static_assert(ExponentialFamily<Ergm> && PseudoLikelihoodModel<Ergm> && SometimesTractable<Ergm> &&
              UsesScratch<Ergm> && SelfChecking<Ergm> && Fingerprinted<Ergm>);

namespace {

/// The log pseudo-likelihood, dyad by dyad.
Expansion plain_pseudo_likelihood(const ergm::TermList& terms, Graph graph, const Vector& theta) {
  Expansion sum{0, Vector::Zero(theta.size()), Matrix::Zero(theta.size(), theta.size())};
  for (const Edge& dyad : every_dyad(graph)) {
    const Vector x = changed(terms, graph, dyad.from, dyad.to);
    const double p = 1 / (1 + std::exp(-theta.dot(x)));
    const bool edge = graph.has_edge(dyad.from, dyad.to);
    sum.value += std::log(edge ? p : 1 - p);
    sum.gradient += (edge - p) * x;
    sum.hessian -= p * (1 - p) * x * x.transpose();
  }
  return sum;
}

const Network five_path(5, {{0, 1}, {1, 2}, {2, 3}, {3, 4}});

}  // namespace

TEST_CASE("grouping dyads leaves the pseudo-likelihood as it is, for every term") {
  Rng rng;
  for (const bool directed : {false, true}) {
    for (const std::string& term : every_term(directed)) {
      const Network network = with_attributes(random_graph(30, directed, 0.07, rng), rng);
      const ergm::BoundFormula bound(term, network);
      const Vector theta = random_theta(bound.terms.size(), 0.05, rng);
      std::vector<int> all(bound.terms.size());
      std::iota(all.begin(), all.end(), 0);
      const ergm::PseudoLikelihood grouped(ergm::DyadGrouper(bound.terms, network.graph()).run(),
                                           {all, std::vector<double>(all.size())});
      const Expansion truth = plain_pseudo_likelihood(bound.terms, network.graph(), theta);
      INFO(term << (directed ? ", directed" : ""));
      CHECK_THAT(grouped(theta).value, WithinRel(truth.value, 1e-10));
      CHECK(grouped(theta).gradient.isApprox(truth.gradient, 1e-9));
      CHECK(grouped(theta).hessian.isApprox(truth.hessian, 1e-9));
    }
  }
}

TEST_CASE("a sample of the far dyads stands for them all when their kinds are too many") {
  Rng rng;
  for (const bool directed : {false, true}) {
    const Network network = with_attributes(random_graph(400, directed, 0.01, rng), rng);
    const ergm::BoundFormula bound("edges + nodecov('x') + gwdsp(0.5, T)", network);
    const ergm::PseudoLikelihood sampled(
        ergm::DyadGrouper(bound.terms, network.graph(), {}, {}, 5e4).run(),
        {bound.free, {0, 0, 0}});
    const Vector theta = Eigen::Vector3d(-4, 0.5, 0.02);
    CHECK_FALSE(sampled.groups().exact);
    CHECK_THAT(sampled.value(theta),
               WithinRel(plain_pseudo_likelihood(bound.terms, network.graph(), theta).value, 0.01));
  }
}

TEST_CASE("independent dyads have an exact likelihood") {
  const Ergm model(five_path, "edges");
  REQUIRE(model.is_tractable());
  CHECK_THAT(model.log_likelihood(Vector::Constant(1, -1)),
             WithinAbs(-4 - 10 * std::log1p(std::exp(-1)), 1e-12));
  CHECK_FALSE(Ergm(five_path, "edges + kstar(2)").is_tractable());
}

TEST_CASE("a network's formula has the functions of a trend") {
  const auto weight = [](const std::string& value) {
    const Ergm model(five_path, "offset(edges) + nodecov(~" + value + " * c(1, 0, 0, 0, 0))",
                     {.offset_coefficients = {0}});
    return model.statistics(model.observed())[0];
  };
  CHECK(weight("round(2.5)") == 2);
  CHECK(weight("pmax(c(3, 1, 1, 1, 1), 2)") == 3);
  CHECK_THAT(weight("log(8, 2)"), WithinAbs(3, 1e-12));
  CHECK_THAT(weight("qlogis(plogis(1.5))"), WithinAbs(1.5, 1e-12));
  CHECK_THROWS_WITH(weight("floor(1, 2)"), mentions("takes 1 argument"));
}

TEST_CASE("an offset of minus infinity that may split the networks is warned of") {
  const Network ring(7, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {0, 5}});
  const auto warns = [&](const std::string& formula, const std::string& constraints) {
    const Ergm model(ring, formula,
                     {.offset_coefficients = {-detail::infinity}, .constraints = constraints});
    const std::vector<Warning> found = model.check(Matrix::Constant(1, 1, -1), 1, {});
    return std::ranges::count(found, "split_space", &Warning::code) == 1;
  };
  CHECK(warns("edges + offset(degree(1))", ""));
  CHECK(warns("cycle(4) + offset(triangle)", "degrees"));
  CHECK_FALSE(warns("edges + offset(triangle)", ""));
  CHECK_FALSE(warns("edges + offset(kstar(3))", "bd(maxout=4)"));
}

TEST_CASE("an offset has no parameter, and minus infinity forbids what it counts") {
  const Ergm model(five_path, "offset(edges) + kstar(2)", {.offset_coefficients = {-2}});
  CHECK(model.parameter_names() == std::vector<std::string>{"kstar2"});
  CHECK(model.log_h(model.observed(), Vector::Constant(1, 0.5)) == -2 * 4 + 0.5 * 3);
  CHECK_THROWS_WITH(Ergm(five_path, "offset(edges) + kstar(2)"), mentions("offset(edges)"));

  const ErgmOptions never{.offset_coefficients = {-detail::infinity}};
  const Ergm open(five_path, "edges + offset(triangle)", never);
  const Ergm triangles(five_path, "triangle");
  Ergm::Data y = open.observed();
  Rng rng;
  for (int draw = 0; draw < 100; ++draw) {
    open.advance(y, Vector::Constant(1, 2), 1, rng);
    REQUIRE(triangles.statistics(triangles.data(y.graph()))[0] == 0);
  }
  CHECK(y.graph().edge_count() >= 3);
  CHECK_THROWS_WITH(Ergm(five_path, "triangle + offset(edges)", never),
                    mentions("to be 0 in the data"));
}

TEST_CASE("statistics that follow from each other on every graph are named") {
  Rng rng;
  const Network network = with_attributes(random_graph(20, false, 0.2, rng), rng);
  const Network directed(random_graph(20, true, 0.2, rng));
  CHECK_THROWS_WITH(Ergm(network, "edges + triangle + kstar(1)"),
                    mentions("s edges, kstar1 depend"));
  CHECK_THROWS_WITH(Ergm(network, "edges + edges"), mentions("edges, edges depend"));
  CHECK_THROWS_WITH(Ergm(network, "isolates + gwdegree(0, T)"),
                    mentions("isolates, gwdeg.fixed.0"));
  CHECK_THROWS_WITH(Ergm(network, "edges + nodefactor('g', levels=TRUE)"),
                    mentions("nodefactor.g.c"));
  CHECK_THROWS_WITH(Ergm(directed, "edges + mutual + asymmetric"),
                    mentions("edges, mutual, asymmetric"));
}

TEST_CASE("statistics that are only alike at the data are no error") {
  CHECK_NOTHROW(Ergm(Network(6, {}), "edges + triangle + isolates + kstar(2)"));
  CHECK_NOTHROW(Ergm(Network(ergm::complete_graph(6, false)), "edges + triangle"));
  Network incomes = five_path;
  incomes.set_attribute("income", std::vector<double>{50'001, 49'998, 50'000, 50'003, 49'999});
  CHECK_NOTHROW(Ergm(incomes, "edges + nodecov('income')"));
}

TEST_CASE("the check warns where graphs are nearly empty or full, and only there") {
  const Ergm model(Network(6, {{0, 1}, {1, 2}, {0, 2}}), "edges + triangle");
  const auto warnings = [&](double edges, double triangle) {
    return model.check(Eigen::RowVector2d(edges, triangle).replicate(50, 1), 10, {.threads = 1});
  };
  REQUIRE(warnings(-3, 2.25).size() == 1);
  CHECK(warnings(-3, 2.25)[0].code == "degenerate");
  for (const double edges : {-3.0, 0.0, 3.0}) CHECK(warnings(edges, 0.1).empty());
}

TEST_CASE("the fingerprint follows the edges, the terms and the attributes in use") {
  Rng rng;
  Network network = with_attributes(five_path.graph(), rng);
  const Fingerprint first = Ergm(network, "edges + nodematch('k')").fingerprint();
  network.set_attribute("x", std::vector<double>(5, 1));
  CHECK(Ergm(network, "edges+nodematch(attr = 'k')").fingerprint().settings == first.settings);
  CHECK(Ergm(network, "edges + nodematch('g')").fingerprint().settings != first.settings);
  network.set_attribute("k", std::vector<double>{1, 2, 3, 1, 2});
  CHECK(Ergm(network, "edges + nodematch('k')").fingerprint().settings != first.settings);
  CHECK(Ergm(Network(5, {{0, 1}, {1, 2}, {2, 3}, {2, 4}}), "edges").fingerprint().data !=
        first.data);
}

TEST_CASE("goodness of fit counts the data's distributions and simulates their like") {
  const Ergm kite(Network(5, {{0, 1}, {1, 2}, {0, 2}, {2, 3}}), "edges");
  const auto found = goodness_of_fit(kite, Matrix::Zero(1, 1), 1, 2000, {.threads = 1});
  REQUIRE(found.size() == 3);
  CHECK(found[0].observed.head(4) == Eigen::Vector4d(1, 1, 2, 1));
  CHECK(found[1].observed.head(2) == Eigen::Vector2d(1, 3));
  CHECK(found[2].labels == std::vector<std::string>{"1", "2", "3", "4", "Inf"});
  CHECK(found[2].observed == Vector{{4, 2, 0, 0, 4}});
  // Each degree is binomial(4, 1/2), and a count of 5 nodes has an sd below 2.5.
  const Vector expected = Vector{{1, 4, 6, 4, 1}} * 5 / 16;
  CHECK((found[0].simulated.colwise().mean().transpose() - expected).cwiseAbs().maxCoeff() <
        4 * 2.5 / std::sqrt(2000));

  const Ergm arrow(Network(3, {{0, 1}, {1, 2}}, true), "edges");
  const auto directed = goodness_of_fit(arrow, Matrix::Zero(1, 1), 1, 50, {.threads = 1});
  CHECK(directed[1].name == "odegree");
  CHECK(directed[3].observed == Eigen::Vector3d(2, 1, 3));
}

TEST_CASE("a network built in code refuses loops, unknown nodes and attributes of another length") {
  CHECK_THROWS_WITH(Network(3, {{1, 1}}), mentions("loop"));
  CHECK_THROWS_WITH(Network(3, {{1, 3}}), mentions("0 to 2"));
  CHECK_THROWS_WITH(Network(Graph::max_nodes + 1, {}), mentions("between 2 and"));
  Network network(3, {{0, 1}, {1, 0}});
  CHECK(network.graph().edge_count() == 1);
  CHECK_THROWS_WITH(network.set_attribute("x", std::vector<double>{1, 2}), mentions("3 nodes"));
  CHECK_THROWS_WITH(network.set_dyad_matrix("d", Matrix{{0, 1, 0}, {2, 0, 0}, {0, 0, 0}}),
                    mentions("two values"));
}

TEST_CASE("a function's named argument is refused out of its place") {
  Rng rng;
  const Network network = with_attributes(five_path.graph(), rng);
  const auto statistic = [&](const std::string& value) {
    const Ergm model(network, "nodecov(~" + value + ")");
    return model.statistics(model.observed())[0];
  };
  CHECK_THAT(statistic("log(2^x, base = 2)"), WithinAbs(statistic("x"), 1e-9));
  CHECK_THROWS_WITH(statistic("log(base = 2, 2^x)"), mentions("'base' in place 1"));
  CHECK_THROWS_WITH(statistic("ifelse(x > 0, no = 1, yes = 2)"), mentions("'no' in place 2"));
}

TEST_CASE("the known constant is the sum over all graphs, at the dyad-independent fit") {
  Rng rng;
  const Network network = with_attributes(five_path.graph(), rng);
  const Ergm model(network, "triangle + edges + offset(nodecov('x')) + nodematch('g')",
                   {.offset_coefficients = {0.7}});
  const KnownConstant known = model.known_constant(Vector::Zero(3)).value();
  const std::vector<Edge> dyads = every_dyad(network.graph());
  double sum = 0;
  for (unsigned code = 0; code < 1U << dyads.size(); ++code) {
    Graph graph(5);
    for (std::size_t at = 0; at < dyads.size(); ++at) {
      if ((code >> at & 1U) != 0) graph.add_edge(dyads[at].from, dyads[at].to);
    }
    sum += std::exp(model.log_h(model.data(graph), known.theta));
  }
  CHECK_THAT(known.log_z, WithinAbs(std::log(sum), 1e-10));
  CHECK(known.theta[2] < -1);
  CHECK_FALSE(Ergm(network, "edges + offset(triangle)", {.offset_coefficients = {1}})
                  .known_constant(Vector::Zero(1)));
}
