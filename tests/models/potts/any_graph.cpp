#include "daavm/models/potts/site_field.hpp"
#include "site_laws.hpp"

using namespace daavm;
using namespace daavm::detail::potts;
using namespace daavm::test::site_laws;
using test::Edges;
using test::WithinAbs;

namespace {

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
  labels[0] = PottsWithUnknownLabels::unknown;
  std::fill_n(labels.begin() + 1, 40, 1);  // A byte would hold 260 as 4.
  const PottsWithUnknownLabels model{{301, star}, labels, {.colors = 3}};
  Labelling y = model.observed();
  Rng rng;
  for (const auto& [theta, color] : {std::pair{0.1, 2}, {-1e300, 0}, {1e300, 2}}) {
    model.advance_unseen(y, vector_of({theta}), 1, rng);
    CHECK(model.labels(y)[0] == color);
  }
}
