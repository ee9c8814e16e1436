#include "daavm/models/ergm/sweep.hpp"

#include <boost/math/distributions/chi_squared.hpp>
#include <functional>

#include "daavm/models/ergm/degree_sweep.hpp"
#include "daavm/models/ergm/dense_sweep.hpp"
#include "daavm/models/ergm/log_odds.hpp"
#include "examples.hpp"

using namespace daavm;
using namespace daavm::test;

namespace {

using Sweep = std::function<void(Graph&, int, Rng&)>;

/// A model on a few nodes, with the probability of each of its graphs.
class GraphEnumeration {
 public:
  GraphEnumeration(const Formula& formula, bool directed, std::vector<double> theta, Rng& rng)
      : empty_(directed ? 4 : 5, directed),
        terms_(ergm::BoundFormula(formula, with_attributes(empty_, rng)).terms),
        blocks_(terms_, empty_.nodes()),
        theta_(std::move(theta)) {
    while (std::ssize(theta_) < terms_.size()) theta_.push_back(detail::standard_normal(rng) / 2);
    for (Node row = 0; row < empty_.nodes(); ++row) {
      for (Node column = directed ? 0 : row + 1; column < empty_.nodes(); ++column) {
        if (row != column) dyads_.push_back({blocks_.order[row], blocks_.order[column]});
      }
    }
    law_.resize(Index{1} << dyads_.size());
    for (Index code = 0; code < law_.size(); ++code) {
      law_[code] = std::exp(
          counted(terms_, graph(code)).dot(Eigen::Map<Vector>(theta_.data(), terms_.size())));
    }
    law_ /= law_.sum();
  }

  [[nodiscard]] Sweep sweep(const ergm::SweepSettings& settings) const {
    return [sweeper = ergm::Sweeper<ergm::LogOdds>({terms_, blocks_}, terms_, blocks_,
                                                   empty_.directed(), settings),
            this](Graph& state, int sweeps, Rng& rng) mutable {
      sweeper.run(state, theta_, sweeps, rng);
    };
  }

  [[nodiscard]] Sweep degree_sweep() const {
    return [sweeper = ergm::DegreeSweep(terms_, blocks_, 1000), this](Graph& state, int sweeps,
                                                                      Rng& rng) mutable {
      if (!sweeper.run(state, theta_, sweeps, rng)) FAIL("the odds could not be summed");
    };
  }

  /// Of the graphs after one sweep from a fixed one, against the plain sweep's exact law.
  double one_sweep_p_value(Index start, const Sweep& move, Rng& rng) const {
    Vector after = Vector::Unit(law_.size(), start);
    for (Index bit = 1; bit < law_.size(); bit *= 2) {
      for (Index code = 0; code < law_.size(); ++code) {
        if ((code & bit) != 0) continue;
        const double both = after[code] + after[code | bit];
        after[code] = both * law_[code] / (law_[code] + law_[code | bit]);
        after[code | bit] = both - after[code];
      }
    }
    const Graph first = graph(start);
    return p_value(after, move, 1, rng, [&](Graph& state) { state = first; });
  }

  /// Of a long chain's graphs, against the model.
  double long_run_p_value(const Sweep& move, Rng& rng) const {
    return p_value(law_, move, 8, rng, [](Graph&) {});
  }

 private:
  [[nodiscard]] Graph graph(Index code) const {
    Graph result = empty_;
    for (const Edge& dyad : dyads_) {
      if (code % 2 == 1) result.add_edge(dyad.from, dyad.to);
      code /= 2;
    }
    return result;
  }

  /// Pearson's test, with the rare graphs pooled.
  template <std::invocable<Graph&> Reset>
  double p_value(const Vector& truth, const Sweep& move, int sweeps, Rng& rng,
                 const Reset& reset) const {
    const int draws = 120'000 / sweeps;
    Vector counts = Vector::Zero(truth.size());
    Graph state = empty_;
    for (int draw = 0; draw < draws; ++draw) {
      reset(state);
      move(state, sweeps, rng);
      Index code = 0;
      // NOLINTNEXTLINE(modernize-loop-convert): Clang 14 cannot compile a reversed view.
      for (auto dyad = dyads_.rbegin(); dyad != dyads_.rend(); ++dyad) {
        code = 2 * code + (state.has_edge(dyad->from, dyad->to) ? 1 : 0);
      }
      ++counts[code];
    }
    double sum = 0;
    double cells = 0;
    double seen = 0;
    double expected = 0;
    for (Index code = 0; code < truth.size(); ++code) {
      seen += counts[code];
      expected += draws * truth[code];
      if (expected < 20) continue;
      sum += std::pow(seen - expected, 2) / expected;
      ++cells;
      seen = expected = 0;
    }
    return cdf(complement(boost::math::chi_squared(cells), sum));
  }

  Graph empty_;
  ergm::TermList terms_;
  ergm::Blocks blocks_;
  std::vector<double> theta_;
  std::vector<Edge> dyads_;  ///< In the order of a sweep.
  Vector law_;
};

struct ErgmLawCase {
  std::string text;
  bool directed = false;
  std::vector<double> theta;  ///< The rest are random.
};

}  // namespace

