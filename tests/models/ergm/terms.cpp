#include <set>

#include "daavm/models/ergm/log_odds.hpp"
#include "examples.hpp"

using namespace daavm;
using namespace daavm::test;

TEST_CASE("a graph agrees with a set of edges, with and without its matrix of bits") {
  Rng rng;
  for (const Node nodes : {40, 700, 3000}) {
    for (const bool directed : {false, true}) {
      Graph graph(nodes, directed);
      std::set<Edge> plain;
      const auto pick = [&] { return static_cast<Node>(rng() % 40) * (nodes / 40); };
      const auto has = [&](Node a, Node b) {
        return plain.contains({a, b}) || (!directed && plain.contains({b, a}));
      };
      for (int step = 0; step < 3000; ++step) {
        Edge edge{pick(), pick()};
        if (edge.from == edge.to) continue;
        if (!directed && edge.from > edge.to) std::swap(edge.from, edge.to);
        REQUIRE(graph.has_edge(edge.from, edge.to) == plain.contains(edge));
        int paths = 0;
        for (Node k = 0; k < nodes; k += nodes / 40) paths += has(edge.from, k) && has(k, edge.to);
        REQUIRE(graph.shared_partners(edge.from, edge.to) == paths);
        graph.for_each_shared(edge.from, Direction::out, edge.to, Direction::in, [&](Node k) {
          paths -= has(edge.from, k) && has(k, edge.to) ? 1 : 99;
        });
        REQUIRE(paths == 0);
        if (plain.erase(edge) == 1) {
          graph.remove_edge(edge.from, edge.to);
        } else {
          plain.insert(edge);
          graph.add_edge(edge.from, edge.to);
        }
      }
      CHECK((graph.edges() == std::vector<Edge>(plain.begin(), plain.end())));
    }
  }
}

TEST_CASE("the examples cover the catalogue") {
  const std::string all = " " + detail::join(every_term(false), "( ") + "( " +
                          detail::join(every_term(true), "( ") + "( " +
                          detail::join(every_two_mode_term(), "( ") + "(";
  for (const ergm::TermKind& kind : ergm::catalogue())
    CHECK_THAT(all, mentions(" " + kind.name + "("));
}

TEST_CASE("each change statistic equals a recount") {
  Rng rng;
  for (const bool directed : {false, true}) {
    const Formula formula =
        Formula(detail::join(every_term(directed), " + ")) + FourCycles{} + Climbers{};
    for (const double density : {0.0, 0.1, 0.2, 0.4, 0.7, 1.0}) {
      Graph graph = random_graph(11, directed, density, rng);
      const ergm::TermList terms = ergm::BoundFormula(formula, with_attributes(graph, rng)).terms;
      for (const Edge& dyad : every_dyad(graph)) {
        Graph other = graph;
        if (other.has_edge(dyad.from, dyad.to)) other.remove_edge(dyad.from, dyad.to);
        const Vector without = counted(terms, other);
        other.add_edge(dyad.from, dyad.to);
        Vector error = (counted(terms, other) - without - changed(terms, graph, dyad.from, dyad.to))
                           .cwiseAbs();
        if (!directed) {
          error += (changed(terms, graph, dyad.from, dyad.to) -
                    changed(terms, graph, dyad.to, dyad.from))
                       .cwiseAbs();
        }
        Index worst = 0;
        const double largest = error.maxCoeff(&worst);
        INFO(terms.names()[worst] << " at density " << density);
        REQUIRE(largest < 1e-9);
      }
    }
  }
}

TEST_CASE("in two modes, each change equals a recount, the tables give it and the bounds hold") {
  Rng rng;
  constexpr Node first_mode = 9;
  for (const std::string& term : every_two_mode_term()) {
    for (const double density : {0.1, 0.5}) {
      Graph graph = between_modes(random_graph(16, false, density, rng), first_mode);
      const ergm::TermList terms =
          ergm::BoundFormula(term, with_attributes(graph, rng).set_first_mode(first_mode)).terms;
      const ergm::Blocks blocks(terms, graph.nodes(), {.first_mode = first_mode});
      const Vector theta = random_theta(terms.size(), 0.3, rng);
      ergm::LogOdds odds(terms, blocks);
      odds.prepare({theta.begin(), theta.end()}, graph);
      odds.cover(ergm::highest_degree(graph));
      ergm::ListBoard board(terms, blocks);
      board.open(graph);
      double error = 0;
      for (const auto& [from, to] :
           between_modes(ergm::complete_graph(16, false), first_mode).edges()) {
        if (graph.has_edge(from, to)) continue;
        Graph with = graph;
        with.add_edge(from, to);
        const Vector change = counted(terms, with) - counted(terms, graph);
        const double bound =
            odds.block_bounds()(blocks.block[blocks.rank[to]], blocks.block[blocks.rank[from]]) +
            odds.row_bound(board, blocks.rank[from]);
        error += (change - changed(terms, graph, from, to)).norm() +
                 std::abs(odds.at(from, to) - theta.dot(change)) +
                 std::max(0.0, theta.dot(change) - bound);
      }
      INFO(term << " at density " << density);
      CHECK(error < 1e-9);
    }
  }
}

