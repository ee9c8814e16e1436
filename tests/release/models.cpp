#include <cmath>
#include <sstream>
#include <string>
#include <vector>

#include "daavm/daavm.hpp"
#include "support/program.hpp"

// The models of 0.1.0 and their readers, called as a user calls them.

namespace released {
namespace {

using namespace daavm;
using test::WithinAbs, test::WithinRel;
using Names = std::vector<std::string>;

template <class M>
constexpr bool is_plain_auxiliary =
    AuxiliaryModel<M>&& PseudoLikelihoodModel<M>&& UsesScratch<M>&& Fingerprinted<M> &&
    !LatentModel<M> && !ParticleModel<M> && !SwarmModel<M> && !ExplainsZero<M>;

static_assert(is_plain_auxiliary<Potts> && ExponentialFamily<Potts> && SubsettableModel<Potts>);
static_assert(!ScoredModel<Potts> && !BatchedModel<Potts> && !SometimesTractable<Potts> &&
              !BoundedModel<Potts> && !ReciprocalModel<Potts> && !SelfChecking<Potts>);
static_assert(is_plain_auxiliary<Ergm> && ExponentialFamily<Ergm> && SometimesTractable<Ergm> &&
              SelfChecking<Ergm>);
static_assert(!ScoredModel<Ergm> && !BatchedModel<Ergm> && !BoundedModel<Ergm> &&
              !ReciprocalModel<Ergm> && !SubsettableModel<Ergm>);
static_assert(is_plain_auxiliary<PointProcess> && ScoredModel<PointProcess> &&
              BatchedModel<PointProcess> && BoundedModel<PointProcess> &&
              ReciprocalModel<PointProcess> && SubsettableModel<PointProcess>);
static_assert(!ExponentialFamily<PointProcess> && !SometimesTractable<PointProcess> &&
              !SelfChecking<PointProcess>);
using Filter = ParticleFilter<Sir>;
static_assert(ParticleModel<Filter> && SwarmModel<Filter> && ExplainsZero<Filter> &&
              BoundedModel<Filter> && Fingerprinted<Filter> && UsesScratch<Filter>);
static_assert(!AuxiliaryModel<Filter> && !SelfChecking<Filter> && StateSpaceProcess<Sir> &&
              !Model<Sir>);
static_assert(PointInteraction<Strauss> && PointInteraction<StraussHard> &&
              PointInteraction<Geyer> && PointInteraction<AttractionRepulsion> &&
              !PairInteraction<Strauss> && !PointInteraction<Point>);

/// A draw must not depend on who holds the scratch space.
template <AuxiliaryModel M>
typename M::Data check_advance(const M& model, const Vector& theta) {
  typename M::Data y = model.observed();
  typename M::Data twin = y;
  typename M::Scratch space = model.scratch();
  Rng rng{1};
  Rng twin_rng{1};
  model.advance(y, theta, 3, rng);
  model.advance(twin, theta, 3, twin_rng, space);
  CHECK(model.log_h(y, theta) == model.log_h(twin, theta));
  CHECK(model.fingerprint().data != 0);
  CHECK(model.default_prior().dimension() == std::ssize(model.parameter_names()));
  return y;
}

TEST_CASE("0.1.0: lattices") {
  const test::Scratch dir;
  dir.write("x.csv", "title\na;a;b\na;b;b\n");
  const LatticeFile file =
      read_lattice(dir.path("x.csv").string(), 2, {.separator = ';', .header = false, .skip = 1},
                   {LatticeLayout::grid});
  Lattice lattice{2, 3, {0, 0, 1, 0, 1, 1}};
  CHECK(file.lattice == lattice);
  std::ostringstream text;
  write_lattice(text, lattice);
  write_lattice(text, lattice, file.labels);
  CHECK(text.str() == "1,1,2\n1,2,2\na,a,b\na,b,b\n");

  const Potts model{lattice, {.colors = 2}};
  CHECK((model.options().colors == 2 && model.neighbour_pairs() == 7 && model.data_size() == 6));
  CHECK(model.statistics(lattice)[0] == 4);
  CHECK(model.log_h(lattice, Vector{{0.5}}) == 2);
  CHECK_THAT(model.critical_theta(), WithinRel(std::log(1 + std::sqrt(2)), 1e-12));
  CHECK(check_advance(model, Vector{{0.5}}).columns() == 3);
  CHECK(Potts{Lattice{16, 16}, {}}.subsets(4).front().data_size() == 64);
  lattice.set(1, 2, Lattice::hole);
  CHECK((lattice(1, 2) == -1 && lattice.rows() == 2));
  static_assert(Lattice::max_colors >= 255 && Lattice::max_sites >= 1 << 28);
  CHECK((to_string(Simd::portable) == "portable" && simd_available(best_simd())));
}

struct Triangles {
  static std::string name() { return "own"; }
  static double change(const Graph& graph, Node from, Node to) {
    return graph.shared_partners(from, to);
  }
  static std::pair<double, double> change_range() { return {0, 3}; }
  static bool dyad_independent() { return false; }
};
static_assert(ErgmTerm<Triangles> && !ErgmTerm<Edge>);

TEST_CASE("0.1.0: graphs") {
  Graph graph{3, true};
  graph.add_edge(0, 1);
  graph.add_edge(1, 2);
  CHECK((graph.nodes() == 3 && graph.directed() && graph.edge_count() == 2 &&
         graph.dyad_count() == 6));
  CHECK(
      (graph.degree(1) == 2 && graph.degree(0, Direction::in) == 0 && graph.neighbours(0)[0] == 1));
  CHECK(graph.shared_partners(0, 2, Direction::out, Direction::in) == 1);
  std::vector<Node> seen;
  graph.for_each_neighbour(2, Direction::in, [&](Node node) { seen.push_back(node); });
  graph.for_each_shared(0, Direction::out, 2, Direction::in,
                        [&](Node node) { seen.push_back(node); });
  graph.remove_edge(0, 1);
  graph.for_each_edge([&](Node /*from*/, Node to) { seen.push_back(to); });
  CHECK(seen == std::vector<Node>{1, 1, 2});
  CHECK((Network{graph}.graph().edges() == std::vector<Edge>{{1, 2}}));
  graph.clear();
  CHECK_FALSE(graph.has_edge(1, 2));
  CHECK_THROWS_AS(Graph::check_size(Graph::max_nodes + 1), InputError);
}

TEST_CASE("0.1.0: networks") {
  Network network{5, {{0, 1}, {1, 2}, {0, 2}, {2, 3}}};
  network.set_labels({"a", "b", "c", "d", "e"})
      .set_attribute("age", std::vector<double>{1, 2, 3, 4, 5})
      .set_attribute("club", Names{"x", "x", "y", "y", "y"})
      .set_attribute("new", std::vector<bool>{true, true, true, false, false})
      .set_dyad_attribute("kin", {{0, 1, 2.5}, {1, 0, 2.5}})
      .set_dyad_matrix("near", Matrix::Constant(5, 5, 2));
  const Ergm exact{
      network,
      "nodecov('age') + nodematch('club') + nodematch('new') + edgecov('kin') + edgecov('near')"};
  CHECK(exact.statistics(exact.observed()) == Vector{{19, 2, 3, 2.5, 8}});
  CHECK(exact.is_tractable());
  CHECK_THAT(exact.log_likelihood(Vector::Zero(5)), WithinRel(-10 * std::log(2), 1e-12));
  CHECK(exact.check(Matrix::Zero(1, 5), 1, {}).empty());

  const Ergm model{network, Formula{"edges"} + Triangles{}, {.simd = Simd::portable}};
  CHECK(model.parameter_names() == Names{"edges", "own"});
  CHECK(model.log_h(model.data(network.graph()), Vector{{1, 10}}) == 14);
  CHECK(check_advance(model, Vector{{-1, 0.1}}).graph().nodes() == 5);
  CHECK(goodness_of_fit(model, Matrix::Zero(1, 2), 1, 5, {1, 1}).at(0).name == "degree");

  std::ostringstream text;
  write_edge_list(text, network.graph(), model.network());
  const test::Scratch dir;
  dir.write("ties.csv", text.str());
  dir.write("nodes.csv", "id\na\nb\nc\nd\ne\n");
  const NetworkFiles files{{dir.path("ties.csv").string()}, dir.path("nodes.csv").string()};
  std::vector<Warning> notices;
  CHECK((read_network(files, notices).graph().edges() == network.graph().edges()));
  CHECK(read_network(files).label(4) == "e");
}

struct Step {
  static Names parameter_names() { return {"beta", "gamma"}; }
  static double range() { return 1; }
  static double phi(double /*distance*/, const Vector& theta) { return theta[1]; }
};
static_assert(PairInteraction<Step> && PointInteraction<Step>);

TEST_CASE("0.1.0: point patterns") {
  const Window window = Window::rectangle(0, 4, 0, 4);
  Rng rng{1};
  CHECK(read_window("rect:0,4,0,4").area() == window.area());
  CHECK(Window::polygon(window.outline()).area() == 16);
  CHECK(Window::disc({2, 2}, 3).contains(window.draw(rng)));
  CHECK(window.contains(window.even_points(4).at(0)));
  CHECK(window.parts(4).at(0).area() == 4);

  const test::Scratch dir;
  dir.write("x.csv", "a,b\n1,1\n1.5,1\n3,3\n");
  const PointFile file = read_points(dir.path("x.csv").string(), {"a", "b"});
  const PointPattern& x = file.points;
  const PointProcess model{x, window, Strauss{1}, {file.source, Simd::portable}};
  const Vector theta{{2, 0.5}};
  CHECK_THAT(model.log_h(x, theta), WithinAbs(std::log(4), 1e-5));
  CHECK_THAT(model.log_h_each(x, theta)[0], WithinAbs(std::log(4), 1e-5));
  CHECK_THAT(model.score(x, theta)[1], WithinAbs(2, 1e-2));
  CHECK_THAT(PointProcess(x, window, Step{}).log_h(x, theta), WithinAbs(std::log(4), 1e-5));
  CHECK(model.count_names() == Names{"points", "close_pairs"});
  CHECK(model.counts(x) == Vector{{3, 1}});
  CHECK_THAT(model.range(), WithinRel(1.0, 1e-4));
  CHECK((model.window().area() == 16 && model.data_size() == 3));
  CHECK((model.support().contains(theta) && model.reciprocal_parameters().empty()));
  CHECK(model.subsets(1).at(0).notices().size() == model.notices().size());
  CHECK(check_advance(model, theta) != x);
  CHECK(PointProcess(x, window, StraussHard{1, 0.1}).counts(x)[1] == 1);
  CHECK(PointProcess(x, window, Geyer{1, 2}).counts(x)[2] == 2);
  CHECK(PointProcess(x, window, AttractionRepulsion{0.1, 2}).parameter_names().size() == 4);

  const PairCorrelation rings{window, 2, 4};
  const PairCorrelationCheck check =
      check_pair_correlation(model, rings, theta.transpose(), 1, {1, 1});
  CHECK((check.distance == rings.distances() && check.observed == rings(x)));
  CHECK(check.outside() > 0);
}

TEST_CASE("0.1.0: epidemics") {
  const test::Scratch dir;
  dir.write("x.csv", "day,ill\n1,3\n2,8\n3,16\n");
  const CaseSeries cases = read_cases(dir.path("x.csv").string(), {"day", "ill"});
  const Sir sir{cases, {500, 5}};
  CHECK((sir.cases().time(1) == "2" && sir.options().infected == 5 && sir.times() == 3));
  CHECK((sir.reported() == Sir::infected && sir.fields() == 2));
  const Vector theta{{1.8, 0.6, 0.5}};
  CHECK(sir.default_prior().support().contains(theta));
  Rng rng{1};
  const Epidemic epidemic = simulate_epidemic(sir, theta, rng);
  CHECK(epidemic.reports[2] <= epidemic.path(2, Sir::infected));
  Variates draw{rng};
  CHECK(sir.report(Field::Zero(1), theta, draw)[0] == 0);

  const ParticleFilter model{sir, Simd::portable};
  CHECK(model.parameter_names() == Names{"beta", "gamma", "rho"});
  CHECK(model.fingerprint().data == model.process().fingerprint().data);
  CHECK(model.support() == sir.support());
  Rng twin = rng;
  CHECK(model.log_h(theta, rng) == model.log_h(theta, Filter::default_particles, twin));
  CHECK(model.draw_path(theta, 200, rng).value().rows() == model.times());
  CHECK_FALSE(model.explain_zero(Vector{{1e-9, 50, 0.5}}, 10, rng).empty());

  const Fit fit{.names = sir.parameter_names(), .chains = {{1, theta.transpose()}}, .inner = {50}};
  CHECK_THAT(reproduction_number(fit)(0, 0), WithinRel(3.0, 1e-12));
  CHECK(epidemic_bands(model, fit, {1, 1}).infected.rows() == 3);
}

/// One more is present at each of two times, and each count is 0. So log h is -3 theta.
struct Arrivals {
  static Names parameter_names() { return {"rate"}; }
  static Index fields() { return 1; }
  static Index times() { return 2; }
  static void start(Particles& x, const Particles& /*theta*/, Variates& /*draw*/) { x.setZero(); }
  static void step(Particles& x, Index /*t*/, const Particles& /*theta*/, Variates& draw) {
    x.col(0) += draw.binomial(Field::Ones(x.rows()), Field::Ones(x.rows()));
  }
  static void weigh(const Particles& x, Index /*t*/, const Particles& theta, Weights& weights) {
    weights.observe_poisson(0, theta.col(0) * x.col(0));
  }
};
static_assert(!BoundedModel<ParticleFilter<Arrivals>> && !Fingerprinted<ParticleFilter<Arrivals>>);

TEST_CASE("0.1.0: a state-space process of a user's own") {
  const ParticleFilter model{Arrivals{}};
  Rng rng{1};
  CHECK_THAT(model.log_h(Vector{{0.5}}, 16, rng), WithinAbs(-1.5, 1e-6));
  Eigen::ArrayXXd swarm = Eigen::ArrayXXd::Ones(16, 1);
  const Perturbation perturb = [](Eigen::ArrayXXd& all, Eigen::ArrayXXd& theta) {
    theta = all = 2;
  };
  model.filter_swarm(swarm, perturb, rng);
  CHECK(swarm(0, 0) == 2);

  const Field ones = Field::Ones(1);
  Variates draw{rng, Simd::portable};
  Field out = ones;
  draw.poisson(Field::Zero(1), out);
  CHECK(out[0] == draw.poisson(Field::Zero(1))[0]);
  draw.binomial(ones, ones, out);
  CHECK((out[0] == 1 && draw.simd() == Simd::portable && draw.rng().uniform() < 1));
  Weights weights{1, Simd::portable};
  weights.observe_binomial(1, ones, Field::Constant(1, 0.25));
  weights.observe_negative_binomial(0, ones, ones);
  CHECK_THAT(weights.log()[0], WithinAbs(std::log(0.25 * 0.5), 1e-6));
}

}  // namespace
}  // namespace released