TEST_CASE("plain, skipping and mixed sweeps have the enumerated law") {
  const std::vector<ErgmLawCase> cases{
      {"edges + gwesp(0.5, T) + gwdegree(0.3, T) + nodematch('g', T)", false, {-2, 0.8, 0.7}},
      {"edges + triangle + kstar(2) + edgecov(few) + absdiff('x')", false, {-2.2, 1.2, 0.25}},
      {"edges + gwdsp(0.5, T) + esp(0:1) + degree(1, 'g') + edgecov(all)", false, {-2, 0.4}},
      {"edges + isolates + dsp(1) + triangle('g') + nodemix('g')", false, {-1.5, 1.5, -0.5, 1.5}},
      {"edges + mutual + gwesp(0.5, T) + gwidegree(1, T) + nodeocov('x')", true, {-2.3, 1.5, 0.6}},
      {"edges + asymmetric + ctriple + ttriple + twopath + odegree(0:1)", true, {-1.5, -0.7, 1}},
      {"edges + gwdsp(1, T, type='OSP') + esp(1, 'ISP') + mutual('g') + isolates", true, {-2, 0.3}},
  };
  Rng rng;
  for (const ErgmLawCase& model : cases) {
    const GraphEnumeration exact(model.text, model.directed, model.theta, rng);
    for (const double dense_share : {0.0, 0.25, 1e6}) {
      INFO(model.text << ", dense share " << dense_share);
      CHECK(exact.one_sweep_p_value(0b1000110101, exact.sweep({.dense_share = dense_share}), rng) >
            1e-5);
      CHECK(exact.long_run_p_value(
                exact.sweep({.simd = Simd::portable, .dense_share = dense_share}), rng) > 1e-5);
    }
  }
}

TEST_CASE("users' terms, with a range and without, have the enumerated law") {
  Rng rng;
  for (const bool directed : {false, true}) {
    for (const Formula& formula :
         {Formula("edges") + FourCycles{}, Formula("edges") + Climbers{}}) {
      const GraphEnumeration exact(formula, directed, {-1.5, 1}, rng);
      CHECK(exact.one_sweep_p_value(0b1000110101, exact.sweep({.dense_share = 1e6}), rng) > 1e-5);
      CHECK(exact.long_run_p_value(exact.sweep({}), rng) > 1e-5);
    }
  }
}

TEST_CASE("a skipping sweep of a larger graph has the plain sweep's means") {
  Rng rng;
  for (const bool directed : {false, true}) {
    const Graph start = random_graph(90, directed, 0.03, rng);
    const ergm::TermList terms =
        ergm::BoundFormula(
            "edges + gwesp(0.5, T) + gwdsp(0.5, T) + isolates + nodecov('x') + "
            "absdiff('x') + nodematch('g')",
            with_attributes(start, rng))
            .terms;
    const ergm::Blocks blocks(terms, start.nodes());
    constexpr int draws = 1000;
    const auto sample = [&](double dense_share) {
      ergm::Sweeper<ergm::LogOdds> sweeper({terms, blocks}, terms, blocks, directed,
                                           {.dense_share = dense_share});
      Matrix statistics(terms.size(), draws);
      for (int draw = 0; draw < draws; ++draw) {
        Graph graph = start;
        sweeper.run(graph, {-4.5, 0.7, -0.05, 0.5, 0.5, -1, 1}, 1, rng);
        statistics.col(draw) = counted(terms, graph);
      }
      return statistics;
    };
    const Matrix gaps = sample(0) - sample(0.25);
    const Vector errors = (gaps.rowwise().squaredNorm() / draws / draws).cwiseSqrt();
    CHECK(gaps.rowwise().mean().cwiseQuotient(errors).cwiseAbs().maxCoeff() < 4.5);
  }
}

TEST_CASE("undirected bits and lists give the same draws, up to the largest graph that bits hold") {
  SKIP_UNLESS(best_simd() != Simd::portable, "needs AVX2");
  Rng rng;
  for (const Node nodes : {64, 255, 256}) {
    const Network network = with_attributes(random_graph(nodes, false, 0.01, rng), rng);
    const auto draw = [&](Simd simd) {
      const Ergm model(
          network, "edges + gwesp(0.5, T) + gwdsp(1, T) + isolates + edgecov(few) + nodecov('x')",
          {.simulation_only = true, .simd = simd});
      Ergm::Data y = model.observed();
      Rng own = rng;
      model.advance(y, Vector{{-4.5, 0.6, -0.05, 0.3, 2, 0.5}}, 10, own);
      return y.graph().edges();
    };
    CHECK((draw(best_simd()) == draw(Simd::portable)));
  }
}

TEST_CASE("the sweep for degrees has the plain sweep's law") {
  SKIP_UNLESS(ergm::SweepSettings{}.counts_bits(), "needs AVX2");
  Rng rng;
  for (const double edges : {-2.5, 0.5}) {
    const GraphEnumeration exact("edges + degree(1:2) + gwdegree(0.5, T) + nodematch('g')", false,
                                 {edges, 0.7, -0.9, 1.2, 0.8}, rng);
    CHECK(exact.one_sweep_p_value(0b1000110101, exact.degree_sweep(), rng) > 1e-5);
    CHECK(exact.long_run_p_value(exact.degree_sweep(), rng) > 1e-5);
  }
}

