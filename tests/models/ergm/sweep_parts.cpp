#include "daavm/models/ergm/degree_sweep.hpp"
#include "daavm/models/ergm/log_odds.hpp"
#include "daavm/models/ergm/sweep.hpp"
#include "examples.hpp"

// What the vector sweeps are made of.

using namespace daavm;
using namespace daavm::test;

#ifdef DAAVM_X86_KERNELS

TEST_CASE("a tree of weights has their running sums at every depth") {
  SKIP_UNLESS(ergm::SweepSettings{}.counts_bits(), "needs AVX2");
  Rng rng;
  for (const Node size : {2, 32, 33, 1023, 1024, 1025, ergm::WeightTree::capacity}) {
    std::vector<std::int32_t> weights(size);
    ergm::WeightTree tree(size);
    tree.assign({1, size}, [&](Node rank) { return weights[rank] = 1 + rng() % 9; });
    for (int change = 0; change < 100; ++change) {
      const auto rank = static_cast<Node>(1 + rng() % (size - 1));
      tree.set(rank, weights[rank] = change + 1);
    }
    int wrong = 0;
    std::int32_t sum = 0;
    for (Node rank = 1; rank < size; sum += weights[rank++]) {
      const bool holds = tree.before(rank) == sum && tree.at(rank) == weights[rank] &&
                         tree.find(sum) == rank && tree.find(sum + weights[rank] - 1) == rank;
      wrong += holds ? 0 : 1;
    }
    CHECK(wrong == 0);
    CHECK(tree.before(size) == sum);
  }
}

TEST_CASE("a directed row's screen rules out most dyads, and none that could become an edge") {
  SKIP_UNLESS(best_simd() != Simd::portable, "needs AVX2");
  Rng rng;
  for (const auto& [nodes, term] :
       std::vector<std::pair<Node, std::string>>{{256, "gwesp(0.1, T)"},
                                                 {70, "gwesp(1, T, type='ITP')"},
                                                 {70, "gwesp(0.5, T, type='OSP')"},
                                                 {70, "gwesp(0.5, T, type='ISP')"},
                                                 {70, "esp(2)"},
                                                 {33, "ttriple + ctriple + dsp(2)"}}) {
    INFO(term);
    Graph graph = random_graph(nodes, true, 4.0 / nodes, rng);
    const ergm::TermList terms =
        ergm::BoundFormula("edges + mutual + absdiff('x') + gwidegree(1, T) + " + term,
                           with_attributes(graph, rng))
            .terms;
    const ergm::Blocks blocks(terms, nodes);
    ergm::LogOdds odds(terms, blocks);
    std::vector<double> theta{-4.5, 2, -1, 0.5, 1.5, 0.5, 0.02};
    theta.resize(terms.size());
    odds.prepare(theta, graph);
    odds.cover(ergm::highest_degree(graph));
    ergm::BitBoard<true> board(terms, blocks);
    board.open(graph);
    ergm::RowScreen screen(blocks);
    screen.set_block_bounds(odds.block_bounds());
    int ruled_out = 0;
    int wrong = 0;
    for (Node turn = 0; turn < 600; ++turn) {
      const Node from = turn % nodes;
      screen.start_row(board.graph(), from, odds.row_bound(board, from), odds.rises(), rng);
      const ergm::NodeSet visited = screen.due() | board.graph().row(from);
      for (Node to = 0; to < nodes; ++to) {
        if (to == from || visited.holds(to)) continue;
        ++ruled_out;
        const double least_uniform = static_cast<double>(screen.random_bits(to, rng) >> 56U) / 256;
        const double log_odds = odds.at(blocks.order[from], blocks.order[to]);
        wrong += least_uniform * (1 + std::exp(-log_odds)) < 1 ? 1 : 0;
      }
    }
    CHECK(wrong == 0);
    CHECK(ruled_out > 600 * nodes / 4);
  }
}

#endif