TEST_CASE("the tables give each term's log odds, and the bounds hold at far dyads") {
  Rng rng;
  const auto& logits = ergm::Threshold::table();
  const auto at = [&](double logit) { return ergm::Threshold(1 / (1 + std::exp(-logit)), logits); };
  for (const bool directed : {false, true}) {
    for (const std::string& term : every_term(directed)) {
      // With 40 nodes, x has too many values for blocks of one value each.
      for (const std::string others : {"", " + nodecov('x') + nodefactor('k')"}) {
        Graph graph = random_graph(40, directed, 0.02 + 0.1 * rng.uniform(), rng);
        const ergm::TermList terms =
            ergm::BoundFormula(term + others, with_attributes(graph, rng)).terms;
        const ergm::Blocks blocks(terms, graph.nodes());
        const Vector theta = random_theta(terms.size(), 0.1, rng);
        ergm::LogOdds odds(terms, blocks);
        odds.prepare({theta.begin(), theta.end()}, graph);
        ergm::ListBoard board(terms, blocks);
        board.open(graph);
        int max_degree = 0;
        for (Node node = 0; node < 40; ++node)
          max_degree = std::max(max_degree, graph.degree(node));
        odds.cover(max_degree);

        int faults = 0;
        for (const auto& [from, to] : every_dyad(graph)) {
          if (graph.has_edge(from, to)) continue;
          int paths = 0;
          const Node target = to;
          ergm::for_each_adjacent(graph, from, [&](Node middle) {
            ergm::for_each_adjacent(graph, middle, [&](Node end) { paths += end == target; });
          });
          const Node row = blocks.rank[from];
          const Node column = blocks.rank[to];
          const double truth = theta.dot(changed(terms, graph, from, to));
          faults += std::abs(odds.at(from, to) - truth) > 1e-9;
          // A threshold is a uniform number, which cannot tell higher log odds apart.
          if (truth < 15) {
            faults += !odds.exceed(board, row, column, paths, at(truth - 1e-6));
            faults += odds.exceed(board, row, column, paths, at(truth + 1e-6));
          }
          const bool near = (paths > 0 && terms.reach() > 0) || graph.has_edge(to, from) ||
                            (from == 1 && to == 3);
          const double bound = odds.block_bounds()(blocks.block[column], blocks.block[row]) +
                               odds.row_bound(board, row);
          faults += !near && truth > bound + 1e-12;
        }
        INFO(term << others << (directed ? ", directed" : ""));
        CHECK(faults == 0);
      }
    }
  }
}

TEST_CASE("geometric weights have no cut-off, and a decay of 0 counts what is not empty") {
  const Network kite(5, {{0, 1}, {1, 2}, {0, 2}, {2, 3}});
  const Ergm small(kite, "gwesp(0, fixed=TRUE) + gwdegree(0, fixed=TRUE)");
  CHECK(small.statistics(small.observed()) == Eigen::Vector2d(3, 4));

  const Ergm full(Network(ergm::complete_graph(60, false)), "gwesp(4, fixed=TRUE)");
  CHECK_THAT(full.statistics(full.observed())[0],
             WithinRel(1770 * std::exp(4) * (1 - std::pow(1 - std::exp(-4), 58)), 1e-12));
}

TEST_CASE("a user's term is counted, and a change outside its range is an error") {
  const Network square(4, {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}});
  const Ergm model(square, Formula("edges") + FourCycles{});
  CHECK(model.parameter_names() == std::vector<std::string>{"edges", "cycle4"});
  CHECK(model.statistics(model.observed()) == Eigen::Vector2d(5, 1));

  struct Understated : FourCycles {
    [[nodiscard]] static std::pair<double, double> change_range() { return {0, 0.5}; }
  };
  CHECK_THROWS_WITH(Ergm(square, Formula("edges") + Understated{}), mentions("change_range"));
}