#ifdef DAAVM_X86_KERNELS

TEST_CASE("the dense sweep gives the plain sweep's draws") {
  SKIP_UNLESS(best_simd() != Simd::portable, "needs AVX2");
  Rng rng;
  const std::vector<std::vector<double>> thetas{{-1.5, 0.5, -0.1, 0.4, 0.05, 0.5, 0, 0.3},
                                                {-0.5, -0.2, 0.01, 2, 0, 0.5, 0.02, 0},
                                                {-1, 0.5, 0.1, 0.4, -1e6, 0.5, 0, 1e5}};
  for (const Node nodes : {7, 39, 64}) {
    const Graph start = random_graph(nodes, false, 0.3, rng);
    const ergm::TermList terms =
        ergm::BoundFormula(
            "edges + gwesp(0.8, T) + gwdsp(1, T) + gwdegree(1, T) + dsp(4) + nodecov('x') + "
            "gwesp(4, T) + edgecov(few)",
            with_attributes(start, rng))
            .terms;
    const ergm::Blocks blocks(terms, nodes);
    ergm::LogOdds odds(terms, blocks);
    ergm::DenseSweep dense(terms, blocks);
    for (const std::vector<double>& theta : thetas) {
      Graph plain = start;
      odds.prepare(theta, plain);
      odds.cover(nodes);
      Rng twin = rng;
      for (int sweep = 0; sweep < 6; ++sweep) {
        for (const auto& [row, column] : every_dyad(start)) {
          const Edge dyad{blocks.order[row], blocks.order[column]};
          if (plain.has_edge(dyad.from, dyad.to)) plain.remove_edge(dyad.from, dyad.to);
          if (twin.uniform() * (1 + std::exp(-odds.at(dyad.from, dyad.to))) < 1)
            plain.add_edge(dyad.from, dyad.to);
        }
      }
      Graph fast = start;
      dense.run(fast, theta, 6, rng);
      CHECK((fast.edges() == plain.edges()));
    }
  }
}

#endif

TEST_CASE("a draw does not depend on what its scratch space did before") {
  Rng rng;
  const Ergm model(with_attributes(random_graph(150, false, 0.02, rng), rng),
                   "edges + triangle + nodematch('g')", {.max_two_paths = 20'000});
  Ergm::Scratch used = model.scratch();
  Ergm::Data y = model.observed();
  CHECK_THROWS_AS(model.advance(y, Eigen::Vector3d(-3, 2, 0), 10, rng, used), RunawayError);

  const Vector theta = Eigen::Vector3d(-4.5, 0.3, 1);
  Rng twin = rng;
  y = model.observed();
  Ergm::Data fresh = y;
  model.advance(y, theta, 5, rng, used);
  model.advance(fresh, theta, 5, twin);
  CHECK((y.graph().edges() == fresh.graph().edges()));
  CHECK(model.statistics(y) == model.statistics(model.data(y.graph())));
}

TEST_CASE("extreme coefficients give the empty or the full graph") {
  Rng rng;
  const Ergm model(with_attributes(random_graph(30, false, 0.1, rng), rng),
                   "edges + gwdegree(1, T)");
  Ergm::Data y = model.observed();
  model.advance(y, Eigen::Vector2d(2000, -900), 1, rng);
  CHECK(y.graph().edge_count() == 435);
  model.advance(y, Eigen::Vector2d(-2000, 900), 1, rng);
  CHECK(y.graph().edge_count() == 0);
}

TEST_CASE("100,000 nodes are simulated and their dyads counted") {
  constexpr Node nodes = 100'000;
  const double dyads = 0.5 * nodes * (nodes - 1);
  const Ergm blank(Network(nodes, {}), "edges");
  Rng rng;
  Ergm::Data y = blank.observed();
  blank.advance(y, Vector::Constant(1, std::log(1e5 / dyads)), 1, rng);
  CHECK_THAT(blank.statistics(y)[0], WithinAbs(1e5, 4 * std::sqrt(1e5)));

  const Ergm model(Network(y.graph()), "edges + gwesp(0.5, T) + gwdegree(0.5, T)");
  const Expansion flat = model.pseudo_likelihood()(Vector::Zero(3));
  CHECK_THAT(flat.value, WithinRel(-dyads * std::log(2), 1e-12));
  CHECK_THAT(flat.gradient[0], WithinRel(blank.statistics(y)[0] - dyads / 2, 1e-12));
}

TEST_CASE("a large sparse graph that explodes is given up") {
  const Ergm model(Network(1500, {}), "edges + kstar(2)");
  Ergm::Data y = model.observed();
  Rng rng;
  CHECK_THROWS_WITH(model.advance(y, Eigen::Vector2d(-6, 0.3), 100, rng), mentions("degenerate"));
}
